#include "infer/estimate/log_z.h"

#include "base/numeric.h"
#include "infer/estimate/components.h"
#include "model/theta.h"

#include <gsl/gsl_statistics_double.h>
#include <string.h>

/* Joint reweighting of this many statistics uses a tenth of the rows. */
enum { MOST_JOINT = 5, MOST_SAVED_STATES = 1 << 16 };

/* A component's values are rounded to this share of an sd, so that few are distinct. */
static const double GRAIN = 1.0 / 32;
/* A count is rare if it is zero in this share of the rows. */
static const double RARE = 0.1;
/* A run is in the data's phase if its order parameter is within this share of the data's. */
static const double TYPICAL = 0.35;
/* A run counts for less if it is this many times as slow as most, or moves in under this share of
 * its rows. */
static const double SLOW = 3, STILL = 0.2;
/* Strain runs from 0 to 1 as the rows that carry the joint sum fall from the first to the second,
 * and as a component's tilt goes from the third's sds past its table to the fourth's. */
static const double AMPLE_OVERLAP = 16, LEAST_OVERLAP = 8, NEAR_TABLE = 1, FAR_FROM_TABLE = 2;
/* It does too as a joint tilt goes from the first's sds past the runs' to the second's. Overlap
 * cannot show that: far out, a sum may rest on a sparse field that was met often, for want of
 * denser ones. */
static const double NEAR_RUNS = 1.5, FAR_FROM_RUNS = 3;
static const double NEWTON_STRAIN = 7;

typedef struct {
    mrf_arena *arena;
    mrf_log_z_fit *fit;
    const mrf_bank *bank;
    size_t size;
    size_t *columns, width; /* the statistics in use, the joint ones first */
    size_t rare;            /* so many of the next */
} builder;

static bool is_estimated(const mrf_model *model, size_t s) {
    const mrf_parameter *own = mrf_parameter_of(model, s);
    return !mrf_is_fixed(own) || (model->statistics[s].curve && !mrf_is_fixed(own + 1));
}

/* The order parameter comes first, and then the statistics that make phases. */
static void choose_columns(builder *b, mrf_reach reach) {
    const mrf_model *model = b->bank->target->model;
    size_t order = model->order;
    if (reach != MRF_ONE_PHASE || is_estimated(model, order))
        b->columns[b->width++] = order;
    for (int independent = 0; independent < 2; independent++)
        for (size_t s = 0; s < b->size; s++)
            if (s != order && model->statistics[s].part->binning->independent == independent &&
                (reach == MRF_ALL_FIELDS || is_estimated(model, s)))
                b->columns[b->width++] = s;
    const size_t most[] = {
        [MRF_ONE_PHASE] = 0, [MRF_PHASES] = MOST_JOINT, [MRF_ALL_FIELDS] = b->width};
    b->fit->log_z.joint = mrf_min(b->width, most[reach]);
}

/* All the runs, if none is near. */
static void find_typical(builder *b, double order) {
    mrf_log_z_fit *fit = b->fit;
    size_t position = b->bank->target->model->order;
    for (int all = fit->log_z.reach != MRF_PHASES; !fit->typical_count; all = true)
        for (size_t k = 0; k < b->bank->count; k++)
            if (all || fabs(mrf_run_mean(b->bank, k, position) - order) <= TYPICAL * fabs(order))
                fit->typical[fit->typical_count++] = k;
}

/* Medians, which a few far runs do not move. */
static void find_centre(builder *b) {
    mrf_log_z_fit *fit = b->fit;
    double etas[MRF_MAX_RUNS], means[MRF_MAX_RUNS];
    for (size_t s = 0; s < b->size; s++) {
        double variance = 0;
        for (size_t i = 0; i < fit->typical_count; i++) {
            etas[i] = b->bank->runs[fit->typical[i]].eta[s];
            means[i] = mrf_run_mean(b->bank, fit->typical[i], s);
            variance += mrf_run_variance(b->bank, fit->typical[i], s);
        }
        fit->log_z.greatest[s] = -INFINITY;
        for (const mrf_run *run = b->bank->runs; run < b->bank->runs + b->bank->count; run++)
            fit->log_z.greatest[s] = fmax(fit->log_z.greatest[s],
                                          gsl_stats_max(run->rows + s, b->size, b->bank->length));
        fit->log_z.eta[s] = gsl_stats_median(etas, 1, fit->typical_count);
        fit->log_z.centre[s] = gsl_stats_median(means, 1, fit->typical_count);
        fit->log_z.scales[s] = sqrt(variance / (double)fit->typical_count);
    }
}

