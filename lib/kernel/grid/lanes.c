/* The Gibbs sampler with any labels and noise, a site to a vector lane. A sweep takes the layout's
 * colours in turn. Threads share a large one by strips, each with its own generators. */
#include "kernel/grid/lane_layout.h"

#include "base/numeric.h"

#include <stdlib.h>
#include <string.h>

enum { THREADED_STRIPS = 4 };

typedef struct {
    mrf_sampler sampler;
    const mrf_machine *machine;
    const mrf_target *target;
    mrf_lane_layout layout;
    uint8_t *cells, *role;
    float *feature, *potential, coupling;
    mrf_weighing weighing;
    size_t features; /* of a site, as a job has them */
    double *largest; /* by feature: its greatest size */
    double *bins;    /* the model's potentials */
    mrf_field field; /* where the statistics need the labels by pixel */
    float table[MRF_LANE_TABLE];
    size_t strips;                 /* of the largest colour */
    mrf_block_rng *generators;     /* by strip */
    const mrf_lane_colour *colour; /* in hand */
} lanes;

static void copy_frame(lanes *self) {
    uint8_t *cells = self->cells;
    const mrf_copy *copies = self->layout.copies;
    for (size_t i = 0, count = self->layout.copy_count; i < count; i++)
        cells[copies[i].to] = cells[copies[i].from];
}

typedef uint8_t eight __attribute__((vector_size(8), aligned(1), may_alias));
typedef uint16_t eight_pairs __attribute__((vector_size(16), aligned(1), may_alias));

/* Eight pairs of pixels go at once where a further pixel of the run shows that all exist. */
static void load(mrf_sampler *sampler, const mrf_field *field) {
    lanes *self = (lanes *)sampler;
    for (size_t i = 0; i < self->layout.run_count; i++) {
        mrf_lane_run run = self->layout.runs[i];
        const uint8_t *labels = field->labels + run.pixel;
        uint8_t *cells = self->cells + run.cell;
        size_t k = 0;
        for (; k + 8 < run.count; k += 8)
            *(eight *)(cells + k) =
                __builtin_convertvector(*(const eight_pairs *)(labels + 2 * k) + 1, eight);
        for (; k < run.count; k++)
            cells[k] = labels[2 * k] + 1;
    }
    copy_frame(self);
}

static void save(mrf_sampler *sampler, mrf_field *field) {
    lanes *self = (lanes *)sampler;
    if (self->target->outside)
        memset(field->labels, 0, self->target->model->lattice->sites);
    for (size_t i = 0; i < self->layout.run_count; i++) {
        mrf_lane_run run = self->layout.runs[i];
        uint8_t *labels = field->labels + run.pixel;
        const uint8_t *cells = self->cells + run.cell;
        size_t k = 0;
        for (; k + 8 < run.count; k += 8) {
            eight_pairs *pairs = (eight_pairs *)(labels + 2 * k);
            *pairs = (*pairs & 0xff00) |
                     (__builtin_convertvector(*(const eight *)(cells + k), eight_pairs) - 1);
        }
        for (; k < run.count; k++)
            labels[2 * k] = cells[k] - 1;
    }
}

/* Of the first of a slot's `width` numbers, which lie a block's cells apart. */
static size_t place_of_slot(size_t slot, size_t width) {
    size_t within = slot % MRF_BLOCK_CELLS;
    return (slot - within) * width + mrf_lane_of_cell(within);
}

/* Where the labels are alike, a weight depends on the count of neighbours alone. */
static bool tabulate(lanes *self) {
    enum { SAFE_POWER = 80 }; /* of 2: neither a sum of weights nor a share of one leaves a float */
    const mrf_model *model = self->target->model;
    unsigned degree = model->lattice->max_degree;
    bool suits = !self->features && degree < MRF_LANE_TABLE &&
                 fabsf(self->coupling) * (float)degree < SAFE_POWER;
    for (unsigned label = 1; suits && label < model->labels; label++)
        suits = self->potential[label] == self->potential[0];
    for (unsigned count = 0; suits && count <= degree; count++)
        self->table[count] = exp2f(self->coupling * (float)count);
    return suits;
}

