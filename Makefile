# Everything that is built goes to $(BUILD). README.md lists the targets.

BUILD ?= build
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config

VERSION := $(shell sed -n 's/.*MRF_VERSION "\(.*\)"/\1/p' lib/base/version.h)
SONAME := libmrf.so.0

.DELETE_ON_ERROR:
.SECONDARY:
.PHONY: all clean demo setup setup-dev
all:

# Optional libraries. Each is looked for when a recipe runs, so that `make setup all` finds what
# setup has just installed. Set PNG=, XML=, ZIP=, TIFF= or JPEG= to build without one.
found = $(shell $(PKG_CONFIG) --atleast-version=$(or $(2),0) $(1) 2>/dev/null && echo $(1))
OPTIONAL := PNG XML ZIP TIFF JPEG
PNG ?= $(call found,libpng)
XML ?= $(call found,expat)
ZIP ?= $(call found,libzip,1.0)
TIFF ?= $(call found,libtiff-4,4.5)
JPEG ?= $(call found,libjpeg)
PACKAGES = $(strip $(foreach name,$(OPTIONAL),$($(name))))
optional = $(if $(PACKAGES),$(shell $(PKG_CONFIG) $(1) $(PACKAGES)))
OPTIONAL_FLAGS = $(foreach name,$(OPTIONAL),$(if $($(name)),-DMRF_HAVE_$(name))) $(call optional,--cflags)

# Without contraction, floating-point results are the same under every instruction set.
LANGUAGE := -std=gnu11 -D_GNU_SOURCE -Ilib -Wall -Wextra -Wconversion -ffp-contract=off -fno-math-errno
COMPILE = $(CC) $(LANGUAGE) $(CPPFLAGS) $(CFLAGS) -pthread -fPIC -fno-semantic-interposition -MMD -MP
LINK = $(CC) $(CFLAGS) $(LDFLAGS) -pthread
LIBS = $(call optional,--libs) -lgsl -lgslcblas -lz -lm $(LDLIBS)

# The vector kernels are compiled once for each instruction set.
LEVELS := portable $(if $(filter x86_64%,$(shell $(CC) -dumpmachine 2>/dev/null || uname -m)),avx2 avx512)
LEVEL_FLAGS_avx2 := -mavx2 -mpopcnt
LEVEL_FLAGS_avx512 := -mavx512f -mavx512bw -mavx512dq -mavx512vl -mpopcnt

VECTOR_SOURCES := $(wildcard lib/kernel/vector/*.c)
LIB_SOURCES := $(filter-out $(VECTOR_SOURCES),$(wildcard lib/*/*.c lib/*/*/*.c))
LIB_OBJECTS := $(LIB_SOURCES:%.c=$(BUILD)/obj/%.o) \
	$(foreach level,$(LEVELS),$(VECTOR_SOURCES:%.c=$(BUILD)/obj/%.$(level).o))
COMMON_OBJECTS := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard tools/*/*.c))
TOOLS := $(patsubst tools/%.c,$(BUILD)/bin/%,$(wildcard tools/*.c))
SHARED := $(BUILD)/lib/libmrf.so.$(VERSION)
STATIC := $(BUILD)/lib/libmrf.a

all: $(TOOLS) $(STATIC)

# Nothing is compiled until a setup that was asked for has ended.
AFTER_SETUP := $(filter setup setup-dev,$(MAKECMDGOALS))

$(BUILD)/obj/%.o: %.c Makefile | $(AFTER_SETUP)
	@mkdir -p $(@D)
	$(COMPILE) $(if $(filter lib/io/formats/%,$<),$(OPTIONAL_FLAGS)) -c $< -o $@

define vector_rule
$$(BUILD)/obj/%.$(1).o: %.c Makefile | $$(AFTER_SETUP)
	@mkdir -p $$(@D)
	$$(COMPILE) $$(LEVEL_FLAGS_$(1)) -DMRF_LEVEL=$(1) -c $$< -o $$@
endef
$(foreach level,$(LEVELS),$(eval $(call vector_rule,$(level))))

$(SHARED): $(LIB_OBJECTS) lib/exports.map
	@mkdir -p $(@D)
	$(LINK) -shared -Wl,-soname,$(SONAME),--version-script,lib/exports.map,-Bsymbolic-functions \
		$(LIB_OBJECTS) $(LIBS) -o $@
	ln -sf $(@F) $(@D)/$(SONAME)
	ln -sf $(SONAME) $(@D)/libmrf.so

$(STATIC): $(LIB_OBJECTS)
	@mkdir -p $(@D)
	rm -f $@
	$(AR) qcs $@ $^

$(BUILD)/obj/tools/common.a: $(COMMON_OBJECTS)
	rm -f $@
	$(AR) qcs $@ $^

$(BUILD)/bin/%: $(BUILD)/obj/tools/%.o $(BUILD)/obj/tools/common.a $(SHARED)
	@mkdir -p $(@D)
	$(LINK) $^ -Wl,-rpath,'$$ORIGIN/../lib' -lm -o $@

demo: export PATH := $(abspath $(BUILD))/bin:$(PATH)
demo: all
	mrf-sim --model ising --size 10x10 --noise flip --theta coupling=0.1,fidelity=0.1 | mrf-pmcmc | mrf-summarize

setup:
	tools/setup.sh

setup-dev:
	tools/setup.sh --dev

clean:
	rm -rf $(BUILD)

include $(wildcard tools/*.mk tests/*.mk pipelines/*.mk)
-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