/* Of the typical rows, those at which the statistic is zero. */
static double share_at_zero(const builder *b, size_t s) {
    double zeros = 0;
    for (size_t i = 0; i < b->fit->typical_count; i++)
        for (size_t row = 0; row < b->bank->length; row++)
            zeros += b->bank->runs[b->fit->typical[i]].rows[row * b->size + s] == 0;
    return zeros / (double)(b->fit->typical_count * b->bank->length);
}

static void put_rare_first(builder *b) {
    size_t *columns = b->columns + b->fit->log_z.joint, count = b->width - b->fit->log_z.joint;
    double zeros[MRF_MAX_PARAMETERS];
    for (size_t c = 0; c < count; c++)
        zeros[columns[c]] = share_at_zero(b, columns[c]);
    for (; b->rare < count; b->rare++) {
        size_t rarest = b->rare;
        for (size_t c = b->rare; c < count; c++)
            if (zeros[columns[c]] > zeros[columns[rarest]])
                rarest = c;
        size_t column = columns[rarest];
        if (zeros[column] < RARE)
            break;
        columns[rarest] = columns[b->rare];
        columns[b->rare] = column;
    }
}

/* Copies the first columns of a run's rows, and returns where they end. */
static double *copy_rows(const builder *b, size_t run, size_t columns, double *to) {
    const double *row = b->bank->runs[run].rows, *centre = b->fit->log_z.centre;
    for (size_t i = 0; i < b->bank->length; i++, row += b->size)
        for (size_t c = 0; c < columns; c++)
            *to++ = row[b->columns[c]] - centre[b->columns[c]];
    return to;
}

static double tilt_of(const mrf_log_z *log_z, size_t coordinate, const double *eta) {
    const double *loading = log_z->loadings + coordinate * log_z->target->size;
    double sum = 0;
    for (size_t s = 0; s < log_z->target->size; s++)
        sum += loading[s] * (eta[s] - log_z->eta[s]);
    return sum;
}

/* Of the sweeps of the longest run. */
static double length_share(const mrf_bank *bank, size_t run) {
    size_t longest = 1;
    for (size_t k = 0; k < bank->count; k++)
        longest = mrf_max(longest, bank->runs[k].spacing);
    return (double)mrf_max(bank->runs[run].spacing, 1) / (double)longest;
}

static bool reweight_component(builder *b, size_t j, double *values) {
    mrf_log_z_fit *fit = b->fit;
    size_t count = fit->typical_count;
    mrf_tilted_runs runs = {.runs = count,
                            .length = b->bank->length,
                            .width = 1,
                            .rows = values,
                            .tilts = MRF_NEW(b->arena, double, count),
                            .worth = MRF_NEW(b->arena, double, count)};
    if (mrf_arena_failed(b->arena))
        return false;
    for (size_t i = 0; i < count * runs.length; i++)
        values[i] = GRAIN * (double)lround(values[i] / GRAIN);
    for (size_t i = 0; i < count; i++) {
        const double *eta = b->bank->runs[fit->typical[i]].eta;
        runs.tilts[i] = tilt_of(&fit->log_z, fit->log_z.joint + j, eta);
        runs.worth[i] = length_share(b->bank, fit->typical[i]);
    }
    if (!mrf_reweight(b->arena, runs, &fit->components[j]))
        return false;
    mrf_states_pack(&fit->components[j].states);
    fit->log_z.cumulants[j] = mrf_tabulate_cumulant(&fit->components[j]);
    return true;
}