static void lay_out_features(lanes *self) {
    const mrf_target *target = self->target;
    size_t features = self->features = target->features;
    for (size_t i = 0; features && i < self->layout.run_count; i++)
        for (mrf_lane_run run = self->layout.runs[i]; run.count--; run.slot++, run.pixel += 2) {
            const double *own = target->feature + target->site_pattern[run.pixel] * features;
            for (size_t f = 0; f < features; f++)
                self->feature[place_of_slot(run.slot, features) + f * MRF_BLOCK_CELLS] =
                    (float)own[f];
        }
}

/* The terms of a potential may be far greater than it is, as those of a very narrow normal are. */
static bool floats_suffice(const lanes *self, const double *eta) {
    const double most = 2000; /* which a float holds to 1e-4 */
    const mrf_target *target = self->target;
    eta += target->model->statistic_count;
    for (unsigned label = 0; label < target->model->labels; label++) {
        double size = 0;
        for (size_t f = 0; f < target->features; f++)
            size += fabs(*eta++) * self->largest[f];
        if (size > most)
            return false;
    }
    return true;
}

static void weigh_labels(lanes *self, const double *eta) {
    const mrf_model *model = self->target->model;
    if (self->weighing == MRF_BY_SITE)
        lay_out_features(self);
    eta += model->statistic_count;
    float *next = self->potential;
    for (unsigned label = 0; label < model->labels; label++) {
        *next++ = (float)(M_LOG2E * self->bins[MRF_BIN_LABELS + label]);
        for (size_t f = 0; f < self->features; f++)
            *next++ = (float)(M_LOG2E * *eta++);
    }
    self->weighing = tabulate(self) ? MRF_BY_COUNT : MRF_BY_FEATURES;
}

/* Each is rounded as a difference from the site's best, so those that matter keep their digits. */
static void weigh_sites(lanes *self, const double *eta) {
    const mrf_target *target = self->target;
    unsigned labels = target->model->labels;
    for (size_t i = 0; i < self->layout.run_count; i++)
        for (mrf_lane_run run = self->layout.runs[i]; run.count--; run.slot++, run.pixel += 2) {
            double own[MRF_MAX_LABELS], top = -INFINITY;
            for (unsigned label = 0; label < labels; label++) {
                own[label] =
                    self->bins[MRF_BIN_LABELS + label] +
                    mrf_pattern_potential(target, eta, target->site_pattern[run.pixel], label);
                top = mrf_greater(own[label], top);
            }
            float *feature = self->feature + place_of_slot(run.slot, labels);
            for (size_t label = 0; label < labels; label++)
                feature[label * MRF_BLOCK_CELLS] = (float)(M_LOG2E * (own[label] - top));
        }
    self->features = labels;
    self->weighing = MRF_BY_SITE;
}

static void set_eta(mrf_sampler *sampler, const double *eta) {
    lanes *self = (lanes *)sampler;
    mrf_model_potentials(self->target->model, eta, self->bins);
    self->coupling = (float)(M_LOG2E * (self->bins[MRF_BIN_AGREE] - self->bins[MRF_BIN_DIFFER]));
    if (mrf_is_featured(self->target) && floats_suffice(self, eta))
        weigh_labels(self, eta);
    else
        weigh_sites(self, eta);
}

static size_t strips_of(const mrf_lane_colour *colour) {
    return (colour->end - colour->first + MRF_STRIP_BLOCKS - 1) / MRF_STRIP_BLOCKS;
}

