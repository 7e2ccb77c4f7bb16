#include "infer/estimate/starts.h"

#include "base/numeric.h"

#include <gsl/gsl_sort_double.h>
#include <string.h>

enum { MOST_THETAS = 512, MOST_STARTS = 1 << 16 };

/* The share of the starts that are spread over the rows alike, so that every window has some. */
static const double SPREAD = 0.1;

static void allocate(mrf_starts *starts, size_t size, size_t count) {
    starts->statistics = MRF_NEW(starts->arena, double, 2 * count * size);
    starts->field_of = MRF_NEW(starts->arena, size_t, count);
    starts->fields = MRF_NEW(starts->arena, mrf_field, count);
}

/* `copies` says, by the bank's run and field, which of the starts' fields it is, plus one. */
static void add_start(mrf_starts *starts, const mrf_bank *bank, size_t row, size_t *copies) {
    const mrf_space *space = bank->target->model->space;
    const mrf_run *run = &bank->runs[row / bank->length];
    size_t size = bank->target->size, field = run->field_of_row[row % bank->length];
    size_t *copy = &copies[row / bank->length * bank->length + field];
    if (!*copy) {
        mrf_field *made = &starts->fields[starts->field_count];
        *made = mrf_field_new(starts->arena, space);
        if (!mrf_arena_failed(starts->arena))
            mrf_field_copy(space, made, &run->fields[field]);
        *copy = ++starts->field_count;
    }
    double *own = starts->statistics + 2 * starts->count * size;
    memcpy(own, run->rows + row % bank->length * size, size * sizeof(double));
    for (size_t s = 0; s < size && starts->log_z.reach != MRF_ALL_FIELDS; s++)
        own[size + s] = sqrt(mrf_run_variance(bank, row / bank->length, s));
    starts->field_of[starts->count++] = *copy - 1;
}

/* A state is needed in proportion to the root of its mean squared share, which makes the variance
 * of the thinned sums least. */
static void find_needs(const mrf_log_z *log_z, const double *thetas, size_t count, double *needs,
                       double *shares) {
    size_t points = log_z->states.count, tried = mrf_min(count, MOST_THETAS);
    for (size_t p = 0; p < tried; p++) {
        double eta[MRF_MAX_PARAMETERS], tilts[MRF_MAX_PARAMETERS];
        mrf_target_eta(log_z->target, thetas + p * count / tried * log_z->target->model->dimension,
                       eta);
        mrf_log_z_tilts(log_z, eta, tilts);
        mrf_states_shares(&log_z->states, tilts, shares);
        for (size_t i = 0; i < points; i++)
            needs[i] += shares[i] * shares[i];
    }
    double total = 0;
    for (size_t i = 0; i < points; i++)
        total += needs[i] = sqrt(needs[i]);
    for (size_t i = 0; i < points; i++)
        needs[i] = log_z->states.log_weights[i] > -INFINITY
                       ? (1 - SPREAD) * needs[i] / total + SPREAD / (double)points
                       : 0;
}

/* Turns needs into chances of being kept, in proportion but at most 1, that sum to `most` at most
 * (Fearnhead and Clifford 2003). */
static void find_chances(double *needs, size_t points, size_t most) {
    double scale = 0;
    for (size_t sure = 0, before = SIZE_MAX; sure != before && sure < most;) {
        double rest = 0;
        before = sure;
        sure = 0;
        for (size_t i = 0; i < points; i++) {
            sure += needs[i] * scale >= 1;
            rest += needs[i] * scale >= 1 ? 0 : needs[i];
        }
        if (!(rest > 0) || sure >= most)
            break;
        scale = (double)(most - sure) / rest;
    }
    for (size_t i = 0; i < points; i++)
        needs[i] = fmin(1, needs[i] * scale);
}