static bool fit_components(builder *b) {
    mrf_log_z_fit *fit = b->fit;
    mrf_log_z *log_z = &fit->log_z;
    size_t count = fit->typical_count * b->bank->length;
    double *rows = MRF_NEW(b->arena, double, count * b->width), *next = rows;
    for (size_t i = 0; rows && i < fit->typical_count; i++)
        next = copy_rows(b, fit->typical[i], b->width, next);
    mrf_row_set set = {fit->typical_count, b->bank->length, b->width, log_z->joint, b->rare, rows};
    mrf_components found;
    if (!rows || !mrf_find_components(b->arena, &set, &found))
        return false;
    log_z->components = found.count;
    for (size_t j = 0; j < log_z->joint + found.count; j++)
        for (size_t c = 0; c < b->width; c++)
            log_z->loadings[j * b->size + b->columns[c]] = found.loadings[j * b->width + c];
    for (size_t j = 0; j < found.count; j++)
        if (!reweight_component(b, j, found.values + j * count))
            return false;
    return true;
}

/* At an eta of zero every field has weight 1. So the weights can be made counts of fields, of which
 * each state that was met has one at least. */
static void count_fields(mrf_log_z *log_z, double log_fields) {
    mrf_states *states = &log_z->states;
    double zero[MRF_MAX_PARAMETERS] = {0}, tilts[MRF_MAX_PARAMETERS];
    double besides = mrf_log_z_tilts(log_z, zero, tilts);
    double found = besides + mrf_states_log_sum(states, tilts, &(double){0});
    double shift = log_fields - found;
    for (size_t i = 0; i < states->count; i++) {
        double one = -besides - mrf_dot(tilts, states->points + i * states->width, states->width);
        states->log_weights[i] = fmax(states->log_weights[i] + shift, one);
    }
    mrf_states_pack(states);
}

/* A unit is the sd of the statistic given the order parameter, whose own tilt windows leave free;
 * or 1, if it has none. */
static void find_near(builder *b, const mrf_tilted_runs *runs) {
    const mrf_log_z_fit *fit = b->fit;
    for (size_t j = 1; j < runs->width; j++) {
        double *near = fit->log_z.near + 3 * j, variance = 0;
        gsl_stats_minmax(&near[0], &near[1], runs->tilts + j, runs->width, runs->runs);
        for (size_t i = 0; i < fit->typical_count; i++) {
            const double *rows = runs->rows + fit->typical[i] * runs->length * runs->width;
            double shared =
                gsl_stats_covariance(rows, runs->width, rows + j, runs->width, runs->length);
            double of_order = gsl_stats_variance(rows, runs->width, runs->length);
            variance += gsl_stats_variance(rows + j, runs->width, runs->length) -
                        (of_order > 0 ? shared * shared / of_order : 0);
        }
        variance /= (double)fit->typical_count;
        near[2] = variance > 1e-9 * pow(fit->log_z.scales[b->columns[j]], 2) ? sqrt(variance) : 1;
    }
}

static bool fit_joint(builder *b) {
    mrf_log_z *log_z = &b->fit->log_z;
    size_t count = b->bank->count, width = log_z->joint, length = b->bank->length;
    mrf_tilted_runs runs = {.runs = count,
                            .length = length,
                            .width = width,
                            .rows = MRF_NEW(b->arena, double, count *length *width),
                            .tilts = MRF_NEW(b->arena, double, count *width),
                            .worth = MRF_NEW(b->arena, double, count),
                            .windows = MRF_NEW(b->arena, mrf_window, count)};
    if (mrf_arena_failed(b->arena))
        return false;
    double usual = mrf_bank_time(b->bank, 0);
    for (size_t k = 0; k < count; k++) {
        const mrf_run *run = &b->bank->runs[k];
        double tilts[MRF_MAX_PARAMETERS];
        copy_rows(b, k, width, runs.rows + k * length * width);
        mrf_log_z_tilts(log_z, run->eta, tilts);
        memcpy(runs.tilts + k * width, tilts, width * sizeof *tilts);
        runs.worth[k] =
            length_share(b->bank, k) * fmin(1, fmin(SLOW * usual / run->time, run->moves / STILL));
        runs.windows[k] = run->window;
        runs.windows[k].centre -= log_z->centre[b->columns[0]];
    }
    find_near(b, &runs);
    if (!mrf_reweight(b->arena, runs, &b->fit->joint))
        return false;
    log_z->states = b->fit->joint.states;
    mrf_states_pack(&log_z->states);
    if (log_z->reach == MRF_ALL_FIELDS)
        count_fields(log_z, b->bank->log_fields);
    else
        log_z->pooled = b->fit->joint.pooled;
    return true;
}

