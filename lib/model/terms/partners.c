/* The terms that count shared partners: of ties (esp), of all dyads (dsp) and of the rest (nsp). */
#include "model/terms/weights.h"

#include "base/text.h"

#include <string.h>

static const mrf_binning *binning_of(const char *name) {
    if (strstr(name, "esp"))
        return &mrf_tie_partner_bins;
    return strstr(name, "dsp") ? &mrf_dyad_partner_bins : &mrf_gap_partner_bins;
}

/* With direction, ergm has five types of partner and puts the type in the name. */
static mrf_status find_stem(mrf_builder *builder, const mrf_argument *type, const char **stem) {
    *stem = builder->term->name;
    if (!builder->model->space->directed)
        return MRF_OK;
    const char *name = "OTP";
    MRF_TRY(mrf_argument_text(builder->cx, builder->call, type, &name));
    if (mrf_word_in("OTP", name) < 0)
        return MRF_REFUSE(builder->cx,
                          "%s counts outgoing two-paths only, not the type '%s'; use type=OTP",
                          *stem, name);
    *stem = mrf_format(builder->cx->arena, "%s.OTP", *stem);
    return MRF_OK;
}

static mrf_status expand_counts(mrf_builder *builder) {
    const char *stem;
    MRF_TRY(find_stem(builder, builder->arguments[1], &stem));
    return mrf_add_each(builder, stem, binning_of(stem), mrf_weigh_one_bin, 0, MRF_MAX_NODES);
}

static mrf_status expand_geometric(mrf_builder *builder) {
    const char *stem;
    MRF_TRY(find_stem(builder, builder->arguments[3], &stem));
    return mrf_add_geometric(builder, stem, binning_of(stem));
}

#define GEOMETRIC {"decay", "fixed", "cutoff", "type", "!alpha"}, 0, expand_geometric

const mrf_term mrf_partner_terms[] = {
    {"esp", MRF_NETWORK, MRF_EITHER_WAY, {"d", "type"}, 1, expand_counts},
    {"dsp", MRF_NETWORK, MRF_EITHER_WAY, {"d", "type"}, 1, expand_counts},
    {"nsp", MRF_NETWORK, MRF_EITHER_WAY, {"d", "type"}, 1, expand_counts},
    {"gwesp", MRF_NETWORK, MRF_EITHER_WAY, GEOMETRIC},
    {"gwdsp", MRF_NETWORK, MRF_EITHER_WAY, GEOMETRIC},
    {"gwnsp", MRF_NETWORK, MRF_EITHER_WAY, GEOMETRIC},
    {0},
};
