/* Seeded random streams and fields come back as they were written. */
#include "../support/check.h"
#include "../support/streams.h"

#include "base/number.h"
#include "base/rng.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

static double any_number(mrf_rng *rng) {
    static const double special[] = {0, 1, -1, NAN, INFINITY, -INFINITY, 0x1p53, 5e-324, 0.1};
    uint64_t bits = mrf_bits(rng);
    double value;
    memcpy(&value, &bits, sizeof value);
    switch (mrf_below(rng, 4)) {
    case 0:
        return special[mrf_below(rng, MRF_COUNT(special))];
    case 1:
        return isnan(value) ? 0 : value;
    case 2:
        return round(1000 * mrf_normal(rng));
    default:
        return mrf_normal(rng) * pow(10, (double)mrf_below(rng, 20) - 6);
    }
}

/* Each ends in its number, and so is unlike the others. */
static const char *any_text(mrf_arena *arena, mrf_rng *rng, size_t number) {
    static const char *const pieces[] = {
        "\"", "'",  "`x`", "$(y)", "<b>",  "&amp;", "#",  "=", "@",  "%", ",", ";",
        "|",  "\\", "\\n", "a b",  "a\tb", "a\nb",  "NA", "é", "語", "*", "]"};
    const char *text = "";
    for (size_t left = 1 + mrf_below(rng, 3); left > 0; left--)
        text = mrf_format(arena, "%s%s", text, pieces[mrf_below(rng, MRF_COUNT(pieces))]);
    return mrf_format(arena, "%sx%zu", text, number);
}

static const char **any_texts(mrf_arena *arena, mrf_rng *rng, size_t count) {
    const char **texts = MRF_NEW(arena, const char *, count);
    for (size_t i = 0; i < count; i++)
        texts[i] = any_text(arena, rng, i);
    return texts;
}

static mrf_space *any_space(mrf_arena *arena, mrf_rng *rng, mrf_kind kind) {
    mrf_space *space = MRF_NEW(arena, mrf_space, 1);
    uint32_t size = 2 + (uint32_t)mrf_below(rng, 20);
    if (kind == MRF_GRID) {
        *space = (mrf_space){.kind = kind,
                             .rows = size,
                             .columns = 1 + (uint32_t)mrf_below(rng, 20),
                             .neighbours = 4};
        return space;
    }
    *space = (mrf_space){.kind = kind,
                         .nodes = size,
                         .directed = mrf_toss(rng),
                         .attribute_count = mrf_below(rng, 3),
                         .names = mrf_below(rng, 4) ? any_texts(arena, rng, size) : NULL,
                         .attributes = MRF_NEW(arena, mrf_attribute, 2)};
    for (size_t i = 0; i < space->attribute_count; i++) {
        space->attributes[i] =
            (mrf_attribute){any_text(arena, rng, i), any_texts(arena, rng, size), NULL, false};
        space->attributes[i].text[1] = NULL;
    }
    return space;
}

static void enrich_grid(mrf_arena *arena, mrf_rng *rng, mrf_space *space) {
    uint32_t sites = space->rows * space->columns;
    if (space->rows % 2 == 0) {
        space->slices = 2;
        space->neighbours = (unsigned[]){6, 18, 26}[mrf_below(rng, 3)];
        space->geometry = MRF_NEW(arena, double, MRF_GEOMETRY);
        for (size_t i = 0; i < MRF_GEOMETRY; i++)
            space->geometry[i] = mrf_normal(rng);
    }
    space->channels = mrf_toss(rng) ? 3 : 0;
    space->channel_names = space->channels ? any_texts(arena, rng, 3) : NULL;
    space->attributes = MRF_NEW(arena, mrf_attribute, 1);
    space->attributes[0] = (mrf_attribute){"depth", any_texts(arena, rng, sites), NULL, false};
    space->attribute_count = mrf_toss(rng);
    mrf_site_table table = {.count = sites - 1,
                            .pixel = MRF_NEW(arena, uint32_t, sites),
                            .key = "spot",
                            .names = mrf_toss(rng) ? any_texts(arena, rng, sites) : NULL,
                            .axes = (unsigned[]){0, 2, 3}[mrf_below(rng, 3)],
                            .axis_names = {"x", "y #", "z"},
                            .places = MRF_NEW(arena, double, 3 * (size_t)sites)};
    for (uint32_t i = 0; i < 3 * sites; i++) {
        table.pixel[i / 3] = sites - 1 - i / 3;
        table.places[i] = mrf_normal(rng);
    }
    space->table = mrf_toss(rng) ? mrf_duplicate(arena, &table, 1, sizeof table) : NULL;
}

