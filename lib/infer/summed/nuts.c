#include "infer/summed/nuts.h"

#include "base/numeric.h"

#include <string.h>

/* An error in the energy this great means that the steps have left the trajectory. */
static const double DIVERGENCE = 1000;

/* `z` and `gradient` lie together. */
typedef struct {
    double *z, *gradient, log_density;
} position;

/* A stretch of the trajectory: the momenta at its ends, in the order of building, and their sum. */
typedef struct {
    double *first, *last, *sum;
    position chosen;
    double log_weight;
} tree;

struct mrf_nuts {
    size_t count;
    mrf_log_density *density;
    void *context;
    position ends[2];
    double *momenta[2];
    tree whole, fresh, spare[MRF_DEEPEST_TREE];

    const mrf_metric *metric;
    mrf_rng *rng;
    double energy;
    mrf_trajectory found;
};

static position new_position(mrf_arena *arena, size_t count) {
    double *both = MRF_NEW(arena, double, 2 * count);
    return (position){both, both ? both + count : NULL, 0};
}

static tree new_tree(mrf_arena *arena, size_t count) {
    return (tree){MRF_NEW(arena, double, count), MRF_NEW(arena, double, count),
                  MRF_NEW(arena, double, count), new_position(arena, count), 0};
}

mrf_nuts *mrf_nuts_new(mrf_arena *arena, size_t count, mrf_log_density *density, void *context) {
    mrf_nuts self = {count, density, context, .whole = new_tree(arena, count),
                     .fresh = new_tree(arena, count)};
    for (int end = 0; end < 2; end++) {
        self.ends[end] = new_position(arena, count);
        self.momenta[end] = MRF_NEW(arena, double, count);
    }
    for (int depth = 0; depth < MRF_DEEPEST_TREE; depth++)
        self.spare[depth] = new_tree(arena, count);
    return mrf_arena_failed(arena) ? NULL : mrf_duplicate(arena, &self, 1, sizeof self);
}

static void copy(const mrf_nuts *self, position *to, const position *from) {
    memcpy(to->z, from->z, 2 * self->count * sizeof(double));
    to->log_density = from->log_density;
}

/* Adds `step` times the factor, or its transpose, times a vector. */
static void push(const mrf_metric *metric, bool transposed, double step, const double *vector,
                 double *to) {
    size_t dense = metric->dense;
    const double *scales = metric->factor + dense * dense - dense;
    for (size_t i = 0; i < dense; i++)
        for (size_t k = 0; k <= i; k++)
            to[transposed ? k : i] +=
                step * metric->factor[i * dense + k] * vector[transposed ? i : k];
    for (size_t i = dense; i < metric->count; i++)
        to[i] += step * scales[i] * vector[i];
}

static void start_tree(const mrf_nuts *self, int end, double log_weight, tree *made) {
    size_t size = self->count * sizeof(double);
    memcpy(made->first, self->momenta[end], size);
    memcpy(made->last, self->momenta[end], size);
    memcpy(made->sum, self->momenta[end], size);
    copy(self, &made->chosen, &self->ends[end]);
    made->log_weight = log_weight;
}

static double energy_at(const mrf_nuts *self, int end) {
    return mrf_dot(self->momenta[end], self->momenta[end], self->count) / 2 -
           self->ends[end].log_density;
}

static bool leap(mrf_nuts *self, int end, tree *made) {
    position *at = &self->ends[end];
    double step = end ? self->metric->step : -self->metric->step;
    push(self->metric, true, step / 2, at->gradient, self->momenta[end]);
    push(self->metric, false, step, self->momenta[end], at->z);
    at->log_density = self->density(self->context, at->z, at->gradient);
    push(self->metric, true, step / 2, at->gradient, self->momenta[end]);
    double log_weight = self->energy - energy_at(self, end);
    self->found.leaps++;
    if (!(log_weight > -DIVERGENCE && log_weight < INFINITY)) {
        self->found.diverged = true;
        return false;
    }
    self->found.acceptance += log_weight < 0 ? exp(log_weight) : 1;
    start_tree(self, end, log_weight, made);
    return true;
}

/* Whether the momenta at both ends still point along the sum of the two. */
static bool goes_on(size_t count, const double *first, const double *last, const double *one,
                    const double *other) {
    double along[2] = {0};
    for (size_t i = 0; i < count; i++) {
        along[0] += first[i] * (one[i] + other[i]);
        along[1] += last[i] * (one[i] + other[i]);
    }
    return along[0] > 0 && along[1] > 0;
}

/* Makes the first tree the two together, and returns whether that goes on. Each with one state of
 * the other must go on too. The last doubling favours the new half. */
static bool join(mrf_nuts *self, tree *old, tree *new, bool favoured) {
    size_t count = self->count;
    bool on = goes_on(count, old->first, new->last, old->sum, new->sum) &&
              goes_on(count, old->first, new->first, old->sum, new->first) &&
              goes_on(count, old->last, new->last, old->last, new->sum);
    double total = old->log_weight + mrf_softplus(new->log_weight - old->log_weight);
    if (mrf_accept(self->rng, new->log_weight - (favoured ? old->log_weight : total)))
        copy(self, &old->chosen, &new->chosen);
    old->log_weight = total;
    memcpy(old->last, new->last, count * sizeof(double));
    for (size_t i = 0; i < count; i++)
        old->sum[i] += new->sum[i];
    return on;
}

// NOLINTNEXTLINE(misc-no-recursion): MRF_DEEPEST_TREE bounds it
static bool grow(mrf_nuts *self, unsigned depth, int end, tree *made) {
    if (depth == 0)
        return leap(self, end, made);
    tree *second = &self->spare[depth - 1];
    return grow(self, depth - 1, end, made) && grow(self, depth - 1, end, second) &&
           join(self, made, second, false);
}

mrf_trajectory mrf_nuts_move(mrf_nuts *self, const mrf_metric *metric, unsigned depth, mrf_rng *rng,
                             double *z, double *gradient) {
    size_t size = self->count * sizeof *z;
    tree *whole = &self->whole;
    self->metric = metric;
    self->rng = rng;
    self->found = (mrf_trajectory){0};
    memcpy(self->ends[0].z, z, size);
    self->ends[0].log_density = self->density(self->context, z, self->ends[0].gradient);
    copy(self, &self->ends[1], &self->ends[0]);
    for (size_t i = 0; i < self->count; i++)
        self->momenta[0][i] = self->momenta[1][i] = mrf_normal(rng);
    self->energy = energy_at(self, 0);
    start_tree(self, 0, 0, whole);
    for (unsigned done = 0; done < depth; done++) {
        int end = mrf_toss(rng);
        memcpy(whole->first, self->momenta[!end], size);
        memcpy(whole->last, self->momenta[end], size);
        if (!grow(self, done, end, &self->fresh) || !join(self, whole, &self->fresh, true))
            break;
    }
    memcpy(z, whole->chosen.z, size);
    memcpy(gradient, whole->chosen.gradient, size);
    self->found.log_density = whole->chosen.log_density;
    self->found.acceptance /= (double)self->found.leaps;
    return self->found;
}
