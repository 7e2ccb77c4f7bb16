#include "adapt/climb.h"

#include "adapt/schedule.h"
#include "base/numeric.h"
#include "infer/beliefs.h"
#include "model/conjugate.h"

#include <string.h>

struct mrf_climber {
    const mrf_context *cx;
    const mrf_target *target;
    const mrf_measurements *m;
    mrf_beliefs beliefs;
    uint8_t *labels;
    double *values, *scratch, *eta;
    double *projected, *smoothed; /* by site */
    double log_z, level;
};

static void believe_labels(mrf_climber *self) {
    const mrf_model *model = self->target->model;
    for (size_t i = 0; i < model->lattice->sites; i++)
        for (size_t label = 0; label < model->labels; label++)
            self->beliefs.chances[i * model->labels + label] = self->labels[i] == label;
    mrf_believe_chances(&self->beliefs);
}

/* With no data, from one label everywhere and from no preference: the greater stands for Z. */
static double find_log_z(mrf_climber *self, const mrf_target *unconditional) {
    size_t labels = self->target->model->labels, sites = self->target->model->lattice->sites;
    mrf_beliefs alone = self->beliefs;
    double best = -INFINITY;
    alone.target = unconditional;
    for (int ordered = 0; ordered < 2; ordered++) {
        double before = INFINITY, log_z = 0;
        for (size_t i = 0; i < sites * labels; i++)
            alone.chances[i] = ordered ? i % labels == 0 : 1 / (double)labels;
        mrf_believe_chances(&alone);
        for (int step = 0; step < LONGEST_CLIMB && fabs(log_z - before) > LEVEL_CLIMB; step++) {
            before = log_z;
            log_z = mrf_propagate(&alone, self->eta, step % 2);
        }
        best = fmax(best, log_z);
    }
    return best;
}

double mrf_climb_level(const mrf_tuned *tuned) {
    double sites = tuned->conditional->model->lattice->inside;
    return fmax(LEVEL_CLIMB, tuned->unconditional ? 0 : ROUGH_LEVEL * sites);
}

mrf_climber *mrf_climber_new(mrf_arena *arena, const mrf_tuned *tuned, const double *theta) {
    const mrf_target *target = tuned->conditional;
    size_t sites = target->model->lattice->sites;
    mrf_climber self = {tuned->machine->cx,
                        target,
                        target->reports,
                        mrf_beliefs_new(arena, target),
                        MRF_NEW(arena, uint8_t, sites),
                        MRF_NEW(arena, double, target->nuisance),
                        MRF_NEW(arena, double, target->scratch),
                        MRF_NEW(arena, double, target->size + mrf_potential_count(target)),
                        MRF_NEW(arena, double, sites),
                        MRF_NEW(arena, double, sites),
                        .level = mrf_climb_level(tuned)};
    if (mrf_arena_failed(arena))
        return NULL;
    mrf_target_eta(target, theta, self.eta);
    self.log_z = tuned->unconditional ? find_log_z(&self, tuned->unconditional) : 0;
    return mrf_duplicate(arena, &self, 1, sizeof self);
}

void mrf_climber_load(mrf_climber *self, const mrf_field *field) {
    memcpy(self->labels, field->labels, self->target->model->lattice->sites);
    memcpy(self->values, field->nuisance, self->target->nuisance * sizeof(double));
}

/* Each site's residual along the direction, summed over its neighbours of the same label. */
static void project(mrf_climber *self, uint8_t label, const double *mean, const double *direction) {
    const mrf_lattice *lattice = self->target->model->lattice;
    const mrf_measurements *m = self->m;
    size_t d = m->v.channels;
    memset(self->projected, 0, lattice->sites * sizeof(double));
    for (size_t i = 0; i < m->count; i++)
        if (self->labels[m->site[i]] == label)
            self->projected[m->site[i]] +=
                mrf_dot(m->values + i * d, direction, d) - mrf_dot(mean, direction, d);
    for (uint32_t i = 0; i < lattice->sites; i++) {
        self->smoothed[i] = self->projected[i];
        for (uint32_t k = lattice->first[i]; k < lattice->first[i + 1]; k++)
            self->smoothed[i] += self->projected[lattice->neighbour[k]];
    }
}

/* Across a direction in which neighbours' residuals agree: a random one, after some turns of the
 * power method. The cut is at the mean, or at a random site. */