static const mrf_survey *any_survey(mrf_arena *arena, mrf_rng *rng, uint32_t nodes) {
    mrf_survey survey = {.form = (mrf_survey_form)(MRF_REPORTERS + mrf_below(rng, 3))};
    if (survey.form == MRF_REPORTERS) {
        survey.reporters = nodes / 2;
        survey.names = any_texts(arena, rng, survey.reporters);
        survey.node = mrf_toss(rng) ? MRF_NEW(arena, uint32_t, survey.reporters) : NULL;
    }
    for (uint32_t i = 0; survey.node && i < survey.reporters; i++)
        survey.node[i] = 2 * i + 1;
    return mrf_duplicate(arena, &survey, 1, sizeof survey);
}

/* Gives the dyads that are ties tallies in their place. */
static void add_tallies(mrf_rng *rng, const mrf_survey *survey, mrf_data *data) {
    for (size_t i = 0; i < data->ties.count; i++) {
        mrf_dyad dyad = data->ties.dyads[i];
        double trials = survey->form == MRF_TRIALS ? 1 + 9 * mrf_uniform(rng) : 1;
        if (survey->form != MRF_REPORTERS)
            mrf_tallies_add(&data->tallies,
                            (mrf_tally){dyad, 0, (double)mrf_below(rng, 300), trials});
        for (uint32_t r = 0; r < survey->reporters; r++) {
            bool may = !survey->node || survey->node[r] == mrf_from(dyad) ||
                       survey->node[r] == mrf_to(dyad);
            double seen = mrf_below(rng, 40) > 0;
            if (may && mrf_toss(rng))
                mrf_tallies_add(&data->tallies, (mrf_tally){dyad, r, seen, seen});
        }
    }
    mrf_tallies_unite(&data->tallies, &data->ties);
}

/* With no levels, a grid's values are any numbers. */
static mrf_data any_field(mrf_arena *arena, mrf_rng *rng, const mrf_space *space, unsigned levels,
                          double gaps) {
    mrf_data data = mrf_data_new(arena, space);
    double density = pow(mrf_uniform(rng), 3);
    for (size_t i = 0; space->kind == MRF_GRID && i < mrf_values(space); i++)
        data.values[i] = mrf_uniform(rng) < gaps ? NAN
                         : !levels               ? any_number(rng)
                                                 : 255 - (double)(i ? mrf_below(rng, levels) : 0);
    for (mrf_dyad dyad = mrf_next_dyad(space, 0); dyad; dyad = mrf_next_dyad(space, dyad))
        if (mrf_uniform(rng) < density)
            mrf_ties_add(mrf_uniform(rng) < gaps ? &data.missing : &data.ties, dyad);
    if (space->survey)
        add_tallies(rng, space->survey, &data);
    return data;
}

static whole_stream any_stream(mrf_arena *arena, mrf_rng *rng, mrf_kind kind) {
    mrf_space *space = kind ? any_space(arena, rng, kind) : NULL;
    if (kind == MRF_GRID && mrf_toss(rng))
        enrich_grid(arena, rng, space);
    if (kind == MRF_NETWORK && mrf_toss(rng))
        space->survey = any_survey(arena, rng, space->nodes);
    whole_stream s = {.header = {.content = kind ? MRF_FIELDS : MRF_DRAWS,
                                 .space = space,
                                 .columns = any_texts(arena, rng, 3),
                                 .column_count = !kind + mrf_below(rng, 3)}};
    for (size_t i = 0; i < 2; i++)
        mrf_notes_set(arena, &s.header.notes, any_text(arena, rng, i), "%s",
                      any_text(arena, rng, i));
    for (size_t left = mrf_below(rng, 5); left > 0; left--) {
        double row[] = {any_number(rng), any_number(rng), any_number(rng)};
        mrf_data data =
            kind ? any_field(arena, rng, s.header.space, (unsigned)mrf_below(rng, 6), 0.1)
                 : (mrf_data){0};
        stream_add(arena, &s, row, kind ? &data : NULL);
    }
    return s;
}

