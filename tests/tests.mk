# Tests and linters. TESTS narrows a run: make test TESTS='build/tests/model tests/cli/sim.bats'

C_TESTS := $(patsubst tests/lib/%.c,$(BUILD)/tests/%,$(wildcard tests/lib/*.c))
SUPPORT_OBJECTS := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard tests/support/*.c))
# The longest starts first, so that it does not run alone at the end.
LONGEST := tests/cli/manual.bats
TESTS ?= $(LONGEST) $(C_TESTS) $(filter-out $(LONGEST),$(wildcard tests/cli/*.bats))
SANITIZE := -O2 -g -fsanitize=address,undefined -fno-sanitize-recover=all

.PHONY: test test-programs test-sanitize lint format

$(BUILD)/tests/%: $(BUILD)/obj/tests/lib/%.o $(SUPPORT_OBJECTS) $(STATIC)
	@mkdir -p $(@D)
	$(LINK) $^ $(LIBS) -o $@

test-programs: all $(C_TESTS)

test: test-programs
	@BUILD='$(abspath $(BUILD))' tests/run.sh $(TESTS)

test-sanitize:
	@$(MAKE) --no-print-directory test BUILD='$(BUILD)/sanitize' CFLAGS='$(SANITIZE)'

sources = $(sort $(shell find lib tools tests pipelines .ci -type f \( $(1) \)))
C_FILES = $(call sources,-name '*.[ch]')

# The paths that the static analyser follows in a function. Its own 225000 takes three times as long.
ANALYSER_NODES ?= 60000

$(BUILD)/tidy/%.ok: %.c .clang-tidy $(filter %.h,$(C_FILES))
	@mkdir -p $(@D)
	clang-tidy --quiet $< -- $(LANGUAGE) $(OPTIONAL_FLAGS) -DMRF_LEVEL=portable \
		-Xclang -analyzer-config -Xclang max-nodes=$(ANALYSER_NODES) 2>$@.log || { cat $@.log; false; }
	@touch $@

lint: $(patsubst %.c,$(BUILD)/tidy/%.ok,$(filter %.c,$(C_FILES)))
	clang-format --dry-run -Werror $(C_FILES)
	shellcheck -x .ci/run $(call sources,-name '*.sh' -o -name '*.bash' -o -name '*.bats')
	mandoc -Tlint -Wwarning man/*.[1-8]

format:
	clang-format -i $(C_FILES)
