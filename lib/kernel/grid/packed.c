/* The Gibbs sampler on a two-label grid with four neighbours, a pixel to a bit.
 *
 * Rows are laid end to end with an odd stride, so that even cells are one colour of the
 * checkerboard and odd cells the other, and each neighbour lies at a fixed distance. Pixels with
 * the same pattern and degree are of one kind. Threads share a large grid by strips, each with its
 * own generators. */
#include "kernel/grid/samplers.h"

#include "base/numeric.h"
#include "kernel/common/vector_code.h"

#include <string.h>

enum {
    MAX_PATTERNS = 12, /* each kind in a block costs a pass over the digits */
    MAX_KINDS = MAX_PATTERNS * (MRF_BIT_DEGREE + 1),
    STRIP_WORDS = 512,
    THREADED_STRIPS = 4,
    LONG_RUN = 16, /* sweeps that repay the setting up of sweep_word */
};

typedef struct {
    mrf_sampler sampler;
    const mrf_machine *machine;
    mrf_pairwise *pairwise;
    size_t stride, margin, words, strips;
    mrf_colour moving[2], all[2]; /* the masks of the free pixels, and of every pixel */
    mrf_copy *copies;
    size_t copy_count;
    mrf_block_rng *generators; /* by strip */
    size_t kinds;
    struct {
        uint32_t pattern, degree;
    } kind[MAX_KINDS];
    mrf_chances chances[MAX_KINDS];
    size_t colour; /* of the half sweep in hand */
} packed;

static uint32_t place(const void *layout, int64_t row, int64_t column) {
    const packed *self = layout;
    int64_t margin = (int64_t)self->margin;
    return (uint32_t)((row + margin) * (int64_t)self->stride + column + margin);
}

static uint32_t place_in_slice(const void *layout, __attribute__((unused)) int64_t slice,
                               int64_t row, int64_t column) {
    return place(layout, row, column);
}

static uint64_t *words_of(const packed *self, size_t colour) {
    return (uint64_t *)self->all[colour].pixels;
}

static void copy_frame(packed *self, size_t colour) {
    uint64_t *words = words_of(self, colour);
    for (size_t i = 0; i < self->copy_count; i++) {
        if (self->copies[i].to % 2 != colour)
            continue;
        uint32_t from = self->copies[i].from / 2, to = self->copies[i].to / 2;
        words[to / 64] ^= ((words[from / 64] >> from % 64 ^ words[to / 64] >> to % 64) & 1)
                          << to % 64;
    }
}

/* Up to 32 labels, every other one from `labels`, go to the bits from `at`. */
static void put_run(uint64_t *words, size_t at, const uint8_t *labels, size_t count) {
    uint64_t run = 0;
    size_t i = 0;
    for (uint64_t bytes; i + 4 < count; i += 4) {
        memcpy(&bytes, labels + 2 * i, sizeof bytes);
        run |= ((bytes & 0x0001000100010001) * 0x0001000200040008 >> 48) << i;
    }
    for (; i < count; i++)
        run |= (uint64_t)labels[2 * i] << i;
    words[at / 64] |= run << at % 64;
    words[at / 64 + 1] |= run >> 1 >> (63 - at % 64);
}

static void load(mrf_sampler *sampler, const mrf_field *field) {
    packed *self = (packed *)sampler;
    const mrf_space *space = self->pairwise->target->model->space;
    for (size_t colour = 0; colour < 2; colour++)
        memset(words_of(self, colour), 0, self->words * sizeof(uint64_t));
    for (size_t row = 0; row < space->rows; row++)
        for (size_t begin = 0; begin < space->columns; begin += 64)
            for (size_t column = begin; column < mrf_min(begin + 2, space->columns); column++) {
                uint32_t cell = place(self, (int64_t)row, (int64_t)column);
                put_run(words_of(self, cell % 2), cell / 2,
                        field->labels + row * space->columns + column,
                        mrf_min(32, (space->columns - column + 1) / 2));
            }
    copy_frame(self, 0);
    copy_frame(self, 1);
}

static void save(mrf_sampler *sampler, mrf_field *field) {
    packed *self = (packed *)sampler;
    const mrf_space *space = self->pairwise->target->model->space;
    const uint64_t *words[2] = {words_of(self, 0), words_of(self, 1)};
    uint8_t *label = field->labels;
    for (int64_t row = 0; row < space->rows; row++)
        for (uint32_t cell = place(self, row, 0), end = cell + space->columns; cell < end; cell++)
            *label++ = words[cell % 2][cell / 128] >> cell / 2 % 64 & 1;
}

