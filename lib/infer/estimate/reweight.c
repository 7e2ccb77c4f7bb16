#include "infer/estimate/reweight.h"

#include "base/distinct.h"
#include "base/matrix.h"
#include "base/numeric.h"

#include <string.h>

enum { MOST_STEPS = 60, HALVINGS = 8 };

/* A run's region goes past its farthest row by this many times that row's distance from its mean:
 * about five sds in all, where the rows are normal. */
static const double MARGIN = 2;
/* Newton's steps end when they would gain this little log likelihood, and change no constant's log
 * by more than the second. A run with less than the third's chance adds no information. */
static const double TOLERANCE = 0.01, LONGEST_STEP = 20, FAINT = 1e-4;

typedef struct {
    mrf_arena *arena;
    mrf_reweighting *r;
    size_t runs, width, points;
    /* By run, for each coordinate and then for tilt . point. */
    double *means, *lows, *highs;
    double *sizes;   /* by run: the worth of its rows */
    double *step;    /* by run: to the log of its constant */
    double *scales;  /* by run: exp(-step) */
    double *totals;  /* by run: the rows that the chances give it */
    double *log_mix; /* by point: the log of the runs' pooled density */
} solver;

static const double *row_of(const mrf_tilted_runs *in, size_t run, size_t i) {
    return in->rows + (run * in->length + i) * in->width;
}

static void find_region(solver *s, size_t run) {
    const mrf_tilted_runs *in = &s->r->runs;
    for (size_t k = 0; k <= s->width; k++) {
        double sum = 0, low = INFINITY, high = -INFINITY;
        for (size_t i = 0; i < in->length; i++) {
            const double *row = row_of(in, run, i);
            double value =
                k < s->width ? row[k] : mrf_dot(in->tilts + run * s->width, row, s->width);
            sum += value;
            low = fmin(low, value);
            high = fmax(high, value);
        }
        size_t at = run * (s->width + 1) + k;
        double mean = s->means[at] = sum / (double)in->length;
        double rounding = 1e-9 * (fabs(low) + fabs(high));
        s->lows[at] = in->windows ? low - MARGIN * (mean - low) - rounding : -INFINITY;
        s->highs[at] = in->windows ? high + MARGIN * (high - mean) + rounding : INFINITY;
    }
}

/* The log of the run's unnormalised density at the point; -infinity outside its region. */
static double log_density(const solver *s, size_t run, const double *point) {
    const mrf_tilted_runs *in = &s->r->runs;
    const double *low = s->lows + run * (s->width + 1), *high = s->highs + run * (s->width + 1);
    for (size_t k = 0; k < s->width; k++)
        if (point[k] < low[k] || point[k] > high[k])
            return -INFINITY;
    double energy = mrf_dot(in->tilts + run * s->width, point, s->width);
    if (energy > high[s->width])
        return -INFINITY;
    return energy - (in->windows ? mrf_penalty(in->windows[run], point[0]) : 0);
}

static bool gather_points(solver *s) {
    mrf_reweighting *r = s->r;
    size_t rows = s->runs * r->runs.length;
    mrf_distinct seen = {.arena = s->arena, .width = s->width};
    for (size_t i = 0; i < rows; i++)
        r->point_of_row[i] = mrf_distinct_add(&seen, r->runs.rows + i * s->width);
    s->points = seen.count;
    r->states = mrf_states_new(s->arena, s->points, s->width);
    r->counts = MRF_NEW(s->arena, double, s->points);
    r->first = MRF_NEW(s->arena, size_t, s->points + 1);
    s->log_mix = r->states.log_weights;
    if (mrf_arena_failed(s->arena) || !seen.vectors)
        return false;
    memcpy(r->states.points, seen.vectors, s->points * s->width * sizeof(double));
    for (size_t i = 0; i < rows; i++)
        r->states.visits[r->point_of_row[i]] +=
            i == 0 || r->point_of_row[i] != r->point_of_row[i - 1];
    mrf_release(seen.vectors);
    mrf_release(seen.slots);
    return true;
}

/* Leaves log densities where the chances will be. */
static bool list_entries(solver *s) {
    mrf_reweighting *r = s->r;
    size_t count = 0, run_room = 0, chance_room = 0;
    for (size_t i = 0; i < s->points; i++) {
        if (!mrf_reserve(s->arena, &r->run, &run_room, count + s->runs, sizeof *r->run) ||
            !mrf_reserve(s->arena, &r->chance, &chance_room, count + s->runs, sizeof *r->chance))
            return false;
        for (uint32_t run = 0; run < s->runs; run++) {
            r->run[count] = run;
            r->chance[count] = log_density(s, run, r->states.points + i * s->width);
            count += r->chance[count] > -INFINITY;
        }
        r->first[i + 1] = count;
    }
    return true;
}

