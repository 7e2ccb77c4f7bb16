/* The outside formats: each sample in tests/data/formats, and what is refused. */
#include "../support/check.h"
#include "../support/reading.h"
#include "../support/workbook.h"

#include "base/text.h"

#include <glob.h>
#include <string.h>

static bool is_unbuilt(const mrf_context *cx) {
    bool unbuilt = strstr(cx->message, "this build cannot");
    if (unbuilt)
        check_skip("this build lacks an optional library");
    return unbuilt;
}

static void check_samples(mrf_context *cx, const char *stem, const char *expected) {
    glob_t found;
    REQUIRE(glob(mrf_format(cx->arena, "tests/data/formats/%s*", stem), 0, NULL, &found) == 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        whole_stream stream;
        check_about("%s", found.gl_pathv[i]);
        if (stream_load(cx, found.gl_pathv[i], NULL, &stream) != MRF_OK) {
            CHECK(is_unbuilt(cx));
            continue;
        }
        const char *text = stream_text(cx->arena, &stream);
        const char *offices = stream.header.space->attribute_count ? "; office: 1 1 2 2" : "";
        CHECK(strcmp(text, mrf_format(cx->arena, "%s%s", expected, offices)) == 0);
    }
    globfree(&found);
}

TEST(each_dialect_gives_the_same_field) {
    check_samples(cx, "undirected", "Ann-Bob Bob-Cy Young Di");
    check_samples(cx, "directed", "Ann>Bob Bob>Ann Cy Young>Bob Di");
    check_samples(cx, "numbered", "1-2 2-3 4");
    check_samples(cx, "grid", "0 255 0 / 255 255 0");
}

#define PLAIN                                                                                      \
    { 0 }

TEST(pajek) {
    static const char two[] = "*Vertices 3\n*Edges :1 \"work\"\n1 2\n*Edges :2 \"kin\"\n2 3\n";
    CHECK_READINGS(
        cx, {"*vertices 3\r\n*arcs\r\n1 2\r\n", "1>2 3", NULL, PLAIN},
        {"*Vertices 2\n1 a\n2 a\n*Edges\n1 2\n", "1-2; label: a a", NULL, PLAIN},
        {two, NULL, "2 relations (work, kin)", PLAIN}, {two, "2-3 1", NULL, {.relation = "kin"}},
        {"*Vertices 2\n*Edges\n1 3\n", NULL, ":3: '3' should be a number from 1 to 2", PLAIN},
        {"*Vertices 2\n*Edges\n1", NULL, "cut short", PLAIN},
        {"*Vertices 2\n*Matrix\n0 1\n1", NULL, "cut short", PLAIN},
        {"*Vertices 4 2\n*Edges\n1 2\n", NULL, "both are in mode 1", PLAIN},
        {"*Edges\n1 2\n", NULL, "*Vertices", PLAIN});
}

TEST(gml) {
    static const char two[] =
        "graph [ label \"a\" node [ id 1 ] ] graph [ label \"b\" node [ id 5 ] ]";
    CHECK_READINGS(cx, {two, NULL, "2 relations (a, b)", PLAIN},
                   {two, "5", NULL, {.relation = "b"}},
                   {"graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]", NULL,
                    ":2: the tie names the node '2'", PLAIN},
                   {"graph [ node [ id 1 ] node [ id 1 ] ]", NULL, "comes twice", PLAIN},
                   {"graph [ node [ id 1 ]", NULL, "cut short", PLAIN});
}

#define GRAPH "<graphml><graph><node id=\"a\"/><node id=\"b\"/>"

TEST(graphml) {
    if (stream_load(cx, "tests/data/formats/undirected.graphml", NULL, &(whole_stream){0}) !=
            MRF_OK &&
        is_unbuilt(cx))
        return;
    CHECK_READINGS(cx,
                   {"<?xml version=\"1.0\" encoding=\"ISO-8859-5\"?><graphml><graph><node "
                    "id=\"\xef\"/></graph></graphml>",
                    "я", NULL, PLAIN},
                   {"<!DOCTYPE graphml SYSTEM \"graphml.dtd\">" GRAPH "</graph></graphml>", "a b",
                    NULL, PLAIN},
                   {"<!DOCTYPE graphml [<!ENTITY e SYSTEM \"other.xml\">]>" GRAPH
                    "&e;</graph></graphml>",
                    NULL, "declares entities", PLAIN},
                   {GRAPH "<hyperedge/></graph></graphml>", NULL, "hyperedges", PLAIN},
                   {GRAPH "<edge source=\"a\" target=\"b\"/>", NULL, "cut short", PLAIN});
}

