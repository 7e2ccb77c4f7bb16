#include "io/native/space.h"

#include "base/numeric.h"
#include "io/bytes/cell.h"
#include "io/bytes/limits.h"

#include <math.h>
#include <string.h>

static mrf_status refuse_neighbours(const mrf_parser *p) {
    return MRF_MALFORMED(p->in, "the neighbours should be 0, 4 or 8; or with #slices, 6, 18 or 26");
}

static mrf_status read_grid(mrf_parser *p) {
    mrf_space *space = p->space;
    space->kind = MRF_GRID;
    MRF_TRY(mrf_parser_whole(p, "the rows", 1, MRF_MAX_PIXELS, &space->rows));
    MRF_TRY(mrf_parser_whole(p, "the columns", 1, MRF_MAX_PIXELS / space->rows, &space->columns));
    MRF_TRY(mrf_parser_either(p, "free|periodic", &space->periodic));
    static const unsigned counts[] = {0, 4, 8, 6, 18, 26};
    int position = mrf_word_in("0|4|8|6|18|26", mrf_parser_word(p));
    if (position < 0)
        return refuse_neighbours(p);
    space->neighbours = counts[position];
    return MRF_OK;
}

static mrf_status read_network(mrf_parser *p) {
    p->space->kind = MRF_NETWORK;
    MRF_TRY(mrf_parser_whole(p, "the nodes", 1, MRF_MAX_NODES, &p->space->nodes));
    if (!p->rest || strncmp(p->rest, "two-mode\t", strlen("two-mode\t")) != 0)
        return mrf_parser_either(p, "undirected|directed", &p->space->directed);
    mrf_parser_word(p);
    return mrf_parser_whole(p, "the nodes of the first mode", 1, p->space->nodes - 1,
                            &p->space->first_mode);
}

static mrf_status read_pairs(mrf_parser *p, size_t most, bool directed, mrf_ties *pairs) {
    while (p->rest) {
        uint32_t from, to;
        MRF_TRY(mrf_parser_whole(p, "one of a pair", 1, most, &from));
        MRF_TRY(mrf_parser_whole(p, "one of a pair", 1, most, &to));
        mrf_dyad dyad = mrf_dyad_of(directed, from - 1, to - 1);
        if (from == to || (pairs->count && dyad <= pairs->dyads[pairs->count - 1]))
            return MRF_MALFORMED(p->in, "the pair %u, %u is a loop or out of order", from, to);
        if (!mrf_ties_add(pairs, dyad))
            return MRF_NO_MEMORY(p->in->cx);
    }
    return MRF_OK;
}

static mrf_status read_links(mrf_parser *p) {
    if (p->space->neighbours)
        return MRF_MALFORMED(p->in, "a grid with #links should have 0 for its neighbours");
    return read_pairs(p, mrf_sites(p->space), false, &p->space->links);
}

static mrf_status read_barred(mrf_parser *p) {
    return read_pairs(p, p->space->nodes, p->space->directed, &p->space->barred);
}

static mrf_status read_outside(mrf_parser *p) {
    size_t sites = mrf_sites(p->space);
    if (p->space->outside)
        return MRF_MALFORMED(p->in, "the #outside lines should stand together");
    if (!(p->space->outside = MRF_NEW(p->strings.arena, uint8_t, sites)))
        return MRF_NO_MEMORY(p->in->cx);
    for (uint32_t first, last = 0; p->rest;) {
        MRF_TRY(mrf_parser_whole(p, "a run's first pixel", last + 1, sites, &first));
        MRF_TRY(mrf_parser_whole(p, "a run's last pixel", first, sites, &last));
        memset(p->space->outside + first - 1, 1, last - first + 1);
        MRF_TRY(mrf_parser_continue(p, "#outside"));
    }
    return MRF_OK;
}

static mrf_status read_names(mrf_parser *p) {
    mrf_space *space = p->space;
    if (space->names)
        return MRF_MALFORMED(p->in, "more #names than nodes");
    space->names = MRF_NEW(p->strings.arena, const char *, space->nodes);
    MRF_TRY(mrf_parser_list(p, "#names", space->nodes, space->names, NULL));
    for (uint32_t i = 0; i < space->nodes; i++)
        if (!space->names[i] || mrf_names_add(&p->in->nodes, space->names[i]) != i)
            return MRF_MALFORMED(p->in, "node %u needs a name of its own", i + 1);
    return MRF_OK;
}

static mrf_status read_attribute(mrf_parser *p) {
    mrf_space *space = p->space;
    mrf_arena *arena = p->strings.arena;
    uint32_t members = space->kind == MRF_GRID ? space->rows * space->columns : space->nodes;
    size_t count = space->attribute_count + 1;
    if (count > MRF_MAX_ATTRIBUTES || count * members > MRF_MAX_ATTRIBUTE_VALUES)
        return MRF_MALFORMED(p->in, "more attributes than the limit; see mrf-formats(5)");
    if (count == 1 && !(space->attributes = MRF_NEW(arena, mrf_attribute, MRF_MAX_ATTRIBUTES)))
        return MRF_NO_MEMORY(p->in->cx);
    mrf_attribute *attribute = &space->attributes[space->attribute_count++];
    attribute->name = mrf_keep(&p->strings, mrf_parser_word(p));
    attribute->text = MRF_NEW(arena, const char *, members);
    MRF_TRY(mrf_parser_list(p, "#values", members, attribute->text, NULL));
    mrf_attribute_count(arena, attribute, members);
    return MRF_OK;
}

