#include "common/files.h"

#include "infer/exact/posterior.h"
#include "model/nuisance.h"
#include "model/review/review.h"
#include "model/theta.h"

#include <math.h>
#include <string.h>

typedef struct {
    const mrf_space *space;
    mrf_model *model;
    mrf_target *unconditional, *conditional; /* the second is NULL without data */
} problem;

static bool has_no_data(const tool *t) {
    return !t->operand_count && tool_has(t, OPT_THETA) &&
           (tool_has(t, OPT_SIZE) || tool_has(t, OPT_NODES));
}

static mrf_status read_problem(tool *t, problem *p) {
    mrf_problem posed;
    MRF_TRY(has_no_data(t) ? mrf_bare_problem(t->cx, &t->options, &posed)
                           : tool_read_problem(t, "none", &posed));
    MRF_TRY(mrf_refuse_nuisance(t->cx, posed.model, "an exact sum"));
    *p = (problem){posed.reports.space, posed.model,
                   .conditional = posed.reports.count ? posed.target : NULL};
    return mrf_target_new(t->cx, p->model, NULL, 0, &p->unconditional);
}

static mrf_header begin_header(tool *t, const problem *p, mrf_content content) {
    mrf_header header = tool_header(t, content, p->space);
    mrf_model_describe(t->cx->arena, p->model, &header.notes);
    return header;
}

/* `rows` holds them one after another. */
static mrf_status write_rows(tool *t, const mrf_header *header, const double *rows, size_t count,
                             const mrf_notes *closing) {
    mrf_writer *writer;
    MRF_TRY(mrf_check_memory(t->cx));
    MRF_TRY(tool_create(t, header, &writer));
    mrf_status status = MRF_OK;
    for (size_t i = 0; i < count && status == MRF_OK; i++)
        status = mrf_write(writer, rows + i * header->column_count, NULL);
    return end_stream(writer, status, closing);
}

static mrf_status log_sum(mrf_context *cx, const mrf_target *target, const double *theta,
                          double *value) {
    const mrf_exact *sum;
    MRF_TRY(mrf_exact_new(cx, target, &sum));
    *value = mrf_exact_at_theta(sum, theta, 0);
    return isfinite(*value) ? MRF_OK
                            : MRF_FAIL(cx, "the sum overflows at this --theta; use smaller values");
}

static mrf_status write_constants(tool *t, const problem *p) {
    static const char *const columns[] = {"log_z", "log_phi", "log_likelihood"};
    double theta[MRF_MAX_PARAMETERS], row[3] = {0};
    MRF_TRY(mrf_theta_parse(t->cx, p->model, t->options.model.theta, true, theta));
    if (p->conditional)
        MRF_TRY(mrf_exact_check(t->cx, p->conditional));
    MRF_TRY(log_sum(t->cx, p->unconditional, theta, &row[0]));
    if (p->conditional)
        MRF_TRY(log_sum(t->cx, p->conditional, theta, &row[1]));
    row[2] = row[1] - row[0];

    mrf_header header = begin_header(t, p, MRF_TABLE);
    mrf_notes_set(t->cx->arena, &header.notes, "theta", "%s",
                  mrf_theta_text(t->cx->arena, p->model, theta));
    header.columns = columns;
    header.column_count = p->conditional ? 3 : 1;
    return write_rows(t, &header, row, 1, NULL);
}

static mrf_status write_posterior(tool *t, const problem *p) {
    mrf_arena *arena = t->cx->arena;
    mrf_quadrature q;
    MRF_TRY(mrf_exact_check(t->cx, p->unconditional));
    MRF_TRY(mrf_exact_check(t->cx, p->conditional));
    MRF_TRY(mrf_review(t->cx, p->conditional));
    MRF_TRY(mrf_exact_posterior(t->cx, p->unconditional, p->conditional, &q));

    size_t dimension = p->model->dimension, width = dimension + 3;
    const char *columns[MRF_MAX_PARAMETERS + 3] = {".chain", ".iteration"};
    for (size_t i = 0; i < dimension; i++)
        columns[2 + i] = p->model->parameters[i].name;
    columns[width - 1] = ".log_weight";
    double *rows = MRF_NEW(arena, double, q.count *width);
    MRF_TRY(mrf_check_memory(t->cx));
    for (size_t i = 0; i < q.count; i++) {
        double *row = rows + i * width;
        row[0] = 1;
        row[1] = (double)(i + 1);
        memcpy(row + 2, q.thetas + i * dimension, dimension * sizeof *row);
        row[width - 1] = q.log_weights[i];
    }

    mrf_header header = begin_header(t, p, MRF_DRAWS);
    header.columns = columns;
    header.column_count = width;
    mrf_describe_priors(arena, p->model, &header.notes);
    mrf_notes_set(arena, &header.notes, "method", "quadrature");
    mrf_notes closing = {0};
    mrf_notes_set(arena, &closing, "log_evidence", "%.6f", q.log_evidence);
    mrf_notes_set(arena, &closing, "quadrature_error", "%.2g", q.error);
    return write_rows(t, &header, rows, q.count, &closing);
}

static mrf_status run(tool *t) {
    problem p = {0};
    MRF_TRY(read_problem(t, &p));
    return tool_has(t, OPT_THETA) || !p.conditional ? write_constants(t, &p)
                                                    : write_posterior(t, &p);
}

int main(int argc, char **argv) {
    static const mrf_option_id options[] = {FORMULA_OPTIONS, OPT_THETA,     OPT_PRIOR,
                                            SPACE_OPTIONS,   INPUT_OPTIONS, OUTPUT_OPTIONS,
                                            OPT_END};
    static const tool_spec spec = {
        .name = "mrf-exact",
        .operands = "[DATA]...",
        .purpose = "Compute a small field's likelihood or posterior, without simulation.",
        .options = options,
        .max_operands = SIZE_MAX,
        .run = run};
    return tool_main(&spec, argc, argv);
}