static void set_eta(mrf_sampler *sampler, const double *eta) {
    packed *self = (packed *)sampler;
    mrf_pairwise_set_eta(self->pairwise, eta);
    for (size_t k = 0; k < self->kinds; k++)
        mrf_chances_set(
            &self->chances[k], self->kind[k].degree,
            mrf_site_log_odds(self->pairwise, self->kind[k].pattern, self->kind[k].degree, 0),
            2 * self->pairwise->coupling);
}

static void sweep_strip(void *argument, size_t strip, unsigned thread) {
    packed *self = argument;
    (void)thread;
    self->machine->vector->sweep_packed(&(mrf_packed_job){
        &self->moving[self->colour], self->all[!self->colour].pixels, strip * STRIP_WORDS,
        mrf_min((strip + 1) * STRIP_WORDS, self->words), &self->generators[strip], self->chances});
}

static void sweep(mrf_sampler *sampler, mrf_rng *rng, size_t count, bool backwards) {
    packed *self = (packed *)sampler;
    if (self->words == 1 && self->copy_count == 0 && count >= LONG_RUN) {
        mrf_block_rng_seed(self->generators, rng, MRF_BLOCK_WORDS);
        self->machine->vector->sweep_word(
            &(mrf_word_job){self->moving, backwards, count, self->generators, rng, self->chances});
        return;
    }
    for (size_t strip = 0; strip < self->strips; strip++)
        mrf_block_rng_seed(&self->generators[strip], rng, self->words);
    mrf_packed_job whole = {.end = self->words, .rng = self->generators, .chances = self->chances};
    for (size_t half = 0; half < 2 * count; half++) {
        self->colour = (half + backwards) % 2;
        whole.own = &self->moving[self->colour];
        whole.other = self->all[!self->colour].pixels;
        if (self->strips == 1)
            self->machine->vector->sweep_packed(&whole);
        else
            mrf_parallel(self->strips < THREADED_STRIPS ? NULL : self->machine->pool, self->strips,
                         sweep_strip, self);
        copy_frame(self, self->colour);
    }
}

static void measure(mrf_sampler *sampler, double *statistics) {
    packed *self = (packed *)sampler;
    const mrf_target *target = self->pairwise->target;
    uint64_t by_kind[MAX_KINDS], both = 0, ends = 0, total = 0;
    memset(by_kind, 0, self->kinds * sizeof *by_kind);
    for (size_t colour = 0; colour < 2; colour++)
        self->machine->vector->count_packed(&(mrf_packed_job){.own = &self->all[colour],
                                                              .other = self->all[!colour].pixels,
                                                              .end = self->words},
                                            by_kind, colour ? NULL : &both);
    double ones[MAX_PATTERNS] = {0};
    for (size_t k = 0; k < self->kinds; k++) {
        ones[self->kind[k].pattern] += (double)by_kind[k];
        ends += by_kind[k] * self->kind[k].degree;
        total += by_kind[k];
    }
    const mrf_lattice *lattice = target->model->lattice;
    double differ = (double)(ends - 2 * both);
    double bin_counts[] = {differ, (double)lattice->links - differ,
                           (double)(lattice->sites - target->outside - total), (double)total};
    mrf_target_from_counts(target, bin_counts, ones, statistics);
}

/* The kind of a pixel, or MAX_KINDS where there is none to be masked. */
static size_t kind_at(packed *self, size_t row, size_t column, bool free_only) {
    const mrf_target *target = self->pairwise->target;
    const mrf_space *space = target->model->space;
    size_t pixel = row * space->columns + column, k = 0;
    if (row >= space->rows || column >= space->columns || mrf_is_outside(space, pixel))
        return MAX_KINDS;
    const uint32_t *first = target->model->lattice->first + pixel;
    uint32_t pattern = target->site_pattern[pixel], degree = first[1] - first[0];
    while (k < self->kinds && (self->kind[k].pattern != pattern || self->kind[k].degree != degree))
        k++;
    self->kinds = mrf_max(self->kinds, k + 1);
    self->kind[k].pattern = pattern;
    self->kind[k].degree = degree;
    return free_only && target->fixed_label[pattern] != MRF_FREE ? MAX_KINDS : k;
}

/* The cells of one colour, from this one on, that are known to be of its kind. Away from the sides,
 * every pixel of the unconditional model is. */
static size_t run_at(const packed *self, size_t column) {
    const mrf_target *target = self->pairwise->target;
    const mrf_space *space = target->model->space;
    bool plain =
        target->patterns == 1 && !space->outside && column > 0 && column < space->columns - 1;
    return plain ? (space->columns - column) / 2 : 1;
}

