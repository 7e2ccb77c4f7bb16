#include "kernel/common/independent.h"

#include "base/numeric.h"

#include <string.h>

struct mrf_independent {
    const mrf_target *target;
    double *potentials;
    double *chance;   /* a grid's by pattern and label; a network's by listed dyad, then by class */
    double *unlisted; /* a network's dyads by class, less those that are listed */
    double most;      /* the greatest chance of an unlisted dyad */
};

void mrf_drop_dependence(const mrf_model *model, double *theta) {
    for (size_t s = 0; s < model->statistic_count; s++)
        if ((!model->statistics[s].part->binning->independent || model->statistics[s].guide) &&
            !model->statistics[s].is_pinned)
            theta[model->statistics[s].parameter] = 0;
}

double mrf_typical_log_odds(const mrf_target *target) {
    double sites = (double)(target->model->support.count);
    return mrf_logit(((double)target->typical_ties + 0.5) / (sites + 1));
}

mrf_independent *mrf_independent_new(mrf_arena *arena, const mrf_target *target) {
    mrf_independent *self = MRF_NEW(arena, mrf_independent, 1);
    if (!self)
        return NULL;
    const mrf_model *model = target->model;
    bool grid = model->space->kind == MRF_GRID;
    self->target = target;
    self->potentials = MRF_NEW(arena, double, model->bins);
    self->chance = MRF_NEW(arena, double,
                           grid ? target->patterns * model->labels
                                : target->listed.count + model->dyads.count);
    if (!grid)
        self->unlisted = mrf_count_dyads(arena, &model->support, &model->dyads, &target->listed);
    return mrf_arena_failed(arena) ? NULL : self;
}

/* Turns a site's potentials under the model into chances, and returns the log of their sum. */
static double weigh_site(const mrf_target *target, const double *eta, size_t pattern,
                         unsigned labels, double *site) {
    int fixed_label = target->fixed_label[pattern];
    for (unsigned label = 0; label < labels; label++)
        site[label] += fixed_label == MRF_FREE || fixed_label == (int)label
                           ? mrf_pattern_potential(target, eta, pattern, label)
                           : -INFINITY;
    return mrf_normalise_logs(site, labels);
}

static double set_grid_eta(mrf_independent *self, const double *eta) {
    const mrf_target *target = self->target;
    const double *own = self->potentials + MRF_BIN_LABELS;
    size_t labels = target->model->labels;
    double sum = -(double)target->outside * own[0]; /* those pixels are in no binning */
    for (size_t pattern = 0; pattern < target->patterns; pattern++) {
        double *site = memcpy(self->chance + pattern * labels, own, labels * sizeof(double));
        sum += target->population[pattern] *
               weigh_site(target, eta, pattern, target->model->labels, site);
    }
    return sum;
}

static double set_network_eta(mrf_independent *self, const double *eta) {
    const mrf_target *target = self->target;
    double sum = 0, *chance = self->chance;
    for (size_t i = 0; i < target->listed.count; i++) {
        mrf_dyad dyad = target->listed.dyads[i];
        double site[2] = {0, self->potentials[mrf_class_of(&target->model->dyads, dyad)]};
        sum += weigh_site(target, eta, mrf_dyad_pattern(target, dyad), 2, site);
        *chance++ = site[1];
    }
    self->most = 0;
    for (size_t class = 0; class < target->model->dyads.count; class ++) {
        double site[2] = {0, self->potentials[class]};
        sum += self->unlisted[class] * weigh_site(target, eta, 0, 2, site);
        *chance = mrf_is_closed(&target->model->dyads, class) ? 0 : site[1];
        self->most = fmax(self->most, *chance++);
    }
    return sum;
}

double mrf_independent_set_eta(mrf_independent *self, const double *eta) {
    mrf_model_potentials(self->target->model, eta, self->potentials);
    mrf_add_guides(self->target->model, eta, self->potentials);
    return self->unlisted ? set_network_eta(self, eta) : set_grid_eta(self, eta);
}

/* Offers the unlisted dyads at the greatest chance, and thins the offers to each one's own. */
static void draw_network(const mrf_independent *self, mrf_rng *rng, mrf_ties *ties) {
    const mrf_target *target = self->target;
    const double *by_class = self->chance + target->listed.count;
    ties->count = 0;
    for (size_t i = 0; i < target->listed.count; i++)
        if (mrf_uniform(rng) < self->chance[i])
            mrf_ties_add(ties, target->listed.dyads[i]);
    double log_passed = log1p(-self->most);
    for (mrf_dyad dyad = 0;
         (dyad = mrf_skip_dyads(&target->model->support, dyad, log_passed, rng));)
        if (mrf_uniform(rng) * self->most < by_class[mrf_class_of(&target->model->dyads, dyad)] &&
            !mrf_ties_has(&target->listed, dyad))
            mrf_ties_add(ties, dyad);
}

void mrf_independent_draw(const mrf_independent *self, mrf_rng *rng, mrf_field *field) {
    const mrf_target *target = self->target;
    if (self->unlisted) {
        draw_network(self, rng, &field->ties);
        return;
    }
    size_t labels = target->model->labels;
    for (size_t i = 0; i < target->model->lattice->sites; i++)
        field->labels[i] =
            (uint8_t)mrf_choose(rng, self->chance + target->site_pattern[i] * labels, labels, 1);
}
