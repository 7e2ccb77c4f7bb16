#include "base/context.h"

#include "base/clock.h"
#include "base/text.h"

#include <gsl/gsl_errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char NO_TIME[] = "the time ran out";

mrf_status mrf_context_open(mrf_context *cx, unsigned threads) {
    *cx = (mrf_context){.arena = mrf_arena_new(NULL), .cpu = mrf_cpu_best()};
    gsl_set_error_handler_off(); /* GSL's own handler aborts */
    const char *cap = getenv("MRF_CPU");
    if (cap && *cap) {
        mrf_cpu level = mrf_cpu_named(cap);
        if (level == MRF_CPU_LEVELS)
            return MRF_REFUSE(cx, "MRF_CPU is '%s'; set it to portable, avx2 or avx512", cap);
        if (level < cx->cpu)
            cx->cpu = level;
    }
    cx->pool = mrf_pool_new(threads ? threads : mrf_cpu_count());
    return cx->pool ? mrf_check_memory(cx) : MRF_NO_MEMORY(cx);
}

void mrf_context_close(mrf_context *cx) {
    mrf_pool_free(cx->pool);
    mrf_arena_free(cx->arena);
    cx->pool = NULL;
    cx->arena = NULL;
}

enum { LONGEST_ROLE = 60 };

static bool is_side_setting(const mrf_context *cx, const char *name) {
    char word[24];
    snprintf(word, sizeof word, "%.*s", (int)strcspn(name, " }"), name);
    return cx->side_role && mrf_word_in(cx->side_settings, word) >= 0;
}

/* The role is the user's text, and goes into a format. */
static char *open_side_setting(const mrf_spelling *s, const char *role, char *spelt) {
    spelt += sprintf(spelt, "%sread%s%s", s->before, s->after, s->joint);
    for (const char *c = role; *c && c < role + LONGEST_ROLE; c++) {
        *spelt++ = *c;
        if (*c == '%')
            *spelt++ = '%';
    }
    return stpcpy(spelt, ".");
}

/* This is done to the format, so that braces in a user's text stay as they are. */
static void spell_settings(const mrf_context *cx, const char *format, char *spelt) {
    static const mrf_spelling quoted = {"\"", "\"", " = "}, of_a_side = {"", "", "="};
    const mrf_spelling *own = cx->spelling ? cx->spelling : &quoted, *s = own;
    const char *end = spelt + MRF_MESSAGE_SIZE * 3 / 4; /* which leaves room for any spelling */
    for (bool in_name = false; *format && spelt < end; format++) {
        bool name_ends = in_name && (*format == ' ' || *format == '}');
        if (name_ends)
            spelt = stpcpy(spelt, s->after);
        if (*format == '{')
            s = is_side_setting(cx, format + 1) ? &of_a_side : own;
        if (*format == '{')
            spelt =
                s == own ? stpcpy(spelt, s->before) : open_side_setting(own, cx->side_role, spelt);
        else if (name_ends && *format == ' ')
            spelt = stpcpy(spelt, s->joint);
        else if (*format != '}')
            *spelt++ = *format;
        in_name = *format == '{' || (in_name && !name_ends);
    }
    *spelt = '\0';
}

__attribute__((format(printf, 3, 0))) static void
format_line(const mrf_context *cx, char *line, const char *format, va_list arguments) {
    char spelt[MRF_MESSAGE_SIZE];
    spell_settings(cx, format, spelt);
    vsnprintf(line, MRF_MESSAGE_SIZE, spelt, arguments);
    while (*line) {
        size_t length = mrf_utf8_length(line); /* a quotation may be cut within a character */
        if (length == 0)
            *line = '?';
        else if ((unsigned char)*line < ' ' || *line == 0x7f)
            *line = ' ';
        line += length ? length : 1;
    }
}

void mrf_set_message(mrf_context *cx, const char *format, ...) {
    char line[MRF_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    format_line(cx, line, format, arguments);
    va_end(arguments);
    memcpy(cx->message, line, strlen(line) + 1);
}

void mrf_set_message_at(mrf_context *cx, const char *name, size_t line, const char *format, ...) {
    char cause[MRF_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    format_line(cx, cause, format, arguments);
    va_end(arguments);
    if (line)
        mrf_set_message(cx, "%s:%zu: %s", name, line, cause);
    else
        mrf_set_message(cx, "%s: %s", name, cause);
}

void mrf_warn(mrf_context *cx, const char *format, ...) {
    char line[MRF_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    format_line(cx, line, format, arguments);
    va_end(arguments);
    if (cx->on_warning)
        cx->on_warning(cx->listener, line);
}

const char *mrf_spell(mrf_context *cx, const char *format, ...) {
    char line[MRF_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    format_line(cx, line, format, arguments);
    va_end(arguments);
    return mrf_format(cx->arena, "%s", line);
}

void mrf_progress(mrf_context *cx, const char *phase, double done) {
    if (cx->on_progress)
        cx->on_progress(cx->listener, phase, done);
}

mrf_status mrf_check_memory(mrf_context *cx) {
    return mrf_arena_failed(cx->arena) ? MRF_NO_MEMORY(cx) : MRF_OK;
}

mrf_status mrf_check_run(mrf_context *cx) {
    if (cx->interrupted)
        return MRF_FAIL(cx, "interrupted");
    return mrf_out_of_time(cx) ? MRF_FAIL(cx, "%s", NO_TIME) : mrf_check_memory(cx);
}

bool mrf_out_of_time(const mrf_context *cx) {
    return cx->deadline > 0 && mrf_seconds() > cx->deadline;
}

bool mrf_must_stop(const mrf_context *cx) {
    return cx->interrupted || mrf_out_of_time(cx);
}

bool mrf_timed_out(const mrf_context *cx, mrf_status status) {
    return status == MRF_FAILED && mrf_out_of_time(cx) && !cx->interrupted &&
           strcmp(cx->message, NO_TIME) == 0;
}

double mrf_save_time(mrf_context *cx) {
    double deadline = cx->deadline, left = deadline - mrf_seconds();
    if (left > 0)
        cx->deadline -= left / 5;
    return deadline;
}
