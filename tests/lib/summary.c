/* Marginals, densities, mean fields, structure, ranks and layout, against known answers. */
#include "../support/check.h"
#include "../support/fixtures.h"

#include "base/rng.h"
#include "summary/average.h"
#include "summary/density.h"
#include "summary/layout.h"
#include "summary/ranks.h"
#include "summary/structure.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>

enum { NODES = 61 };

/* Nodes about a fifth of a deviation apart, wider in the tails, weighted by a standard normal. */
static mrf_marginal *normal_quadrature(mrf_context *cx) {
    double x[NODES], w[NODES];
    for (size_t i = 0; i < NODES; i++) {
        double u = ((double)i - 30.3) / 18;
        x[i] = 2.5 * sinh(u);
        w[i] = gsl_ran_ugaussian_pdf(x[i]) * cosh(u);
    }
    mrf_marginal *m = mrf_marginal_new(cx->arena, x, w, NODES);
    REQUIRE(m);
    mrf_marginal_spread(cx->arena, m, -INFINITY, INFINITY);
    return m;
}

TEST(a_coarse_quadrature_gives_close_quantiles) {
    const mrf_marginal *m = normal_quadrature(cx);
    for (int percent = 5; percent < 100; percent += 5) {
        double level = percent / 100.0, quantile = mrf_marginal_quantile(m, level);
        CHECK_NEAR(quantile, gsl_cdf_ugaussian_Pinv(level), 0.004);
        CHECK_NEAR(mrf_marginal_cdf(m, quantile), level, 1e-12);
    }
    CHECK(mrf_marginal_cdf(m, -100) == 0 && mrf_marginal_cdf(m, 100) == 1);
}

TEST(a_quantile_of_weighted_draws_is_one_of_them) {
    const double x[] = {10, 0, 5, 0, -7}, w[] = {1, 49, 1, 49, 0};
    const mrf_marginal *m = mrf_marginal_new(cx->arena, x, w, 5);
    REQUIRE(m);
    CHECK(mrf_marginal_quantile(m, 0.01) == 0 && mrf_marginal_quantile(m, 0.95) == 0);
    CHECK(mrf_marginal_quantile(m, 0.985) == 5);
    CHECK_NEAR(mrf_marginal_cdf(m, 5), 0.99, 1e-15);
}

TEST(a_density_keeps_its_height_at_a_bound) {
    enum { DRAWS = 40000 };
    static double x[DRAWS];
    mrf_rng rng = mrf_rng_from(1);
    mrf_curve curve;
    for (size_t i = 0; i < DRAWS; i++)
        x[i] = fabs(mrf_normal(&rng));
    mrf_density_curve(mrf_marginal_new(cx->arena, x, NULL, DRAWS), DRAWS,
                      (mrf_curve_range){-1, 5, 0, INFINITY}, &curve);
    CHECK(curve.x[0] > 0 && curve.x[0] < 0.02);
    for (size_t k = 0; k < MRF_CURVE_POINTS; k += 20)
        CHECK_NEAR(curve.y[k], 2 * gsl_ran_ugaussian_pdf(curve.x[k]), 0.04);
}

TEST(a_short_count_is_drawn_as_bars) {
    const double x[] = {2, 4, 4, 4, 8};
    mrf_curve curve;
    mrf_density_curve(mrf_marginal_new(cx->arena, x, NULL, MRF_COUNT(x)), 5,
                      (mrf_curve_range){0, 10, -INFINITY, INFINITY}, &curve);
    const double heights[] = {0, 0.1, 0.1, 0.3, 0.3, 0, 0, 0.1, 0.1, 0};
    for (size_t k = 0; k < MRF_CURVE_POINTS; k++)
        CHECK_NEAR(curve.y[k], heights[(size_t)curve.x[k]], 1e-12);
}

static void add_length(void *total, const double from[2], const double to[2]) {
    CHECK_NEAR(hypot(from[0], from[1]), sqrt(-2 * log(0.1)), 0.02);
    *(double *)total += hypot(to[0] - from[0], to[1] - from[1]);
}

TEST(the_contour_of_a_normal_is_its_circle) {
    static double x[NODES * NODES], y[NODES * NODES], w[NODES * NODES];
    const mrf_marginal *m = normal_quadrature(cx);
    for (size_t r = 0; r < MRF_COUNT(w); r++) {
        x[r] = m->values[r / NODES];
        y[r] = m->values[r % NODES];
        w[r] = m->masses[r / NODES] * m->masses[r % NODES];
    }
    mrf_surface surface = mrf_surface_new(cx->arena, m, m, x, y, w, MRF_COUNT(w));
    double length = 0;
    mrf_surface_contour(cx->arena, &surface, 0.9, add_length, &length);
    CHECK_NEAR(length, 2 * M_PI * sqrt(-2 * log(0.1)), 0.15);
}