TEST(ucinet_and_matrix_market) {
    static const char two[] = "dl n=2 nm=2\nmatrix labels:\nwork,kin\ndata:\n0 1\n1 0\n0 1\n0 0\n";
    CHECK_READINGS(
        cx, {two, NULL, "2 relations (work, kin)", PLAIN}, {two, "1>2", NULL, {.relation = "kin"}},
        {"dl n=2\ndata:\n0 1E38\n1E38 0\n", "1-2?", NULL, PLAIN},
        {"dl n=2\ndata:\n0 1\n1", NULL, "cut short", PLAIN},
        {"dl nr=2 nc=3\ndata:\n", NULL, "two modes", PLAIN},
        {"%%MatrixMarket matrix coordinate integer general\n3 3 1\n3 1 1\n", "3>1 2", NULL, PLAIN},
        {"%%MatrixMarket matrix coordinate pattern general\n3 3 2\n3 1\n", NULL, "cut short",
         PLAIN},
        {"%%MatrixMarket matrix coordinate complex general\n", NULL, "'complex' is not supported",
         PLAIN});
}

TEST(geoda) {
    CHECK_READINGS(cx, {"0 3 map FIPS\n30 1\n10\n20 0\n\n10 1\n30\n", "30-10 20", NULL, PLAIN},
                   {"2\n1 1\n3\n2 0\n", NULL, ":3: the neighbour '3'", PLAIN},
                   {"0 1\n1 0\n", "1-2", NULL, PLAIN},
                   {"0 1\n1 2\n2 3\n", "0-1 1-2 2-3", NULL, PLAIN});
}

TEST(images_and_strangers) {
    CHECK_READINGS(cx, {"P2 2 1 1000\n7 1000\n", "7 1000", NULL, PLAIN},
                   {"P2 2 1 255\n127 128\n", "-1 1", NULL, {.thresholded = true, .threshold = 128}},
                   {"P3 1 1 255\n255 0 0\n", "76", "colours", PLAIN},
                   {"P5 2 2 255\nabc", NULL, "cut short", PLAIN},
                   {"P1 P2\nP2 P3\n", "P1-P2 P2-P3", NULL, PLAIN},
                   {"PK\3\4", NULL, "ZIP archive", PLAIN},
                   {"{\"nodes\": []}", NULL, "JSON", PLAIN});
}

TEST(the_readers_keep_to_their_specifications) {
    static const char weighed[] =
        "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 weight 1 value 0 ] ]";
    CHECK_READINGS(
        cx, {"P2 3 1 15\n0 15 1\n", "0 255 17", NULL, PLAIN},
        {"P3 2 1 3\n3 3 3 1 1 1\n", "255 85", NULL, PLAIN},
        {"P3 3 1 255\n255 0 0 0 130 0 76 76 76\n", "78 76 77", "a level apart", PLAIN},
        {"dl n=3 format=el1\nlabels embedded\ndata:\nAl Bo\nBO al\n", "Al-Bo isolate1", NULL,
         PLAIN},
        {"dl n=2 format=nl1\nlabels: Al,Bo\nlabels embedded\ndata:\nAL bo\n", "Al>Bo", NULL, PLAIN},
        {"dl n=2 format=el1\nlabels embedded\ndata:\n\"Al\" \"al\"\n", "Al>al", NULL, PLAIN},
        {"*Vertices 3\n*Edges 5000\n1 2\n", "1-2 3", NULL, PLAIN},
        {"*Vertices 3\n*Arcs 1\n1 2\n*Edges 2\n2 3\n", "1>2 2>3 3>2", NULL, PLAIN},
        {"*Vertices 3\n*Arcslist\n1 -2 3\n", "1>2 1>3", NULL, PLAIN},
        {"0 3 map ID\na 2\nb c\nb 2\na c\nc 2\na b\n", "a-b a-c b-c", NULL, PLAIN},
        {"3\n1 2\n2 3\n2 2\n1 3\n3 2\n1 2\n", "1-2 1-3 2-3", NULL, PLAIN},
        {"0 3 map FIPS\n501 702 0.5\n702 501 0.5\n", "501-702 isolate1", "ignored: 3", PLAIN},
        {"3\n0 2 4.5\n", "0>2 1", "ignored: 3", PLAIN},
        {"0 1 map ID\n1 2 1\n", NULL, "says 1 regions", PLAIN},
        {"ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 5\nNODATA_value -1\n1 -1\n0 1\n",
         "1 NA / 0 1", NULL, PLAIN},
        {"nrows 1\nncols 2\n-9999 3\n", "NA 3", NULL, PLAIN},
        {"ncols 2\nnrows 2\n1 0 1\n", NULL, "3 values, and should have 2 x 2", PLAIN},
        {"ncols 90000\nnrows 90000\n1\n", NULL, "past the limit", PLAIN},
        {"graph [ node [ id 1 a \"007\" b 1.50 ] node [ id 2 a \"7\" b 1.5 ] ]",
         "1 2; a: 007 7; b: 1.5 1.5", NULL, PLAIN},
        {weighed, NULL, "--values weight or --values value", PLAIN},
        {weighed, "1-2", "ignored: value", {.chosen[MRF_VALUES] = "weight"}});
}

