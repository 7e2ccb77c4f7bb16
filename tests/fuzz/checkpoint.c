/* Loads the state that a checkpoint holds. A real one is too long to be guessed, so an input picks
 * one and changes it: a byte for which, then for each change its place, its width and its bytes. */
#include "fuzz.h"

#include "fit/abc/abc.h"
#include "fit/fit.h"
#include "model/build/build.h"
#include "model/theta.h"

#include <math.h>
#include <string.h>

enum { METHODS = 3, PROBLEMS = 2 * METHODS, MOST_SAVED = 256 };

typedef struct {
    mrf_space space;
    mrf_data data;
    mrf_target *conditional;
} problem;

static mrf_context home;
static problem problems[2];
static struct {
    size_t run;
    mrf_archive archive;
} saved[MOST_SAVED];
static size_t saved_count;

static mrf_status keep(void *context, mrf_archive *archive) {
    if (saved_count < MOST_SAVED) {
        saved[saved_count].run = *(size_t *)context;
        saved[saved_count++].archive = (mrf_archive){
            .words = mrf_duplicate(home.arena, archive->words, archive->count, sizeof(uint64_t)),
            .count = archive->count,
            .loading = true};
    }
    return MRF_OK;
}

/* A changed state may ask for any number of sweeps, so no run goes on from one. */
static mrf_status begin(void *context, const mrf_notes *notes, const char *const *columns,
                        size_t count) {
    (void)notes, (void)columns, (void)count;
    return mrf_check_run(context);
}

static mrf_status take_row(void *context, const double *row) {
    (void)context, (void)row;
    return MRF_OK;
}

static mrf_status start(mrf_context *cx, size_t run, mrf_checkpointer *checkpointer) {
    const problem *p = &problems[run / METHODS];
    mrf_output output = {cx, begin, take_row, NULL};
    mrf_notes closing = {0};
    mrf_fit_settings chains = {.tuning.method = run % METHODS ? MRF_PMCMC : MRF_EXCHANGE,
                               .draws = 5};
    mrf_abc_settings abc = {.particles = 20, .first_tolerance = NAN};
    return run % METHODS == 2
               ? mrf_abc(cx, p->conditional, &p->data, 1, &abc, &output, checkpointer, &closing)
               : mrf_fit(cx, p->conditional, &chains, &output, checkpointer, &closing);
}

static mrf_status pose(problem *p, mrf_space space, const char *formula) {
    mrf_model *model;
    p->space = space;
    p->data = mrf_data_new(home.arena, &space);
    for (size_t i = 0; p->data.values && i < mrf_sites(&space); i++)
        p->data.values[i] = i % 3 ? 1 : -1;
    for (uint32_t i = 2; i < space.nodes; i++)
        mrf_ties_add(&p->data.ties, mrf_dyad_of(false, 0, i));
    MRF_TRY(mrf_model_new(&home, &p->space, (mrf_model_spec){formula, .noise = "flip"}, &p->data, 1,
                          &model));
    MRF_TRY(mrf_set_priors(&home, model, NULL, 0));
    return mrf_target_new(&home, model, &p->data, 1, &p->conditional);
}

static mrf_status save_real_runs(void) {
    MRF_TRY(mrf_context_open(&home, 1));
    MRF_TRY(pose(problems, (mrf_space){.kind = MRF_GRID, .rows = 2, .columns = 3, .neighbours = 4},
                 "ising"));
    MRF_TRY(pose(problems + 1, (mrf_space){.kind = MRF_NETWORK, .nodes = 4}, "edges + kstar(2)"));
    for (size_t run = 0; run < PROBLEMS; run++)
        MRF_TRY(start(&home, run, &(mrf_checkpointer){&run, keep, .interval = INFINITY}));
    return MRF_OK;
}

/* A width of 0 cuts the archive there. */
static void change(mrf_archive *archive, const uint8_t *bytes, const uint8_t *end) {
    while (end - bytes >= 3 && archive->count > 0) {
        size_t place = (size_t)(bytes[0] | bytes[1] << 8) % archive->count, width = bytes[2] % 9;
        bytes += 3;
        archive->count = width ? archive->count : place;
        archive->words[place] = 0;
        for (size_t i = 0; i < width && bytes < end; i++)
            archive->words[place] |= (uint64_t)*bytes++ << 8 * i;
    }
}

mrf_status fuzz_checkpoint(mrf_context *cx, const uint8_t *bytes, size_t size) {
    if (!saved_count && save_real_runs() != MRF_OK)
        fuzz_found("cannot make a checkpoint", home.message);
    if (size == 0)
        return MRF_OK;
    size_t which = *bytes % saved_count;
    mrf_archive archive = saved[which].archive;
    archive.words = mrf_duplicate(cx->arena, archive.words, archive.count, sizeof(uint64_t));
    change(&archive, bytes + 1, bytes + size);
    cx->interrupted = true;
    mrf_status status =
        start(cx, saved[which].run,
              &(mrf_checkpointer){.from = &archive, .version = MRF_CHECKPOINT_VERSION});
    if (size < 4 && strcmp(cx->message, "interrupted") != 0)
        fuzz_found("a whole checkpoint is refused", cx->message);
    return status;
}