static bool reaches(const uint64_t *matrix, size_t words, size_t from, size_t to) {
    return matrix[from * words + to / 64] >> to % 64 & 1;
}

/* The constants have a finite estimate only among runs that all lead to one another, where a run
 * leads to those that speak for one of its rows. Keeps the largest such set among those that speak
 * for the origin of the first coordinate. */
static bool find_joined(solver *s) {
    mrf_reweighting *r = s->r;
    size_t words = (s->runs + 63) / 64, best = 0, most = 0;
    uint64_t *leads = MRF_NEW(s->arena, uint64_t, s->runs * words);
    if (!leads)
        return false;
    for (size_t i = 0; i < s->runs * r->runs.length; i++) {
        uint64_t *own = leads + i / r->runs.length * words;
        for (size_t e = r->first[r->point_of_row[i]]; e < r->first[r->point_of_row[i] + 1]; e++)
            own[r->run[e] / 64] |= 1ULL << r->run[e] % 64;
    }
    for (size_t via = 0; via < s->runs; via++)
        for (size_t from = 0; from < s->runs; from++)
            for (size_t w = 0; w < words && reaches(leads, words, from, via); w++)
                leads[from * words + w] |= leads[via * words + w];
    for (size_t a = 0; a < s->runs; a++) {
        size_t size = 0;
        for (size_t b = 0; b < s->runs; b++)
            size += reaches(leads, words, a, b) && reaches(leads, words, b, a);
        size_t at = a * (s->width + 1);
        size += s->lows[at] <= 0 && s->highs[at] >= 0 ? s->runs : 0;
        if (size > most)
            best = a;
        most = mrf_max(most, size);
    }
    for (size_t run = 0; run < s->runs; run++)
        r->joined[run] = reaches(leads, words, best, run) && reaches(leads, words, run, best);
    return true;
}

static void count_rows(solver *s) {
    mrf_reweighting *r = s->r;
    for (size_t i = 0; i < s->runs * r->runs.length; i++) {
        size_t run = i / r->runs.length;
        double worth = r->joined[run] ? r->runs.worth[run] : 0;
        r->counts[r->point_of_row[i]] += worth;
        s->sizes[run] += worth;
    }
}

/* The entropy's gradient at a run's mean is minus its tilt, less its window's pull. Returns the
 * trapezoid rule's rise in entropy from one run to another, and in `error` how far off that may be.
 */
static double entropy_rise(const solver *s, size_t from, size_t to, double *error) {
    const mrf_tilted_runs *in = &s->r->runs;
    const size_t ends[2] = {from, to};
    const double *a = s->means + from * (s->width + 1), *b = s->means + to * (s->width + 1);
    double rises[2] = {0}, stiffness = 0;
    for (size_t side = 0; side < 2; side++) {
        for (size_t k = 0; k < s->width; k++)
            rises[side] -= in->tilts[ends[side] * s->width + k] * (b[k] - a[k]);
        if (!in->windows)
            continue;
        mrf_window window = in->windows[ends[side]];
        double stride = (b[0] - a[0]) / window.width;
        rises[side] += ((side ? b : a)[0] - window.centre) / window.width * stride;
        stiffness += stride * stride / 2;
    }
    *error = fabs(rises[0] - rises[1]) + stiffness;
    return (rises[0] + rises[1]) / 2;
}

/* First constants, along the spanning tree of least error. They are left in `step`. */
static void guess_constants(solver *s) {
    double *entropy = s->step, *least = s->totals;
    for (size_t run = 0; run < s->runs; run++)
        least[run] = s->r->joined[run] ? INFINITY : NAN; /* NaN for one that is done with */
    for (;;) {
        size_t next = s->runs;
        for (size_t run = 0; run < s->runs; run++)
            if (!isnan(least[run]) && (next == s->runs || least[run] < least[next]))
                next = run;
        if (next == s->runs)
            break;
        least[next] = NAN;
        for (size_t run = 0; run < s->runs; run++) {
            double error, rise = entropy_rise(s, next, run, &error);
            if (error < least[run]) {
                least[run] = error;
                entropy[run] = entropy[next] + rise;
            }
        }
    }
    for (size_t run = 0; run < s->runs; run++) {
        const double *mean = s->means + run * (s->width + 1);
        const mrf_window *windows = s->r->runs.windows;
        s->step[run] += mean[s->width] - (windows ? mrf_penalty(windows[run], mean[0]) : 0);
    }
}

