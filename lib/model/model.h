/* A model on a space: its statistics, its noise, and the priors of their parameters.
 *
 * theta holds the structural parameters, which are the terms', and then the noise's. A field has
 * the weight exp(eta . S), and mrf_model_eta is the one way from theta to eta. A list of bin counts
 * holds the bins of all the model's binnings, one after another, and so does a table of potentials.
 */
#pragma once

#include "base/notes.h"
#include "field/field.h"
#include "field/lattice.h"
#include "model/binning.h"
#include "model/dyads.h"
#include "model/noise.h"

enum { MRF_MAX_BINNINGS = 12, MRF_MAX_PARAMETERS = 256 };

/* A binning in use, and where its bins lie in a list of bin counts. */
typedef struct {
    const mrf_binning *binning;
    size_t offset, bins;
} mrf_part;

/* In a curved family (Hunter and Handcock 2006) several statistics share a parameter, and each has
 * a factor of its own that depends on the next parameter. Returns the factor, and its derivative.
 */
typedef double mrf_curve_factor(double argument, double shape, double *slope);

typedef struct {
    const char *name;
    const mrf_part *part;
    double *weights;         /* by bin of that part */
    size_t parameter;        /* its position in theta */
    bool is_count;           /* so it is rounded */
    mrf_curve_factor *curve; /* NULL where its eta is that parameter */
    double argument;         /* the curve's */
} mrf_statistic;

struct mrf_model {
    const char *formula;
    const mrf_space *space;
    unsigned labels;
    bool spins; /* the two labels are written -1 and 1; otherwise labels are written from 1 */

    mrf_part parts[MRF_MAX_BINNINGS];
    size_t part_count, bins;
    mrf_statistic statistics[MRF_MAX_PARAMETERS];
    size_t statistic_count;
    const mrf_lattice *lattice; /* a grid's */
    mrf_dyad_classes dyads;     /* a network's, whose first part is always the dyad binning */

    const mrf_noise *noise;
    double centre, spread, lowest, highest; /* of the data, for a continuous noise */

    mrf_parameter parameters[MRF_MAX_PARAMETERS];
    size_t structural, dimension;
};

/* Records the formula and the noise. */
void mrf_model_describe(mrf_arena *arena, const mrf_model *model, mrf_notes *notes);

/* NULL where the model does not use that binning. */
const mrf_part *mrf_model_part(const mrf_model *model, const mrf_binning *binning);
bool mrf_model_needs_shared(const mrf_model *model);

static inline const mrf_parameter *mrf_parameter_of(const mrf_model *model, size_t statistic) {
    return &model->parameters[model->statistics[statistic].parameter];
}

/* The natural parameter of each statistic. */
void mrf_model_eta(const mrf_model *model, const double *theta, double *eta);
/* The gradient of eta . statistics, by structural parameter. */
void mrf_model_gradient(const mrf_model *model, const double *theta, const double *statistics,
                        double *gradient);

/* The potentials for which potentials . bin counts is eta . S. */
void mrf_model_potentials(const mrf_model *model, const double *eta, double *potentials);
void mrf_model_statistics(const mrf_model *model, const double *bin_counts, double *statistics);

void mrf_bin_graph(const mrf_model *model, const mrf_graph *graph, double *bin_counts);
void mrf_bin_grid(const mrf_model *model, const uint8_t *labels, double *bin_counts);
/* A grid's bin counts holds its two link bins and then a bin for each label, whatever the terms
 * are. */
enum { MRF_BIN_DIFFER, MRF_BIN_AGREE, MRF_BIN_LABELS };

/* The log odds of a tie, given all the other dyads. */
static inline double mrf_tie_log_odds(const mrf_model *model, const mrf_graph *graph, uint32_t from,
                                      uint32_t to, bool tied, const double *potentials) {
    double sum = potentials[mrf_dyad_class(&model->dyads, from, to)];
    for (const mrf_part *part = model->parts + 1; part < model->parts + model->part_count; part++)
        sum += part->binning->change(model, graph, from, to, tied, potentials + part->offset);
    return sum;
}

/* What the tie adds to each statistic. */
void mrf_tie_change(const mrf_model *model, const mrf_graph *graph, uint32_t from, uint32_t to,
                    double *change);

/* Scratch space for measuring one field after another. */
typedef struct {
    const mrf_model *model;
    mrf_graph *graph;
    double *bin_counts;
} mrf_meter;

mrf_meter mrf_meter_new(mrf_arena *arena, const mrf_model *model);
void mrf_meter_read(mrf_meter *meter, const mrf_field *field, double *statistics);
