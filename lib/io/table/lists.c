/* Adjacency lists: a row for each node, with its name and then those that it has ties to. */
#include "io/content/draft.h"
#include "io/table/layouts.h"

mrf_status mrf_table_lists(mrf_document *doc, const mrf_sheet *sheet) {
    mrf_draft draft = mrf_draft_new(doc);
    mrf_document_fact(doc, "format", "lists");
    doc->omits_isolates = true;
    for (size_t row = doc->options->header == MRF_YES; row < sheet->height; row++) {
        uint32_t from, to;
        draft.line = sheet->rows[row].line;
        if (!*mrf_sheet_cell(sheet, row, 0))
            return MRF_BAD_ROW(sheet, row, "the row should start with a node's name; add it");
        MRF_TRY(mrf_draft_node(&draft, mrf_sheet_cell(sheet, row, 0), &from));
        for (size_t column = 1; column < sheet->rows[row].count; column++) {
            const char *name = mrf_sheet_cell(sheet, row, column);
            if (!*name || mrf_word_in("NA", name) == 0)
                continue;
            MRF_TRY(mrf_draft_node(&draft, name, &to));
            MRF_TRY(mrf_draft_tie(&draft, from, to, 1, false));
        }
    }
    return mrf_draft_finish(&draft);
}