static void split(mrf_climber *self, uint8_t label, uint8_t spare, mrf_rng *rng) {
    const mrf_model *model = self->target->model;
    const mrf_measurements *m = self->m;
    size_t d = m->v.channels, count = 0, cut = 0;
    double mean[MRF_MAX_CHANNELS] = {0}, direction[MRF_MAX_CHANNELS];
    for (size_t i = 0; i < m->count; i++) {
        if (self->labels[m->site[i]] != label)
            continue;
        cut = mrf_below(rng, ++count) == 0 ? m->site[i] : cut;
        for (size_t c = 0; c < d; c++)
            mean[c] += (m->values[i * d + c] - mean[c]) / (double)count;
    }
    for (size_t c = 0; c < d; c++)
        direction[c] = mrf_normal(rng) / model->channels[c].spread;
    project(self, label, mean, direction);
    for (size_t turns = mrf_below(rng, SPLIT_TURNS); turns > 0; turns--) {
        memset(direction, 0, sizeof direction);
        for (size_t i = 0; i < m->count; i++)
            for (size_t c = 0; self->labels[m->site[i]] == label && c < d; c++)
                direction[c] += self->smoothed[m->site[i]] * (m->values[i * d + c] - mean[c]);
        for (size_t c = 0; c < d; c++)
            direction[c] /= (double)count * pow(model->channels[c].spread, 2);
        project(self, label, mean, direction);
    }
    double level = mrf_toss(rng) ? 0 : self->smoothed[cut];
    for (size_t i = 0; i < model->lattice->sites; i++)
        if (self->labels[i] == label && self->smoothed[i] > level)
            self->labels[i] = spare;
}

/* That of a random site, or any. */
static uint8_t pick_label(const mrf_climber *self, mrf_rng *rng) {
    return mrf_toss(rng) ? self->labels[self->m->site[mrf_below(rng, self->m->count)]]
                         : (uint8_t)mrf_below(rng, self->m->v.labels);
}

/* The sites of one label each go to the likeliest other, which frees it for the split. */
void mrf_merge_and_split(mrf_climber *self, mrf_rng *rng) {
    const mrf_target *target = self->target;
    size_t labels = self->m->v.labels;
    uint8_t spare = (uint8_t)mrf_below(rng, labels);
    double *potentials = self->eta + target->size;
    mrf_measurement_potentials(target, self->values, self->scratch, potentials);
    for (size_t i = 0; i < target->model->lattice->sites; i++) {
        const double *own = potentials + target->site_pattern[i] * labels;
        for (size_t label = 0, was = self->labels[i]; was == spare && label < labels; label++)
            if (label != spare && (self->labels[i] == spare || own[label] > own[self->labels[i]]))
                self->labels[i] = (uint8_t)label;
    }
    uint8_t label = pick_label(self, rng);
    split(self, label == spare ? spare == 0 : label, spare, rng);
}

void mrf_split_afresh(mrf_climber *self, mrf_rng *rng) {
    memset(self->labels, 0, self->target->model->lattice->sites);
    for (size_t spare = 1; spare < self->m->v.labels; spare++)
        split(self, self->labels[self->m->site[mrf_below(rng, self->m->count)]], (uint8_t)spare,
              rng);
}

static void save(const mrf_climber *self, mrf_field *top) {
    const mrf_model *model = self->target->model;
    for (size_t i = 0; i < model->lattice->sites; i++) {
        const double *own = self->beliefs.chances + i * model->labels;
        top->labels[i] = 0;
        for (uint8_t label = 1; label < model->labels && !mrf_is_outside(model->space, i); label++)
            top->labels[i] = own[label] > own[top->labels[i]] ? label : top->labels[i];
    }
    mrf_set_nuisance(top, self->values, self->target->nuisance);
}

double mrf_climb(mrf_climber *self, double floor, mrf_field *top) {
    const mrf_target *target = self->target;
    double heights[LONGEST_CLIMB], height = -INFINITY;
    believe_labels(self);
    for (size_t step = 0; step < LONGEST_CLIMB && !mrf_must_stop(self->cx); step++) {
        height = mrf_maximise_conjugate(target, self->beliefs.chances, self->scratch, self->values);
        mrf_measurement_potentials(target, self->values, self->scratch, self->eta + target->size);
        heights[step] = height += mrf_propagate(&self->beliefs, self->eta, step % 2) - self->log_z;
        double rate = step >= 2 * CLIMB_SPAN
                          ? fabs(height - heights[step - CLIMB_SPAN]) / CLIMB_SPAN
                          : INFINITY;
        if (rate < self->level || height + rate * HOPEFUL_CLIMB < floor)
            break;
    }
    save(self, top);
    return height;
}

double mrf_climb_work(const mrf_target *conditional) {
    return conditional->noise_work + mrf_propagation_work(conditional);
}