static mrf_lane_job job_for(const lanes *self, const mrf_lane_colour *colour, size_t strip) {
    const mrf_lane_layout *layout = &self->layout;
    unsigned labels = self->target->model->labels, features = (unsigned)self->features;
    size_t block = colour->first + strip * MRF_STRIP_BLOCKS, slot = block * MRF_BLOCK_CELLS;
    return (mrf_lane_job){.cells = self->cells,
                          .blocks = mrf_min(MRF_STRIP_BLOCKS, colour->end - block),
                          .start = layout->start + block,
                          .role = self->role + slot,
                          .feature = self->feature + slot * features,
                          .ways = layout->ways,
                          .offset = colour->offset,
                          .first = layout->ways ? NULL : layout->first + block,
                          .listed = layout->listed,
                          .labels = labels,
                          .features = features,
                          .counted = labels == 2 ? 2 : 0, /* no term counts the labels of more */
                          .weighing = self->weighing,
                          .coupling = self->coupling,
                          .potential = self->potential,
                          .table = self->table,
                          .rng = self->generators + strip};
}

static void sweep_strip(void *argument, size_t strip, unsigned thread) {
    lanes *self = argument;
    mrf_lane_job job = job_for(self, self->colour, strip);
    (void)thread;
    self->machine->vector->sweep_lanes(&job);
}

static void sweep(mrf_sampler *sampler, mrf_rng *rng, size_t count, bool backwards) {
    lanes *self = (lanes *)sampler;
    size_t colours = self->layout.colour_count;
    for (size_t strip = 0; strip < self->strips; strip++)
        mrf_block_rng_seed(&self->generators[strip], rng, MRF_BLOCK_WORDS);
    while (count--)
        for (size_t step = 0; step < colours; step++) {
            self->colour = &self->layout.colours[backwards ? colours - 1 - step : step];
            size_t strips = strips_of(self->colour);
            mrf_parallel(strips < THREADED_STRIPS ? NULL : self->machine->pool, strips, sweep_strip,
                         self);
            copy_frame(self);
        }
}

/* In double precision, as these sums go into weights. Neighbours often share a label, so they take
 * turns among four sums and need not wait for one another. */
static inline __attribute__((always_inline)) void sum_features(const lanes *self, size_t features,
                                                               double *restrict sums) {
    const mrf_target *target = self->target;
    size_t size = target->model->labels * features;
    double parts[4 * size + 1];
    memset(parts, 0, sizeof parts);
    for (size_t i = 0; i < self->layout.run_count; i++) {
        mrf_lane_run run = self->layout.runs[i];
        const uint8_t *cells = self->cells + run.cell;
        const uint32_t *patterns = target->site_pattern + run.pixel;
        for (size_t k = 0; k < run.count; k++) {
            const double *restrict own = target->feature + patterns[2 * k] * features;
            double *restrict sum = parts + (i + k) % 4 * size + (cells[k] - 1U) * features;
#pragma GCC unroll 3
            for (size_t f = 0; f < features; f++)
                sum[f] += own[f];
        }
    }
    for (size_t k = 0; k < size; k++)
        sums[k] = (parts[k] + parts[size + k]) + (parts[2 * size + k] + parts[3 * size + k]);
}

static void measure(mrf_sampler *sampler, double *statistics) {
    lanes *self = (lanes *)sampler;
    const mrf_model *model = self->target->model;
    uint64_t totals[1 + MRF_MAX_LABELS] = {0};
    for (size_t c = 0; c < self->layout.colour_count; c++)
        for (size_t strip = 0; strip < strips_of(&self->layout.colours[c]); strip++) {
            mrf_lane_job job = job_for(self, &self->layout.colours[c], strip);
            self->machine->vector->count_lanes(&job, totals);
        }
    double agree = (double)totals[0] / 2;
    double bin_counts[MRF_BIN_LABELS + MRF_MAX_LABELS] = {(double)model->lattice->links - agree,
                                                          agree};
    for (unsigned label = 0; label < model->labels; label++)
        bin_counts[MRF_BIN_LABELS + label] = (double)totals[1 + label];
    mrf_model_statistics(model, bin_counts, statistics);
    if (self->target->features == 3) /* as under Gaussian noise */
        sum_features(self, 3, statistics + model->statistic_count);
    else if (self->target->features)
        sum_features(self, self->target->features, statistics + model->statistic_count);
}

