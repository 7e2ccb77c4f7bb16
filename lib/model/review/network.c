#include "model/review/checks.h"

#include "field/modes.h"
#include "model/theta.h"
#include "model/walls.h"

static void review_modes(const mrf_case *c) {
    const mrf_space *space = c->model->space;
    const mrf_ties *ties = &c->target->guess.ties;
    uint8_t *modes = MRF_NEW(c->arena, uint8_t, space->nodes);
    const mrf_attribute *attribute =
        modes && !space->first_mode ? mrf_find_modes(space, modes) : NULL;
    bool parted = attribute && ties->count > 0 && !c->model->is_restricted && !space->barred.count;
    for (size_t i = 0; parted && i < ties->count; i++)
        parted = modes[mrf_from(ties->dyads[i])] + modes[mrf_to(ties->dyads[i])] == 3;
    if (parted)
        mrf_warn(c->cx,
                 "every tie joins nodes that differ in '%s', and the model allows ties between "
                 "those that do not; if these are two modes, add {bipartite}",
                 attribute->name);
}

/* Whether the walls leave each node of a part one degree. */
static bool holds_degrees(const mrf_model *model, const mrf_part *part) {
    bool in = part->binning == &mrf_in_degree_bins, held = false;
    for (const mrf_part *wall = model->parts; wall < model->parts + model->part_count; wall++) {
        if (wall->binning != &mrf_bound_bins || part->layer ||
            !(in || part->binning == &mrf_degree_bins))
            continue;
        const mrf_degree_bounds *bounds = wall->detail;
        held = true;
        for (uint32_t i = 0; i < model->space->nodes; i++)
            held &= !mrf_in_part(part, i) || bounds->least[in][i] == bounds->most[in][i];
    }
    return held;
}

void mrf_review_network(const mrf_case *c) {
    const mrf_model *model = c->model;
    review_modes(c);
    for (size_t s = 0; s < model->statistic_count; s++)
        if (mrf_is_estimated(model, s) && ((model->fixes_ties && s == model->edges) ||
                                           holds_degrees(model, model->statistics[s].part)))
            mrf_warn(c->cx,
                     "the constraints make %s the same in every network, so the data say nothing "
                     "of its parameter; remove it",
                     model->statistics[s].name);
}
