#include "maps.h"

#include "base/number.h"
#include "base/numeric.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

size_t labels_in_use(const input *in, double *labels) {
    size_t count = 0;
    for (const mrf_average *m = in->mean; m < in->mean + in->modes.count; m++) {
        if (!m->labelled)
            return 0;
        for (size_t k = 0; k < m->labels; k++) {
            size_t at = 0;
            while (at < count && labels[at] < m->label[k])
                at++;
            if (at < count && labels[at] == m->label[k])
                continue;
            if (count == MRF_MAX_LABELS)
                return 0;
            memmove(labels + at + 1, labels + at, (count++ - at) * sizeof *labels);
            labels[at] = m->label[k];
        }
    }
    return count;
}

/* The labels of a Potts model count even if they never occur, and so do both of two states. */
static size_t list_labels(const input *in, double *labels) {
    const char *model = mrf_notes_get(&in->header->notes, "model");
    const char *potts = model ? strstr(model, "potts(") : NULL;
    size_t q = potts ? strtoul(potts + strcspn(potts, "0123456789"), NULL, 10) : 0;
    size_t used = labels_in_use(in, labels);
    if (used == 0)
        return 0;
    if (q >= 2 && q <= MRF_MAX_LABELS && labels[0] >= 1 && labels[used - 1] <= (double)q) {
        for (size_t k = 0; k < q; k++)
            labels[k] = (double)k + 1;
        return q;
    }
    if (used > 1)
        return used;
    double only = labels[0];
    labels[0] = only > 0 ? -1 : only;
    labels[1] = only > 0 ? only : 1;
    return 2;
}

const char *label_text(mrf_arena *arena, const double *labels, size_t k) {
    const char *plus = labels[0] < 0 ? "+" : "", *sign = labels[k] < 0 ? "\u2212" : plus;
    return mrf_format(arena, "%s%g", sign, fabs(labels[k]));
}

typedef struct {
    mrf_context *cx;
    const input *in;
    map_use use;
    const char *choice; /* without its mode; or NULL */
    size_t mode;
    map_list *maps;
} request;

static void add_map(const request *r, grid_map map) {
    map_list *maps = r->maps;
    map.mean = &r->in->mean[r->mode];
    map.mode = r->mode;
    if (mrf_reserve(r->cx->arena, &maps->items, &maps->capacity, maps->count + 1, sizeof map))
        maps->items[maps->count++] = map;
}

static void add_probability(const request *r, const double *labels, size_t k) {
    mrf_arena *arena = r->cx->arena;
    add_map(r, (grid_map){MAP_PROBABILITY, labels[k],
                          mrf_format(arena, "P(x = %s)", label_text(arena, labels, k)),
                          .heading = mrf_format(arena, "probability.%g", labels[k])});
}

static void add_means(const request *r) {
    const mrf_space *space = r->in->mean->space;
    for (unsigned k = 0; k < mrf_max(space->channels, 1); k++) {
        const char *name = r->in->mean->fields > 1 ? "mean" : "value";
        if (space->channels)
            name = space->channel_names ? space->channel_names[k]
                                        : mrf_format(r->cx->arena, "%s.%u", name, k + 1);
        add_map(r, (grid_map){MAP_VALUES, NAN, name, name, .channel = k});
    }
}

static void add_labels(const request *r) {
    const char *caption = r->in->mean->fields > 1 ? "most probable label" : "value";
    add_map(r, (grid_map){MAP_LABELS, NAN, caption, .heading = "label"});
    if (r->use == FOR_TABLE)
        add_map(r, (grid_map){MAP_CERTAINTY, NAN, .heading = "probability"});
}

/* NULL for the probability of the higher of two labels. One grid of labels is drawn as it is. */
static const char *usual_choice(const request *r, size_t labels) {
    if (labels == 0)
        return "mean";
    bool alone = r->use == FOR_PICTURE && r->in->mean->fields == 1;
    return labels > 2 || alone || r->use == FOR_TABLE ? "mode" : NULL;
}

