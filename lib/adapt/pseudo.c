#include "adapt/pseudo.h"

#include "adapt/schedule.h"
#include "base/distinct.h"
#include "base/matrix.h"
#include "base/numeric.h"

#include <string.h>

/* A row is the statistics of the field less those with one site changed. */
typedef struct {
    mrf_distinct rows;
    double *counts;
    size_t capacity;
} design;

static void add_row(design *d, const double *row, double count) {
    size_t at = mrf_distinct_add(&d->rows, row);
    if (mrf_reserve(d->rows.arena, &d->counts, &d->capacity, at + 1, sizeof count))
        d->counts[at] += count;
}

static void list_pixels(design *d, const mrf_model *model, const uint8_t *labels, mrf_rng *rng) {
    const mrf_lattice *lattice = model->lattice;
    size_t stride = 1 + lattice->sites / PSEUDO_SITES;
    for (size_t i = 0; i < lattice->sites; i += 1 + mrf_below(rng, 2 * stride - 1)) {
        double bin_counts[MRF_BIN_LABELS + MRF_MAX_LABELS] = {0}, row[MRF_MAX_PARAMETERS];
        size_t other = (labels[i] + 1 + mrf_below(rng, model->labels - 1)) % model->labels;
        for (uint32_t k = lattice->first[i]; k < lattice->first[i + 1]; k++)
            bin_counts[MRF_BIN_AGREE] += (labels[lattice->neighbour[k]] == labels[i]) -
                                         (labels[lattice->neighbour[k]] == other);
        bin_counts[MRF_BIN_DIFFER] = -bin_counts[MRF_BIN_AGREE];
        bin_counts[MRF_BIN_LABELS + labels[i]] = 1;
        bin_counts[MRF_BIN_LABELS + other] = -1;
        for (size_t c = 0; c < model->site_covariate_count; c++) {
            const mrf_part *part = model->statistics[model->site_covariates[c]].part;
            bin_counts[part->offset] = ((const double *)part->detail)[i] * (labels[i] ? 2 : -2);
        }
        mrf_model_statistics(model, bin_counts, row);
        if (!mrf_is_outside(model->space, i))
            add_row(d, row, (double)stride);
    }
}

static bool can_change(const mrf_model *model, mrf_dyad dyad) {
    return mrf_is_open(model, mrf_from(dyad), mrf_to(dyad)) &&
           !mrf_ties_has(&model->space->barred, dyad);
}

/* Where the number of ties is fixed, a tie is set against a gap that it could move to, and the
 * walls are ignored. Elsewhere a change that meets a wall says nothing. */
static void add_dyad(design *d, const mrf_model *model, const mrf_graph *graph, mrf_dyad dyad,
                     mrf_dyad rival, double count) {
    double row[MRF_MAX_PARAMETERS], other[MRF_MAX_PARAMETERS];
    bool tied = mrf_graph_has(graph, mrf_from(dyad), mrf_to(dyad));
    mrf_tie_change(model, graph, mrf_from(dyad), mrf_to(dyad), row);
    if (rival)
        mrf_tie_change(model, graph, mrf_from(rival), mrf_to(rival), other);
    for (size_t s = 0; s < model->statistic_count; s++) {
        if (!rival && mrf_is_wall(&model->statistics[s]) && row[s] != 0)
            return;
        row[s] = (tied ? row[s] : 0 - row[s]) + (rival ? other[s] : 0);
        row[s] *= !model->statistics[s].is_pinned;
    }
    add_row(d, row, count);
}

/* Gaps that close a triad are few and weigh much, so gaps are also met by way of two-paths. */
typedef struct {
    design *d;
    const mrf_model *model;
    const mrf_graph *graph;
    mrf_rng *rng;
    double share, by_path; /* the chances of each dyad and of each two-path */
    double weight;
} gap_sample;

static void add_gap(const gap_sample *s, uint32_t from, uint32_t to) {
    const mrf_ties *ties = &s->graph->ties;
    mrf_dyad dyad = mrf_dyad_of(s->graph->directed, from, to);
    mrf_dyad rival =
        s->model->fixes_ties && ties->count ? ties->dyads[mrf_below(s->rng, ties->count)] : 0;
    if (!can_change(s->model, dyad) || mrf_graph_has(s->graph, from, to) ||
        (rival && !can_change(s->model, rival)))
        return;
    double meetings = s->share + s->by_path * mrf_shared_partners(s->graph, from, to);
    add_dyad(s->d, s->model, s->graph, dyad, rival, s->weight / meetings);
}

static void add_paths(const gap_sample *s, const mrf_adjacency *before,
                      const mrf_adjacency *after) {
    double paths = (double)before->count * (double)after->count, log_passed = log1p(-s->by_path);
    for (double at = 0; (at += mrf_skip(s->rng, log_passed)) < paths; at++) {
        uint32_t from = before->nodes[(size_t)at / after->count],
                 to = after->nodes[(size_t)at % after->count];
        if (s->graph->directed || from < to)
            add_gap(s, from, to);
    }
}

