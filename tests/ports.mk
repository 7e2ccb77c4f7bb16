# The library's tests under another compiler, and on another processor through qemu-user.

.PHONY: test-clang test-aarch64
test-clang:
	@$(MAKE) --no-print-directory test BUILD='$(BUILD)/clang' CC=clang CFLAGS='-O2 -g -Werror'

# It needs Debian's gcc-aarch64-linux-gnu, libc6-dev-arm64-cross and qemu-user.
ARM_BUILD := $(BUILD)/aarch64
ARM_ROOT := $(abspath $(ARM_BUILD))/sysroot
ARM_LIBRARIES := $(ARM_ROOT)/usr/lib/aarch64-linux-gnu:$(ARM_ROOT)/lib/aarch64-linux-gnu

$(ARM_ROOT):
	tests/ports/sysroot.sh $@

test-aarch64: export EMULATOR := qemu-aarch64 -L /usr/aarch64-linux-gnu -E LD_LIBRARY_PATH=$(ARM_LIBRARIES) \
	-E GCONV_PATH=$(ARM_ROOT)/usr/lib/aarch64-linux-gnu/gconv
test-aarch64: all | $(ARM_ROOT)
	@$(MAKE) --no-print-directory test-programs BUILD='$(ARM_BUILD)' $(addsuffix =,$(OPTIONAL)) \
		CC=aarch64-linux-gnu-gcc AR=aarch64-linux-gnu-ar CFLAGS='-O2 -Werror' \
		CPPFLAGS='-isystem $(ARM_ROOT)/usr/include' \
		LDFLAGS='-L$(ARM_ROOT)/usr/lib/aarch64-linux-gnu -Wl,-rpath-link,$(ARM_LIBRARIES)'
	@BUILD='$(abspath $(BUILD))' OTHER_BUILD='$(abspath $(ARM_BUILD))' tests/run.sh \
		$(patsubst tests/lib/%.c,$(ARM_BUILD)/tests/%,$(wildcard tests/lib/*.c)) tests/ports/rows.bats