static void check_same(const whole_stream *a, const whole_stream *b) {
    const char *difference = stream_difference(a, b);
    if (difference)
        check_fail(__FILE__, __LINE__, "%s came back changed", difference);
}

TEST(numbers_come_back_to_the_last_bit) {
    mrf_rng rng = mrf_rng_from(1);
    for (int i = 0; i < 100000; i++) {
        char text[MRF_NUMBER_SIZE];
        double value = any_number(&rng), back;
        mrf_spell_number(text, value);
        CHECK(mrf_scan_number(text, &back) &&
              (isnan(value) ? isnan(back) : back == value && strtod(text, NULL) == value));
    }
}

TEST(streams_come_back_from_both_encodings) {
    scratch_file file = scratch_new();
    for (unsigned seed = 0; seed < 900; seed++) {
        mrf_rng rng = mrf_rng_from(seed);
        whole_stream stream = any_stream(cx->arena, &rng, seed % 3), back;
        check_about("seed %u", seed);
        REQUIRE_OK(cx, stream_save(cx, &file, seed % 2 ? "tsv" : "binary", &stream));
        REQUIRE_OK(cx, stream_load(cx, file.path, NULL, &back));
        check_same(&stream, &back);
    }
}

static const struct outside {
    const char *format;
    mrf_kind kind;
    float gaps;
    bool attributes, ties, order, direction; /* what it keeps */
} outside[] = {
    {"pajek", MRF_NETWORK, 0, false, true, true, true},
    {"graphml", MRF_NETWORK, 0, true, true, true, true},
    {"csv", MRF_NETWORK, 0.2F, false, true, false, true},
    {"edges", MRF_NETWORK, 0.2F, false, true, false, true},
    {"matrix", MRF_NETWORK, 0.2F, false, true, true, false},
    {"nodes", MRF_NETWORK, 0, true, false, true, false},
    {"csv", MRF_GRID, 0.2F, false, true, true, true},
    {"png", MRF_GRID, 0.2F, false, true, true, true},
    {"pgm", MRF_GRID, 0, false, true, true, true},
};

/* What a format does not keep is given again, as a user would give it. */
static void check_outside(mrf_context *cx, mrf_rng *rng, const struct outside *o,
                          const scratch_file files[2]) {
    mrf_space *space = any_space(cx->arena, rng, o->kind);
    space->attribute_count *= o->attributes;
    space->directed &= o->ties;
    whole_stream stream = {.header = {.content = MRF_FIELDS, .space = space}}, back;
    mrf_data data =
        o->ties ? any_field(cx->arena, rng, space, 100, o->gaps) : mrf_data_new(cx->arena, space);
    stream_add(cx->arena, &stream, &(double){0}, &data);
    mrf_read_options options = {
        .kind = o->kind == MRF_GRID ? MRF_GRID : MRF_ANY_KIND,
        .directed = space->directed && !o->direction,
        .overlay.nodes_paths = {(const char *[]){files[1].path}, !o->order, 1}};
    if (!o->order)
        REQUIRE_OK(cx, stream_save(cx, &files[1], "nodes", &stream));
    mrf_status status = stream_save(cx, &files[0], o->format, &stream);
    if (status == MRF_OK)
        status = stream_load(cx, files[0].path, &options, &back);
    if (status == MRF_OK)
        check_same(&stream, &back);
    else if (strstr(cx->message, "this build cannot"))
        check_skip("this build lacks PNG or XML");
    else
        check_fail(__FILE__, __LINE__, "%s", cx->message);
}

TEST(fields_come_back_from_the_outside_formats) {
    scratch_file files[] = {scratch_new(), scratch_new()};
    for (unsigned seed = 0; seed < 100 * MRF_COUNT(outside); seed++) {
        mrf_rng rng = mrf_rng_from(seed);
        check_about("seed %u, %s", seed, outside[seed % MRF_COUNT(outside)].format);
        check_outside(cx, &rng, &outside[seed % MRF_COUNT(outside)], files);
    }
}
