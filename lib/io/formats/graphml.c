/* GraphML, as it is recognised and written. A node's id is its name. */
#include "io/formats/graphml_read.h"

#include "base/text.h"

#include <string.h>

static bool recognise(const char *bytes, size_t size) {
    size_t head = size < 1 << 16 ? size : 1 << 16;
    return bytes[strspn(bytes, " \t\n")] == '<' &&
           (memmem(bytes, head, "<graphml", 8) || memmem(bytes, head, ":graphml", 8));
}

typedef struct {
    mrf_sink *sink;
    const mrf_space *space;
    const char *unfit; /* a text that XML cannot hold */
} writer;

static void put_escaped(writer *w, const char *before, const char *text, const char *after) {
    mrf_put_text(w->sink, before);
    for (const char *c = text; *c;) {
        size_t length = mrf_utf8_length(c);
        if (strchr("<>&\"'\t\n\r", *c)) {
            mrf_put_format(w->sink, "&#%d;", *c);
        } else if (!length || (unsigned char)*c < ' ' || strncmp(c, "\xef\xbf\xbe", 3) == 0 ||
                   strncmp(c, "\xef\xbf\xbf", 3) == 0) {
            w->unfit = text;
            break;
        } else {
            mrf_put(w->sink, c, length);
        }
        c += length;
    }
    mrf_put_text(w->sink, after);
}

static void put_name(writer *w, const char *before, uint32_t node, const char *after) {
    put_escaped(w, before, mrf_node_name(w->space, node, &(mrf_numeral){0}), after);
}

static void put_node(writer *w, uint32_t node) {
    const mrf_space *space = w->space;
    put_name(w, "    <node id=\"", node, space->attribute_count ? "\">\n" : "\"/>\n");
    for (size_t i = 0; i < space->attribute_count; i++) {
        if (!space->attributes[i].text[node])
            continue;
        mrf_put_format(w->sink, "      <data key=\"d%zu\">", i);
        put_escaped(w, "", space->attributes[i].text[node], "</data>\n");
    }
    mrf_put_text(w->sink, space->attribute_count ? "    </node>\n" : "");
}

static mrf_status write_graphml(mrf_context *cx, mrf_sink *sink, const mrf_space *space,
                                const mrf_data *data) {
    writer w = {sink, space, NULL};
    mrf_put_text(sink, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                       "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n");
    for (size_t i = 0; i < space->attribute_count; i++) {
        mrf_put_format(sink, "  <key id=\"d%zu\" for=\"node\" attr.type=\"%s\"", i,
                       space->attributes[i].number && !space->attributes[i].is_code ? "double"
                                                                                    : "string");
        put_escaped(&w, " attr.name=\"", space->attributes[i].name, "\"/>\n");
    }
    mrf_put_format(sink, "  <graph edgedefault=\"%sdirected\">\n", space->directed ? "" : "un");
    for (uint32_t node = 0; node < space->nodes; node++)
        put_node(&w, node);
    for (size_t i = 0; i < data->ties.count; i++) {
        put_name(&w, "    <edge source=\"", mrf_from(data->ties.dyads[i]), "\"");
        put_name(&w, " target=\"", mrf_to(data->ties.dyads[i]), "\"/>\n");
    }
    mrf_put_text(sink, "  </graph>\n</graphml>\n");
    if (w.unfit)
        return MRF_FAIL(cx, "%s: XML cannot hold a character of '%.60s'; remove it, or write .tsv",
                        mrf_sink_name(sink), w.unfit);
    return MRF_OK;
}

const mrf_file_format mrf_graphml_format = {.name = "graphml",
                                            .endings = "graphml|xml",
                                            .kind = MRF_NETWORK,
                                            .holds_attributes = true,
                                            .recognise = recognise,
                                            .read = mrf_graphml_read,
                                            .write = write_graphml};
