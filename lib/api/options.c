#include "api/options.h"

#include "base/number.h"
#include "io/bytes/unicode.h"
#include "io/formats/registry.h"
#include "model/build/needs.h"
#include "model/build/registries.h"
#include "model/theta.h"

#include <math.h>
#include <stddef.h>
#include <string.h>

typedef struct row row;

/* One value, on its way into the settings. */
typedef struct {
    mrf_context *cx;
    const row *row;
    const char *name, *argument, *text; /* the name as the caller spells it */
    mrf_options *options;
    void *member;
} value;

struct row {
    mrf_option shown;
    mrf_status (*take)(const value *v);
    const char *(*list)(
        mrf_arena *arena); /* gives the argument, where a registry has the choices */
    size_t offset, size;
    size_t mark; /* the offset of a flag that says that it was given; or 0 */
    double low, high;
    int choices[8];
};

static mrf_status refuse(const value *v, const char *wanted) {
    return MRF_REFUSE(v->cx, "%s cannot be '%s'; use %s", v->name, v->text, wanted);
}

static mrf_status take_flag(const value *v) {
    int answer = mrf_word_in("no|yes", v->text);
    if (answer < 0)
        return refuse(v, "no|yes");
    *(bool *)v->member = answer;
    return MRF_OK;
}

static mrf_status take_text(const value *v) {
    *(const char **)v->member = v->text;
    return MRF_OK;
}

static mrf_status take_texts(const value *v) {
    mrf_texts_add(v->cx->arena, v->member, v->text);
    return MRF_OK;
}

static mrf_status take_choice(const value *v) {
    int position = mrf_word_in(v->argument, v->text);
    if (position < 0)
        return refuse(v, v->argument);
    int chosen = v->row->choices[position];
    if (v->row->size == sizeof(char))
        *(char *)v->member = (char)chosen;
    else if (v->row->size == sizeof(int))
        *(int *)v->member = chosen;
    else
        *(size_t *)v->member = (size_t)chosen;
    return MRF_OK;
}

/* The name is kept as its registry spells it. */
static mrf_status take_name(const value *v) {
    const char *name = v->argument;
    int position = mrf_word_in(name, v->text);
    if (position < 0)
        return refuse(v, v->argument);
    while (position--)
        name = strchr(name, '|') + 1;
    *(const char **)v->member = mrf_format(v->cx->arena, "%.*s", (int)strcspn(name, "|"), name);
    return MRF_OK;
}

static mrf_status read_number(const value *v, bool whole, double *number) {
    const row *r = v->row;
    bool within = mrf_parse_number(v->text, number) && *number >= r->low && *number <= r->high;
    if (within && (!whole || *number == floor(*number)))
        return MRF_OK;
    return refuse(v, mrf_format(v->cx->arena, "a %snumber from %.12g to %.12g",
                                whole ? "whole " : "", r->low, r->high));
}

static mrf_status take_number(const value *v) {
    double number;
    MRF_TRY(read_number(v, false, &number));
    *(double *)v->member = number;
    return MRF_OK;
}

static mrf_status take_whole(const value *v) {
    double number;
    MRF_TRY(read_number(v, true, &number));
    *(size_t *)v->member = (size_t)number;
    return MRF_OK;
}

static mrf_status take_seed(const value *v) {
    uint64_t seed;
    if (!mrf_parse_whole(v->text, &seed))
        return refuse(v, "a whole number from 0 to 2^64 - 1");
    v->options->fit.tuning.seed = seed;
    return MRF_OK;
}

