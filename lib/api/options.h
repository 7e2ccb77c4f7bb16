/* Options become typed settings here, once, for the tools and for the installed interface. From
 * here settings only go down, each part to the room that it belongs to. */
#pragma once

#include "fit/abc/settings.h"
#include "fit/settings.h"
#include "io/content/read_options.h"

typedef enum {
    OPT_END,
#define OPTION(id, ...) OPT_##id,
#include "api/options.def"
#undef OPTION
    OPT_COUNT
} mrf_option_id;

/* For lists of options: those of a model, of a space, of reading a file, and of a chain for theta.
 */
#define FORMULA_OPTIONS OPT_MODEL, OPT_CONSTRAINTS, OPT_OFFSET_COEF, OPT_NOISE, OPT_COVARIANCE
#define MODEL_OPTIONS FORMULA_OPTIONS, OPT_PRIOR
#define SPACE_OPTIONS                                                                              \
    OPT_SIZE, OPT_BOUNDARY, OPT_NEIGHBOURS, OPT_MASK, OPT_NODES, OPT_DIRECTED, OPT_BIPARTITE,      \
        OPT_COVARIATE, OPT_BARRED, OPT_READ
#define INPUT_OPTIONS                                                                              \
    OPT_AS, OPT_MISSING, OPT_ABSENT, OPT_SCOPE, OPT_THRESHOLD, OPT_RELATION, OPT_LAYOUT,           \
        OPT_HEADER, OPT_SEPARATOR, OPT_DECIMAL, OPT_ENCODING, OPT_PARTIAL, OPT_ENDS, OPT_VALUES,   \
        OPT_KEY, OPT_COORDINATES, OPT_SHEET
#define LENGTH_OPTIONS OPT_DRAWS, OPT_ESS, OPT_MAX_DRAWS, OPT_CHAINS, OPT_FIRST_CHAIN, OPT_WARMUP

typedef struct {
    const char *formula, *constraints, *offsets, *noise, *covariance, *theta;
    mrf_texts priors;
    size_t trials;
} mrf_model_options;

typedef struct {
    size_t count, sweeps, repeats;
    bool stats;
    const char *like;
} mrf_simulation_options;

typedef struct {
    const char *path, *format, *latent, *checkpoint;
    bool binary, describe;
    double checkpoint_interval;
} mrf_output_options;

typedef struct {
    bool check, reporters;
    const char *against, *map;
    mrf_texts variables, labels;
} mrf_summary_options;

typedef struct {
    const char *title, *label[2], *range[2], *colour_by; /* the horizontal axis's come first */
    size_t picture, highest_rank, bins, across;
    size_t log; /* a bit for each axis */
    bool panel;
} mrf_plot_options;

typedef struct {
    mrf_texts given[OPT_COUNT]; /* each option as it was typed, each time */
    mrf_read_options reading;
    mrf_texts side_settings;
    mrf_model_options model;
    mrf_fit_settings fit; /* has the seed of every tool */
    mrf_abc_settings abc;
    const char *sampler, *start; /* which have a meaning once there is a model */
    mrf_simulation_options simulation;
    mrf_output_options output;
    mrf_summary_options summary;
    mrf_plot_options plot;
    size_t threads;
    double max_time;
    bool help, version;
} mrf_options;

/* What a command line shows of an option. */
typedef struct {
    const char *name, *help;
    const char *argument; /* NULL for a flag */
    char letter;
    bool late; /* it came after a release, whose options keep their abbreviations */
} mrf_option;

mrf_option mrf_option_of(mrf_arena *arena, mrf_option_id id);
const char *mrf_option_name(mrf_option_id id);

mrf_options mrf_default_options(void);
/* The text must outlive the options. A flag takes yes or no. */
mrf_status mrf_set_option(mrf_context *cx, mrf_options *options, mrf_option_id id,
                          const char *text);
/* Once all are set: refuses what does not go together, and fills in what follows from the rest. */
mrf_status mrf_settle_options(mrf_context *cx, mrf_options *options);

mrf_status mrf_refuse_both(mrf_context *cx, const mrf_options *options, mrf_option_id a,
                           mrf_option_id b);

static inline bool mrf_is_given(const mrf_options *options, mrf_option_id id) {
    return options->given[id].count > 0;
}

/* As it was last typed; "" if it never was. */
static inline const char *mrf_given_text(const mrf_options *options, mrf_option_id id) {
    const mrf_texts *texts = &options->given[id];
    return texts->count ? texts->items[texts->count - 1] : "";
}
