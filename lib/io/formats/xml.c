#include "io/formats/xml.h"

#include <string.h>

const char *mrf_xml_attribute(const char **attributes, const char *name, const char *otherwise) {
    for (; *attributes; attributes += 2)
        if (strcmp(attributes[0], name) == 0)
            return attributes[1];
    return otherwise;
}

#ifdef MRF_HAVE_XML

#include "base/numeric.h"
#include "io/bytes/limits.h"

#include <expat.h>

enum { CHUNK = 1 << 24 };

typedef struct {
    const mrf_xml_reader *reader;
    XML_Parser xml;
    mrf_status status;
    char *text;
    size_t length, capacity, depth;
} parser;

#define REFUSE(p, ...) MRF_BAD_FILE((p)->reader->doc, *(p)->reader->line, __VA_ARGS__)

/* Expat may call once more after it has been stopped. */
static bool is_running(const parser *p) {
    *p->reader->line = XML_GetCurrentLineNumber(p->xml);
    return p->status == MRF_OK;
}

static void conclude(parser *p, mrf_status status) {
    if ((p->status = status) != MRF_OK)
        XML_StopParser(p->xml, XML_FALSE);
}

static const char *local_name(const char *name) {
    const char *colon = strrchr(name, ':');
    return colon ? colon + 1 : name;
}

static void on_start(void *state, const char *name, const char **attributes) {
    parser *p = state;
    p->length = 0;
    if (is_running(p))
        conclude(p, ++p->depth > MRF_MAX_NESTING
                        ? REFUSE(p, "elements are nested past the limit of %d", MRF_MAX_NESTING)
                        : p->reader->open(p->reader->state, local_name(name), attributes));
}

static void on_end(void *state, const char *name) {
    parser *p = state;
    p->depth--;
    p->text[p->length] = '\0';
    if (is_running(p) && p->reader->close)
        conclude(p, p->reader->close(p->reader->state, local_name(name), p->text));
    p->length = 0;
}

static void on_text(void *state, const char *text, int length) {
    parser *p = state;
    if (p->status != MRF_OK)
        return;
    if (!mrf_reserve(p->reader->doc->scratch, &p->text, &p->capacity,
                     p->length + (size_t)length + 1, 1)) {
        conclude(p, MRF_NO_MEMORY(p->reader->doc->cx));
        return;
    }
    memcpy(p->text + p->length, text, (size_t)length);
    p->length += (size_t)length;
}

static void on_doctype(void *state, __attribute__((unused)) const char *name,
                       __attribute__((unused)) const char *system_id,
                       __attribute__((unused)) const char *public_id, int has_declarations) {
    parser *p = state;
    if (is_running(p) && has_declarations)
        conclude(p, REFUSE(p, "a DOCTYPE that declares entities is not read; remove it"));
}

static void on_unknown_entity(void *state, const char *name,
                              __attribute__((unused)) int parameter) {
    parser *p = state;
    if (is_running(p))
        conclude(p,
                 REFUSE(p, "the entity '%.40s' is another file's; write its text instead", name));
}

static mrf_status feed(parser *p, const char *bytes, size_t size) {
    XML_SetUserData(p->xml, p);
    XML_SetElementHandler(p->xml, on_start, on_end);
    XML_SetCharacterDataHandler(p->xml, on_text);
    XML_SetStartDoctypeDeclHandler(p->xml, on_doctype);
    XML_SetSkippedEntityHandler(p->xml, on_unknown_entity);
    for (size_t done = 0, part; done < size; done += part) {
        part = mrf_min(size - done, CHUNK);
        if (XML_Parse(p->xml, bytes + done, (int)part, done + part == size) == XML_STATUS_OK)
            continue;
        return is_running(p) ? REFUSE(p, "the XML is damaged or cut short (%s); save it again",
                                      XML_ErrorString(XML_GetErrorCode(p->xml)))
                             : p->status;
    }
    return MRF_OK;
}

mrf_status mrf_xml_read(const mrf_xml_reader *reader, const char *bytes, size_t size,
                        const char *encoding) {
    parser p = {.reader = reader};
    if (!mrf_reserve(reader->doc->scratch, &p.text, &p.capacity, 1, 1) ||
        !(p.xml = XML_ParserCreate(encoding)))
        return MRF_NO_MEMORY(reader->doc->cx);
    mrf_status status = feed(&p, bytes, size);
    XML_ParserFree(p.xml);
    mrf_release(p.text);
    return status;
}

#endif
