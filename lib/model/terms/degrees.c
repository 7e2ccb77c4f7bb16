/* The terms that depend on the nodes' degrees alone. */
#include "model/terms/weights.h"

#include "base/text.h"

#include <gsl/gsl_sf_gamma.h>
#include <math.h>
#include <string.h>

/* The terms for in-degrees are named as those for out-degrees are, with i in place of o. */
static const mrf_binning *binning_of(const mrf_builder *builder) {
    const char *name = builder->call->name;
    return name[name[0] == 'g' ? 2 : 0] == 'i' ? &mrf_in_degree_bins : &mrf_degree_bins;
}

/* A node of degree d is the centre of C(d, k) k-stars. */
static double stars(double degree, double k) {
    return degree < k ? 0 : gsl_sf_choose((unsigned)degree, (unsigned)k);
}

/* The sum over k from 2 of C(d, k) (-1 / lambda)^(k - 2) (Snijders et al. 2006). */
static double alternating_stars(double degree, double lambda) {
    if (degree < 2)
        return 0;
    double fall = lambda > 1 ? expm1(degree * log1p(-1 / lambda)) : pow(1 - 1 / lambda, degree) - 1;
    return lambda * (lambda * fall + degree);
}

static mrf_status expand_stars(mrf_builder *builder) {
    return mrf_add_each(builder, builder->call->name, binning_of(builder), stars, 1, MRF_MAX_NODES);
}

static mrf_status expand_degree(mrf_builder *builder) {
    return mrf_add_each(builder, builder->call->name, binning_of(builder), mrf_weigh_one_bin, 0,
                        MRF_MAX_NODES);
}

static mrf_status expand_geometric(mrf_builder *builder) {
    const mrf_binning *binning = binning_of(builder);
    const mrf_argument *attr = builder->arguments[2]; /* where a number can only be the cutoff */
    if (attr && (attr->name || attr->kind != MRF_NUMERAL) &&
        !(attr->word && strcmp(attr->word, "NULL") == 0))
        return MRF_REFUSE(builder->cx, "%s does not support ergm's argument 'attr'; remove it",
                          builder->call->name);
    const char *directed = binning == &mrf_in_degree_bins ? "gwideg" : "gwodeg";
    return mrf_add_geometric(builder, builder->model->space->directed ? directed : "gwdeg",
                             binning);
}

static mrf_status expand_altkstar(mrf_builder *builder) {
    double lambda = 0;
    MRF_TRY(mrf_fixed_decay(builder, &lambda));
    if (lambda == 0)
        return MRF_REFUSE(builder->cx, "altkstar needs a positive lambda, as in altkstar(2)");
    const char *name = mrf_format(builder->cx->arena, "altkstar.%.15g", lambda);
    return mrf_add_statistic(builder, name, &mrf_degree_bins, alternating_stars, lambda);
}

static mrf_status expand_isolates(mrf_builder *builder) {
    bool directed = builder->model->space->directed;
    return mrf_add_statistic(builder, "isolates", directed ? &mrf_isolate_bins : &mrf_degree_bins,
                             mrf_weigh_one_bin, 0);
}

/* Each range has its first degree, and stops short of its last. */
static mrf_status expand_range(mrf_builder *builder) {
    mrf_context *cx = builder->cx;
    mrf_vector from, to = {.count = 1, .numbers = &(double){INFINITY}};
    MRF_TRY(mrf_argument_wholes(cx, builder->call, builder->arguments[0], 0, MRF_MAX_NODES, &from));
    if (builder->arguments[1])
        MRF_TRY(mrf_argument_wholes(cx, builder->call, builder->arguments[1], 1, INFINITY, &to));
    size_t count = from.count > 1 ? from.count : to.count;
    if (!from.count || (to.count != 1 && to.count != count))
        return MRF_REFUSE(cx, "%s needs as many ends as starts, or one of either",
                          builder->call->name);
    for (size_t i = 0; i < count; i++) {
        double first = from.numbers[i % from.count], last = to.numbers[i % to.count];
        const mrf_binning *binning = binning_of(builder);
        const char *name =
            mrf_format(cx->arena, "%.*s%.0f", (int)(strlen(builder->term->name) - strlen("range")),
                       builder->term->name, first);
        if (first >= last)
            return MRF_REFUSE(cx, "%s needs each range to end above its start",
                              builder->call->name);
        name = last > builder->model->space->nodes ? mrf_format(cx->arena, "%s+", name)
                                                   : mrf_format(cx->arena, "%sto%.0f", name, last);
        MRF_TRY(mrf_add_statistic(builder, name, binning, mrf_weigh_from, first));
        double *weights = builder->model->statistics[builder->model->statistic_count - 1].weights;
        for (size_t bin = 0; bin < binning->bins(builder->model); bin++)
            weights[bin] *= (double)bin < last;
    }
    return MRF_OK;
}

