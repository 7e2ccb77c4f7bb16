/* What every program shares: its command line, its context, and how it ends. */
#pragma once

#include "base/context.h"

#include <stdint.h>

typedef enum {
    OPT_END,
#define OPTION(id, ...) OPT_##id,
#include "options/all.def"
#undef OPTION
    OPT_COUNT
} option_id;

typedef struct tool tool;

typedef struct {
    const char *name, *operands, *purpose;
    /* Ends in OPT_END. Every tool has --help, --version and --threads too. */
    const option_id *options;
    size_t max_operands;
    mrf_status (*run)(tool *t);
    bool converts; /* its output may replace an operand */
} tool_spec;

typedef struct {
    const char **texts; /* each time that it was given */
    size_t count, capacity;
    double number; /* the last value; of a choice, its position in the list */
} option_value;

struct tool {
    const tool_spec *spec;
    mrf_context *cx;
    const char *const *operands;
    size_t operand_count;
    option_value values[OPT_COUNT];
    int exit_status; /* of a run that returns MRF_OK */
};

/* Reads the command line, runs the tool, reports any error, and returns the exit status. */
int tool_main(const tool_spec *spec, int argc, char **argv);

/* Values are checked against the table as the command line is read, so these cannot fail. */
bool tool_has(const tool *t, option_id id);
const char *tool_text(const tool *t, option_id id, const char *otherwise);
double tool_number(const tool *t, option_id id, double otherwise);
size_t tool_whole(const tool *t, option_id id, size_t otherwise);
/* --seed, or one drawn from the system: ask once. */
uint64_t tool_seed(const tool *t);
/* Refuses two options that were both given. */
mrf_status tool_exclusive(const tool *t, option_id a, option_id b);