static mrf_status take_size(const value *v) {
    uint64_t sides[3] = {1, 1, 1}, pixels = 1;
    size_t count = 0;
    for (const char *text = v->text; count == 0 || *text++; text += strcspn(text, "xX")) {
        const char *side = mrf_format(v->cx->arena, "%.*s", (int)strcspn(text, "xX"), text);
        if (count == 3 || !strpbrk(v->text, "xX") ||
            !mrf_scan_whole(side, UINT64_MAX, &sides[count]) || sides[count] == 0)
            return MRF_REFUSE(v->cx, "{size} cannot be '%s'; give rows and columns, as in 10x20",
                              v->text);
        if (sides[count] > MRF_MAX_PIXELS / pixels)
            return MRF_REFUSE(v->cx, "{size %s} is past the limit of %d pixels", v->text,
                              MRF_MAX_PIXELS);
        pixels *= sides[count++];
    }
    mrf_overlay *overlay = &v->options->reading.overlay;
    overlay->rows = (uint32_t)(sides[0] * sides[2]);
    overlay->columns = (uint32_t)sides[1];
    overlay->slices = sides[2] > 1 ? (uint32_t)sides[2] : 0;
    return MRF_OK;
}

static bool is_path(const char *text) {
    return text[strspn(text, "-+.0123456789")];
}

/* The number in "within(2.5)": 0 if that is no positive one, and NaN if the text is no such call.
 */
static double argument_of(const value *v, const char *call) {
    size_t start = strlen(call), length = strlen(v->text);
    double number;
    if (strncmp(v->text, call, start) != 0 || v->text[length - 1] != ')')
        return NAN;
    const char *inside =
        mrf_format(v->cx->arena, "%.*s", (int)(length - start - 1), v->text + start);
    return mrf_parse_number(inside, &number) && number > 0 ? number : 0;
}

static mrf_status take_neighbours(const value *v) {
    static const unsigned counts[] = {0, 4, 8, 6, 18, 26};
    enum { MOST_NEAREST = 1000 };
    mrf_overlay *overlay = &v->options->reading.overlay;
    double within = argument_of(v, "within("), nearest = argument_of(v, "nearest(");
    if (within == 0 || nearest == 0 || nearest > MOST_NEAREST || nearest > floor(nearest))
        return refuse(v, "within(R) with a distance above 0, or nearest(K) with K from 1 to 1000");
    overlay->neighbours = counts[mrf_word_in("4|8|6|18|26", v->text) + 1];
    overlay->within = isnan(within) ? 0 : within;
    overlay->nearest = isnan(nearest) ? 0 : (unsigned)nearest;
    bool ruled = overlay->neighbours || overlay->within > 0 || overlay->nearest;
    if (!ruled && !is_path(v->text))
        return refuse(v, "4, 8, 6, 18, 26, within(R), nearest(K) or a file");
    overlay->links_path = ruled ? NULL : v->text;
    return MRF_OK;
}

static mrf_status take_nodes(const value *v) {
    mrf_overlay *overlay = &v->options->reading.overlay;
    uint64_t count = 0;
    if (!is_path(v->text) && (!mrf_scan_whole(v->text, MRF_MAX_NODES, &count) || count == 0))
        return refuse(v, mrf_format(v->cx->arena, "a file, or a count from 1 to the limit of %d",
                                    MRF_MAX_NODES));
    if (count)
        overlay->nodes = (uint32_t)count;
    else
        mrf_texts_add(v->cx->arena, &overlay->nodes_paths, v->text);
    return MRF_OK;
}

static mrf_status take_header(const value *v) {
    int position = mrf_word_in(v->argument, v->text);
    if (position < 0)
        return refuse(v, v->argument);
    v->options->reading.header = position == 0 ? MRF_YES : MRF_NO;
    v->options->reading.indexed = position == 2;
    return MRF_OK;
}

static mrf_status take_encoding(const value *v) {
    if (!mrf_is_encoding(v->text))
        return MRF_REFUSE(v->cx, "{encoding} cannot be '%s'; iconv -l lists the names", v->text);
    v->options->reading.encoding = v->text;
    return MRF_OK;
}

static const char *list_noises(mrf_arena *arena) {
    const char *list = mrf_noises[0]->name;
    for (const mrf_noise *const *noise = mrf_noises + 1; *noise; noise++)
        list = mrf_format(arena, "%s|%s", list, (*noise)->name);
    return list;
}

static const char *list_covariances(mrf_arena *arena) {
    (void)arena;
    return "shared|separate";
}

