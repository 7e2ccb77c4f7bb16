/* The Gibbs sampler on a regular grid with any labels and noise, a pixel to a vector lane.
 *
 * The parities of row and column split the pixels into four quarters, within each of which no two
 * are neighbours. A quarter is a padded array, so each neighbour lies at a fixed distance. Threads
 * share a large grid by strips, each with its own generators. */
#include "kernel/grid/samplers.h"

#include "base/numeric.h"
#include "kernel/common/vector_code.h"

#include <string.h>

enum { STRIP_BLOCKS = 256, THREADED_STRIPS = 4, QUARTERS = 4 };

typedef struct {
    mrf_sampler sampler;
    const mrf_machine *machine;
    const mrf_target *target;
    size_t stride, guard, blocks, strips; /* a quarter is `guard` cells, `blocks`, and `guard` */
    int32_t *cells, *role;
    float *feature, *potential, coupling;
    ptrdiff_t offset[QUARTERS][8];
    mrf_copy *copies;
    size_t copy_count;
    mrf_block_rng *generators; /* by strip */
    size_t quarter;            /* of the quarter sweep in hand */
} lanes;

static size_t quarter_start(const lanes *self, size_t quarter) {
    return quarter * (self->blocks * MRF_BLOCK_CELLS + 2 * self->guard) + self->guard;
}

static uint32_t place(const void *layout, int64_t row, int64_t column) {
    const lanes *self = layout;
    int64_t start = (int64_t)quarter_start(self, (size_t)(2 * (row & 1) + (column & 1)));
    return (uint32_t)(start + (row >> 1) * (int64_t)self->stride + (column >> 1));
}

static void copy_frame(lanes *self) {
    for (size_t i = 0; i < self->copy_count; i++)
        self->cells[self->copies[i].to] = self->cells[self->copies[i].from];
}

/* The pixels of one row and one quarter: `count` cells from `cell`, for every other pixel. */
typedef struct {
    size_t cell, pixel, count;
} run;

static size_t run_count(const lanes *self) {
    return 2 * (size_t)self->target->model->space->rows;
}

static run run_at(const lanes *self, size_t i) {
    size_t columns = self->target->model->space->columns, row = i / 2, column = i % 2;
    return (run){place(self, (int64_t)row, (int64_t)column), row * columns + column,
                 (columns - column + 1) / 2};
}

static void load(mrf_sampler *sampler, const mrf_field *field) {
    lanes *self = (lanes *)sampler;
    for (size_t i = 0; i < run_count(self); i++)
        for (run r = run_at(self, i); r.count--; r.cell++, r.pixel += 2)
            self->cells[r.cell] = self->role[r.cell] ? field->labels[r.pixel] : -1;
    copy_frame(self);
}

static void save(mrf_sampler *sampler, mrf_field *field) {
    lanes *self = (lanes *)sampler;
    const int32_t *cells = self->cells;
    uint8_t *labels = field->labels;
    for (size_t i = 0; i < run_count(self); i++)
        for (run r = run_at(self, i); r.count--; r.cell++, r.pixel += 2)
            labels[r.pixel] = (uint8_t)(cells[r.cell] < 0 ? 0 : cells[r.cell]);
}

static void set_eta(mrf_sampler *sampler, const double *eta) {
    lanes *self = (lanes *)sampler;
    const mrf_model *model = self->target->model;
    double potentials[MRF_BIN_LABELS + MRF_MAX_LABELS];
    mrf_model_potentials(model, eta, potentials);
    self->coupling = (float)(M_LOG2E * (potentials[MRF_BIN_AGREE] - potentials[MRF_BIN_DIFFER]));
    eta += model->statistic_count;
    float *next = self->potential;
    for (unsigned label = 0; label < model->labels; label++) {
        *next++ = (float)(M_LOG2E * potentials[MRF_BIN_LABELS + label]);
        for (size_t f = 0; f < self->target->features; f++)
            *next++ = (float)(M_LOG2E * *eta++);
    }
}

static mrf_lane_job job_for(const lanes *self, size_t quarter, size_t strip) {
    const mrf_model *model = self->target->model;
    size_t cell = quarter_start(self, quarter) + strip * STRIP_BLOCKS * MRF_BLOCK_CELLS;
    mrf_lane_job job = {.cells = self->cells + cell,
                        .role = self->role + cell,
                        .feature = self->feature + cell * self->target->features,
                        .blocks = mrf_min(STRIP_BLOCKS, self->blocks - strip * STRIP_BLOCKS),
                        .neighbours = model->space->neighbours,
                        .labels = model->labels,
                        .features = (unsigned)self->target->features,
                        .counted =
                            model->labels == 2 ? 2 : 0, /* no term counts the labels of more */
                        .coupling = self->coupling,
                        .potential = self->potential,
                        .rng = self->generators + strip};
    memcpy(job.offset, self->offset[quarter], sizeof job.offset);
    return job;
}

static void sweep_strip(void *argument, size_t strip, unsigned thread) {
    lanes *self = argument;
    mrf_lane_job job = job_for(self, self->quarter, strip);
    (void)thread;
    self->machine->vector->sweep_lanes(&job);
}

