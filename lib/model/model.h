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
#include "model/curve.h"
#include "model/noise.h"
#include "model/shadow.h"

enum { MRF_MAX_PARTS = 128, MRF_MAX_PARAMETERS = 256, MRF_MAX_STATISTICS = 248 };
/* Their bins follow those of two labels, in the room of the rest. */
enum { MRF_MAX_SITE_COVARIATES = MRF_MAX_LABELS - 2 };

/* A wall is a statistic that is zero in the networks that a constraint allows, and grows with the
 * distance from them. It has this eta, which leaves the others no weight at all. */
#define MRF_WALL (-1e8)

typedef struct {
    const char *name;
    const mrf_part *part;
    double *weights;  /* by bin of that part */
    size_t parameter; /* its position in theta, or MRF_NO_PARAMETER */
    double factor;    /* its eta is that parameter times this */
    /* Or it is the numbered one of a curve's, and the next parameter is the shape. */
    const mrf_curve_basis *curve;
    size_t in_curve;
    bool is_pinned;      /* or its eta is the factor alone: 0, or MRF_WALL */
    const double *guide; /* of one that is summed tie by tie: about what each class adds; or NULL */
    bool is_count;       /* so it is rounded */
} mrf_statistic;

#define MRF_NO_PARAMETER SIZE_MAX

/* What a user asks for. Only the formula is needed. */
typedef struct {
    const char *formula, *noise, *constraints, *offsets;
    /* The model only counts the statistics, as ergm shows them. It has no curves and no walls. */
    bool counting;
    bool exact_classes; /* no covariate is rounded for them, whatever it costs */
    const char *covariance;
    size_t trials; /* of every dyad, where data are simulated with none to follow */
} mrf_model_spec;

struct mrf_model {
    mrf_model_spec spec;
    const mrf_space *space;
    unsigned labels;
    bool spins; /* the two labels are written -1 and 1; otherwise labels are written from 1 */

    mrf_part parts[MRF_MAX_PARTS];
    size_t part_count, bins;
    mrf_statistic statistics[MRF_MAX_PARAMETERS];
    size_t statistic_count;
    /* Positions among those: of the number of ties, or their count if it is not there; and of the
     * order parameter, which tells phases apart. That is the number of ties where it can be. */
    size_t edges, order;
    const mrf_lattice *lattice;                                            /* a grid's */
    size_t site_covariates[MRF_MAX_SITE_COVARIATES], site_covariate_count; /* their statistics */

    /* A network's. Its first part is always the dyad binning. */
    mrf_support support;
    mrf_dyad_classes dyads;
    mrf_shadow_plan shadow;
    mrf_ties held;      /* sorted: the ties in closed classes */
    bool is_restricted; /* some pairs are no dyads, or are closed */
    bool has_walls;
    bool fixes_ties; /* they allow one number of ties only, which is */
    size_t fixed_ties;
    mrf_ties example; /* the network whose ties or degrees they keep, if they do */

    const mrf_noise *noise;
    double centre, spread, lowest, highest; /* of the data, for a continuous noise or a survey */
    const struct mrf_channel *channels;     /* the same, of each channel */

    mrf_parameter *parameters; /* those of theta, and then any nuisance parameters */
    size_t structural, dimension, nuisance;
};

static inline size_t mrf_parameter_count(const mrf_model *model) {
    return model->dimension + model->nuisance;
}

/* Records the specification. */
void mrf_model_describe(mrf_arena *arena, const mrf_model *model, mrf_notes *notes);

/* The plain part of that binning, or NULL. */
const mrf_part *mrf_model_part(const mrf_model *model, const mrf_binning *binning);

/* A fixed one, for a statistic that has none. */
const mrf_parameter *mrf_parameter_of(const mrf_model *model, size_t statistic);

static inline bool mrf_is_wall(const mrf_statistic *statistic) {
    return statistic->is_pinned && statistic->factor != 0;
}

/* Whether the pair is a dyad of a class that is not closed. It may still be barred. */
static inline bool mrf_is_open(const mrf_model *model, uint32_t from, uint32_t to) {
    return mrf_is_dyad(&model->support, from, to) &&
           !mrf_is_closed(&model->dyads, mrf_dyad_class(&model->dyads, from, to));
}

/* An empty graph, on which the model's binnings can work; or NULL. */
static inline mrf_graph *mrf_model_graph(mrf_arena *arena, const mrf_model *model) {
    return mrf_shadowed_graph(arena, &model->shadow);
}

/* The natural parameter of each statistic. */
void mrf_model_eta(const mrf_model *model, const double *theta, double *eta);
/* Multiplies it, but for the walls'. */
void mrf_scale_eta(const mrf_model *model, double share, double *eta);

/* The gradient of eta . statistics, by structural parameter. */
void mrf_model_gradient(const mrf_model *model, const double *theta, const double *statistics,
                        double *gradient);

/* A field's statistics as draws show them: one for each parameter that multiplies any, which for a
 * curve is its weighted sum. `statistics` may be NULL, for the names alone. Returns their number.
 */
size_t mrf_shown_statistics(const mrf_model *model, const double *theta, const double *statistics,
                            const char **names, double *values);

/* The potentials for which potentials . bin counts is eta . S. */
void mrf_model_potentials(const mrf_model *model, const double *eta, double *potentials);
bool mrf_has_guides(const mrf_model *model);
/* Adds to the classes' potentials about what the statistics with guides do. */
void mrf_add_guides(const mrf_model *model, const double *eta, double *potentials);
void mrf_model_statistics(const mrf_model *model, const double *bin_counts, double *statistics);

void mrf_bin_graph(const mrf_model *model, const mrf_graph *graph, double *bin_counts);
void mrf_bin_grid(const mrf_model *model, const uint8_t *labels, double *bin_counts);
/* A grid's bin counts holds its two link bins and then a bin for each label, whatever the terms
 * are; and then a bin for each covariate of its sites. */
enum { MRF_BIN_DIFFER, MRF_BIN_AGREE, MRF_BIN_LABELS };

/* The log odds of a tie, given all the other dyads. */
static inline double mrf_tie_log_odds(const mrf_model *model, const mrf_graph *graph, uint32_t from,
                                      uint32_t to, bool tied, const double *potentials) {
    double sum = potentials[mrf_dyad_class(&model->dyads, from, to)];
    for (const mrf_part *part = model->parts + 1; part < model->parts + model->part_count; part++)
        sum += mrf_part_change(part, graph, from, to, tied, potentials + part->offset);
    return sum;
}

/* What the tie adds to each statistic. */
void mrf_tie_change(const mrf_model *model, const mrf_graph *graph, uint32_t from, uint32_t to,
                    double *change);

/* Whether the terms are dyadic but for plain ones in mutual or one-way pairs, and no tie is held.
 */
bool mrf_has_independent_pairs(const mrf_model *model);

/* Swapping the two labels of a grid keeps its coupling's statistic, and negates any other; so
 * negating their etas keeps Z. Of the two etas this leaves the one that favours a field with these
 * statistics over its opposite, and returns whether that is the negated one. */
bool mrf_face_eta(const mrf_model *model, const double *statistics, double *eta);

/* Scratch space for measuring one field after another. */
typedef struct {
    const mrf_model *model;
    mrf_graph *graph;
    double *bin_counts;
} mrf_meter;

mrf_meter mrf_meter_new(mrf_arena *arena, const mrf_model *model);
void mrf_meter_read(mrf_meter *meter, const mrf_field *field, double *statistics);