/* The numbers lie in one block, from `eta`. */
static size_t block_size(const mrf_target *target) {
    return (7 + target->size) * target->size;
}

static mrf_log_z new_log_z(mrf_arena *arena, const mrf_target *target, mrf_reach reach) {
    mrf_log_z log_z = {.target = target,
                       .reach = reach,
                       .eta = MRF_NEW(arena, double, block_size(target)),
                       .cumulants = MRF_NEW(arena, mrf_cumulant, target->size)};
    if (log_z.eta) {
        log_z.centre = log_z.eta + target->size;
        log_z.scales = log_z.centre + target->size;
        log_z.greatest = log_z.scales + target->size;
        log_z.near = log_z.greatest + target->size;
        log_z.loadings = log_z.near + 3 * target->size;
    }
    return log_z;
}

bool mrf_fit_log_z(mrf_arena *arena, const mrf_bank *bank, mrf_reach reach, double order,
                   mrf_log_z_fit *fit) {
    builder b = {.arena = arena,
                 .fit = fit,
                 .bank = bank,
                 .size = bank->target->size,
                 .columns = fit->log_z.columns};
    *fit = (mrf_log_z_fit){.log_z = new_log_z(arena, bank->target, reach),
                           .bank = bank,
                           .typical = MRF_NEW(arena, size_t, bank->count),
                           .components = MRF_NEW(arena, mrf_reweighting, b.size)};
    if (mrf_arena_failed(arena))
        return false;
    choose_columns(&b, reach);
    find_typical(&b, order);
    find_centre(&b);
    put_rare_first(&b);
    return fit_components(&b) && (!fit->log_z.joint || fit_joint(&b));
}

double mrf_log_z_tilts(const mrf_log_z *log_z, const double *eta, double *tilts) {
    double linear = 0, cumulants = 0;
    for (size_t s = 0; s < log_z->target->size; s++)
        linear += (eta[s] - log_z->eta[s]) * log_z->centre[s];
    for (size_t j = 0; j < log_z->components; j++) {
        double tilt = tilts[log_z->joint + j] = tilt_of(log_z, log_z->joint + j, eta);
        cumulants += mrf_cumulant_at(&log_z->cumulants[j], tilt, &(double){0});
    }
    double order = log_z->centre[log_z->target->model->order];
    for (size_t j = 0; j < log_z->joint; j++)
        tilts[j] = tilt_of(log_z, j, eta) + (j == 0 && order > 0 ? cumulants / order : 0);
    return linear + cumulants;
}

bool mrf_face_bank(const mrf_log_z *log_z, const double *eta, double *faced) {
    memcpy(faced, eta, log_z->target->size * sizeof *eta);
    return log_z->reach != MRF_ALL_FIELDS &&
           mrf_face_eta(log_z->target->model, log_z->centre, faced);
}

double mrf_log_z_at(const mrf_log_z *log_z, const double *eta, double *strain) {
    *strain = 0;
    if (log_z->closed_form)
        return mrf_closed_log_z(log_z->closed_form, eta, NULL);
    double tilts[MRF_MAX_PARAMETERS], faced[MRF_MAX_PARAMETERS], overlap = INFINITY;
    mrf_face_bank(log_z, eta, faced);
    double sum = mrf_log_z_tilts(log_z, faced, tilts);
    if (log_z->joint)
        sum += mrf_states_log_sum(&log_z->states, tilts, &overlap);
    *strain = fmax(0, (AMPLE_OVERLAP - overlap) / (AMPLE_OVERLAP - LEAST_OVERLAP));
    for (size_t j = 1; j < log_z->joint; j++) {
        const double *near = log_z->near + 3 * j;
        double past = near[2] * fmax(near[0] - tilts[j], tilts[j] - near[1]);
        *strain = fmax(*strain, (past - NEAR_RUNS) / (FAR_FROM_RUNS - NEAR_RUNS));
    }
    for (size_t j = 0; j < log_z->components; j++) {
        double past = mrf_cumulant_excess(&log_z->cumulants[j], tilts[log_z->joint + j]);
        *strain = fmax(*strain, (past - NEAR_TABLE) / (FAR_FROM_TABLE - NEAR_TABLE));
    }
    if (log_z->reach == MRF_ALL_FIELDS) /* there a sum may truly rest on one field */
        *strain = 0;
    return sum;
}