static mrf_status add_maps(const request *r) {
    double labels[MRF_MAX_LABELS] = {0}, wanted;
    size_t q = list_labels(r->in, labels), before = r->maps->count;
    const char *choice = r->choice ? r->choice : usual_choice(r, q);
    if (!choice)
        add_probability(r, labels, 1);
    else if (strcmp(choice, "mean") == 0)
        add_means(r);
    else if (q == 0)
        return MRF_FAIL(r->cx, "%s holds grey levels and not labels; leave out --map", r->in->name);
    else if (strcmp(choice, "mode") == 0)
        add_labels(r);
    else
        for (size_t k = 0; k < q; k++)
            if (strcmp(choice, "all") == 0 ||
                (mrf_parse_number(choice, &wanted) && wanted == labels[k]))
                add_probability(r, labels, k);
    MRF_TRY(mrf_check_memory(r->cx));
    if (r->maps->count == before)
        return MRF_REFUSE(r->cx,
                          "--map cannot be '%s'; use mode, mean, all, or one of the labels of %s, "
                          "which run from %g to %g",
                          choice, r->in->name, labels[0], labels[q - 1]);
    return MRF_OK;
}

static mrf_status choose_mode(request *r, const char *colon) {
    uint64_t number;
    if (!mrf_scan_whole(colon + 1, r->in->modes.count, &number) || number == 0)
        return MRF_REFUSE(r->cx,
                          "--map cannot be '%s'; after the colon comes a mode of the chains, and "
                          "%s has %zu to choose from",
                          r->choice, r->in->name, r->in->modes.count);
    r->mode = number - 1;
    if (!(r->in->mean[r->mode].total > 0))
        return MRF_FAIL(r->cx, "%s has no fields from the chains of mode %zu", r->in->name,
                        r->mode + 1);
    r->choice = mrf_format(r->cx->arena, "%.*s", (int)(colon - r->choice), r->choice);
    return MRF_OK;
}

static void warn_of_modes(const request *r, bool shows_others) {
    static const char *const shown[] = {
        [FOR_GRIDS] = "this map is of mode 1, the best, and --map mode:2 gives the next",
        [FOR_TABLE] = "the first columns are of mode 1, the best, and the others follow",
        [FOR_PICTURE] = "each is drawn, and mode 1 is the best"};
    const chain_modes *modes = &r->in->modes;
    mrf_warn(r->cx,
             "%s: the chains ended in %zu modes of the labels (%.80s), which are not averaged: %s",
             r->in->name, modes->count, modes->listed, shown[shows_others ? r->use : FOR_GRIDS]);
}

mrf_status maps_choose(tool *t, const input *in, map_use use, map_list *maps) {
    request r = {t->cx, in, use, t->options.summary.map, 0, maps};
    const char *colon = r.choice ? strchr(r.choice, ':') : NULL;
    *maps = (map_list){0};
    if (colon)
        MRF_TRY(choose_mode(&r, colon));
    MRF_TRY(add_maps(&r));
    if (colon || in->modes.count == 1)
        return MRF_OK;
    bool shows_others = use == FOR_TABLE || (use == FOR_PICTURE && maps->count == 1);
    warn_of_modes(&r, shows_others);
    for (r.mode = 1; shows_others && r.mode < in->modes.count; r.mode++)
        if (in->mean[r.mode].total > 0)
            MRF_TRY(add_maps(&r));
    return MRF_OK;
}

static void fill_certainty(const mrf_average *mean, double *values) {
    size_t sites = mrf_sites(mean->space);
    double *one = MRF_NEW(mean->arena, double, sites);
    for (size_t k = 0; one && k < mean->labels; k++) {
        mrf_label_probabilities(mean, mean->label[k], one);
        for (size_t i = 0; i < sites; i++)
            values[i] = k == 0 ? one[i] : fmax(values[i], one[i]);
    }
    mrf_release(one);
}

static void fill_channel(const mrf_average *mean, unsigned channel, double *values) {
    size_t sites = mrf_sites(mean->space);
    double *all = MRF_NEW(mean->arena, double, mrf_values(mean->space));
    if (!all)
        return;
    mrf_average_values(mean, all);
    memcpy(values, all + channel * sites, sites * sizeof *values);
    mrf_release(all);
}

void map_fill(const grid_map *map, double *values) {
    if (map->kind == MAP_LABELS)
        mrf_most_probable_labels(map->mean, values);
    else if (map->kind == MAP_CERTAINTY)
        fill_certainty(map->mean, values);
    else if (map->kind == MAP_PROBABILITY)
        mrf_label_probabilities(map->mean, map->label, values);
    else if (map->mean->space->channels)
        fill_channel(map->mean, map->channel, values);
    else
        mrf_average_values(map->mean, values);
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
