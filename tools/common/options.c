#include "options.h"

#include "base/rng.h"
#include "base/text.h"

#include <getopt.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef enum { IS_FLAG, IS_TEXT, IS_CHOICE, IS_WHOLE, IS_NUMBER, IS_SEED } value_type;

typedef struct {
    const char *name, *help, *argument;
    double low, high;
    value_type type;
    char letter;
    bool late; /* it came after a release, whose options keep their abbreviations */
} option;

#define FLAG .type = IS_FLAG
#define TEXT(shown) .type = IS_TEXT, .argument = (shown)
#define CHOICE(list) .type = IS_CHOICE, .argument = (list)
#define WHOLE(shown, from, to) .type = IS_WHOLE, .argument = (shown), .low = (from), .high = (to)
#define NUMBER(shown, from, to) .type = IS_NUMBER, .argument = (shown), .low = (from), .high = (to)

static const option table[OPT_COUNT] = {
#define OPTION(id, spelling, text, ...)                                                            \
    [OPT_##id] = {.name = (spelling), .help = (text), __VA_ARGS__},
#include "options/all.def"
#undef OPTION
};

enum { LONGEST_NAME = 24 };
enum { FIRST_CODE = 256 }; /* getopt's code for an option is this plus its id */

static size_t list_options(const tool_spec *spec, option_id *ids) {
    size_t count = 0;
    for (; spec->options[count] != OPT_END; count++)
        ids[count] = spec->options[count];
    ids[count++] = OPT_THREADS;
    ids[count++] = OPT_HELP;
    ids[count++] = OPT_VERSION;
    return count;
}

void options_print_help(const tool_spec *spec) {
    enum { COLUMN = 28 };
    option_id ids[OPT_COUNT];
    size_t count = list_options(spec, ids);
    printf("Usage: %s [OPTION]...%s%s\n%s\n\n", spec->name, *spec->operands ? " " : "",
           spec->operands, spec->purpose);
    for (size_t i = 0; i < count; i++) {
        const option *o = &table[ids[i]];
        int used =
            o->letter ? printf("  -%c, --%s", o->letter, o->name) : printf("  --%s", o->name);
        if (o->argument)
            used += printf(" %s", o->argument);
        if (used >= COLUMN - 1) {
            putchar('\n');
            used = 0;
        }
        printf("%*s%s\n", COLUMN - used, "", o->help);
    }
    printf("\nThe manual: man %s\n", spec->name);
}

static bool find_choice(const char *list, const char *text, double *position) {
    for (*position = 0;; ++*position) {
        size_t length = strcspn(list, "|");
        if (length == strlen(text) && strncmp(list, text, length) == 0)
            return true;
        if (!list[length])
            return false;
        list += length + 1;
    }
}

static mrf_status check_value(mrf_context *cx, const option *o, const char *text, double *number) {
    uint64_t seed;
    if (o->type == IS_CHOICE && !find_choice(o->argument, text, number))
        return MRF_REFUSE(cx, "--%s cannot be '%s'; use %s", o->name, text, o->argument);
    if (o->type == IS_SEED && !mrf_parse_whole(text, &seed))
        return MRF_REFUSE(cx, "--%s cannot be '%s'; use a whole number from 0 to 2^64 - 1", o->name,
                          text);
    if (o->type == IS_TEXT && !*text)
        return MRF_REFUSE(cx, "--%s cannot be empty; give it %s", o->name, o->argument);
    if (o->type != IS_WHOLE && o->type != IS_NUMBER)
        return MRF_OK;
    if (!mrf_parse_number(text, number) || *number < o->low || *number > o->high ||
        (o->type == IS_WHOLE && *number != floor(*number)))
        return MRF_REFUSE(cx, "--%s cannot be '%s'; use a %snumber from %.12g to %.12g", o->name,
                          text, o->type == IS_WHOLE ? "whole " : "", o->low, o->high);
    return MRF_OK;
}

static mrf_status store(tool *t, option_id id, const char *text) {
    option_value *value = &t->values[id];
    MRF_TRY(check_value(t->cx, &table[id], text, &value->number));
    if (!mrf_reserve(t->cx->arena, &value->texts, &value->capacity, value->count + 1, sizeof text))
        return MRF_NO_MEMORY(t->cx);
    value->texts[value->count++] = text;
    return MRF_OK;
}

static option_id id_of(int code) {
    if (code >= FIRST_CODE)
        return (option_id)(code - FIRST_CODE);
    option_id id = OPT_COUNT - 1;
    while (id != OPT_END && table[id].letter != code)
        id--;
    return id;
}

static mrf_status complain(tool *t, int code, const char *word) {
    const option *o = &table[optopt ? id_of(optopt) : OPT_END];
    if (code == ':')
        return MRF_REFUSE(t->cx, "--%s needs a value: %s", o->name, o->argument);
    if (optopt >= FIRST_CODE)
        return MRF_REFUSE(t->cx, "--%s takes no value", o->name);
    if (optopt)
        word = mrf_format(t->cx->arena, "-%c", optopt);
    return MRF_REFUSE(t->cx, "unknown option '%s'; see %s --help", word, t->spec->name);
}

/* The one option, among those that are not late, that starts so; or OPT_END. */
static option_id earlier_meaning(const option_id *ids, size_t count, const char *name,
                                 size_t length) {
    option_id meant = OPT_END;
    for (size_t i = 0; i < count; i++) {
        if (table[ids[i]].late || strncmp(table[ids[i]].name, name, length) != 0)
            continue;
        if (meant != OPT_END)
            return OPT_END;
        meant = ids[i];
    }
    return meant;
}

/* Spells out the abbreviations that a late option would make ambiguous. */
static void keep_abbreviations(mrf_arena *arena, const option_id *ids, size_t count,
                               struct option *longs) {
    for (const option_id *id = ids; id < ids + count; id++) {
        const char *name = table[*id].name;
        for (size_t length = 1; table[*id].late && length < strlen(name); length++) {
            option_id meant = earlier_meaning(ids, count, name, length);
            if (meant != OPT_END)
                *longs++ =
                    (struct option){mrf_format(arena, "%.*s", (int)length, name),
                                    table[meant].argument != NULL, NULL, FIRST_CODE + (int)meant};
        }
    }
}

mrf_status options_parse(tool *t, int argc, char **argv) {
    option_id ids[OPT_COUNT];
    struct option longs[LONGEST_NAME * OPT_COUNT + 1] = {0};
    size_t count = list_options(t->spec, ids);
    keep_abbreviations(t->cx->arena, ids, count, longs + count);
    char shorts[2 * OPT_COUNT + 2] = ":", *next = shorts + 1;
    for (size_t i = 0; i < count; i++) {
        const option *o = &table[ids[i]];
        longs[i] = (struct option){o->name, o->argument != NULL, NULL, FIRST_CODE + (int)ids[i]};
        if (o->letter)
            *next++ = o->letter;
        if (o->letter && o->argument)
            *next++ = ':';
    }
    for (int code; (code = getopt_long(argc, argv, shorts, longs, NULL)) != -1;) {
        if (code == '?' || code == ':')
            return complain(t, code, argv[optind - 1]);
        MRF_TRY(store(t, id_of(code), optarg ? optarg : ""));
    }
    t->operands = (const char *const *)argv + optind;
    t->operand_count = (size_t)(argc - optind);
    for (size_t i = 0; i < t->operand_count; i++)
        if (strcmp(t->operands[i], "+") == 0 && tool_has(t, OPT_MODEL))
            return MRF_REFUSE(t->cx, "a formula needs quotes, as in --model 'edges + triangle'");
    if (t->operand_count > t->spec->max_operands)
        return MRF_REFUSE(t->cx, "unexpected argument '%s'; see %s --help",
                          t->operands[t->spec->max_operands], t->spec->name);
    return MRF_OK;
}

bool tool_has(const tool *t, option_id id) {
    return t->values[id].count > 0;
}

const char *tool_text(const tool *t, option_id id, const char *otherwise) {
    return tool_has(t, id) ? t->values[id].texts[t->values[id].count - 1] : otherwise;
}

double tool_number(const tool *t, option_id id, double otherwise) {
    return tool_has(t, id) ? t->values[id].number : otherwise;
}

size_t tool_whole(const tool *t, option_id id, size_t otherwise) {
    return tool_has(t, id) ? (size_t)t->values[id].number : otherwise;
}

uint64_t tool_seed(const tool *t) {
    uint64_t given;
    return mrf_parse_whole(tool_text(t, OPT_SEED, ""), &given) ? given : mrf_fresh_seed();
}

mrf_status tool_exclusive(const tool *t, option_id a, option_id b) {
    if (tool_has(t, a) && tool_has(t, b))
        return MRF_REFUSE(t->cx, "--%s and --%s do not go together; give one", table[a].name,
                          table[b].name);
    return MRF_OK;
}

const char *options_name(option_id id) {
    return table[id].name;
}