double mrf_most_strain(const mrf_log_z *log_z, bool hidden) {
    return hidden || log_z->joint ? 1 : NEWTON_STRAIN;
}

static void find_point(const mrf_log_z *log_z, const double *statistics, double *point) {
    for (size_t j = 0; j < log_z->joint; j++)
        point[j] = statistics[log_z->columns[j]] - log_z->centre[log_z->columns[j]];
}

double mrf_log_row_weight(const mrf_log_z *log_z, const double *statistics) {
    double point[MRF_MAX_PARAMETERS];
    if (!log_z->pooled.runs)
        return -INFINITY;
    find_point(log_z, statistics, point);
    return -mrf_log_pooled(&log_z->pooled, point);
}

double mrf_tilt_row(const mrf_log_z *log_z, const double *eta, const double *statistics,
                    double log_weight) {
    double point[MRF_MAX_PARAMETERS], tilts[MRF_MAX_PARAMETERS];
    if (log_weight == -INFINITY)
        return log_weight;
    find_point(log_z, statistics, point);
    double besides = mrf_log_z_tilts(log_z, eta, tilts);
    return log_weight + besides + mrf_dot(tilts, point, log_z->joint);
}

double mrf_log_z_excess(const mrf_log_z *log_z, const double *statistics) {
    const mrf_model *model = log_z->target->model;
    double excess = 0;
    bool bounded = !log_z->closed_form && log_z->reach != MRF_ALL_FIELDS;
    for (size_t s = 0; s < model->statistic_count && bounded; s++) {
        double limit = log_z->greatest[s] + FAR_FROM_RUNS * log_z->scales[s];
        if (!model->statistics[s].part->binning->independent && log_z->scales[s] > 0)
            excess += fmax(0, statistics[s] - limit) / log_z->scales[s];
    }
    return excess;
}

mrf_log_z mrf_log_z_copy(mrf_arena *arena, const mrf_log_z *log_z, size_t states) {
    mrf_log_z copy = new_log_z(arena, log_z->target, log_z->reach);
    copy.joint = log_z->joint;
    copy.components = log_z->components;
    copy.states = mrf_states_new(arena, states, copy.joint);
    if (mrf_arena_failed(arena))
        return copy;
    memcpy(copy.eta, log_z->eta, block_size(log_z->target) * sizeof(double));
    memcpy(copy.columns, log_z->columns, sizeof copy.columns);
    memcpy(copy.cumulants, log_z->cumulants, copy.components * sizeof(mrf_cumulant));
    return copy;
}

void mrf_log_z_archive(mrf_arena *arena, mrf_log_z *log_z, mrf_archive *archive) {
    size_t reach = log_z->reach, count = log_z->states.count, size = log_z->target->size;
    mrf_archive_size(archive, &reach, MRF_ALL_FIELDS);
    if (archive->loading)
        *log_z = new_log_z(arena, log_z->target, (mrf_reach)reach);
    mrf_archive_size(archive, &log_z->joint, size);
    mrf_archive_size(archive, &log_z->components, size - log_z->joint);
    mrf_archive_size(archive, &count, MOST_SAVED_STATES);
    mrf_states *states = &log_z->states;
    if (archive->loading)
        *states = mrf_states_new(arena, count, log_z->joint);
    if (mrf_arena_failed(arena))
        return;
    mrf_archive_doubles(archive, log_z->eta, block_size(log_z->target));
    mrf_archive_doubles(archive, (double *)log_z->cumulants,
                        log_z->components * sizeof(mrf_cumulant) / sizeof(double));
    mrf_archive_doubles(archive, states->points, count * log_z->joint);
    mrf_archive_doubles(archive, states->log_weights, count);
    mrf_archive_doubles(archive, states->visits, count);
    if (archive->loading)
        mrf_states_pack(states);
}
