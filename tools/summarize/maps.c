#include "maps.h"

#include "base/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The labels of a Potts model count even if they never occur, and so do both of two states. */
static size_t list_labels(const input *in, double *labels) {
    const mrf_average *m = in->mean;
    const char *model = mrf_notes_get(&in->header->notes, "model");
    const char *potts = model ? strstr(model, "potts(") : NULL;
    size_t q = potts ? strtoul(potts + strcspn(potts, "0123456789"), NULL, 10) : 0;
    if (m->labels == 0)
        return 0;
    if (q >= 2 && q <= MRF_MAX_LABELS && m->label[0] >= 1 && m->label[m->labels - 1] <= (double)q) {
        for (size_t k = 0; k < q; k++)
            labels[k] = (double)k + 1;
        return q;
    }
    if (m->labels == 1) {
        labels[0] = m->label[0] > 0 ? -1 : m->label[0];
        labels[1] = m->label[0] > 0 ? m->label[0] : 1;
        return 2;
    }
    memcpy(labels, m->label, m->labels * sizeof *labels);
    return m->labels;
}

const char *label_text(mrf_arena *arena, const double *labels, size_t k) {
    const char *plus = labels[0] < 0 ? "+" : "", *sign = labels[k] < 0 ? "\u2212" : plus;
    return mrf_format(arena, "%s%g", sign, fabs(labels[k]));
}

static grid_map probability_of(mrf_arena *arena, const double *labels, size_t k) {
    return (grid_map){MAP_PROBABILITY, labels[k],
                      mrf_format(arena, "P(x = %s)", label_text(arena, labels, k))};
}

mrf_status maps_choose(tool *t, const input *in, grid_map *maps, size_t *count) {
    double labels[MRF_MAX_LABELS] = {0}, wanted;
    size_t q = list_labels(in, labels);
    const char *choice = t->options.summary.map;
    if (!choice && (q == 0 || q > 2))
        choice = q ? "mode" : "mean";
    bool several = in->mean->fields > 1;
    *count = 0;
    if (!choice)
        maps[(*count)++] = probability_of(t->cx->arena, labels, 1);
    else if (strcmp(choice, "mean") == 0)
        maps[(*count)++] = (grid_map){MAP_VALUES, NAN, several ? "mean" : "value"};
    else if (q == 0)
        return MRF_FAIL(t->cx, "%s holds grey levels and not labels; leave out --map", in->name);
    else if (strcmp(choice, "mode") == 0)
        maps[(*count)++] = (grid_map){MAP_LABELS, NAN, several ? "most probable label" : NULL};
    else
        for (size_t k = 0; k < q; k++)
            if (strcmp(choice, "all") == 0 ||
                (mrf_parse_number(choice, &wanted) && wanted == labels[k]))
                maps[(*count)++] = probability_of(t->cx->arena, labels, k);
    if (*count == 0)
        return MRF_REFUSE(t->cx,
                          "--map cannot be '%s'; use mode, mean, all, or one of the labels of %s, "
                          "which run from %g to %g",
                          choice, in->name, labels[0], labels[q - 1]);
    return MRF_OK;
}

void map_fill(const mrf_average *mean, const grid_map *map, double *values) {
    if (map->kind == MAP_LABELS)
        mrf_most_probable_labels(mean, values);
    else if (map->kind == MAP_PROBABILITY)
        mrf_label_probabilities(mean, map->label, values);
    else
        mrf_average_values(mean, values);
}

report tie_report(mrf_arena *arena, const mrf_average *mean) {
    report r = {.arena = arena};
    mrf_ties ties;
    const double *probabilities = mrf_tie_probabilities(mean, &ties);
    report_headings(&r, (const char *[]){"from", "to", "probability", NULL});
    for (size_t i = 0; probabilities && i < ties.count; i++) {
        const uint32_t ends[] = {mrf_from(ties.dyads[i]), mrf_to(ties.dyads[i])};
        for (size_t e = 0; e < 2; e++)
            if (mean->space->names)
                report_text(&r, mean->space->names[ends[e]]);
            else
                report_number(&r, ends[e] + 1);
        report_number(&r, probabilities[i]);
    }
    return r;
}
