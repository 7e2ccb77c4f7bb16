#include "reading.h"

#include "base/text.h"
#include "check.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void print_rows(FILE *out, const double *values, size_t count, size_t width) {
    char text[MRF_NUMBER_SIZE];
    for (size_t i = 0; i < count; i++) {
        mrf_print_number(text, values[i]);
        fprintf(out, "%s %s", i && i % width == 0 ? " /" : "", text);
    }
}

static void print_dyads(FILE *out, const mrf_space *space, const mrf_ties *list, const char *mark,
                        bool *listed) {
    for (size_t i = 0; i < list->count; i++) {
        uint32_t from = mrf_from(list->dyads[i]), to = mrf_to(list->dyads[i]);
        listed[from] = listed[to] = true;
        fprintf(out, " %s%c%s%s", mrf_node_name(space, from, &(mrf_numeral){0}),
                space->directed ? '>' : '-', mrf_node_name(space, to, &(mrf_numeral){0}), mark);
    }
}

static void print_survey(FILE *out, const mrf_space *space, const mrf_tallies *tallies) {
    const mrf_survey *survey = space->survey;
    fputs(";", out);
    if (survey->reporters)
        fputs(survey->node ? " own" : " all", out);
    for (uint32_t i = 0; i < survey->reporters; i++)
        fprintf(out, " %s", survey->names[i]);
    for (size_t i = 0; i < tallies->count; i++) {
        mrf_tally t = tallies->items[i];
        fprintf(
            out, " %s%s%s%c%s", survey->reporters ? survey->names[t.reporter] : "",
            survey->reporters ? ":" : "", mrf_node_name(space, mrf_from(t.dyad), &(mrf_numeral){0}),
            space->directed ? '>' : '-', mrf_node_name(space, mrf_to(t.dyad), &(mrf_numeral){0}));
        if (survey->reporters)
            fputs(t.trials == 0 ? "?" : "", out);
        else
            fprintf(out, "=%g", t.count);
        if (survey->form == MRF_TRIALS)
            fprintf(out, "/%g", t.trials);
    }
}

static void print_network(mrf_arena *arena, FILE *out, const mrf_space *space,
                          const mrf_data *data) {
    bool *listed = MRF_NEW(arena, bool, space->nodes);
    print_dyads(out, space, &data->ties, "", listed);
    print_dyads(out, space, &data->missing, "?", listed);
    for (uint32_t i = 0; i < space->nodes; i++)
        if (!listed[i])
            fprintf(out, " %s", mrf_node_name(space, i, &(mrf_numeral){0}));
    for (size_t k = 0; k < space->attribute_count; k++) {
        const mrf_attribute *attribute = &space->attributes[k];
        fprintf(out, "; %s:", attribute->name);
        for (uint32_t i = 0; i < space->nodes; i++)
            fprintf(out, " %s", attribute->text[i] ? attribute->text[i] : "NA");
    }
    if (space->survey)
        print_survey(out, space, &data->tallies);
}

const char *stream_text(mrf_arena *arena, const whole_stream *stream) {
    const mrf_header *header = &stream->header;
    char *text;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    if (header->content != MRF_FIELDS) {
        for (size_t i = 0; i < header->column_count; i++)
            fprintf(out, " %s", header->columns[i]);
        fputs(" /", out);
        print_rows(out, stream->rows, stream->count * header->column_count, header->column_count);
    } else if (header->space->kind == MRF_GRID) {
        print_rows(out, stream->fields->values, mrf_sites(header->space), header->space->columns);
    } else {
        print_network(arena, out, header->space, stream->fields);
    }
    fclose(out);
    const char *kept = mrf_format(arena, "%s", text + 1);
    free(text);
    return kept;
}

typedef struct {
    mrf_arena *arena;
    const char *text;
} transcript;

static void hear(void *listener, const char *message) {
    transcript *heard = listener;
    heard->text = mrf_format(heard->arena, "%s%s ", heard->text, message);
}

void check_reading_of(mrf_context *cx, const reading *expected, const void *bytes, size_t size) {
    static scratch_file file;
    file = *file.path ? file : scratch_new();
    scratch_fill(&file, bytes, size);
    transcript heard = {cx->arena, ""};
    whole_stream stream;
    cx->spelling = &(mrf_spelling){"--", "", " "};
    cx->listener = &heard;
    cx->on_warning = hear;
    mrf_status status = stream_load(cx, file.path, &expected->options, &stream);
    cx->spelling = NULL;
    cx->listener = NULL;
    cx->on_warning = NULL;
    const char *result = status == MRF_OK ? stream_text(cx->arena, &stream) : "(refused)";
    const char *message = status == MRF_OK ? heard.text : cx->message;
    if (strcmp(result, expected->result ? expected->result : "(refused)") != 0 ||
        (expected->message ? !strstr(message, expected->message) : *message))
        check_fail(__FILE__, __LINE__, "read as [%s], with the message [%s]", result, message);
}

void check_readings(mrf_context *cx, const reading *cases, size_t count) {
    for (size_t i = 0; i < count; i++) {
        mrf_set_message(cx, "%.120s", cases[i].text);
        check_about("%s", cx->message);
        check_reading_of(cx, &cases[i], cases[i].text, strlen(cases[i].text));
    }
}