static mrf_status expand_popularity(mrf_builder *builder) {
    return mrf_add_statistic(builder, builder->term->name, binning_of(builder), pow, 1.5);
}

static mrf_status expand_concurrent(mrf_builder *builder) {
    return mrf_add_statistic(builder, "concurrent", &mrf_degree_bins, mrf_weigh_from, 2);
}

/* With direction, a path that comes back to its start must be left out, so degrees do not do. */
static mrf_status expand_twopath(mrf_builder *builder) {
    const char *name = builder->call->name;
    if (builder->model->space->directed)
        return mrf_add_statistic(builder, name, &mrf_dyad_partner_bins, mrf_weigh_in_proportion, 1);
    return mrf_add_count(builder, name, &mrf_degree_bins, stars, 2);
}

#define RANGE {"from", "to", "!by", "!homophily", "!levels"}, 1, expand_range

const mrf_term mrf_degree_terms[] = {
    {"kstar", MRF_NETWORK, MRF_UNDIRECTED_ONLY, {"k", "!attr", "!levels"}, 1, expand_stars},
    {"istar", MRF_NETWORK, MRF_DIRECTED_ONLY, {"k", "!attr", "!levels"}, 1, expand_stars},
    {"ostar", MRF_NETWORK, MRF_DIRECTED_ONLY, {"k", "!attr", "!levels"}, 1, expand_stars},
    {"altkstar", MRF_NETWORK, MRF_UNDIRECTED_ONLY, {"lambda", "fixed"}, 0, expand_altkstar},
    {"degree",
     MRF_NETWORK,
     MRF_UNDIRECTED_ONLY,
     {"d", "!by", "!homophily", "!levels"},
     1,
     expand_degree},
    {"idegree",
     MRF_NETWORK,
     MRF_DIRECTED_ONLY,
     {"d", "!by", "!homophily", "!levels"},
     1,
     expand_degree},
    {"odegree",
     MRF_NETWORK,
     MRF_DIRECTED_ONLY,
     {"d", "!by", "!homophily", "!levels"},
     1,
     expand_degree},
    {"gwdegree",
     MRF_NETWORK,
     MRF_UNDIRECTED_ONLY,
     {"decay", "fixed", "attr", "cutoff", "!levels"},
     0,
     expand_geometric},
    {"gwidegree",
     MRF_NETWORK,
     MRF_DIRECTED_ONLY,
     {"decay", "fixed", "attr", "cutoff", "!levels"},
     0,
     expand_geometric},
    {"gwodegree",
     MRF_NETWORK,
     MRF_DIRECTED_ONLY,
     {"decay", "fixed", "attr", "cutoff", "!levels"},
     0,
     expand_geometric},
    {"degrange", MRF_NETWORK, MRF_UNDIRECTED_ONLY, RANGE},
    {"idegrange", MRF_NETWORK, MRF_DIRECTED_ONLY, RANGE},
    {"odegrange", MRF_NETWORK, MRF_DIRECTED_ONLY, RANGE},
    {"degree1.5", MRF_NETWORK, MRF_UNDIRECTED_ONLY, {0}, 0, expand_popularity},
    {"idegree1.5", MRF_NETWORK, MRF_DIRECTED_ONLY, {0}, 0, expand_popularity},
    {"odegree1.5", MRF_NETWORK, MRF_DIRECTED_ONLY, {0}, 0, expand_popularity},
    {"isolates", MRF_NETWORK, MRF_EITHER_WAY, {0}, 0, expand_isolates},
    {"concurrent", MRF_NETWORK, MRF_UNDIRECTED_ONLY, {"!by", "!levels"}, 0, expand_concurrent},
    {"twopath", MRF_NETWORK, MRF_EITHER_WAY, {0}, 0, expand_twopath},
    {"m2star", MRF_NETWORK, MRF_DIRECTED_ONLY, {0}, 0, expand_twopath},
    {0},
};