static void measure_by_pixel(mrf_sampler *sampler, double *statistics) {
    lanes *self = (lanes *)sampler;
    save(sampler, &self->field);
    mrf_target_measure_grid(self->target, self->field.labels, statistics);
}

static void describe_sites(lanes *self) {
    const mrf_target *target = self->target;
    for (size_t i = 0; i < self->layout.run_count; i++)
        for (mrf_lane_run run = self->layout.runs[i]; run.count--; run.slot++, run.pixel += 2)
            self->role[run.slot] = mrf_is_free_pixel(target, run.pixel) ? 2 : 1;
    for (size_t pattern = 0; pattern < target->patterns; pattern++)
        for (size_t f = 0; f < target->features; f++)
            self->largest[f] = mrf_greater(fabs(target->feature[pattern * target->features + f]),
                                           self->largest[f]);
}

static int by_pixel(const void *a, const void *b) {
    uint32_t left = ((const mrf_lane_run *)a)->pixel, right = ((const mrf_lane_run *)b)->pixel;
    return (left > right) - (left < right);
}

static mrf_sampler *create(mrf_arena *arena, const mrf_machine *machine, const mrf_target *target) {
    lanes *self = MRF_NEW(arena, lanes, 1);
    if (!self)
        return NULL;
    *self = (lanes){
        .sampler = {load, save, set_eta, sweep, measure}, .machine = machine, .target = target};
    if (!mrf_lay_out_lanes(arena, target->model, &self->layout))
        return NULL;
    /* So that the patterns' table is read once, in order. */
    if (self->layout.run_count && target->patterns >= self->layout.run_count)
        qsort(self->layout.runs, self->layout.run_count, sizeof(mrf_lane_run), by_pixel);
    for (size_t c = 0; c < self->layout.colour_count; c++)
        self->strips = mrf_max(self->strips, strips_of(&self->layout.colours[c]));
    size_t slots = self->layout.blocks * MRF_BLOCK_CELLS;
    self->cells = MRF_NEW(arena, uint8_t, self->layout.cells);
    self->role = MRF_NEW(arena, uint8_t, slots);
    bool plain = mrf_is_featured(target) && !target->features;
    self->weighing = MRF_BY_SITE; /* so that any features are still to be laid out */
    self->feature =
        MRF_NEW(arena, float, plain ? 0 : slots *mrf_max(target->features, target->model->labels));
    self->largest = MRF_NEW(arena, double, target->features);
    self->bins = MRF_NEW(arena, double, target->model->bins);
    if (target->model->site_covariate_count) {
        self->sampler.measure = measure_by_pixel;
        self->field = mrf_field_new(arena, target->model->space);
    }
    self->potential = MRF_NEW(arena, float, target->model->labels *(1 + target->features));
    self->generators = MRF_NEW(arena, mrf_block_rng, self->strips);
    if (mrf_arena_failed(arena))
        return NULL;
    describe_sites(self);
    return &self->sampler;
}

/* A lattice may need a colour more than its greatest degree, and blocks should be half full. */
static const char *lacks(const mrf_target *target) {
    const mrf_lattice *lattice = target->model->lattice;
    if (!lattice || mrf_is_checkered(target->model->space))
        return mrf_lacks_grid(target);
    bool suits = lattice->max_degree <= MRF_LANE_DEGREE &&
                 lattice->inside >= (lattice->max_degree + 1) * MRF_BLOCK_CELLS / 2;
    return suits ? NULL : "many sites for the neighbours that each has";
}

static double cost(const mrf_target *target) {
    const mrf_model *model = target->model;
    double listed = mrf_is_checkered(model->space) ? 0 : (double)model->lattice->links;
    double each = mrf_is_featured(target) ? 0.3 + 0.1 * (double)target->features : 1;
    double ways = fmax(1, model->space->neighbours / 8.0);
    return listed + (model->lattice->inside + 200.0) * model->labels * (each + 0.3 * (ways - 1));
}

const mrf_kernel mrf_lane_gibbs = {"gibbs", false, lacks, cost, create};