static bool load_sample(mrf_context *cx, const char *name, mrf_read_options options,
                        whole_stream *stream) {
    check_about("%s", name);
    return stream_load(cx, mrf_format(cx->arena, "tests/data/formats/%s", name), &options,
                       stream) == MRF_OK;
}

TEST(a_jpeg_is_read_the_right_way_up) {
    const double blocks[] = {-1, 1, -1, 1, 1, -1};
    const char *const names[] = {"blocks.jpg", "blocks-turned.jpg"};
    for (size_t i = 0; i < MRF_COUNT(names); i++) {
        whole_stream stream;
        if (!load_sample(cx, names[i], (mrf_read_options){.thresholded = true, .threshold = 128},
                         &stream)) {
            CHECK(is_unbuilt(cx));
            return;
        }
        REQUIRE(stream.header.space->rows == 16 && stream.header.space->columns == 24);
        for (size_t pixel = 0; pixel < 16UL * 24; pixel++)
            CHECK(stream.fields->values[pixel] == blocks[pixel / (8UL * 24) * 3 + pixel % 24 / 8]);
    }
    CHECK_READINGS(cx, {"\xff\xd8\xff\xe1\1", NULL, "damaged", PLAIN});
}

TEST(a_tiff_may_have_pages_and_gaps) {
    whole_stream stream;
    if (!load_sample(cx, "no-data.tif", (mrf_read_options)PLAIN, &stream)) {
        CHECK(is_unbuilt(cx));
        return;
    }
    CHECK(strcmp(stream_text(cx->arena, &stream), "NA 0.5") == 0);
    CHECK(!load_sample(cx, "pages.tif", (mrf_read_options)PLAIN, &stream) &&
          strstr(cx->message, "2 pages"));
    REQUIRE(load_sample(cx, "pages.tif", (mrf_read_options){.chosen[MRF_SHEET] = "2"}, &stream));
    CHECK(strcmp(stream_text(cx->arena, &stream), "7 7") == 0);
}

static void check_workbook(mrf_context *cx, const char *rows, const char *second,
                           reading expected) {
    static const char strings[] = "<sst><si><t>from</t></si><si><r><t>t</t></r><r><t>o</t></"
                                  "r><rPh><t>x</t></rPh></si><si><t>#A_x0026_B</t></si></sst>";
    const char *first = mrf_format(
        cx->arena, "<s><row><c t='s'><v>0</v></c><c t='s'><v>1</v></c></row>%s</s>", rows);
    archive_bytes made = workbook_of(cx->arena, strings, first, second);
    check_about("%s", rows);
    check_reading_of(cx, &expected, made.bytes, made.size);
}

TEST(a_workbook_is_read_as_its_cells_show) {
    static const char tie[] = "<row><c><f>3-2</f><v>1</v></c><c><v>2</v></c></row>";
    static const char grid[] = "<s><row r='3'><c r='C3' t='b'><v>1</v></c><c><v>-2.5</v></c><c "
                               "t='e'><v>#N/A</v></c></row></s>";
    if (!load_sample(cx, "undirected.xlsx", (mrf_read_options)PLAIN, &(whole_stream){0}) &&
        is_unbuilt(cx))
        return;
    check_workbook(cx, tie, "<s/>", (reading){.result = "1-2"});
    check_workbook(cx, tie, grid, (reading){.message = "several sheets (One, Two)"});
    check_workbook(cx, tie, grid, (reading){.result = "1-2", .options.chosen[MRF_SHEET] = "one"});
    check_workbook(cx, tie, grid,
                   (reading){.result = "1 -2.5 NA", .options.chosen[MRF_SHEET] = "2"});
    check_workbook(cx, tie, grid,
                   (reading){.message = "there are: One, Two", .options.chosen[MRF_SHEET] = "3"});
    check_workbook(
        cx,
        "<row><c t='s'><v>2</v></c><c t='inlineStr'><is><t>007</t></is></c></row><row><c r='B3' "
        "t='str'><v>7</v></c></row><mergeCell ref='A2:A3'/>",
        NULL, (reading){.result = "#A&B-007 #A&B-7"});
    check_workbook(cx, "<row><c><f>1+1</f><v/></c></row>", NULL,
                   (reading){.message = "never been worked out"});
    check_workbook(cx, "<row><c t='s'><v>3</v></c></row>", NULL,
                   (reading){.message = "text is missing"});
    check_workbook(cx, "<row><c r='XFD1048576'><v>1</v></c></row>", NULL,
                   (reading){.message = "past the limit"});
}