static const char *list_samplers(mrf_arena *arena) {
    const char *list = "auto";
    for (const mrf_kernel *const *kernel = mrf_kernels; *kernel; kernel++)
        list = mrf_format(arena, "%s|%s", list, (*kernel)->name);
    return list;
}

static const char *list_formats(mrf_arena *arena) {
    const char *list = "tsv|binary";
    for (const mrf_file_format *const *format = mrf_file_formats; *format; format++)
        if ((*format)->write)
            list = mrf_format(arena, "%s|%s", list, (*format)->name);
    return list;
}

// NOLINTBEGIN(bugprone-macro-parentheses): a member's name cannot have them
#define INTO(member, how)                                                                          \
    .take = how, .offset = offsetof(mrf_options, member), .size = sizeof((mrf_options *)0)->member
#define FLAG(member) INTO(member, take_flag)
#define TEXT(member, form) INTO(member, take_text), .shown.argument = form
#define TEXTS(member, form) INTO(member, take_texts), .shown.argument = form
#define NAMED(member, lister) INTO(member, take_name), .list = lister
#define CHOICE(member, words, ...)                                                                 \
    INTO(member, take_choice), .shown.argument = words, .choices = {__VA_ARGS__}
#define WHOLE(member, form, from, to)                                                              \
    INTO(member, take_whole), .shown.argument = form, .low = from, .high = to
#define NUMBER(member, form, from, to)                                                             \
    INTO(member, take_number), .shown.argument = form, .low = from, .high = to
#define PARSED(form, how) .take = how, .shown.argument = form
#define MARKS(member) .mark = offsetof(mrf_options, member)
// NOLINTEND(bugprone-macro-parentheses)

