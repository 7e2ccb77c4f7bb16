#include "fuzz.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void fuzz_found(const char *what, const char *detail) {
    fprintf(stderr, "%s: %s\n", what, detail);
    abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    const char *parser = getenv("MRF_FUZZ");
    mrf_context cx;
    if (!parser || mrf_context_open(&cx, 1) != MRF_OK)
        fuzz_found("cannot start", "MRF_FUZZ should name a parser");
    mrf_status status = strcmp(parser, "formula") == 0      ? fuzz_formula(&cx, bytes, size)
                        : strcmp(parser, "checkpoint") == 0 ? fuzz_checkpoint(&cx, bytes, size)
                                                            : fuzz_file(&cx, parser, bytes, size);
    if (status != MRF_OK && !*cx.message)
        fuzz_found(parser, "a failure has no message");
    mrf_context_close(&cx);
    return 0;
}
