#include "options.h"

#include <getopt.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_NAME = 24, FIRST_CODE = 256 };

/* Those of one tool. */
typedef struct {
    mrf_option_id ids[OPT_COUNT];
    mrf_option options[OPT_COUNT];
    size_t count;
} offer;

static offer list_options(const tool *t) {
    static const mrf_option_id of_all[] = {OPT_THREADS, OPT_HELP, OPT_VERSION};
    offer o = {0};
    for (; t->spec->options[o.count] != OPT_END; o.count++)
        o.ids[o.count] = t->spec->options[o.count];
    memcpy(o.ids + o.count, of_all, sizeof of_all);
    o.count += MRF_COUNT(of_all);
    for (size_t i = 0; i < o.count; i++)
        o.options[i] = mrf_option_of(t->cx->arena, o.ids[i]);
    return o;
}

/* From getopt's code, which is a letter or FIRST_CODE more than the position. */
static size_t position_of(const offer *o, int code) {
    size_t i = 0;
    while (i + 1 < o->count && code != o->options[i].letter && code != FIRST_CODE + (int)i)
        i++;
    return i;
}

static void print_option(const mrf_option *o) {
    enum { COLUMN = 28 };
    int used = o->letter ? printf("  -%c, --%s", o->letter, o->name) : printf("  --%s", o->name);
    if (o->argument)
        used += printf(" %s", o->argument);
    if (used >= COLUMN - 1) {
        putchar('\n');
        used = 0;
    }
    printf("%*s%s\n", COLUMN - used, "", o->help);
}

/* Prints those of the ids that the tool has and that are not yet shown, in the order of the ids. */
static void print_group(const offer *all, const char *heading, const mrf_option_id *ids,
                        size_t count, bool *shown) {
    printf("\n%s\n", heading);
    for (const mrf_option_id *id = ids; id < ids + count; id++)
        for (size_t i = 0; i < all->count; i++)
            if (all->ids[i] == *id && !shown[i]) {
                print_option(&all->options[i]);
                shown[i] = true;
            }
}

void options_print_help(const tool *t) {
    static const mrf_option_id common[] = {
        OPT_DESCRIBE, OPT_CHECK,   OPT_AGAINST,   OPT_REPORTERS,   OPT_VARIABLES,
        OPT_MAP,      OPT_PICTURE, OPT_COLOUR_BY, OPT_MODEL,       OPT_NOISE,
        OPT_PRIOR,    OPT_THETA,   OPT_LIKE,      OPT_FIELD_COUNT, OPT_NODES,
        OPT_DIRECTED, OPT_VALUES,  OPT_SIZE,      OPT_ESS,         OPT_TOLERANCE,
        OPT_MAX_TIME, OPT_LATENT,  OPT_SEED,      OPT_OUTPUT,      OPT_TO};
    static const mrf_option_id reading[] = {SPACE_OPTIONS, INPUT_OPTIONS};
    const tool_spec *spec = t->spec;
    offer all = list_options(t);
    bool shown[OPT_COUNT] = {0};
    printf("Usage: %s [OPTION]...%s%s\n%s\n", spec->name, *spec->operands ? " " : "",
           spec->operands, spec->purpose);
    print_group(&all, "Common options:", common, MRF_COUNT(common), shown);
    print_group(&all, "The field and its files (man mrf-formats):", reading, MRF_COUNT(reading),
                shown);
    print_group(&all, "Other options:", all.ids, all.count, shown);
    printf("\nThe manual: man %s\n", spec->name);
}

static mrf_status complain(tool *t, const offer *all, int code, const char *word) {
    const mrf_option *o = &all->options[position_of(all, optopt)];
    if (code == ':')
        return MRF_REFUSE(t->cx, "--%s needs a value: %s", o->name, o->argument);
    if (optopt >= FIRST_CODE)
        return MRF_REFUSE(t->cx, "--%s takes no value", o->name);
    if (optopt)
        word = mrf_format(t->cx->arena, "-%c", optopt);
    return MRF_REFUSE(t->cx, "unknown option '%s'; see %s --help", word, t->spec->name);
}

/* The position of the one option, among those that are not late, that starts so; or the count. */
static size_t earlier_meaning(const offer *all, const char *name, size_t length) {
    size_t meant = all->count, meanings = 0;
    for (size_t i = 0; i < all->count; i++)
        if (!all->options[i].late && strncmp(all->options[i].name, name, length) == 0) {
            meant = i;
            meanings++;
        }
    return meanings == 1 ? meant : all->count;
}

static struct option long_option(const offer *all, size_t position, const char *name) {
    return (struct option){name, all->options[position].argument != NULL, NULL,
                           FIRST_CODE + (int)position};
}

/* Spells out the abbreviations that a late option would make ambiguous. */
static void keep_abbreviations(mrf_arena *arena, const offer *all, struct option *longs) {
    for (const mrf_option *o = all->options; o < all->options + all->count; o++)
        for (size_t length = 1; o->late && length < strlen(o->name); length++) {
            size_t meant = earlier_meaning(all, o->name, length);
            if (meant < all->count)
                *longs++ = long_option(all, meant, mrf_format(arena, "%.*s", (int)length, o->name));
        }
}

mrf_status options_parse(tool *t, int argc, char **argv) {
    offer all = list_options(t);
    struct option longs[LONGEST_NAME * OPT_COUNT + 1] = {0};
    char shorts[2 * OPT_COUNT + 2] = ":", *next = shorts + 1;
    for (size_t i = 0; i < all.count; i++) {
        const mrf_option *o = &all.options[i];
        longs[i] = long_option(&all, i, o->name);
        if (o->letter)
            *next++ = o->letter;
        if (o->letter && o->argument)
            *next++ = ':';
    }
    keep_abbreviations(t->cx->arena, &all, longs + all.count);
    t->options = mrf_default_options();
    for (int code; (code = getopt_long(argc, argv, shorts, longs, NULL)) != -1;) {
        if (code == '?' || code == ':')
            return complain(t, &all, code, argv[optind - 1]);
        MRF_TRY(mrf_set_option(t->cx, &t->options, all.ids[position_of(&all, code)],
                               optarg ? optarg : "yes"));
    }
    t->operands = (const char *const *)argv + optind;
    t->operand_count = (size_t)(argc - optind);
    for (size_t i = 0; i < t->operand_count; i++)
        if (strcmp(t->operands[i], "+") == 0 && t->options.model.formula)
            return MRF_REFUSE(t->cx, "a formula needs quotes, as in --model 'edges + triangle'");
    if (t->operand_count > t->spec->max_operands)
        return MRF_REFUSE(t->cx, "unexpected argument '%s'; see %s --help",
                          t->operands[t->spec->max_operands], t->spec->name);
    return MRF_OK;
}
