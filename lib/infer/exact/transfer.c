/* The transfer recursion (Reeves and Pettitt 2004), on any graph of pixels. Fixed sites take no
 * part: they add a constant, and a field on their free neighbours. */
#include "infer/exact/methods.h"

#include "base/numeric.h"
#include "infer/exact/arithmetic.h"
#include "infer/exact/frontier.h"

/* In logs: how far the table may drift between rescalings, and how far below its largest entry one
 * may lie and yet matter, before a double can no longer be trusted to hold it. */
enum { MOST_DRIFT = 100, MOST_RANGE = 500 };

typedef struct {
    mrf_exact sum;
    mrf_plan plan;
    double fixed[MRF_MAX_LABELS]; /* sites inside the field, by label */
    double fixed_agreements;
    double **tables; /* by thread */
} transfer;

static int fixed_label_of(const mrf_target *target, uint32_t site) {
    return target->fixed_label[target->site_pattern[site]];
}

/* The log weight of the site, and of its links to fixed sites, by label. */
static void own_potentials(const mrf_target *target, const double *eta, const double *potentials,
                           double coupling, uint32_t site, double *own) {
    const mrf_lattice *lattice = target->model->lattice;
    for (unsigned label = 0; label < target->model->labels; label++)
        own[label] = potentials[MRF_BIN_LABELS + label] +
                     mrf_pattern_potential(target, eta, target->site_pattern[site], label);
    for (uint32_t k = lattice->first[site]; k < lattice->first[site + 1]; k++)
        if (fixed_label_of(target, lattice->neighbour[k]) != MRF_FREE)
            own[fixed_label_of(target, lattice->neighbour[k])] += coupling;
}

/* What the covariates of the fixed sites add. */
static double fixed_potentials(const mrf_target *target, const double *eta) {
    double sum = 0;
    for (size_t pattern = 0; target->model->site_covariate_count && pattern < target->patterns;
         pattern++)
        if (target->fixed_label[pattern] != MRF_FREE)
            sum +=
                target->population[pattern] *
                mrf_pattern_potential(target, eta, pattern, (unsigned)target->fixed_label[pattern]);
    return sum;
}

static double log_sum(const mrf_exact *sum, const double *eta, unsigned thread) {
    const transfer *self = (const transfer *)sum;
    const mrf_model *model = sum->target->model;
    double potentials[MRF_BIN_LABELS + MRF_MAX_LABELS], own[MRF_MAX_LABELS];
    mrf_model_potentials(model, eta, potentials);
    double coupling = potentials[MRF_BIN_AGREE] - potentials[MRF_BIN_DIFFER], drift = 0;
    double total = potentials[MRF_BIN_DIFFER] * (double)model->lattice->links +
                   coupling * self->fixed_agreements +
                   mrf_dot(self->fixed, potentials + MRF_BIN_LABELS, model->labels) +
                   fixed_potentials(sum->target, eta);
    bool logs =
        fabs(coupling) * (double)(self->plan.cut + 2 * model->lattice->max_degree) > MOST_RANGE;
    mrf_frontier f = mrf_frontier_start(self->tables[thread], model->labels, coupling, logs);
    for (size_t i = 0; i < sum->target->free_sites; i++) {
        const mrf_step *step = &self->plan.steps[i];
        double links = __builtin_popcount(step->neighbours) + step->replaces;
        own_potentials(sum->target, eta, potentials, coupling, step->site, own);
        total += mrf_from_logs(logs, own, model->labels) + links * fmax(coupling, 0);
        mrf_frontier_step(&f, step, own);
        drift += links * fabs(coupling) + log(model->labels);
        if (drift > MOST_DRIFT) {
            total += mrf_rescale(logs, f.values, f.stride[f.width]);
            drift = 0;
        }
    }
    return total + mrf_to_log(logs, f.values[0]);
}

static void count_fixed(const mrf_target *target, transfer *self) {
    const mrf_lattice *lattice = target->model->lattice;
    for (uint32_t site = 0; site < lattice->sites; site++) {
        int fixed_label = fixed_label_of(target, site);
        if (fixed_label == MRF_FREE || mrf_is_outside(target->model->space, site))
            continue;
        self->fixed[fixed_label]++;
        for (uint32_t k = lattice->first[site]; k < lattice->first[site + 1]; k++)
            self->fixed_agreements +=
                0.5 * (fixed_label_of(target, lattice->neighbour[k]) == fixed_label);
    }
}

mrf_status mrf_sum_by_transfer(mrf_context *cx, const mrf_target *target, const mrf_plan *plan,
                               const mrf_exact **sum) {
    unsigned threads = mrf_pool_threads(cx->pool);
    transfer *self = MRF_NEW(cx->arena, transfer, 1);
    double **tables = MRF_NEW(cx->arena, double *, threads);
    if (!self || !tables)
        return MRF_NO_MEMORY(cx);
    for (unsigned thread = 0; thread < threads; thread++)
        tables[thread] = MRF_NEW(cx->arena, double, plan->largest);
    double cost =
        plan->states * (target->model->labels == 2 ? 0.4 : 3) + 50 * (double)target->free_sites;
    *self = (transfer){
        .sum = {target, "transfer", cost, log_sum, NULL}, .plan = *plan, .tables = tables};
    count_fixed(target, self);
    *sum = &self->sum;
    return mrf_check_memory(cx);
}
