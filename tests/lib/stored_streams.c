/* The streams in tests/data/streams, which every later version must open; and those, damaged. */
#include "../support/check.h"
#include "../support/reading.h"

#include "base/text.h"

#include <stdio.h>
#include <string.h>

static const char *const samples[] = {
    "draws-1.tsv",    "draws-1.tsv.gz", "draws-1.mrf",   "grids-1.tsv",   "grids-1.mrf",
    "networks-1.tsv", "networks-1.mrf", "reports-2.tsv", "reports-2.mrf", "trials-2.tsv",
    "trials-2.mrf",   "volume-2.tsv",   "volume-2.mrf"};

static whole_stream load(mrf_context *cx, const char *name) {
    whole_stream stream;
    check_about("%s", name);
    REQUIRE_OK(
        cx, stream_load(cx, mrf_format(cx->arena, "tests/data/streams/%s", name), NULL, &stream));
    return stream;
}

TEST(version_1_is_read) {
    whole_stream draws = load(cx, "draws-1.tsv"), grids = load(cx, "grids-1.tsv"),
                 networks = load(cx, "networks-1.tsv");
    CHECK(strcmp(stream_text(cx->arena, &draws),
                 ".chain .iteration coupling accepted__ / 1 1 0.30000000000000004 1 / "
                 "2 1 -1e-300 0 / 1 2 NA Inf / 2 2 -123456789 -Inf") == 0);
    CHECK(strcmp(mrf_notes_get(&draws.header.notes, "aux_check"), "passed") == 0);
    CHECK(draws.header.space->periodic && draws.header.space->neighbours == 8);
    CHECK(strcmp(stream_text(cx->arena, &grids), "1 2 NA / 3 NA 1") == 0);
    CHECK(grids.count == 2 && grids.header.space->links.count == 3 &&
          grids.header.space->outside[2]);
    CHECK(strcmp(stream_text(cx->arena, &networks), "Ann>#2 Zoë>a\tb? NA; office: x NA y x x") ==
          0);
    CHECK(networks.count == 3 && networks.fields[1].ties.count == 0 &&
          networks.fields[2].ties.count == 4);
    CHECK(networks.header.space->covariates->value[23] == 1.5 &&
          networks.header.space->barred.count == 1);
}

TEST(version_2_is_read) {
    whole_stream reports = load(cx, "reports-2.tsv"), trials = load(cx, "trials-2.tsv"),
                 volume = load(cx, "volume-2.tsv");
    CHECK(strcmp(stream_text(cx->arena, &reports),
                 "Ann>Bob Bob>Cy Bob>Di?; own Ann Cy Di Ann:Ann>Bob Cy:Bob>Cy Cy:Cy>Ann?") == 0);
    CHECK(strcmp(stream_text(cx->arena, &trials), "1-2 2-3?; 1-2=300/400 1-3=0/2") == 0);
    const mrf_space *space = volume.header.space;
    CHECK(space->slices == 2 && space->neighbours == 6 && space->attributes->number[2] == 3);
    CHECK(strcmp(space->channel_names[1], "blue") == 0 && volume.fields->values[6] == 6.5);
    CHECK(space->table->pixel[0] == 2 && strcmp(space->table->names[0], "c") == 0 &&
          space->table->places[2] == 1);
}

TEST(the_encodings_of_a_stream_agree) {
    for (size_t i = 0; i < MRF_COUNT(samples); i++) {
        whole_stream plain = load(cx, mrf_format(cx->arena, "%.*s.tsv",
                                                 (int)strcspn(samples[i], "."), samples[i])),
                     stream = load(cx, samples[i]);
        CHECK(!stream_difference(&stream, &plain));
    }
}

typedef struct {
    whole_stream whole;
    char bytes[1024];
    size_t size;
    scratch_file file;
} victim;

static void take(mrf_context *cx, const char *name, victim *v) {
    v->whole = load(cx, name);
    FILE *in = fopen(mrf_format(cx->arena, "tests/data/streams/%s", name), "rb");
    REQUIRE(in);
    v->size = fread(v->bytes, 1, sizeof v->bytes, in);
    fclose(in);
}

/* Under --partial, what is read must be the first records of the whole. */
static void check_damaged(mrf_context *cx, const victim *v, size_t size, bool partial) {
    mrf_arena *root = cx->arena;
    whole_stream stream, expected = v->whole;
    scratch_fill(&v->file, v->bytes, size);
    cx->arena = mrf_arena_new(root);
    if (stream_load(cx, v->file.path, &(mrf_read_options){.partial = partial}, &stream) == MRF_OK) {
        if (partial && stream.count <= expected.count) {
            expected.count = stream.count;
            expected.header.notes.count = stream.header.notes.count;
        }
        CHECK(!stream_difference(&stream, &expected));
    }
    mrf_arena_free(cx->arena);
    cx->arena = root;
}

TEST(a_stream_cut_at_any_byte_is_never_misread) {
    victim v = {.file = scratch_new()};
    for (size_t i = 0; i < MRF_COUNT(samples); i++) {
        take(cx, samples[i], &v);
        for (size_t size = 0; size < v.size; size++) {
            check_about("%s cut at %zu", samples[i], size);
            check_damaged(cx, &v, size, false);
            check_damaged(cx, &v, size, true);
        }
    }
}

TEST(a_packed_stream_with_any_bit_changed_is_never_misread) {
    victim v = {.file = scratch_new()};
    for (size_t i = 0; i < MRF_COUNT(samples); i++) {
        take(cx, samples[i], &v);
        for (size_t bit = 0; *v.bytes != '#' && bit < 8 * v.size; bit++) {
            unsigned char *byte = (unsigned char *)v.bytes + bit / 8, old = *byte;
            check_about("%s with bit %zu changed", samples[i], bit);
            *byte = (unsigned char)(old ^ 1U << bit % 8);
            check_damaged(cx, &v, v.size, false);
            *byte = old;
        }
    }
}
