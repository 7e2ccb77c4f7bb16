/* One program fuzzes every parser; the variable MRF_FUZZ names which. */
#pragma once

#include "base/context.h"

#include <stdint.h>

/* Each returns whatever the parser did, and aborts if a promise is broken. */
mrf_status fuzz_file(mrf_context *cx, const char *parser, const uint8_t *bytes, size_t size);
mrf_status fuzz_formula(mrf_context *cx, const uint8_t *bytes, size_t size);
mrf_status fuzz_checkpoint(mrf_context *cx, const uint8_t *bytes, size_t size);

_Noreturn void fuzz_found(const char *what, const char *detail);