static mrf_status read_covariate(mrf_parser *p) {
    mrf_space *space = p->space;
    mrf_arena *arena = p->strings.arena;
    size_t count = space->covariate_count + 1, values = (size_t)space->nodes * space->nodes;
    if (count > MRF_MAX_ATTRIBUTES || count * values > MRF_MAX_COVARIATE_VALUES)
        return MRF_MALFORMED(p->in, "more covariates than the limit; see mrf-formats(5)");
    if (count == 1 && !(space->covariates = MRF_NEW(arena, mrf_dyad_covariate, MRF_MAX_ATTRIBUTES)))
        return MRF_NO_MEMORY(p->in->cx);
    mrf_dyad_covariate *covariate = &space->covariates[space->covariate_count++];
    covariate->name = mrf_keep(&p->strings, mrf_parser_word(p));
    covariate->value = MRF_NEW(arena, double, values);
    return mrf_parser_list(p, "#values", values, NULL, covariate->value);
}

static mrf_status refuse_second(const mrf_parser *p, const char *keyword) {
    return MRF_MALFORMED(p->in, "a second %s line; remove one", keyword);
}

static mrf_status read_slices(mrf_parser *p) {
    mrf_space *space = p->space;
    MRF_TRY(mrf_parser_whole(p, "the slices", 1, space->rows, &space->slices));
    if (space->rows % space->slices)
        return MRF_MALFORMED(p->in, "%u rows cannot be %u slices", space->rows, space->slices);
    return MRF_OK;
}

static mrf_status read_geometry(mrf_parser *p) {
    if (p->space->geometry)
        return refuse_second(p, "#geometry");
    p->space->geometry = MRF_NEW(p->strings.arena, double, MRF_GEOMETRY);
    return mrf_parser_list(p, "#geometry", MRF_GEOMETRY, NULL, p->space->geometry);
}

/* The #values lines that follow, as texts of which none is absent. */
static mrf_status read_labels(mrf_parser *p, uint32_t count, const char **labels) {
    MRF_TRY(mrf_parser_list(p, "#values", count, labels, NULL));
    for (uint32_t i = 0; i < count; i++)
        if (!labels[i])
            labels[i] = "NA";
    return MRF_OK;
}

/* Numbers from 1 to `most`, which are kept from 0. */
static mrf_status read_members(mrf_parser *p, const char *keyword, uint32_t count, size_t most,
                               uint32_t **members) {
    if (!(*members = MRF_NEW(p->strings.arena, uint32_t, count)))
        return MRF_NO_MEMORY(p->in->cx);
    for (uint32_t i = 0; i < count; i++) {
        MRF_TRY(mrf_parser_continue(p, keyword));
        MRF_TRY(mrf_parser_whole(p, "a pixel or a node", 1, most, &(*members)[i]));
        (*members)[i]--;
    }
    return p->rest ? MRF_MALFORMED(p->in, "the %s lines should hold %u cells", keyword, count)
                   : MRF_OK;
}

static mrf_status read_channels(mrf_parser *p) {
    mrf_space *space = p->space;
    if (space->channels)
        return refuse_second(p, "#channels");
    uint32_t count;
    MRF_TRY(mrf_parser_whole(p, "the channels", 1,
                             mrf_min(MRF_MAX_CHANNELS, MRF_MAX_PIXELS / mrf_sites(space)), &count));
    space->channels = count;
    space->channel_names = MRF_NEW(p->strings.arena, const char *, count);
    return read_labels(p, count, space->channel_names);
}

static mrf_status read_sites(mrf_parser *p) {
    if (p->table)
        return refuse_second(p, "#sites");
    size_t sites = mrf_sites(p->space);
    mrf_site_table *table = p->table = MRF_NEW(p->strings.arena, mrf_site_table, 1);
    bool *listed = MRF_NEW(p->in->arena, bool, sites);
    MRF_TRY(mrf_check_memory(p->in->cx));
    p->space->table = table;
    MRF_TRY(mrf_parser_whole(p, "the sites", 1, sites, &table->count));
    MRF_TRY(read_members(p, "#values", table->count, sites, &table->pixel));
    for (uint32_t i = 0; i < table->count; i++) {
        if (listed[table->pixel[i]])
            return MRF_MALFORMED(p->in, "pixel %u is two of the sites", table->pixel[i] + 1);
        listed[table->pixel[i]] = true;
    }
    mrf_release(listed);
    return MRF_OK;
}

static mrf_status read_key(mrf_parser *p) {
    mrf_site_table *table = p->table;
    if (!table || table->names)
        return MRF_MALFORMED(p->in, "one #key line may follow #sites");
    table->key = p->rest ? mrf_keep(&p->strings, mrf_take_tsv_cell(&p->rest)) : NULL;
    table->names = MRF_NEW(p->strings.arena, const char *, table->count);
    return read_labels(p, table->count, table->names);
}

