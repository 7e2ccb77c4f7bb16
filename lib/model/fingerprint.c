#include "model/fingerprint.h"

#include "model/walls.h"

#include <string.h>

static uint64_t add_words(uint64_t hash, const uint32_t *words, size_t count) {
    for (size_t i = 0; i < count; i++)
        hash = mrf_key(hash, words[i]);
    return mrf_key(hash, count);
}

static uint64_t add_doubles(uint64_t hash, const double *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        uint64_t word;
        memcpy(&word, values + i, sizeof word);
        hash = mrf_key(hash, word);
    }
    return hash;
}

static uint64_t add_dyadic(uint64_t hash, const mrf_dyadic *dyadic, size_t nodes) {
    hash = add_doubles(hash, dyadic->node, dyadic->node ? nodes : 0);
    return add_doubles(hash, dyadic->matrix, dyadic->matrix ? nodes * nodes : 0);
}

/* A plain one adds nothing. */
static uint64_t add_part(uint64_t hash, const mrf_part *part) {
    size_t nodes = part->model->space->nodes;
    if (part->binning == &mrf_function_bins)
        part = &((const mrf_total *)part->detail)->part;
    if (part->binning == &mrf_value_bins)
        hash = add_dyadic(hash, part->detail, nodes);
    if (part->binning == &mrf_bound_bins)
        hash = add_doubles(hash, ((const mrf_degree_bounds *)part->detail)->least[0], 4 * nodes);
    if (part->layer)
        hash = add_dyadic(hash, &part->layer->filter, nodes);
    return add_doubles(hash, part->group, part->group ? nodes : 0);
}

uint64_t mrf_fingerprint(const mrf_target *target) {
    const mrf_model *model = target->model;
    const mrf_dyad_classes *dyads = &model->dyads;
    uint64_t hash = add_doubles(0, target->feature, target->patterns * target->features);
    hash = add_doubles(hash, &model->centre, model->noise->continuous);
    hash = add_doubles(hash, target->covariate, target->patterns * model->site_covariate_count);
    if (target->nuisance)
        hash = mrf_key(hash, target->digest);
    for (size_t pattern = 0; pattern < target->patterns; pattern++)
        hash = mrf_key(hash, (uint64_t)target->fixed_label[pattern]);
    if (model->lattice) {
        hash = add_words(hash, target->site_pattern, model->lattice->sites);
        hash = add_words(hash, model->lattice->first, model->lattice->sites);
        return add_words(hash, model->lattice->neighbour, 2 * model->lattice->links);
    }
    for (size_t i = 0; i < target->listed.count; i++)
        hash = mrf_key(mrf_key(hash, target->listed.dyads[i]),
                       mrf_dyad_pattern(target, target->listed.dyads[i]));
    hash = add_words(mrf_key(hash, model->space->directed), dyads->type, model->space->nodes);
    hash = add_words(hash, dyads->class, (size_t)dyads->types * dyads->types);
    for (uint32_t i = 0; model->support.count < mrf_sites(model->space) && i < model->space->nodes;
         i++)
        hash = mrf_key(mrf_key(hash, model->support.place[i]), model->support.partners[i].first);
    for (const mrf_part *part = model->parts; part < model->parts + model->part_count; part++)
        hash = add_part(hash, part);
    for (size_t s = 0; s < model->statistic_count; s++)
        hash = add_doubles(hash, model->statistics[s].weights, model->statistics[s].part->bins);
    return hash;
}