static void find_chances(solver *s) {
    mrf_reweighting *r = s->r;
    for (size_t run = 0; run < s->runs; run++)
        r->pooled.log_factors[run] = log(s->sizes[run]) - s->step[run];
    for (size_t i = 0; i < s->points; i++) {
        for (size_t e = r->first[i]; e < r->first[i + 1]; e++)
            r->chance[e] += r->pooled.log_factors[r->run[e]];
        s->log_mix[i] = mrf_normalise_logs(r->chance + r->first[i], r->first[i + 1] - r->first[i]);
    }
}

/* Returns what the step would add to the log likelihood, and takes it if asked to. */
static double try_step(solver *s, bool take) {
    mrf_reweighting *r = s->r;
    double gain = -mrf_dot(s->sizes, s->step, s->runs);
    for (size_t run = 0; run < s->runs; run++) {
        s->scales[run] = exp(-s->step[run]);
        if (take)
            s->totals[run] = 0;
        r->pooled.log_factors[run] -= take ? s->step[run] : 0;
    }
    for (size_t i = 0; i < s->points; i++) {
        double sum = 0;
        for (size_t e = r->first[i]; e < r->first[i + 1]; e++)
            sum += r->chance[e] * s->scales[r->run[e]];
        if (!(r->counts[i] > 0))
            continue;
        double change = log(sum), inverse = 1 / sum;
        gain -= r->counts[i] * change;
        if (!take)
            continue;
        s->log_mix[i] += change;
        for (size_t e = r->first[i]; e < r->first[i + 1]; e++) {
            r->chance[e] *= s->scales[r->run[e]] * inverse;
            s->totals[r->run[e]] += r->counts[i] * r->chance[e];
        }
    }
    return gain;
}

/* Gives each run as many rows as it has. This always gains, however far off the constants are. */
static double rescale(solver *s) {
    for (size_t run = 0; run < s->runs; run++) {
        double ratio = s->r->joined[run] ? s->totals[run] / s->sizes[run] : 1;
        s->step[run] = mrf_clamp(log(ratio), -LONGEST_STEP, LONGEST_STEP);
    }
    return try_step(s, true);
}

static void factor_information(solver *s) {
    mrf_reweighting *r = s->r;
    size_t n = s->runs;
    double *matrix = memset(r->factor, 0, n * n * sizeof(double)), chances[n];
    uint32_t runs[n];
    for (size_t i = 0; i < s->points; i++) {
        size_t count = 0;
        for (size_t e = r->first[i]; e < r->first[i + 1]; e++) {
            runs[count] = r->run[e];
            chances[count] = r->chance[e];
            count += r->chance[e] > FAINT;
        }
        for (size_t a = 0; a < count; a++) {
            double *row = matrix + runs[a] * n, weight = r->counts[i] * chances[a];
            for (size_t b = a + 1; b < count; b++)
                row[runs[b]] -= weight * chances[b];
        }
    }
    for (size_t a = 0; a < n; a++) {
        matrix[a * n + a] += FAINT; /* only the constants' ratios are known */
        for (size_t b = a + 1; b < n; b++) {
            matrix[a * n + a] -= matrix[a * n + b];
            matrix[b * n + b] -= matrix[a * n + b];
        }
    }
    mrf_cholesky(matrix, n);
}

/* Returns the gain that the whole step promised. */
static double newton_step(solver *s) {
    double promise = 0;
    factor_information(s);
    for (size_t run = 0; run < s->runs; run++)
        s->step[run] = s->totals[run] - s->sizes[run];
    mrf_cholesky_solve(s->r->factor, s->runs, s->step);
    for (size_t run = 0; run < s->runs; run++) {
        promise += s->step[run] * (s->totals[run] - s->sizes[run]) / 2;
        s->step[run] = mrf_clamp(s->step[run], -LONGEST_STEP, LONGEST_STEP);
    }
    for (int halving = 0; halving < HALVINGS; halving++) {
        if (try_step(s, false) > 0) {
            try_step(s, true);
            break;
        }
        for (size_t run = 0; run < s->runs; run++)
            s->step[run] /= 2;
    }
    return promise;
}

