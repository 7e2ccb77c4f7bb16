/* XML through expat. No entity may be declared, and no other file is ever opened. */
#pragma once

#include "io/content/document.h"

/* Names come without their prefixes. Attributes are names and values by turns, and end in NULL. */
typedef struct {
    mrf_document *doc;
    void *state;
    size_t *line; /* is kept at the line at hand */
    mrf_status (*open)(void *state, const char *name, const char **attributes);
    /* `text` is what the element held since it or its last child opened, and may be changed. NULL
     * ignores ends. */
    mrf_status (*close)(void *state, const char *name, char *text);
} mrf_xml_reader;

/* Only in a build with expat. A NULL encoding is the one that the text declares. */
mrf_status mrf_xml_read(const mrf_xml_reader *reader, const char *bytes, size_t size,
                        const char *encoding);
const char *mrf_xml_attribute(const char **attributes, const char *name, const char *otherwise);
