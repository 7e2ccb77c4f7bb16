/* Excel's workbooks (ECMA-376), through libzip and expat. One sheet is read, as a plain table. */
#include "io/formats/xlsx_sheet.h"

#include <string.h>

#define WORKBOOK "xl/workbook.xml"

static bool recognise(const char *bytes, size_t size) {
    return size >= 4 && memcmp(bytes, "PK\3\4", 4) == 0 &&
           memmem(bytes, size, WORKBOOK, strlen(WORKBOOK));
}

#if defined MRF_HAVE_ZIP && defined MRF_HAVE_XML

#include "base/number.h"
#include "io/bytes/limits.h"
#include "io/formats/xml.h"

#include <strings.h>
#include <zip.h>

enum { MOST_SHEETS = 1024 };

typedef struct {
    const char *name, *link, *path;
    bool hidden;
} tab;

typedef struct {
    mrf_document *doc;
    zip_t *zip;
    tab tabs[MOST_SHEETS];
    size_t count, unpacked;
    const char *strings_path;
    mrf_texts strings;
} workbook;

/* The limit holds for all the parts together. */
static mrf_status unpack_part(workbook *w, const char *path, char **bytes, size_t *size) {
    zip_stat_t entry;
    if (zip_stat(w->zip, path, ZIP_FL_NOCASE, &entry) != 0)
        return MRF_BAD_FILE(w->doc, 0, "the workbook lacks its part %.60s; save it again", path);
    if (entry.size > MRF_MAX_FILE_BYTES - w->unpacked)
        return MRF_BAD_FILE(w->doc, 0,
                            "unpacked, it is past the limit of %d bytes; save the one sheet as CSV",
                            MRF_MAX_FILE_BYTES);
    w->unpacked += *size = entry.size;
    if (!(*bytes = MRF_NEW(w->doc->scratch, char, *size + 1)))
        return MRF_NO_MEMORY(w->doc->cx);
    zip_file_t *file = zip_fopen_index(w->zip, entry.index, 0);
    /* Only a read past the end checks the sum. */
    bool whole = file && zip_fread(file, *bytes, *size) == (zip_int64_t)*size &&
                 zip_fread(file, *bytes + *size, 1) == 0;
    if (file)
        zip_fclose(file);
    return whole ? MRF_OK
                 : MRF_BAD_FILE(w->doc, 0,
                                "the workbook is damaged in its part %.60s; save it again", path);
}

static mrf_status list_tab(void *state, const char *name, const char **attributes) {
    workbook *w = state;
    if (strcmp(name, "sheet") != 0)
        return MRF_OK;
    if (w->count == MOST_SHEETS)
        return MRF_BAD_FILE(w->doc, 0, "more than the limit of %d sheets", MOST_SHEETS);
    tab *t = &w->tabs[w->count++];
    *t = (tab){mrf_format(w->doc->scratch, "%s", mrf_xml_attribute(attributes, "name", "")), "",
               NULL, strcmp(mrf_xml_attribute(attributes, "state", "visible"), "visible") != 0};
    for (; *attributes; attributes += 2)
        if (strchr(attributes[0], ':') && strcmp(strchr(attributes[0], ':'), ":id") == 0)
            t->link = mrf_format(w->doc->scratch, "%s", attributes[1]);
    return MRF_OK;
}

static mrf_status follow_link(void *state, const char *name, const char **attributes) {
    workbook *w = state;
    const char *target = mrf_xml_attribute(attributes, "Target", ""),
               *id = mrf_xml_attribute(attributes, "Id", "");
    const char *kind = strrchr(mrf_xml_attribute(attributes, "Type", ""), '/'), **path = NULL;
    if (strcmp(name, "Relationship") != 0 || !kind)
        return MRF_OK;
    if (strcmp(kind, "/sharedStrings") == 0)
        path = &w->strings_path;
    for (size_t i = 0; i < w->count && strcmp(kind, "/worksheet") == 0; i++)
        if (strcmp(w->tabs[i].link, id) == 0)
            path = &w->tabs[i].path;
    if (path && !*path)
        *path = mrf_format(w->doc->scratch, "%s%s", *target == '/' ? "" : "xl/",
                           target + (*target == '/'));
    return MRF_OK;
}

