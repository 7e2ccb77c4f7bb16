/* A program, and what it has been asked to do. */
#pragma once

#include "api/options.h"

typedef struct tool tool;

typedef struct {
    const char *name, *operands, *purpose;
    /* Ends in OPT_END. Every tool has --help, --version and --threads too. */
    const mrf_option_id *options;
    size_t max_operands;
    mrf_status (*run)(tool *t);
    bool converts;  /* its output may replace an operand */
    bool has_parts; /* it parses its command line again, and settles the options of each part */
} tool_spec;

struct tool {
    const tool_spec *spec;
    mrf_context *cx;
    const char *const *operands;
    size_t operand_count;
    mrf_options options;
    int exit_status; /* of a run that returns MRF_OK */
};

static inline bool tool_has(const tool *t, mrf_option_id id) {
    return mrf_is_given(&t->options, id);
}

/* The numbered input; NULL for standard input, which stands in where there are no operands. */
static inline const char *tool_input(const tool *t, size_t index) {
    return t->operand_count ? t->operands[index] : NULL;
}