/* Marks a word's cells by their kinds, from the cell at a row and column of the layout. */
static void mask_word(packed *self, size_t row, size_t column, bool free_only, mrf_block *by_kind,
                      size_t word) {
    for (size_t bit = 0, run, margin = self->margin; bit < 64; bit += run, column += 2 * run) {
        if (column >= self->stride)
            column -= self->stride, row++;
        run = mrf_min(64 - bit, run_at(self, column - margin));
        by_kind[kind_at(self, row - margin, column - margin, free_only)].word[word] |=
            UINT64_MAX >> (64 - run) << bit;
    }
}

static void make_masks(mrf_arena *arena, packed *self, size_t colour, bool free_only,
                       mrf_colour *made) {
    size_t blocks = (self->words + MRF_BLOCK_WORDS - 1) / MRF_BLOCK_WORDS, count = 0, room[2] = {0};
    uint32_t *first = MRF_NEW(arena, uint32_t, blocks + 1), *kinds = NULL;
    mrf_block *masks = NULL, by_kind[MAX_KINDS + 1] = {0};
    for (size_t block = 0; first && block < blocks; block++) {
        memset(by_kind, 0, self->kinds * sizeof *by_kind);
        for (size_t word = 0; word < MRF_BLOCK_WORDS; word++) {
            size_t cell = 128 * (block * MRF_BLOCK_WORDS + word) + colour;
            mask_word(self, cell / self->stride, cell % self->stride, free_only, by_kind, word);
        }
        for (uint32_t k = 0; k < self->kinds; k++)
            if (memcmp(by_kind[k].word, (mrf_block){0}.word, sizeof(mrf_block)) != 0 &&
                mrf_reserve(arena, &masks, &room[0], mrf_max(count + 1, 2 * blocks),
                            sizeof *masks) &&
                mrf_reserve(arena, &kinds, &room[1], count + 1, sizeof *kinds)) {
                masks[count] = by_kind[k];
                kinds[count++] = k;
            }
        first[block + 1] = (uint32_t)count;
    }
    made->masks = masks;
    made->kinds = kinds;
    made->first = first;
}

static void make_colour(mrf_arena *arena, packed *self, size_t colour) {
    const mrf_target *target = self->pairwise->target;
    size_t guard = self->stride / 2 / MRF_BLOCK_BITS + 2; /* blocks of zeros at each end */
    mrf_block *pixels = MRF_NEW(arena, mrf_block, self->words / MRF_BLOCK_WORDS + 1 + 2 * guard);
    if (!pixels)
        return;
    ptrdiff_t odd = (ptrdiff_t)colour, half = (ptrdiff_t)self->stride / 2;
    self->all[colour] = (mrf_colour){.pixels = pixels + guard,
                                     .offset = {odd - 1, odd, odd - 1 - half, odd + half}};
    make_masks(arena, self, colour, false, &self->all[colour]);
    self->moving[colour] = self->all[colour];
    if (target->free_sites + target->outside < target->model->lattice->sites)
        make_masks(arena, self, colour, true, &self->moving[colour]);
}

static mrf_sampler *create(mrf_arena *arena, const mrf_machine *machine, const mrf_target *target) {
    const mrf_space *space = target->model->space;
    packed *self = MRF_NEW(arena, packed, 1);
    if (!self || !(self->pairwise = mrf_pairwise_new(arena, machine, target, false)))
        return NULL;
    self->sampler = (mrf_sampler){load, save, set_eta, sweep, measure};
    self->machine = machine;
    self->margin = space->periodic;
    self->stride = (space->columns + 1 + self->margin) | 1;
    self->words = ((space->rows + 2 * self->margin) * self->stride + 127) / 128;
    if (self->words >
        MRF_BLOCK_WORDS) /* or a generator's turns would depend on the vectors' width */
        self->words += -self->words % MRF_BLOCK_WORDS;
    self->strips = (self->words + STRIP_WORDS - 1) / STRIP_WORDS;
    self->generators = MRF_NEW(arena, mrf_block_rng, self->strips);
    self->copies = mrf_frame_copies(arena, space, place_in_slice, self, &self->copy_count);
    make_colour(arena, self, 0);
    make_colour(arena, self, 1);
    return mrf_arena_failed(arena) ? NULL : &self->sampler;
}

static const char *lacks(const mrf_target *target) {
    const mrf_model *model = target->model;
    bool suits = mrf_is_checkered(model->space) && model->space->neighbours == 4 &&
                 mrf_depth(model->space) == 1 && model->labels == 2 && mrf_is_featured(target) &&
                 target->patterns <= MAX_PATTERNS;
    return suits ? NULL : "a regular grid with two labels and few kinds of report";
}

static double cost(const mrf_target *target) {
    return 100 + (0.06 + 0.02 * (double)target->patterns) * target->model->lattice->sites;
}

const mrf_kernel mrf_packed_gibbs = {"gibbs", false, lacks, cost, create};