/* Samples of the ties and of the gaps, each weighted to stand for them all. */
static void list_dyads(design *d, const mrf_model *model, const mrf_ties *ties, mrf_rng *rng) {
    mrf_graph *graph = mrf_model_graph(d->rows.arena, model);
    if (!graph)
        return;
    mrf_graph_load(graph, ties);
    double count = (double)ties->count, dyads = (double)model->support.count;
    double tie_share = fmin(1, PSEUDO_SITES / count);
    for (size_t i = 0; i < ties->count && !model->fixes_ties; i++)
        if (can_change(model, ties->dyads[i]) && (tie_share == 1 || mrf_uniform(rng) < tie_share))
            add_dyad(d, model, graph, ties->dyads[i], 0, 1 / tie_share);
    double wanted = PSEUDO_SITES + DYADS_FOR_A_TIE * count * tie_share;
    gap_sample s = {d,
                    model,
                    graph,
                    rng,
                    fmin(1, wanted / dyads),
                    0,
                    model->fixes_ties ? 2 * count / dyads : 1};
    double paths = 0;
    for (uint32_t i = 0; i < graph->nodes; i++)
        paths += (double)graph->in[i].count * (double)graph->out[i].count;
    s.by_path = s.share < 1 ? fmin(1, wanted / paths) : 0;
    for (mrf_dyad dyad = 0; (dyad = mrf_skip_dyads(&model->support, dyad, log1p(-s.share), rng));)
        add_gap(&s, mrf_from(dyad), mrf_to(dyad));
    for (uint32_t i = 0; i < graph->nodes && s.by_path > 0; i++)
        add_paths(&s, &graph->in[i], &graph->out[i]);
}

/* Each row also adds a little curvature whatever its odds, which bounds the steps taken with it. */
static void differentiate(const design *d, const mrf_transform *transform, const double *theta,
                          double *gradient, mrf_curvature *curvature) {
    double *factor = curvature->factor;
    size_t n = transform->structural, width = d->rows.width;
    double eta[MRF_MAX_PARAMETERS], score[MRF_MAX_PARAMETERS];
    mrf_model_eta(transform->model, theta, eta);
    memset(factor, 0, n * n * sizeof *factor);
    for (size_t a = 0; a < n; a++) {
        const mrf_axis *axis = &transform->axes[a];
        gradient[a] = mrf_axis_prior_slope(transform, axis, theta[axis->parameter]);
        factor[a * n + a] = 1 / (axis->spread * axis->spread);
        curvature->levers[a] = 0;
    }
    for (size_t r = 0; r < d->rows.count; r++) {
        const double *row = d->rows.vectors + r * width;
        double miss = mrf_logistic(-mrf_dot(eta, row, width));
        mrf_model_gradient(transform->model, theta, row, score);
        double weight = d->counts[r] * miss * (1 - miss) + 0.5 / (double)d->rows.count;
        for (size_t a = 0; a < n; a++) {
            double slope = score[transform->axes[a].parameter];
            gradient[a] += d->counts[r] * miss * slope;
            curvature->levers[a] = fmax(curvature->levers[a], fabs(slope));
            for (size_t b = 0; b < n; b++)
                factor[a * n + b] += weight * (slope * score[transform->axes[b].parameter]);
        }
    }
    mrf_cholesky(factor, n);
}

/* Returns the most that the step changed any row's log odds, which it keeps to a few units. */
static double take_step(const design *d, const mrf_transform *transform, const double *step,
                        double *theta) {
    double most = 0;
    for (size_t r = 0; r < d->rows.count; r++) {
        double change = 0, score[MRF_MAX_PARAMETERS];
        mrf_model_gradient(transform->model, theta, d->rows.vectors + r * d->rows.width, score);
        for (size_t a = 0; a < transform->structural; a++)
            change += step[a] * score[transform->axes[a].parameter];
        most = fmax(most, fabs(change));
    }
    for (size_t a = 0; a < transform->structural; a++) {
        double *value = theta + transform->axes[a].parameter;
        *value = mrf_axis_move(&transform->axes[a], *value, step[a] / fmax(1, most / LONGEST_STEP));
    }
    return most;
}

mrf_status mrf_pseudo_likelihood(mrf_context *cx, const mrf_transform *transform,
                                 const mrf_field *field, bool maximise, mrf_rng *rng, double *theta,
                                 mrf_curvature *curvature) {
    const mrf_model *model = transform->model;
    if (!transform->structural)
        return MRF_OK;
    design d = {.rows = {.arena = mrf_arena_new(cx->arena), .width = model->statistic_count}};
    if (model->space->kind == MRF_GRID)
        list_pixels(&d, model, field->labels, rng);
    else
        list_dyads(&d, model, &field->ties, rng);
    MRF_TRY(mrf_check_memory(cx));
    double step[MRF_MAX_PARAMETERS];
    for (int i = 0; i < NEWTON_STEPS; i++) {
        differentiate(&d, transform, theta, step, curvature);
        mrf_cholesky_solve(curvature->factor, transform->structural, step);
        if (!maximise || take_step(&d, transform, step, theta) < LAST_STEP)
            break;
    }
    mrf_arena_free(d.rows.arena);
    return MRF_OK;
}