/* Systematic sampling along the order parameter keeps each phase's weight. */
static void add_by_weight(mrf_arena *scratch, mrf_starts *starts, const mrf_log_z_fit *fit,
                          const double *chances, size_t *copies, mrf_rng *rng) {
    const mrf_states *all = &fit->log_z.states;
    mrf_states *kept = &starts->log_z.states;
    size_t *order = MRF_NEW(scratch, size_t, all->count);
    size_t *row_of = MRF_NEW(scratch, size_t, all->count);
    if (mrf_arena_failed(scratch))
        return;
    for (size_t row = fit->bank->count * fit->bank->length; row-- > 0;)
        row_of[fit->joint.point_of_row[row]] = row;
    gsl_sort_index(order, all->points, all->width, all->count);
    double due = mrf_uniform(rng);
    for (const size_t *i = order; i < order + all->count && starts->count < kept->count; i++) {
        if ((due -= chances[*i]) >= 0)
            continue;
        due++;
        memcpy(kept->points + starts->count * all->width, all->points + *i * all->width,
               all->width * sizeof(double));
        kept->log_weights[starts->count] = all->log_weights[*i] - log(chances[*i]);
        kept->visits[starts->count] = all->visits[*i];
        add_start(starts, fit->bank, row_of[*i], copies);
    }
    kept->count = starts->count;
    mrf_states_pack(kept);
}

mrf_starts mrf_starts_new(mrf_arena *arena, const mrf_log_z_fit *fit, const double *thetas,
                          size_t count, size_t most, mrf_rng *rng) {
    const mrf_bank *bank = fit->bank;
    size_t points = fit->log_z.states.count, rows = bank->count * bank->length;
    mrf_starts starts = {.arena = mrf_arena_new(arena)};
    starts.log_z = mrf_log_z_copy(starts.arena, &fit->log_z, points ? most + 1 : 0);
    allocate(&starts, bank->target->size, most + 1);
    mrf_arena *scratch = mrf_arena_new(arena);
    size_t *copies = MRF_NEW(scratch, size_t, rows);
    double *chances = MRF_NEW(scratch, double, 2 * points);
    if (mrf_arena_failed(scratch))
        return starts;
    if (points) {
        find_needs(&fit->log_z, thetas, count, chances, chances + points);
        find_chances(chances, points, most);
        add_by_weight(scratch, &starts, fit, chances, copies, rng);
    }
    for (size_t i = 0; !points && i < most; i++)
        add_start(&starts, bank, i * rows / most, copies);
    mrf_arena_free(scratch);
    return starts;
}

size_t mrf_starts_choose(const mrf_starts *starts, const double *eta, mrf_rng *rng) {
    if (!starts->log_z.joint)
        return mrf_below(rng, starts->count);
    double tilts[MRF_MAX_PARAMETERS];
    mrf_log_z_tilts(&starts->log_z, eta, tilts);
    return mrf_states_choose(&starts->log_z.states, tilts, rng);
}

static void archive_fields(mrf_starts *starts, mrf_archive *archive) {
    const mrf_model *model = starts->log_z.target->model;
    for (size_t i = 0; i < starts->field_count && !archive->damaged; i++) {
        if (archive->loading)
            starts->fields[i] = mrf_field_new(starts->arena, model->space);
        if (!mrf_arena_failed(starts->arena))
            mrf_field_archive(model->space, model->labels, &starts->fields[i], archive);
    }
}

static bool make_room(mrf_arena *arena, const mrf_target *target, size_t count,
                      mrf_starts *starts) {
    *starts = (mrf_starts){.arena = mrf_arena_new(arena), .log_z.target = target, .count = count};
    allocate(starts, target->size, count);
    return !mrf_arena_failed(arena);
}

void mrf_starts_archive(mrf_arena *arena, const mrf_target *target, mrf_starts *starts,
                        mrf_archive *archive) {
    bool estimated = starts->log_z.eta;
    mrf_archive_size(archive, &starts->count, MOST_STARTS);
    if (!starts->count || (archive->loading && !make_room(arena, target, starts->count, starts)))
        return;
    mrf_archive_flag(archive, &estimated);
    if (estimated)
        mrf_log_z_archive(starts->arena, &starts->log_z, archive);
    mrf_archive_doubles(archive, starts->statistics, 2 * starts->count * target->size);
    mrf_archive_size(archive, &starts->field_count, starts->count);
    archive->damaged |= !starts->field_count;
    archive->damaged |= starts->log_z.joint && starts->log_z.states.count != starts->count;
    for (size_t i = 0; i < starts->count; i++)
        mrf_archive_size(archive, &starts->field_of[i], starts->field_count - 1);
    archive_fields(starts, archive);
}

void mrf_starts_load_fields(mrf_arena *arena, const mrf_target *target, size_t count,
                            mrf_starts *starts, mrf_archive *archive) {
    if (!make_room(arena, target, count, starts))
        return;
    for (; starts->field_count < count; starts->field_count++)
        starts->field_of[starts->field_count] = starts->field_count;
    archive_fields(starts, archive);
}