static void sweep(mrf_sampler *sampler, mrf_rng *rng, size_t count, bool backwards) {
    static const size_t order[QUARTERS] = {0, 3, 1, 2};
    lanes *self = (lanes *)sampler;
    for (size_t strip = 0; strip < self->strips; strip++)
        mrf_block_rng_seed(&self->generators[strip], rng, MRF_BLOCK_WORDS);
    for (size_t step = 0; step < QUARTERS * count; step++) {
        self->quarter = order[backwards ? QUARTERS - 1 - step % QUARTERS : step % QUARTERS];
        mrf_parallel(self->strips < THREADED_STRIPS ? NULL : self->machine->pool, self->strips,
                     sweep_strip, self);
        copy_frame(self);
    }
}

/* In double precision, as these sums go into weights. Neighbours often share a label, so they take
 * turns among four sums and need not wait for one another. Sum 0 takes the cells with no pixel. */
static inline __attribute__((always_inline)) void sum_features(const lanes *self, size_t features,
                                                               double *restrict sums) {
    const mrf_target *target = self->target;
    size_t size = target->model->labels * features, stride = size + features;
    double parts[4 * stride + 1];
    memset(parts, 0, sizeof parts);
    for (size_t i = 0; i < run_count(self); i++) {
        run r = run_at(self, i);
        const int32_t *cells = self->cells + r.cell;
        const uint32_t *patterns = target->site_pattern + r.pixel;
        for (size_t k = 0; k < r.count; k++) {
            const double *restrict own = target->feature + patterns[2 * k] * features;
            double *restrict sum = parts + k % 4 * stride + (size_t)(cells[k] + 1) * features;
#pragma GCC unroll 3
            for (size_t f = 0; f < features; f++)
                sum[f] += own[f];
        }
    }
    for (size_t k = features; k < stride; k++)
        sums[k - features] =
            (parts[k] + parts[stride + k]) + (parts[2 * stride + k] + parts[3 * stride + k]);
}

static void measure(mrf_sampler *sampler, double *statistics) {
    lanes *self = (lanes *)sampler;
    const mrf_model *model = self->target->model;
    uint64_t totals[1 + MRF_MAX_LABELS] = {0};
    for (size_t i = 0; i < QUARTERS * self->strips; i++) {
        mrf_lane_job job = job_for(self, i / self->strips, i % self->strips);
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

static void lay_out_pixels(lanes *self) {
    const mrf_target *target = self->target;
    size_t features = target->features;
    for (size_t i = 0; i < run_count(self); i++)
        for (run r = run_at(self, i); r.count--; r.cell++, r.pixel += 2) {
            size_t pattern = target->site_pattern[r.pixel], within = r.cell % MRF_BLOCK_CELLS;
            if (!mrf_is_outside(target->model->space, r.pixel))
                self->role[r.cell] = target->fixed_label[pattern] == MRF_FREE ? 2 : 1;
            for (size_t f = 0; f < features; f++)
                self->feature[(r.cell - within) * features + f * MRF_BLOCK_CELLS + within] =
                    (float)target->feature[pattern * features + f];
        }
}

static void find_offsets(lanes *self) {
    static const int ways[8][2] = {{0, 1}, {0, -1}, {1, 0},  {-1, 0},
                                   {1, 1}, {1, -1}, {-1, 1}, {-1, -1}};
    for (int quarter = 0; quarter < QUARTERS; quarter++)
        for (int k = 0; k < 8; k++)
            self->offset[quarter][k] =
                (ptrdiff_t)place(self, quarter / 2 + ways[k][0], quarter % 2 + ways[k][1]) -
                (ptrdiff_t)place(self, quarter / 2, quarter % 2);
}

static mrf_sampler *create(mrf_arena *arena, const mrf_machine *machine, const mrf_target *target) {
    const mrf_space *space = target->model->space;
    lanes *self = MRF_NEW(arena, lanes, 1);
    if (!self)
        return NULL;
    *self = (lanes){
        .sampler = {load, save, set_eta, sweep, measure}, .machine = machine, .target = target};
    self->stride = space->columns / 2 + 1;
    self->guard = (self->stride / MRF_BLOCK_CELLS + 2) * MRF_BLOCK_CELLS;
    self->blocks = ((space->rows + 1) / 2 * self->stride + MRF_BLOCK_CELLS - 1) / MRF_BLOCK_CELLS;
    self->strips = (self->blocks + STRIP_BLOCKS - 1) / STRIP_BLOCKS;
    size_t cells = quarter_start(self, QUARTERS);
    self->cells = MRF_NEW(arena, int32_t, cells);
    self->role = MRF_NEW(arena, int32_t, cells);
    self->feature = MRF_NEW(arena, float, cells * target->features);
    self->potential = MRF_NEW(arena, float, target->model->labels *(1 + target->features));
    self->generators = MRF_NEW(arena, mrf_block_rng, self->strips);
    self->copies = mrf_frame_copies(arena, space, place, self, &self->copy_count);
    if (mrf_arena_failed(arena))
        return NULL;
    memset(self->cells, -1, cells * sizeof(int32_t));
    lay_out_pixels(self);
    find_offsets(self);
    return &self->sampler;
}

static const char *lacks(const mrf_target *target) {
    return mrf_is_checkered(target->model->space) ? NULL : "a regular grid";
}

static double cost(const mrf_target *target) {
    const mrf_model *model = target->model;
    return (model->lattice->sites + 200.0) * model->labels * (0.3 + 0.1 * (double)target->features);
}

const mrf_kernel mrf_lane_gibbs = {"gibbs", false, lacks, cost, create};
