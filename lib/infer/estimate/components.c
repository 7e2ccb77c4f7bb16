/* The rows are whitened, and then turned so that their skewness lies along the axes, as in
 * independent component analysis (Hyvarinen 1999). The count of a rare kind of tie is the typical
 * skewed component, and need not be one of the statistics. */
#include "infer/estimate/components.h"

#include "base/numeric.h"

#include <string.h>

enum { TURNS = 6 };

/* A column with less than this share of its variance left over is determined by the others. */
static const double DETERMINED = 1e-9;
/* Rare counts with less correlation than this are taken to have none. */
static const double CHANCE_CORRELATION = 0.15;

static void add_square(double *matrix, const double *vector, size_t n, double weight) {
    for (size_t a = 0; a < n; a++)
        for (size_t b = 0; b <= a; b++)
            matrix[a * n + b] += weight * vector[a] * vector[b];
}

static void find_mean(const double *rows, size_t count, size_t n, double *mean) {
    for (size_t a = 0; a < n; a++) {
        double sum = 0; /* about the first row, so that a constant is its own mean */
        for (size_t i = 0; i < count; i++)
            sum += rows[i * n + a] - rows[a];
        mean[a] = rows[a] + sum / (double)count;
    }
}

/* Takes each run's mean out of its rows. The variance of that mean, which the run's two halves
 * show, is put back into the covariance. */
static void centre_runs(const mrf_row_set *set, double *rows, double *covariance) {
    size_t n = set->width;
    double mean[n], half[n], share = 1 / (double)set->runs;
    for (size_t run = 0; run < set->runs; run++, rows += set->length * n) {
        find_mean(rows, set->length, n, mean);
        for (size_t i = 0; i < set->length; i++) {
            for (size_t a = 0; a < n; a++)
                rows[i * n + a] -= mean[a];
            add_square(covariance, rows + i * n, n, share / (double)set->length);
        }
        find_mean(rows, set->length / 2, n, half);
        add_square(covariance, half, n, share);
    }
}

static void part_rare_counts(const mrf_row_set *set, double *covariance) {
    size_t n = set->width;
    for (size_t a = set->joint; a < set->joint + set->rare; a++)
        for (size_t b = 0; b < a; b++)
            if (fabs(covariance[a * n + b]) <
                CHANCE_CORRELATION * sqrt(covariance[a * n + a] * covariance[b * n + b]))
                covariance[a * n + b] = 0;
}

/* Cholesky's factor, with a column of zeros for each that is determined. */
static void factor_with_gaps(double *m, size_t n) {
    for (size_t a = 0; a < n; a++) {
        double *row = m + a * n;
        for (size_t b = 0; b < a; b++)
            row[b] = m[b * n + b] > 0 ? (row[b] - mrf_dot(row, m + b * n, b)) / m[b * n + b] : 0;
        double left = row[a] - mrf_dot(row, row, a);
        row[a] = left > DETERMINED * row[a] ? sqrt(left) : 0;
    }
}

static void whiten(const double *factor, size_t n, size_t columns, const double *row,
                   double *white) {
    for (size_t a = 0; a < columns; a++) {
        const double *own = factor + a * n;
        white[a] = own[a] > 0 ? (row[a] - mrf_dot(own, white, a)) / own[a] : 0;
    }
}

/* Makes the direction a unit vector at right angles to the earlier ones, which lie before it. */
static bool straighten(double *direction, size_t earlier, size_t n) {
    double before = mrf_dot(direction, direction, n);
    for (const double *other = direction - earlier * n; other < direction; other += n) {
        double along = mrf_dot(direction, other, n);
        for (size_t a = 0; a < n; a++)
            direction[a] -= along * other[a];
    }
    double after = mrf_dot(direction, direction, n);
    for (size_t a = 0; a < n; a++)
        direction[a] /= sqrt(after);
    return after > DETERMINED * before;
}

/* The first turn weighs rows by their whole length, which leads to the most skewed direction that
 * is left. False where there is no skew at all. */
static bool seek_skew(const double *white, size_t count, size_t n, double *direction,
                      size_t earlier) {
    for (int turn = 0; turn < TURNS; turn++) {
        double next[n];
        memset(next, 0, sizeof next);
        for (const double *row = white; row < white + count * n; row += n) {
            double along = mrf_dot(row, turn ? direction : row, n);
            double weight = turn ? along * along : along;
            for (size_t a = 0; a < n; a++)
                next[a] += weight * row[a];
        }
        memcpy(direction, next, sizeof next);
        if (!straighten(direction, earlier, n))
            return false;
    }
    return true;
}

/* Uses the rows up. */
static void find_directions(const mrf_row_set *set, const double *factor, double *white,
                            size_t wanted, double *directions) {
    size_t n = set->width, count = set->runs * set->length;
    size_t rare = 0;
    for (size_t a = set->joint; a < set->joint + set->rare; a++)
        rare += factor[a * n + a] > 0;
    for (size_t j = 0; j < wanted; j++) {
        double *direction = directions + j * n;
        bool found = j >= rare && seek_skew(white, count, n, direction, j);
        for (size_t a = set->joint; a < n && !found; a++) {
            memset(direction, 0, n * sizeof *direction);
            direction[a] = factor[a * n + a] > 0;
            found = straighten(direction, j, n);
        }
        for (double *row = white; row < white + count * n; row += n) {
            double along = mrf_dot(row, direction, n);
            for (size_t a = 0; a < n; a++)
                row[a] -= along * direction[a];
        }
    }
}

static void find_loadings(const mrf_row_set *set, const double *factor, const double *directions,
                          mrf_components *found) {
    size_t n = set->width;
    double unit[n], white[n], *loading = found->loadings;
    for (size_t j = 0; j < set->joint; j++, loading += n) {
        memset(unit, 0, sizeof unit);
        unit[j] = loading[j] = 1;
        whiten(factor, n, set->joint, unit, white);
        for (size_t a = set->joint; a < n; a++)
            loading[a] = mrf_dot(factor + a * n, white, set->joint);
    }
    for (size_t j = 0; j < found->count; j++, loading += n)
        for (size_t a = set->joint; a < n; a++)
            loading[a] = mrf_dot(factor + a * n, directions + j * n, a + 1);
}

bool mrf_find_components(mrf_arena *arena, const mrf_row_set *set, mrf_components *found) {
    size_t n = set->width, count = set->runs * set->length;
    double *rows = mrf_duplicate(arena, set->rows, count * n, sizeof(double));
    double *factor = MRF_NEW(arena, double, n *n), *directions = MRF_NEW(arena, double, n *n);
    *found = (mrf_components){.loadings = MRF_NEW(arena, double, n *n),
                              .values = MRF_NEW(arena, double, (n - set->joint) * count)};
    if (mrf_arena_failed(arena))
        return false;
    centre_runs(set, rows, factor);
    part_rare_counts(set, factor);
    factor_with_gaps(factor, n);
    for (size_t a = set->joint; a < n; a++)
        found->count += factor[a * n + a] > 0;
    for (double *row = rows; found->count && row < rows + count * n; row += n) {
        whiten(factor, n, n, row, row);
        memset(row, 0, set->joint * sizeof *row);
    }
    find_directions(set, factor, rows, found->count, directions);
    find_loadings(set, factor, directions, found);
    for (size_t i = 0; found->count && i < count; i++) {
        whiten(factor, n, n, set->rows + i * n, rows);
        for (size_t j = 0; j < found->count; j++)
            found->values[j * count + i] = mrf_dot(rows, directions + j * n, n);
    }
    mrf_release(rows);
    return true;
}
