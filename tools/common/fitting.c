#include "fitting.h"

#include "base/clock.h"
#include "model/fingerprint.h"
#include "model/review.h"
#include "model/theta.h"
#include "options.h"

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
    MRF_TRY(tool_open_latent(f->t, f->model, &f->header, of_fields,
                             tool_has(f->t, OPT_RECYCLE) ? 3 : 2, &f->latent));
    return tool_create(f->t, &f->header, &f->writer);
}

static mrf_status take_row(void *context, const double *row) {
    return mrf_write(((fitting *)context)->writer, row, NULL);
}

static mrf_status take_field(void *context, const double *row, const mrf_field *field) {
    return write_field(&((fitting *)context)->latent, row, field);
}

/* The streams open only after warm-up, which is too late to learn that they cannot. */
static mrf_status check_folder(tool *t, option_id id) {
    const char *path = tool_text(t, id, "-");
    char *copy = mrf_duplicate(t->cx->arena, path, strlen(path) + 1, 1);
    MRF_TRY(mrf_check_memory(t->cx));
    if (strcmp(path, "-") == 0 || access(path, W_OK) == 0 || access(dirname(copy), W_OK) == 0)
        return MRF_OK;
    return MRF_FAIL(t->cx, "cannot write %s: %s", path, strerror(errno));
}

mrf_status fitting_open(tool *t, const char *noise, fitting *f) {
    mrf_context *cx = t->cx;
    mrf_target *alone;
    *f = (fitting){.t = t, .seed = tool_seed(t), .outlet = {f, begin, take_row, take_field}};
    if (tool_has(t, OPT_MAX_TIME))
        cx->deadline = mrf_seconds() + tool_number(t, OPT_MAX_TIME, 0);
    MRF_TRY(check_folder(t, OPT_OUTPUT));
    MRF_TRY(check_folder(t, OPT_LATENT));
    MRF_TRY(tool_read_problem(t, noise, &f->set, &f->model));
    MRF_TRY(mrf_target_new(cx, f->model, f->set.data, f->set.count, &f->given));
    MRF_TRY(mrf_target_alone(cx, f->given, &alone));
    MRF_TRY(tool_kernel(t, alone, &f->wish.kernel));
    f->wish.sweeps = tool_whole(t, OPT_AUX_SWEEPS, 0);

    f->header = tool_model_header(t, MRF_DRAWS, f->model, f->seed);
    mrf_notes_set(cx->arena, &f->header.notes, "data", "%016" PRIx64, mrf_fingerprint(f->given));
    mrf_describe_priors(cx->arena, f->model, &f->header.notes);
    if (tool_has(t, OPT_MISSING) || tool_has(t, OPT_ABSENT))
        mrf_notes_set(cx->arena, &f->header.notes, "gaps", "%s",
                      !tool_has(t, OPT_ABSENT)   ? "--missing"
                      : tool_has(t, OPT_MISSING) ? "--missing and --absent"
                                                 : "--absent");
    MRF_TRY(checkpoint_open(t, &f->header.notes, &f->seed, &f->checkpoint));
    mrf_notes_set(cx->arena, &f->header.notes, "seed", "%" PRIu64, f->seed);
    return mrf_review(cx, f->given);
}

mrf_status fitting_close(fitting *f, mrf_status status) {
    status = end_stream(f->latent.writer, checkpoint_close(&f->checkpoint, status), &f->closing);
    return end_stream(f->writer, status, &f->closing);
}

static mrf_maybe maybe(const tool *t, option_id id) {
    return (mrf_maybe){tool_has(t, id), tool_whole(t, id, 0)};
}

static mrf_status needs(tool *t, option_id id, option_id other) {
    if (tool_has(t, id) && !tool_has(t, other))
        return MRF_REFUSE(t->cx, "--%s goes with --%s; add that, or leave it out", options_name(id),
                          options_name(other));
    return MRF_OK;
}

mrf_status run_chains(tool *t, mrf_method method) {
    fitting f;
    double start[MRF_MAX_PARAMETERS];
    MRF_TRY(tool_exclusive(t, OPT_DRAWS, OPT_ESS));
    const char *ending = strrchr(tool_text(t, OPT_OUTPUT, ""), '.');
    if (tool_has(t, OPT_EVIDENCE) && ending && strcasecmp(ending, ".csv") == 0)
        return MRF_REFUSE(t->cx, "CSV has no place for the evidence; write a .tsv file");
    MRF_TRY(needs(t, OPT_MAX_DRAWS, OPT_ESS));
    MRF_TRY(needs(t, OPT_RECYCLE, OPT_LATENT));
    MRF_TRY(needs(t, OPT_LATENT_EVERY, OPT_LATENT));
    MRF_TRY(fitting_open(t, method == MRF_PMCMC ? "flip" : "none", &f));
    MRF_TRY(mrf_theta_parse(t->cx, f.model, tool_text(t, OPT_START, ""), false, start));
    if (tool_has(t, OPT_START))
        mrf_notes_set(t->cx->arena, &f.header.notes, "start", "%s", tool_text(t, OPT_START, ""));
    if (tool_has(t, OPT_START_FIELD))
        mrf_notes_set(t->cx->arena, &f.header.notes, "start_field", "%s",
                      tool_text(t, OPT_START_FIELD, ""));
    mrf_settings settings = {.method = method,
                             .seed = f.seed,
                             .chains = tool_whole(t, OPT_CHAINS, 0),
                             .first_chain = tool_whole(t, OPT_FIRST_CHAIN, 0),
                             .draws = tool_whole(t, OPT_DRAWS, 0),
                             .ess = tool_whole(t, OPT_ESS, 0),
                             .max_draws = tool_whole(t, OPT_MAX_DRAWS, 0),
                             .warmup = maybe(t, OPT_WARMUP),
                             .start = tool_has(t, OPT_START) ? start : NULL,
                             .start_field = maybe(t, OPT_START_FIELD),
                             .proposal_variance = tool_number(t, OPT_PROPOSAL_VARIANCE, 0),
                             .auxiliary = f.wish,
                             .bridges = maybe(t, OPT_BRIDGES),
                             .even = tool_whole(t, OPT_SPACING, 0),
                             .uncarried = tool_whole(t, OPT_CARRY, 0),
                             .latent_sweeps = tool_whole(t, OPT_LATENT_SWEEPS, 0),
                             .smc = tool_smc_plan(t),
                             .latent = tool_has(t, OPT_LATENT),
                             .recycle = tool_has(t, OPT_RECYCLE),
                             .latent_every = tool_whole(t, OPT_LATENT_EVERY, 0),
                             .evidence = tool_has(t, OPT_EVIDENCE)};
    return fitting_close(
        &f, mrf_fit(t->cx, f.given, &settings, &f.outlet, &f.checkpoint.keeper, &f.closing));
}