static void solve(solver *s) {
    memset(s->step, 0, s->runs * sizeof *s->step);
    try_step(s, true);
    for (int step = 0; step < MOST_STEPS; step++) {
        /* Rescaling is the cheaper, and goes on while its gains fall fast. */
        for (double last = INFINITY, gain; (gain = rescale(s)) < last / 2 && gain > TOLERANCE;)
            last = gain;
        if (!(newton_step(s) > 1))
            break;
    }
}

bool mrf_reweight(mrf_arena *arena, mrf_tilted_runs runs, mrf_reweighting *r) {
    size_t n = runs.runs, regions = n * (runs.width + 1);
    *r = (mrf_reweighting){
        .runs = runs,
        .pooled = {n, runs.width, MRF_NEW(arena, double, n), runs.tilts, runs.windows},
        .point_of_row = MRF_NEW(arena, uint32_t, n * runs.length),
        .joined = MRF_NEW(arena, bool, n),
        .factor = MRF_NEW(arena, double, n *n)};
    solver s = {.arena = arena, .r = r, .runs = n, .width = runs.width};
    double **by_region[] = {&s.means, &s.lows, &s.highs};
    double **by_run[] = {&s.sizes, &s.step, &s.scales, &s.totals};
    for (size_t i = 0; i < MRF_COUNT(by_region); i++)
        *by_region[i] = MRF_NEW(arena, double, regions);
    for (size_t i = 0; i < MRF_COUNT(by_run); i++)
        *by_run[i] = MRF_NEW(arena, double, n);
    if (mrf_arena_failed(arena))
        return false;
    for (size_t run = 0; run < n; run++)
        find_region(&s, run);
    if (!gather_points(&s) || !list_entries(&s) || !find_joined(&s))
        return false;
    count_rows(&s);
    guess_constants(&s);
    find_chances(&s);
    solve(&s);
    for (size_t i = 0; i < s.points; i++)
        r->states.log_weights[i] = r->counts[i] > 0 ? log(r->counts[i]) - s.log_mix[i] : -INFINITY;
    return true;
}

double mrf_log_pooled(const mrf_pooled *pooled, const double *point) {
    double logs[pooled->runs];
    for (size_t k = 0; k < pooled->runs; k++)
        logs[k] = pooled->log_factors[k] - mrf_penalty(pooled->windows[k], point[0]) +
                  mrf_dot(pooled->tilts + k * pooled->width, point, pooled->width);
    return mrf_normalise_logs(logs, pooled->runs);
}

mrf_pooled mrf_pooled_copy(mrf_arena *arena, const mrf_pooled *pooled) {
    size_t n = pooled->runs;
    return (mrf_pooled){n, pooled->width,
                        mrf_duplicate(arena, pooled->log_factors, n, sizeof(double)),
                        mrf_duplicate(arena, pooled->tilts, n * pooled->width, sizeof(double)),
                        mrf_duplicate(arena, pooled->windows, n, sizeof(mrf_window))};
}

/* One more row at a point raises that point's weight, and moves the constants too. A run's error is
 * the sum of that over its rows, less what the fit expects of it. */
void mrf_add_run_errors(const mrf_reweighting *r, double *effects, double *errors) {
    size_t runs = r->runs.runs;
    double through[runs];
    memset(through, 0, sizeof through);
    for (size_t i = 0; i < r->states.count; i++)
        for (size_t e = r->first[i]; r->counts[i] > 0 && e < r->first[i + 1]; e++)
            through[r->run[e]] += effects[i] * r->chance[e];
    mrf_cholesky_solve(r->factor, runs, through);
    for (size_t i = 0; i < r->states.count; i++) {
        if (!(r->counts[i] > 0))
            continue;
        effects[i] /= r->counts[i];
        for (size_t e = r->first[i]; e < r->first[i + 1]; e++)
            effects[i] += r->chance[e] * through[r->run[e]];
        for (size_t e = r->first[i]; e < r->first[i + 1]; e++)
            errors[r->run[e]] -= r->counts[i] * r->chance[e] * effects[i];
    }
    for (size_t i = 0; i < runs * r->runs.length; i++) {
        size_t run = i / r->runs.length;
        if (r->joined[run])
            errors[run] += r->runs.worth[run] * effects[r->point_of_row[i]];
    }
}
