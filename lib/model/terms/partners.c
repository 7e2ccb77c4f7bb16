/* The terms that count shared partners: of ties (esp), of all dyads (dsp) and of the rest (nsp). */
#include "model/terms/geometric.h"
#include "model/terms/subsets.h"
#include "model/terms/weights.h"

#include <math.h>
#include <string.h>

/* With direction, ergm has five types of partner, and puts the type in the name. */
static mrf_status find_partners(mrf_builder *builder, const mrf_argument *argument, mrf_part *part,
                                const char **stem) {
    static const char *const types[] = {[MRF_OTP] = "OTP",
                                        [MRF_ITP] = "ITP",
                                        [MRF_RTP] = "RTP",
                                        [MRF_OSP] = "OSP",
                                        [MRF_ISP] = "ISP"};
    static const mrf_binning *const binnings[][2] = {{&mrf_tie_partner_bins, &mrf_typed_tie_bins},
                                                     {&mrf_dyad_partner_bins, &mrf_typed_dyad_bins},
                                                     {&mrf_gap_partner_bins, &mrf_typed_gap_bins}};
    const char *name = builder->term->name, *text = types[MRF_OTP];
    if (builder->model->space->directed)
        MRF_TRY(mrf_argument_text(builder->cx, builder->call, argument, &text));
    int type = mrf_word_in("OTP|ITP|RTP|OSP|ISP", text);
    if (type < 0)
        return MRF_REFUSE(builder->cx, "%s has no type '%.40s'; use OTP, ITP, RTP, OSP or ISP",
                          name, text);
    *stem = builder->model->space->directed
                ? mrf_format(builder->cx->arena, "%s.%s", name, types[type])
                : name;
    *part =
        (mrf_part){binnings[mrf_word_in("esp|dsp|nsp", name + strlen(name) - 3)][type != MRF_OTP],
                   .group = mrf_mode_group(builder), .variant = type};
    return MRF_OK;
}

static mrf_status expand_counts(mrf_builder *builder) {
    const char *stem;
    mrf_part part;
    MRF_TRY(find_partners(builder, builder->arguments[1], &part, &stem));
    return mrf_add_each(builder, stem, "", part, mrf_weigh_one_bin, 0);
}

static mrf_status expand_geometric(mrf_builder *builder) {
    mrf_span own = mrf_nodes_of(builder);
    mrf_curved_term term = {.last_bin = builder->model->space->nodes -
                                        (builder->mode ? own.end - own.first : 2),
                            .cutoff = builder->arguments[2]};
    double decay;
    MRF_TRY(find_partners(builder, builder->arguments[3], &term.part, &term.name));
    MRF_TRY(mrf_read_decay(builder, &decay));
    term.stem = term.name + strlen("gw");
    if (isnan(decay))
        return mrf_add_geometric_curve(builder, term);
    return mrf_add_statistic(builder,
                             mrf_format(builder->cx->arena, "%s.fixed.%.15g", term.name, decay),
                             term.part, mrf_weigh_geometrically, decay);
}

#define GEOMETRIC {"decay", "fixed", "cutoff", "type", "!alpha"}, 0, expand_geometric

const mrf_term mrf_partner_terms[] = {
    {"esp", MRF_NETWORK, MRF_EITHER_WAY, {"d", "type"}, 1, expand_counts},
    {"dsp", MRF_NETWORK, MRF_EITHER_WAY, {"d", "type"}, 1, expand_counts},
    {"nsp", MRF_NETWORK, MRF_EITHER_WAY, {"d", "type"}, 1, expand_counts},
    {"b1dsp", MRF_NETWORK, MRF_TWO_MODES_ONLY, {"d"}, 1, expand_counts},
    {"b2dsp", MRF_NETWORK, MRF_TWO_MODES_ONLY, {"d"}, 1, expand_counts},
    {"gwesp", MRF_NETWORK, MRF_EITHER_WAY, GEOMETRIC},
    {"gwdsp", MRF_NETWORK, MRF_EITHER_WAY, GEOMETRIC},
    {"gwnsp", MRF_NETWORK, MRF_EITHER_WAY, GEOMETRIC},
    {"gwb1dsp", MRF_NETWORK, MRF_TWO_MODES_ONLY, {"decay", "fixed", "cutoff"}, 0, expand_geometric},
    {"gwb2dsp", MRF_NETWORK, MRF_TWO_MODES_ONLY, {"decay", "fixed", "cutoff"}, 0, expand_geometric},
    {0},
};