static const row table[OPT_COUNT] = {
#define OPTION(id, spelling, text, ...)                                                            \
    [OPT_##id] = {.shown.name = (spelling), .shown.help = (text), __VA_ARGS__},
#include "api/options.def"
#undef OPTION
};

mrf_option mrf_option_of(mrf_arena *arena, mrf_option_id id) {
    mrf_option option = table[id].shown;
    if (table[id].list)
        option.argument = table[id].list(arena);
    return option;
}

const char *mrf_option_name(mrf_option_id id) {
    return table[id].shown.name;
}

mrf_options mrf_default_options(void) {
    return (mrf_options){.fit.tuning.method = MRF_AUTO,
                         .abc.first_tolerance = NAN,
                         .model.theta = "",
                         .sampler = "auto",
                         .simulation.repeats = 1,
                         .output.checkpoint_interval = 60,
                         .plot.range = {":", ":"}};
}

mrf_status mrf_set_option(mrf_context *cx, mrf_options *options, mrf_option_id id,
                          const char *text) {
    const row *r = &table[id];
    value v = {
        cx,   r,       mrf_spell(cx, "{%s}", r->shown.name), mrf_option_of(cx->arena, id).argument,
        text, options, (char *)options + r->offset};
    MRF_TRY(mrf_check_memory(cx));
    if (!*text)
        return MRF_REFUSE(cx, "%s cannot be empty; give it %s", v.name,
                          v.argument ? v.argument : "no|yes");
    MRF_TRY(r->take(&v));
    if (r->mark)
        *(bool *)((char *)options + r->mark) = true;
    mrf_texts_add(cx->arena, &options->given[id], text);
    return mrf_check_memory(cx);
}

static mrf_status check_pairs(mrf_context *cx, const mrf_options *options) {
    static const mrf_option_id apart[][2] = {{OPT_DRAWS, OPT_ESS},
                                             {OPT_DESCRIBE, OPT_TO},
                                             {OPT_DESCRIBE, OPT_BINARY},
                                             {OPT_BINARY, OPT_TO},
                                             {OPT_BIPARTITE, OPT_DIRECTED}};
    static const mrf_option_id needs[][2] = {
        {OPT_MAX_DRAWS, OPT_ESS}, {OPT_RECYCLE, OPT_LATENT}, {OPT_LATENT_EVERY, OPT_LATENT}};
    for (size_t i = 0; i < MRF_COUNT(apart); i++)
        MRF_TRY(mrf_refuse_both(cx, options, apart[i][0], apart[i][1]));
    for (size_t i = 0; i < MRF_COUNT(needs); i++)
        if (mrf_is_given(options, needs[i][0]) && !mrf_is_given(options, needs[i][1]))
            return MRF_REFUSE(cx, "{%s} goes with {%s}; add that, or leave it out",
                              mrf_option_name(needs[i][0]), mrf_option_name(needs[i][1]));
    if (options->reading.overlay.links_path && options->reading.overlay.periodic == MRF_YES)
        return MRF_REFUSE(cx, "a file of {neighbours} has no {boundary}; list its links there");
    return MRF_OK;
}

mrf_status mrf_refuse_both(mrf_context *cx, const mrf_options *options, mrf_option_id a,
                           mrf_option_id b) {
    if (mrf_is_given(options, a) && mrf_is_given(options, b))
        return MRF_REFUSE(cx, "{%s} and {%s} do not go together; give one", mrf_option_name(a),
                          mrf_option_name(b));
    return MRF_OK;
}

/* The last of an option holds, but a file is never dropped. Those that can be merged are. */
static mrf_status check_repeated_files(mrf_context *cx, const mrf_options *options) {
    static const mrf_option_id files[] = {OPT_MASK, OPT_NEIGHBOURS, OPT_LIKE, OPT_AGAINST,
                                          OPT_COVARIATE};
    for (const mrf_option_id *id = files; id < files + MRF_COUNT(files); id++) {
        const mrf_texts *given = &options->given[*id];
        for (size_t i = 0; i < given->count; i++)
            for (size_t k = i + 1; k < given->count; k++) {
                const char *one = given->items[i], *other = given->items[k];
                bool rivals =
                    *id != OPT_COVARIATE || strncmp(one, other, strcspn(one, "=") + 1) == 0;
                if (rivals && strcmp(one, other) != 0 && (*id != OPT_NEIGHBOURS || is_path(one)))
                    return MRF_REFUSE(cx, "{%s} is given twice, as %s and as %s; give it once",
                                      mrf_option_name(*id), one, other);
            }
    }
    return MRF_OK;
}

/* A setting is for the side if it starts with its role or its path, and a stop. */
static mrf_status apply_setting(mrf_context *cx, const char *setting, const mrf_side *side,
                                mrf_options *own, bool *used) {
    const char *equals = strchr(setting, '='),
               *stop = equals ? mrf_last_of(setting, '.', (size_t)(equals - setting)) : NULL;
    if (!stop)
        return MRF_REFUSE(cx, "{read} cannot be '%s'; use FILE.OPTION=VALUE, as in nodes.sheet=2",
                          setting);
    const char *file = mrf_format(cx->arena, "%.*s", (int)(stop - setting), setting);
    const char *name = mrf_format(cx->arena, "%.*s", (int)(equals - stop - 1), stop + 1);
    mrf_option_id id = OPT_END + 1;
    while (id < OPT_COUNT && strcmp(name, mrf_option_name(id)) != 0)
        id++;
    if (id == OPT_COUNT || mrf_word_in(MRF_SIDE_SETTINGS, name) < 0)
        return MRF_REFUSE(cx, "{read} has no option '%s'; use %s", name, MRF_SIDE_SETTINGS);
    if (strcmp(file, side->role) != 0 && strcmp(file, side->path) != 0)
        return MRF_OK;
    *used = true;
    return mrf_set_option(cx, own, id, equals + 1);
}

static size_t list_sides(mrf_arena *arena, const mrf_options *options, mrf_side **sides) {
    static const mrf_option_id ids[] = {OPT_NODES,  OPT_COVARIATE, OPT_BARRED,    OPT_MISSING,
                                        OPT_ABSENT, OPT_MASK,      OPT_NEIGHBOURS};
    size_t count = 0, capacity = 0;
    for (const mrf_option_id *id = ids; id < ids + MRF_COUNT(ids); id++)
        for (size_t i = 0; i < options->given[*id].count &&
                           mrf_reserve(arena, sides, &capacity, count + 1, sizeof **sides);
             i++) {
            const char *text = options->given[*id].items[i], *equals = strchr(text, '=');
            mrf_side side = {.role = mrf_option_name(*id), .path = text};
            if (*id == OPT_COVARIATE && equals)
                side = (mrf_side){.role = mrf_format(arena, "%.*s", (int)(equals - text), text),
                                  .path = equals + 1};
            if (is_path(text))
                (*sides)[count++] = side;
        }
    return count;
}

static mrf_status settle_sides(mrf_context *cx, mrf_options *options) {
    const mrf_texts *settings = &options->side_settings;
    mrf_side *sides = NULL;
    size_t count = settings->count ? list_sides(cx->arena, options, &sides) : 0;
    bool *used = MRF_NEW(cx->arena, bool, settings->count);
    MRF_TRY(mrf_check_memory(cx));
    for (size_t k = 0; k < count; k++) {
        mrf_options own = {0};
        for (size_t i = 0; i < settings->count; i++)
            MRF_TRY(apply_setting(cx, settings->items[i], &sides[k], &own, &used[i]));
        sides[k].options = own.reading;
    }
    for (size_t i = 0; i < settings->count; i++)
        if (!used[i])
            return MRF_REFUSE(cx,
                              "{read %s} is for no side file; start it with the option that gave "
                              "one, such as nodes, or with a covariate's name",
                              settings->items[i]);
    options->reading.sides = sides;
    options->reading.side_count = count;
    return MRF_OK;
}

/* The formula says what kind of field a plain file holds; failing that, the other options may. */
static mrf_status find_kind(mrf_context *cx, const mrf_model_options *model,
                            mrf_read_options *reading) {
    mrf_kind said = reading->kind;
    mrf_needs needs = {0};
    if (model->formula)
        MRF_TRY(mrf_formula_needs(cx, model->formula, &needs));
    if (model->constraints)
        MRF_TRY(mrf_constraint_needs(cx, model->constraints, &needs));
    if (needs.two_modes && reading->directed)
        return MRF_REFUSE(
            cx,
            "the b1 and b2 terms are for two modes, which have no direction; leave out {directed}");
    reading->kind = needs.kind ? needs.kind : said;
    reading->two_modes |= needs.two_modes;
    reading->overlay.wanted_covariates = needs.covariates;
    reading->overlay.wanted_attributes = needs.attributes;
    if (model->noise)
        reading->survey = mrf_noise_called(model->noise)->survey;
    if (said && said != reading->kind)
        return MRF_REFUSE(cx, "{model} is not for a %s; leave out {as}", mrf_kind_name(said));
    if (!reading->kind && (mrf_describes_grid(reading) || reading->chosen[MRF_COORDINATES]))
        reading->kind = MRF_GRID;
    if (!reading->kind && (mrf_describes_network(reading) || reading->relation || reading->survey ||
                           reading->scope || reading->chosen[MRF_ENDS]))
        reading->kind = MRF_NETWORK;
    return MRF_OK;
}

mrf_status mrf_settle_options(mrf_context *cx, mrf_options *options) {
    MRF_TRY(check_pairs(cx, options));
    MRF_TRY(check_repeated_files(cx, options));
    MRF_TRY(settle_sides(cx, options));
    MRF_TRY(find_kind(cx, &options->model, &options->reading));
    for (size_t i = 0; i < options->model.priors.count; i++) /* before any input is waited for */
        MRF_TRY(mrf_parse_named_prior(cx, options->model.priors.items[i], &(const char *){0},
                                      &(mrf_prior){0}));
    if (options->output.binary)
        options->output.format = "binary";
    if (!mrf_is_given(options, OPT_SEED))
        options->fit.tuning.seed = mrf_fresh_seed();
    return MRF_OK;
}