TEST(a_mean_grid_survives_huge_weights_and_gaps) {
    const mrf_space *space = fixture_grid(cx, 1, 4);
    const char *const fields[] = {"2222", "012?", "02??"};
    const double logs[] = {-5000, 900, 900 + log(3)};
    mrf_average mean = mrf_average_new(cx->arena, space);
    for (size_t i = 0; i < MRF_COUNT(fields); i++) {
        mrf_data data = fixture_data(cx, space, fields[i]);
        mrf_average_add(&mean, &data, logs[i]);
    }
    double p[4], mode[4];
    mrf_label_probabilities(&mean, 2, p);
    mrf_most_probable_labels(&mean, mode);
    CHECK(p[0] == 0 && p[2] == 1 && isnan(p[3]) && mode[0] == 0 && mode[1] == 2 && isnan(mode[3]));
    CHECK_NEAR(p[1], 0.75, 1e-12);
    CHECK_NEAR(mrf_average_ess(&mean), 1.6, 1e-12);
}

TEST(a_tie_is_averaged_where_it_was_seen) {
    const mrf_space *space = fixture_network(cx, 3, false);
    const char *const fields[] = {"0?1", "010", "000", "?00"};
    mrf_average mean = mrf_average_new(cx->arena, space);
    for (size_t i = 0; i < MRF_COUNT(fields); i++) {
        mrf_data data = fixture_data(cx, space, fields[i]);
        mrf_average_add(&mean, &data, 0);
    }
    mrf_ties ties;
    const double *p = mrf_tie_probabilities(&mean, &ties);
    REQUIRE(ties.count == 2);
    CHECK(ties.dyads[0] == mrf_dyad_of(false, 0, 2) && p[0] == 1.0 / 3 && p[1] == 0.25);
}

static bool counts_are(const mrf_graph *graph, void (*count)(const mrf_graph *, double *),
                       const double expected[4]) {
    double counts[4] = {0};
    count(graph, counts);
    return counts[0] == expected[0] && counts[1] == expected[1] && counts[2] == expected[2] &&
           counts[3] == expected[3];
}

TEST(structure_follows_direction) {
    /* 0 -> 1, 0 -> 2, 1 -> 2, 2 -> 3 */
    const mrf_space *space = fixture_network(cx, 4, true);
    mrf_data data = fixture_data(cx, space, "110010001000");
    mrf_graph *graph = mrf_graph_new(cx->arena, space, true);
    REQUIRE(graph);
    mrf_graph_load(graph, &data.ties);
    CHECK(counts_are(graph, mrf_count_out_degrees, (double[]){1, 2, 1, 0}));
    CHECK(counts_are(graph, mrf_count_shared_partners, (double[]){3, 1, 0, 0}));
    CHECK(counts_are(graph, mrf_count_distances, (double[]){6, 4, 2, 0}));
    mrf_graph_toggle(graph, 0, 3);
    CHECK(counts_are(graph, mrf_count_in_degrees, (double[]){1, 1, 2, 0}));
}

TEST(uniform_ranks_fill_bins_of_unequal_width_as_expected) {
    double ranks[505];
    size_t bins = 20;
    for (size_t i = 0; i < MRF_COUNT(ranks); i++)
        ranks[i] = (double)(i % 101);
    const mrf_rank_bin *histogram = mrf_rank_histogram(cx->arena, ranks, 505, 100, &bins);
    REQUIRE(histogram && bins == 20);
    for (const mrf_rank_bin *b = histogram; b < histogram + bins; b++) {
        CHECK_NEAR(b->count, b->expected, 1e-9);
        CHECK(gsl_cdf_binomial_P((unsigned)b->most, b->expected / 505, 505) >= 0.995);
        CHECK(gsl_cdf_binomial_P((unsigned)b->most - 1, b->expected / 505, 505) < 0.995);
    }
}

/* The larger has too many pairs for a spring each. Two isolates stand beside the lattice. */
TEST(a_lattice_is_laid_out_flat) {
    for (uint32_t side = 6; side <= 40; side += 34) {
        check_about("side %u", side);
        uint32_t count = side * side;
        mrf_ties ties = {.arena = cx->arena};
        for (uint32_t i = 0; i < count; i++) {
            if ((i + 1) % side)
                mrf_ties_add(&ties, mrf_dyad_of(false, i, i + 1));
            if (i + side < count)
                mrf_ties_add(&ties, mrf_dyad_of(false, i, i + side));
        }
        const mrf_point *p = mrf_place_nodes(cx->arena, count + 2, &ties, 1);
        REQUIRE(p);
        double nearest = INFINITY, longest = 0;
        for (uint32_t i = 0; i < count + 2; i++)
            for (uint32_t j = 0; j < i; j++)
                nearest = fmin(nearest, hypot(p[i].x - p[j].x, p[i].y - p[j].y));
        for (size_t k = 0; k < ties.count; k++) {
            mrf_point a = p[mrf_from(ties.dyads[k])], b = p[mrf_to(ties.dyads[k])];
            longest = fmax(longest, hypot(a.x - b.x, a.y - b.y));
        }
        CHECK(nearest > 0.4 && longest < 2);
    }
}
