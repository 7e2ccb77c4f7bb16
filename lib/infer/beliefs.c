#include "infer/beliefs.h"

#include "base/numeric.h"

#include <string.h>

mrf_beliefs mrf_beliefs_new(mrf_arena *arena, const mrf_target *target) {
    const mrf_lattice *lattice = target->model->lattice;
    size_t labels = target->model->labels;
    mrf_beliefs self = {target, MRF_NEW(arena, double, lattice->sites *labels),
                        MRF_NEW(arena, double, 2 * lattice->links * labels),
                        MRF_NEW(arena, uint32_t, 2 * lattice->links)};
    for (uint32_t i = 0; self.back && i < lattice->sites; i++)
        for (uint32_t k = lattice->first[i]; k < lattice->first[i + 1]; k++) {
            uint32_t back = lattice->first[lattice->neighbour[k]];
            while (lattice->neighbour[back] != i)
                back++;
            self.back[k] = back;
        }
    return self;
}

void mrf_believe_chances(mrf_beliefs *self) {
    const mrf_lattice *lattice = self->target->model->lattice;
    size_t labels = self->target->model->labels;
    for (size_t k = 0; k < 2 * lattice->links; k++)
        memcpy(self->messages + k * labels, self->chances + lattice->neighbour[k] * labels,
               labels * sizeof(double));
}

static double normalise(double *weights, size_t labels) {
    double total = 0;
    for (size_t label = 0; label < labels; label++)
        total += weights[label];
    for (double share = 1 / total, *weight = weights; weight < weights + labels; weight++)
        *weight *= share;
    return total;
}

/* A link multiplies a label's weight by 1 + gain times the message. Returns the site's share of
 * the log: its own sum's, less half of each link's. */
static double update(mrf_beliefs *self, uint32_t site, double gain, double *weights) {
    const mrf_lattice *lattice = self->target->model->lattice;
    size_t labels = self->target->model->labels;
    double log_sum = mrf_normalise_logs(weights, labels), product = 1;
    for (size_t k = lattice->first[site]; k < lattice->first[site + 1]; k++) {
        for (size_t label = 0; label < labels; label++)
            weights[label] *= 1 + gain * self->messages[k * labels + label];
        if ((k + 1) % 8 == 0)
            log_sum += log(normalise(weights, labels));
    }
    log_sum += log(normalise(weights, labels));
    for (size_t k = lattice->first[site]; k < lattice->first[site + 1]; k++) {
        double *out = self->messages + self->back[k] * labels;
        for (size_t label = 0; label < labels; label++)
            out[label] = weights[label] / (1 + gain * self->messages[k * labels + label]);
        product *= normalise(out, labels);
        if (!(product > 1e-100 && product < 1e100)) {
            log_sum += log(product) / 2;
            product = 1;
        }
    }
    return log_sum + log(product) / 2;
}

double mrf_propagate(mrf_beliefs *self, const double *eta, bool backwards) {
    const mrf_target *target = self->target;
    const mrf_model *model = target->model;
    double potentials[MRF_BIN_LABELS + MRF_MAX_LABELS];
    mrf_model_potentials(model, eta, potentials);
    double gain = expm1(potentials[MRF_BIN_AGREE] - potentials[MRF_BIN_DIFFER]);
    double sum = potentials[MRF_BIN_DIFFER] * (double)model->lattice->links;
    for (uint32_t step = 0; step < model->lattice->sites; step++) {
        uint32_t site = backwards ? model->lattice->sites - 1 - step : step;
        double *weights = self->chances + (size_t)site * model->labels;
        if (mrf_is_outside(model->space, site))
            continue;
        for (unsigned label = 0; label < model->labels; label++)
            weights[label] = potentials[MRF_BIN_LABELS + label] +
                             mrf_pattern_potential(target, eta, target->site_pattern[site], label);
        sum += update(self, site, gain, weights);
    }
    return sum;
}

double mrf_propagation_work(const mrf_target *target) {
    const mrf_model *model = target->model;
    return model->labels * (8 * (double)model->lattice->links + 10 * (double)target->free_sites);
}