static mrf_status read_index(workbook *w) {
    const mrf_xml_reader readers[] = {{w->doc, w, &(size_t){0}, list_tab, NULL},
                                      {w->doc, w, &(size_t){0}, follow_link, NULL}};
    const char *const paths[] = {WORKBOOK, "xl/_rels/workbook.xml.rels"};
    char *bytes;
    size_t size;
    for (size_t i = 0; i < MRF_COUNT(paths); i++) {
        MRF_TRY(unpack_part(w, paths[i], &bytes, &size));
        MRF_TRY(mrf_xml_read(&readers[i], bytes, size, NULL));
    }
    if (!w->strings_path || zip_name_locate(w->zip, w->strings_path, ZIP_FL_NOCASE) < 0)
        return MRF_OK;
    MRF_TRY(unpack_part(w, w->strings_path, &bytes, &size));
    return mrf_xlsx_strings(w->doc, bytes, size, &w->strings);
}

static mrf_status read_tab(workbook *w, const tab *t, char **text) {
    char *bytes;
    size_t size;
    *text = NULL;
    if (!t->path) /* a chart */
        return MRF_OK;
    MRF_TRY(unpack_part(w, t->path, &bytes, &size));
    MRF_TRY(mrf_xlsx_sheet(w->doc, bytes, size, &w->strings, text));
    mrf_release(bytes);
    return MRF_OK;
}

static const char *list_tabs(const workbook *w) {
    const char *names[MOST_SHEETS];
    for (size_t i = 0; i < w->count; i++)
        names[i] = w->tabs[i].name;
    return mrf_join(w->doc->scratch, names, w->count, 12);
}

/* A name comes before a number, since a sheet may be called 2019. */
static mrf_status read_wanted(workbook *w, const char *wanted, const tab **chosen) {
    uint64_t number;
    *chosen = mrf_scan_whole(wanted, w->count, &number) && number > 0 ? &w->tabs[number - 1] : NULL;
    for (const tab *t = w->tabs; t < w->tabs + w->count; t++)
        if (strcasecmp(t->name, wanted) == 0)
            *chosen = t;
    if (!*chosen)
        return MRF_BAD_FILE(w->doc, 0, "no sheet is called '%.60s'; there are: %s", wanted,
                            list_tabs(w));
    return read_tab(w, *chosen, &w->doc->bytes);
}

static mrf_status read_only(workbook *w, const tab **chosen) {
    w->doc->bytes = NULL;
    for (const tab *t = w->tabs; t < w->tabs + w->count; t++) {
        char *text = NULL;
        if (t->hidden)
            mrf_document_ignore(w->doc, "hidden sheets", t->name);
        else
            MRF_TRY(read_tab(w, t, &text));
        if (text && w->doc->bytes)
            return MRF_BAD_FILE(w->doc, 0, "it has several sheets (%s); choose one with {sheet}",
                                list_tabs(w));
        if (text) {
            w->doc->bytes = text;
            *chosen = t;
        }
    }
    return MRF_OK;
}

static mrf_status read_workbook(workbook *w) {
    const char *wanted = mrf_heed(w->doc, MRF_SHEET);
    const tab *chosen = NULL;
    MRF_TRY(read_index(w));
    MRF_TRY(wanted ? read_wanted(w, wanted, &chosen) : read_only(w, &chosen));
    if (!w->doc->bytes || !chosen)
        return MRF_BAD_FILE(w->doc, 0, "the sheet is empty; check what made it, or see {sheet}");
    w->doc->size = strlen(w->doc->bytes);
    mrf_document_fact(w->doc, "sheet", chosen->name);
    return MRF_OK;
}

static mrf_status unpack(mrf_document *doc) {
    workbook *w = MRF_NEW(doc->scratch, workbook, 1);
    zip_source_t *source = w ? zip_source_buffer_create(doc->bytes, doc->size, 0, NULL) : NULL;
    if (!source)
        return MRF_NO_MEMORY(doc->cx);
    w->doc = doc;
    if (!(w->zip = zip_open_from_source(source, ZIP_RDONLY, NULL))) {
        zip_source_free(source);
        return MRF_BAD_FILE(doc, 0, "the workbook is damaged or cut short; save it again");
    }
    mrf_status status = read_workbook(w);
    zip_discard(w->zip);
    return status;
}

#else

static mrf_status unpack(mrf_document *doc) {
    return MRF_BAD_FILE(doc, 0,
                        "this build cannot read workbooks; install libzip and expat and build "
                        "again, or save the sheet as CSV");
}

#endif

const mrf_file_format mrf_xlsx_format = {
    .name = "xlsx", .endings = "xlsx", .is_binary = true, .recognise = recognise, .unpack = unpack};