static mrf_status read_axes(mrf_parser *p) {
    mrf_site_table *table = p->table;
    if (!table || table->axes)
        return MRF_MALFORMED(p->in, "one #axes line may follow #sites");
    while (p->rest && table->axes < MRF_COUNT(table->axis_names))
        table->axis_names[table->axes++] = mrf_keep(&p->strings, mrf_parser_word(p));
    if (p->rest || table->axes < 2)
        return MRF_MALFORMED(p->in, "the #axes line should name two or three");
    size_t count = (size_t)table->count * table->axes;
    table->places = MRF_NEW(p->strings.arena, double, count);
    MRF_TRY(mrf_parser_list(p, "#values", count, NULL, table->places));
    for (size_t i = 0; i < count; i++)
        if (isinf(table->places[i]))
            return MRF_MALFORMED(p->in, "a site's coordinate is infinite");
    return MRF_OK;
}

static mrf_status read_reporters(mrf_parser *p, mrf_survey *survey) {
    bool own;
    MRF_TRY(mrf_parser_whole(p, "the reporters", 1, MRF_MAX_NODES, &survey->reporters));
    MRF_TRY(mrf_parser_either(p, "all|own", &own));
    survey->names = MRF_NEW(p->strings.arena, const char *, survey->reporters);
    MRF_TRY(read_labels(p, survey->reporters, survey->names));
    for (uint32_t i = 0; i < survey->reporters; i++)
        if (mrf_names_add(&p->in->reporters, survey->names[i]) != i)
            return MRF_MALFORMED(p->in, "reporter %u needs a name of its own", i + 1);
    if (!own)
        return MRF_OK;
    MRF_TRY(read_members(p, "#asked", survey->reporters, p->space->nodes, &survey->node));
    for (uint32_t i = 1; i < survey->reporters; i++)
        if (survey->node[i] <= survey->node[i - 1])
            return MRF_MALFORMED(p->in, "the #asked nodes should stand in rising order");
    return MRF_OK;
}

static mrf_status read_survey(mrf_parser *p) {
    if (p->space->survey)
        return refuse_second(p, "#survey");
    mrf_survey *survey = MRF_NEW(p->strings.arena, mrf_survey, 1);
    if (!(p->space->survey = survey))
        return MRF_NO_MEMORY(p->in->cx);
    const char *form = mrf_parser_word(p);
    for (mrf_survey_form known = MRF_REPORTERS; known <= MRF_TRIALS; known++)
        if (strcmp(form, mrf_survey_name(known)) == 0)
            survey->form = known;
    if (!survey->form)
        return MRF_MALFORMED(p->in, "'%.40s' should be reporters, counts or trials", form);
    return survey->form == MRF_REPORTERS ? read_reporters(p, survey) : MRF_OK;
}

static const struct {
    const char *keyword;
    mrf_kind after; /* the kind that earlier lines must have set */
    uint32_t since; /* the version that brought it */
    mrf_status (*read)(mrf_parser *p);
} lines[] = {
    {"#grid", MRF_ANY_KIND, 1, read_grid},
    {"#network", MRF_ANY_KIND, 1, read_network},
    {"#links", MRF_GRID, 1, read_links},
    {"#outside", MRF_GRID, 1, read_outside},
    {"#names", MRF_NETWORK, 1, read_names},
    {"#attribute", MRF_NETWORK, 1, read_attribute},
    {"#covariate", MRF_NETWORK, 1, read_covariate},
    {"#barred", MRF_NETWORK, 1, read_barred},
    {"#slices", MRF_GRID, 2, read_slices},
    {"#geometry", MRF_GRID, 2, read_geometry},
    {"#channels", MRF_GRID, 2, read_channels},
    {"#sites", MRF_GRID, 2, read_sites},
    {"#key", MRF_GRID, 2, read_key},
    {"#axes", MRF_GRID, 2, read_axes},
    {"#attribute", MRF_GRID, 2, read_attribute},
    {"#survey", MRF_NETWORK, 2, read_survey},
};

mrf_status mrf_read_space_line(mrf_parser *p, bool *found) {
    const char *misplaced = NULL;
    for (size_t i = 0; i < MRF_COUNT(lines); i++) {
        if (lines[i].since > p->version || !mrf_is_keyword(p->in->line, lines[i].keyword))
            continue;
        misplaced = lines[i].keyword;
        if (p->space->kind != lines[i].after)
            continue;
        *found = mrf_native_take(p->in, lines[i].keyword, &p->rest);
        p->in->header.space = p->space;
        return lines[i].read(p);
    }
    *found = false;
    return misplaced ? MRF_MALFORMED(p->in, "a %s line is out of place", misplaced) : MRF_OK;
}

mrf_status mrf_check_space_lines(const mrf_parser *p) {
    return p->space->neighbours % 4 && !p->space->slices ? refuse_neighbours(p) : MRF_OK;
}
