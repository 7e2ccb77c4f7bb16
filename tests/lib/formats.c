/* The outside formats: each sample in tests/data/formats, and what is refused. */
#include "../support/check.h"
#include "../support/reading.h"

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
        {"*Vertices 4 2\n*Edges\n1 3\n", NULL, "two-mode", PLAIN},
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
        {"dl nr=2 nc=3\ndata:\n", NULL, "two-mode", PLAIN},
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
