/* Every noise in the registry, on every kind of field that it accepts. */
#include "../support/check.h"
#include "../support/enumerate.h"
#include "../support/fixtures.h"

#include "model/build/build.h"
#include "model/build/registries.h"
#include "model/labels.h"
#include "model/target.h"
#include "model/theta.h"

#include <math.h>

enum { CELLS = 400, DRAWS = 20000 };

/* The reports are sorted into cells: labels, or steps of a measurement. */
typedef struct {
    double first, width;
    size_t count;
} cells;

static cells cells_for(const mrf_model *model, const double *reports) {
    if (!model->noise->continuous)
        return (cells){-0.5, 1, model->labels};
    double low = INFINITY, high = -INFINITY;
    for (size_t i = 0; i < DRAWS; i++) {
        low = fmin(low, reports[i]);
        high = fmax(high, reports[i]);
    }
    return (cells){2 * low - high, 3 * (high - low) / CELLS, CELLS};
}

static double density(const mrf_model *model, const double *eta, unsigned label, double report) {
    if (!model->noise->continuous)
        return exp(eta[label * model->labels + (unsigned)report]);
    const double *own = eta + 3 * label, z = report - model->centre;
    return exp(own[0] + own[1] * z + own[2] * z * z);
}

static void check_label(const mrf_model *model, const double *theta, unsigned label, mrf_rng *rng) {
    static double reports[DRAWS];
    double eta[MRF_MAX_ETA], counts[CELLS] = {0}, chance[CELLS], total = 0;
    for (size_t i = 0; i < DRAWS; i++)
        model->noise->emit(model, theta, &(uint8_t){(uint8_t)label}, 1, rng, reports + i);
    cells c = cells_for(model, reports);
    for (size_t i = 0; i < DRAWS; i++)
        counts[(size_t)((reports[i] - c.first) / c.width)]++;
    model->noise->natural(model, theta, eta);
    for (size_t i = 0; i < c.count; i++) {
        chance[i] = c.width * density(model, eta, label, c.first + ((double)i + 0.5) * c.width);
        total += chance[i];
    }
    CHECK_NEAR(total, 1, 1e-6);
    CHECK(misfit(counts, chance, c.count) < 4.5);
}

static void check_misreports(const mrf_model *model, const double *theta, mrf_rng *rng) {
    double eta[MRF_MAX_ETA], counts[4][MRF_MAX_LABELS] = {0}, chance[MRF_MAX_LABELS];
    for (size_t i = 0; i < DRAWS; i++) {
        uint8_t labels[] = {1, 0, 0, 1};
        mrf_misreport(model, theta, rng, labels);
        for (size_t site = 0; site < 4; site++)
            counts[site][labels[site]]++;
    }
    model->noise->natural(model, theta + model->structural, eta);
    for (unsigned site = 0; site < 4; site++) {
        for (unsigned report = 0; report < model->labels; report++)
            chance[report] = density(model, eta, site % 3 == 0, report);
        CHECK(misfit(counts[site], chance, model->labels) < 4.5);
    }
}

TEST(each_noise_is_normalised_and_its_reports_follow_it) {
    const char *const formulas[] = {"ising", "potts(3)", "edges"};
    mrf_rng rng = mrf_rng_from(1);
    for (const mrf_noise *const *noise = mrf_noises; *noise; noise++) {
        size_t accepted = (*noise)->survey != 0; /* summed.c has those */
        for (size_t i = 0; i < MRF_COUNT(formulas); i++) {
            mrf_space *space = i < 2 ? fixture_grid(cx, 2, 2) : fixture_network(cx, 4, false);
            mrf_model *model = NULL;
            if (mrf_model_new(cx, space, (mrf_model_spec){formulas[i], .noise = (*noise)->name},
                              NULL, 0, &model) != MRF_OK)
                continue;
            accepted++;
            check_about("%s under %s", (*noise)->name, formulas[i]);
            for (unsigned run = 0; (*noise)->natural && run < 2 * model->labels; run++) {
                double theta[MRF_MAX_PARAMETERS];
                REQUIRE_OK(cx, mrf_draw_admitted(cx, model, &rng, theta));
                check_label(model, theta + model->structural, run / 2, &rng);
                if (model->lattice && !(*noise)->continuous)
                    check_misreports(model, theta, &rng);
            }
        }
        CHECK(accepted > 0);
    }
}
