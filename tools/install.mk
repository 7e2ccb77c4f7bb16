# Installation, and the source tarball. The tools look for their library in ../lib, so another LIBDIR
# must be one that the system searches.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
MANDIR ?= $(PREFIX)/share/man
INSTALL ?= install

.PHONY: install uninstall dist

SCRIPTS := $(patsubst tools/%.sh,$(BUILD)/bin/%,$(wildcard tools/mrf-*.sh))
PROGRAMS := $(notdir $(TOOLS) $(SCRIPTS))
EXAMPLE_DATA := $(wildcard data/*.*)
# These keep their paths under share/mrf, so that the tutorials find their pictures.
SHARE := $(EXAMPLE_DATA) $(wildcard data/pictures/* man/*.md) \
	$(addprefix tools/r/,DESCRIPTION LICENSE NAMESPACE) $(wildcard tools/r/R/* tools/r/man/*)
PAGES := $(notdir $(wildcard man/*.[1-8]))
TARBALL := $(BUILD)/mrf-$(VERSION).tar.gz

all: $(SCRIPTS) $(EXAMPLE_DATA:%=$(BUILD)/share/mrf/%)

# The tutorials look for the data beside the tools, whether or not those are installed.
$(BUILD)/share/mrf/%: %
	@$(INSTALL) -D -m 644 $< $@

$(SCRIPTS): $(BUILD)/bin/%: tools/%.sh lib/base/version.h
	@mkdir -p $(@D)
	sed 's/@VERSION@/$(VERSION)/' $< >$@
	chmod +x $@

root = $(DESTDIR)$(PREFIX)
libraries = $(DESTDIR)$(LIBDIR)
completions = $(root)/share/bash-completion/completions
page_path = '$(DESTDIR)$(MANDIR)/man$(subst .,,$(suffix $(1)))/$(1)'

# Outside /usr, a program that is linked through pkg-config is told where the library is.
comma := ,
blank := $() $()
escaped = $(subst $(blank),\$(blank),$(1))
PKG_CONFIG_LINES = \
	'prefix=$(call escaped,$(PREFIX))' \
	'libdir=$(call escaped,$(LIBDIR))' \
	'includedir=$${prefix}/include' \
	'' \
	'Name: mrf' \
	'Description: Bayesian inference for Markov random fields' \
	'Version: $(VERSION)' \
	'Cflags: -I$${includedir}' \
	'Libs: -L$${libdir} $(if $(filter /usr,$(PREFIX)),,-Wl$(comma)-rpath$(comma)$${libdir} )-lmrf' \
	'Libs.private: $(strip $(LIBS)) -pthread'

install: all
	$(INSTALL) -d '$(root)/bin' '$(root)/include' '$(completions)' '$(libraries)/pkgconfig'
	$(INSTALL) $(TOOLS) $(SCRIPTS) '$(root)/bin'
	$(INSTALL) -m 644 $(SHARED) $(STATIC) '$(libraries)'
	ln -sf $(notdir $(SHARED)) '$(libraries)/$(SONAME)'
	ln -sf $(SONAME) '$(libraries)/libmrf.so'
	printf '%s\n' $(PKG_CONFIG_LINES) | $(INSTALL) -m 644 /dev/stdin '$(libraries)/pkgconfig/mrf.pc'
	$(INSTALL) -m 644 lib/api/mrf.h '$(root)/include'
	@for file in $(SHARE); do $(INSTALL) -D -m 644 $$file '$(root)/share/mrf'/$$file || exit; done
	$(INSTALL) -m 644 tools/completion.bash '$(completions)/mrf'
	for program in $(PROGRAMS); do ln -sf mrf '$(completions)'/$$program || exit; done
	@$(foreach page,$(PAGES),$(INSTALL) -D -m 644 man/$(page) $(call page_path,$(page)) &&) true

uninstall:
	rm -f $(foreach program,$(PROGRAMS),'$(root)/bin/$(program)' '$(completions)/$(program)') \
		$(foreach file,$(notdir $(SHARED) $(STATIC)) $(SONAME) libmrf.so pkgconfig/mrf.pc,'$(libraries)/$(file)') \
		$(foreach file,$(SHARE),'$(root)/share/mrf/$(file)') \
		$(foreach page,$(PAGES),$(call page_path,$(page))) \
		'$(root)/include/mrf.h' '$(completions)/mrf'
	find '$(root)/share/mrf' -type d -empty -delete 2>/dev/null || true

dist:
	@mkdir -p $(BUILD)
	tar --create --gzip --file $(TARBALL).part --sort=name --owner=0 --group=0 --numeric-owner \
		--transform 's,^,mrf-$(VERSION)/,S' \
		Makefile tools lib pipelines data tests man $(wildcard *.md .ci .clang-* .gitignore .gitattributes)
	mv $(TARBALL).part $(TARBALL)
