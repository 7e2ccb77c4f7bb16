#include "workbook.h"

#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

static void put_number(FILE *out, size_t number, int bytes) {
    for (int i = 0; i < bytes; i++)
        fputc((int)(number >> 8 * i & 0xff), out);
}

/* What an entry's two headers share. */
static void put_entry(FILE *out, const char *name, const char *text) {
    put_number(out, 20, 2);
    put_number(out, 0, 8);
    put_number(out, crc32(0, (const Bytef *)text, (uInt)strlen(text)), 4);
    put_number(out, strlen(text), 4);
    put_number(out, strlen(text), 4);
    put_number(out, strlen(name), 4);
}

archive_bytes workbook_of(mrf_arena *arena, const char *strings, const char *first,
                          const char *second) {
    const char *const parts[][2] = {
        {"xl/workbook.xml", mrf_format(arena, "<workbook><sheet name='One' r:id='a'/>%s</workbook>",
                                       second ? "<sheet name='Two' r:id='b'/>" : "")},
        {"xl/_rels/workbook.xml.rels",
         "<Relationships><Relationship Id='b' Type='/worksheet' Target='/xl/1.xml'/><Relationship "
         "Id='a' Type='/worksheet' Target='2.xml'/><Relationship Id='c' Type='/sharedStrings' "
         "Target='s.xml'/></Relationships>"},
        {"xl/s.xml", strings},
        {"xl/2.xml", first},
        {"xl/1.xml", second ? second : ""}};
    archive_bytes made;
    size_t starts[MRF_COUNT(parts)];
    FILE *out = open_memstream(&made.bytes, &made.size);
    for (size_t i = 0; i < MRF_COUNT(parts); i++) {
        starts[i] = (size_t)ftell(out);
        fputs("PK\3\4", out);
        put_entry(out, parts[i][0], parts[i][1]);
        fprintf(out, "%s%s", parts[i][0], parts[i][1]);
    }
    size_t directory = (size_t)ftell(out);
    for (size_t i = 0; i < MRF_COUNT(parts); i++) {
        fputs("PK\1\2\24\3", out);
        put_entry(out, parts[i][0], parts[i][1]);
        put_number(out, 0, 6);
        put_number(out, 0, 4);
        put_number(out, starts[i], 4);
        fputs(parts[i][0], out);
    }
    size_t end = (size_t)ftell(out);
    fputs("PK\5\6", out);
    put_number(out, 0, 4);
    put_number(out, MRF_COUNT(parts), 2);
    put_number(out, MRF_COUNT(parts), 2);
    put_number(out, end - directory, 4);
    put_number(out, directory, 6);
    fclose(out);
    archive_bytes kept = {mrf_duplicate(arena, made.bytes, made.size, 1), made.size};
    free(made.bytes);
    return kept;
}
