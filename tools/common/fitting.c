#include "fitting.h"

#include "base/clock.h"
#include "model/fingerprint.h"
#include "model/review/review.h"
#include "model/theta.h"

#include <errno.h>
#include <inttypes.h>
#include <libgen.h>
#include <string.h>
#include <unistd.h>

static mrf_status begin(void *context, const mrf_notes *notes, const char *const *columns,
                        size_t count) {
    static const char *const of_fields[] = {".chain", ".iteration", ".log_weight"};
    fitting *f = context;
    mrf_notes_add(f->t->cx->arena, &f->header.notes, notes);
    f->header.columns = columns;
    f->header.column_count = count;
    MRF_TRY(tool_open_latent(f->t, f->problem.model, &f->header, of_fields,
                             f->t->options.fit.recycle ? 3 : 2, &f->latent));
    return tool_create(f->t, &f->header, &f->writer);
}

static mrf_status take_row(void *context, const double *row) {
    return mrf_write(((fitting *)context)->writer, row, NULL);
}

static mrf_status take_field(void *context, const double *row, const mrf_field *field) {
    return write_field(&((fitting *)context)->latent, row, field);
}

/* The streams open only after warm-up, which is too late to learn that they cannot. */
static mrf_status check_folder(mrf_context *cx, const char *path) {
    if (!path || strcmp(path, "-") == 0)
        return MRF_OK;
    char *copy = mrf_duplicate(cx->arena, path, strlen(path) + 1, 1);
    MRF_TRY(mrf_check_memory(cx));
    if (access(path, W_OK) == 0 || access(dirname(copy), W_OK) == 0)
        return MRF_OK;
    return MRF_FAIL(cx, "cannot write %s: %s", path, strerror(errno));
}

static void describe_problem(fitting *f) {
    const mrf_overlay *overlay = &f->t->options.reading.overlay;
    mrf_arena *arena = f->t->cx->arena;
    mrf_notes *notes = &f->header.notes;
    mrf_notes_set(arena, notes, "data", "%016" PRIx64, mrf_fingerprint(f->problem.target));
    mrf_describe_priors(arena, f->problem.model, notes);
    const mrf_survey *survey = f->problem.model->space->survey;
    bool absent = overlay->absent.count && !(survey && survey->form == MRF_REPORTERS);
    if (overlay->missing_paths.count && absent)
        mrf_notes_set(arena, notes, "gaps", "--missing and --absent");
    else if (overlay->missing_paths.count || absent)
        mrf_notes_set(arena, notes, "gaps", absent ? "--absent" : "--missing");
}

mrf_status fitting_open(tool *t, const char *noise, fitting *f) {
    mrf_context *cx = t->cx;
    mrf_options *options = &t->options;
    uint64_t *seed = &options->fit.tuning.seed;
    *f = (fitting){.t = t, .output = {f, begin, take_row, take_field}};
    if (options->max_time > 0)
        cx->deadline = mrf_seconds() + options->max_time;
    MRF_TRY(check_folder(cx, options->output.path));
    MRF_TRY(check_folder(cx, options->output.latent));
    MRF_TRY(tool_read_problem(t, noise, &f->problem));
    MRF_TRY(mrf_settle_fit(cx, options, &f->problem));
    f->header = tool_model_header(t, MRF_DRAWS, f->problem.model);
    describe_problem(f);
    MRF_TRY(checkpoint_open(t, f->problem.target, &f->header.notes, seed, &f->checkpoint));
    mrf_notes_set(cx->arena, &f->header.notes, "seed", "%" PRIu64, *seed);
    return mrf_review(cx, f->problem.target);
}

mrf_status fitting_close(fitting *f, mrf_status status) {
    status = end_stream(f->latent.writer, checkpoint_close(&f->checkpoint, status), &f->closing);
    return end_stream(f->writer, status, &f->closing);
}

mrf_status run_chains(tool *t, const char *noise) {
    const mrf_options *options = &t->options;
    const char *ending = options->output.path ? strrchr(options->output.path, '.') : NULL;
    fitting f;
    if (options->fit.tuning.evidence && ending && strcasecmp(ending, ".csv") == 0)
        return MRF_REFUSE(t->cx, "CSV has no place for the evidence; write a .tsv file");
    MRF_TRY(fitting_open(t, noise, &f));
    if (options->start)
        mrf_notes_set(t->cx->arena, &f.header.notes, "start", "%s", options->start);
    if (options->fit.start_field.given)
        mrf_notes_set(t->cx->arena, &f.header.notes, "start_field", "%s",
                      mrf_given_text(options, OPT_START_FIELD));
    return fitting_close(&f, mrf_fit(t->cx, f.problem.target, &options->fit, &f.output,
                                     &f.checkpoint.checkpointer, &f.closing));
}
