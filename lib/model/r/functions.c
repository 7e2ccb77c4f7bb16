#include "model/r/functions.h"

#include "base/numeric.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <string.h>

typedef struct function function;

typedef struct {
    mrf_context *cx;
    const function *function;
    const mrf_expression *call;
    const mrf_vector *x; /* the arguments */
    size_t count, longest;
    mrf_type type; /* that can hold them all */
    mrf_vector *result;
} application;

struct function {
    const char *name;
    size_t fewest, most;
    mrf_status (*apply)(const application *a);
    bool takes_strings;
    double (*of_one)(double);
    const char *last; /* the name that its last argument may have */
};

static double at(const mrf_vector *v, size_t i) {
    return v->numbers[i % v->count];
}

static bool is(const application *a, const char *name) {
    return strcmp(a->function->name, name) == 0;
}

static mrf_status same(const application *a) {
    *a->result = a->x[0];
    a->result->as_is |= is(a, "I");
    return MRF_OK;
}

static mrf_status combine(const application *a) {
    size_t total = 0;
    for (size_t k = 0; k < a->count; k++)
        total += a->x[k].count;
    if (total > mrf_max(a->longest, MRF_LONGEST_SEQUENCE))
        return MRF_REFUSE(a->cx, "'%.200s' holds more than %d values",
                          mrf_source_of(a->cx->arena, a->call), MRF_LONGEST_SEQUENCE);
    MRF_TRY(mrf_vector_new(a->cx, a->type, total, a->result));
    for (size_t k = 0, place = 0; k < a->count; k++)
        for (size_t i = 0; i < a->x[k].count; i++)
            mrf_vector_set(a->cx->arena, a->result, place++, &a->x[k], i);
    return MRF_OK;
}

static mrf_status sequence(const application *a) {
    double first = at(&a->x[0], 0), last = at(&a->x[1], 0);
    double step = a->count > 2 ? at(&a->x[2], 0) : copysign(1, last - first),
           steps = floor((last - first) / step + 1e-10);
    if (a->longest != 1 || !(steps >= 0) ||
        (is(a, ":") && (first != floor(first) || last != floor(last))))
        return MRF_REFUSE(a->cx, "in '%.200s', a range needs whole numbers, as in 0:3",
                          mrf_source_of(a->cx->arena, a->call));
    if (steps >= MRF_LONGEST_SEQUENCE)
        return MRF_REFUSE(a->cx, "'%.200s' holds more than %d values",
                          mrf_source_of(a->cx->arena, a->call), MRF_LONGEST_SEQUENCE);
    MRF_TRY(mrf_vector_new(a->cx, MRF_NUMERIC, (size_t)steps + 1, a->result));
    for (size_t i = 0; i < a->result->count; i++)
        a->result->numbers[i] = first + (double)i * step;
    return MRF_OK;
}

static double operate(const application *a, double x, double y) {
    switch (*a->function->name) {
    case '+':
        return x + y;
    case '-':
        return x - y;
    case '*':
        return x * y;
    case '/':
        return x / y;
    case '^':
        return pow(x, y);
    case '&':
        return x != 0 && y != 0;
    case '|':
        return x != 0 || y != 0;
    case '!':
        return y == 0;
    case 'l':
        return a->count > 1 ? log(x) / log(y) : log(y);
    case 'r':
        return a->count > 1 ? nearbyint(x * pow(10, y)) / pow(10, y) : nearbyint(y);
    case 'p':
        return is(a, "pmin") ? fmin(x, y) : fmax(x, y);
    default:
        return is(a, "%%") ? x - floor(x / y) * y : floor(x / y);
    }
}

/* With one argument, that is the second, after a 0. */
static mrf_status arithmetic(const application *a) {
    MRF_TRY(mrf_vector_new(a->cx, strchr("&|!", *a->function->name) ? MRF_LOGICAL : MRF_NUMERIC,
                           a->longest, a->result));
    for (size_t i = 0; i < a->longest; i++) {
        double x = a->count > 1 ? at(&a->x[0], i) : 0, y = at(&a->x[a->count - 1], i);
        double value = a->function->of_one ? a->function->of_one(y) : operate(a, x, y);
        a->result->numbers[i] = isnan(x) || isnan(y) ? NAN : value;
    }
    return MRF_OK;
}

static mrf_status comparison(const application *a) {
    const char *name = a->function->name;
    MRF_TRY(mrf_vector_new(a->cx, MRF_LOGICAL, a->longest, a->result));
    for (size_t i = 0; i < a->longest; i++) {
        int order = mrf_vector_compare(a->cx->arena, &a->x[0], i, &a->x[1], i);
        bool holds = order == 0 ? name[1] == '=' && *name != '!'
                                : *name == '!' || *name == (order < 0 ? '<' : '>');
        bool unknown =
            a->type != MRF_CHARACTER && (isnan(at(&a->x[0], i)) || isnan(at(&a->x[1], i)));
        a->result->numbers[i] = unknown ? NAN : (double)holds;
    }
    return MRF_OK;
}

static mrf_status membership(const application *a) {
    mrf_vector levels;
    double *codes;
    MRF_TRY(mrf_vector_levels(a->cx, &a->x[0], &levels, &codes));
    MRF_TRY(mrf_vector_new(a->cx, MRF_LOGICAL, a->x[0].count, a->result));
    mrf_arena *arena = mrf_arena_new(a->cx->arena);
    bool *found = MRF_NEW(arena, bool, levels.count);
    for (size_t i = 0; found && i < levels.count; i++)
        for (size_t k = 0; k < a->x[1].count && !found[i]; k++)
            found[i] = mrf_vector_compare(arena, &levels, i, &a->x[1], k) == 0;
    for (size_t i = 0; found && i < a->x[0].count; i++)
        a->result->numbers[i] = found[(size_t)codes[i]];
    mrf_arena_free(arena);
    return mrf_check_memory(a->cx);
}

static mrf_status subset(const application *a) {
    mrf_positions positions;
    MRF_TRY(mrf_vector_index(a->cx, &a->x[1], a->x[0].count,
                             mrf_source_of(a->cx->arena, a->call->arguments), &positions));
    MRF_TRY(mrf_vector_new(a->cx, a->x[0].type, positions.count, a->result));
    for (size_t i = 0; i < positions.count; i++)
        mrf_vector_set(a->cx->arena, a->result, i, &a->x[0], positions.items[i]);
    return MRF_OK;
}

static mrf_status either(const application *a) {
    if (a->x[0].type == MRF_CHARACTER)
        return MRF_REFUSE(a->cx, "ifelse needs a test where it has '%.60s'", a->x[0].texts[0]);
    MRF_TRY(mrf_vector_new(a->cx, a->x[1].type > a->x[2].type ? a->x[1].type : a->x[2].type,
                           a->x[0].count, a->result));
    for (size_t i = 0; i < a->x[0].count; i++)
        mrf_vector_set(a->cx->arena, a->result, i, &a->x[at(&a->x[0], i) != 0 ? 1 : 2], i);
    return MRF_OK;
}

static mrf_status summary(const application *a) {
    const double *x = a->x[0].numbers;
    size_t n = a->x[0].count;
    MRF_TRY(mrf_vector_new(a->cx, MRF_NUMERIC, is(a, "scale") ? n : 1, a->result));
    double mean = gsl_stats_mean(x, 1, n), sd = gsl_stats_sd_m(x, 1, n, mean),
           *out = a->result->numbers;
    double *copy = mrf_duplicate(a->cx->arena, x, n, sizeof *x);
    MRF_TRY(mrf_check_memory(a->cx));
    const double figures[] = {mean,
                              sd,
                              mean * (double)n,
                              gsl_stats_min(x, 1, n),
                              gsl_stats_max(x, 1, n),
                              isnan(mean) ? NAN : gsl_stats_median(copy, 1, n),
                              (double)n};
    int figure = mrf_word_in("mean|sd|sum|min|max|median|length", a->function->name);
    for (size_t i = 0; i < a->result->count; i++)
        out[i] = figure < 0 ? (x[i] - mean) / sd : figures[figure];
    mrf_release(copy);
    return MRF_OK;
}

mrf_status mrf_paste(mrf_context *cx, const mrf_vector *parts, size_t count, const char *joint,
                     mrf_vector *result) {
    size_t longest = 0;
    for (size_t k = 0; k < count; k++)
        longest = mrf_max(longest, parts[k].count);
    MRF_TRY(mrf_vector_new(cx, MRF_CHARACTER, longest, result));
    for (size_t i = 0; i < longest; i++)
        for (size_t k = 0; k < count; k++) {
            const char *part = mrf_vector_text(cx->arena, &parts[k], i);
            result->texts[i] =
                k ? mrf_format(cx->arena, "%s%s%s", result->texts[i], joint, part) : part;
        }
    return mrf_check_memory(cx);
}

static mrf_status paste(const application *a) {
    bool has_joint = a->count > 1 && a->call->arguments[a->count - 1].name;
    const char *joint = is(a, "paste") ? " " : "";
    return mrf_paste(a->cx, a->x, a->count - has_joint,
                     has_joint ? mrf_vector_text(a->cx->arena, &a->x[a->count - 1], 0) : joint,
                     a->result);
}

static double itself(double x) {
    return x;
}

#define OF_ONE(name, how)                                                                          \
    { name, 1, 1, arithmetic, false, how, NULL }
#define TAKES(name, fewest, most, how, strings)                                                    \
    { name, fewest, most, how, strings, NULL, NULL }

static const function functions[] = {
    TAKES("(", 1, 1, same, true),
    TAKES("I", 1, 1, same, true),
    TAKES("c", 0, SIZE_MAX, combine, true),
    TAKES(":", 2, 2, sequence, false),
    {"seq", 2, 3, sequence, false, NULL, "by"},
    TAKES("+", 1, 2, arithmetic, false),
    TAKES("-", 1, 2, arithmetic, false),
    TAKES("*", 2, 2, arithmetic, false),
    TAKES("/", 2, 2, arithmetic, false),
    TAKES("^", 2, 2, arithmetic, false),
    TAKES("%%", 2, 2, arithmetic, false),
    TAKES("%/%", 2, 2, arithmetic, false),
    TAKES("&", 2, 2, arithmetic, false),
    TAKES("|", 2, 2, arithmetic, false),
    TAKES("!", 1, 1, arithmetic, false),
    TAKES("pmin", 2, 2, arithmetic, false),
    TAKES("pmax", 2, 2, arithmetic, false),
    {"log", 1, 2, arithmetic, false, NULL, "base"},
    {"round", 1, 2, arithmetic, false, NULL, "digits"},
    OF_ONE("exp", exp),
    OF_ONE("sqrt", sqrt),
    OF_ONE("abs", fabs),
    OF_ONE("floor", floor),
    OF_ONE("ceiling", ceil),
    OF_ONE("log2", log2),
    OF_ONE("log10", log10),
    OF_ONE("log1p", log1p),
    OF_ONE("as.numeric", itself),
    OF_ONE("as.integer", trunc),
    TAKES("==", 2, 2, comparison, true),
    TAKES("!=", 2, 2, comparison, true),
    TAKES("<", 2, 2, comparison, true),
    TAKES("<=", 2, 2, comparison, true),
    TAKES(">", 2, 2, comparison, true),
    TAKES(">=", 2, 2, comparison, true),
    TAKES("%in%", 2, 2, membership, true),
    TAKES("[", 2, 2, subset, true),
    TAKES("ifelse", 3, 3, either, true),
    TAKES("mean", 1, 1, summary, false),
    TAKES("sd", 1, 1, summary, false),
    TAKES("sum", 1, 1, summary, false),
    TAKES("min", 1, 1, summary, false),
    TAKES("max", 1, 1, summary, false),
    TAKES("median", 1, 1, summary, false),
    TAKES("length", 1, 1, summary, true),
    TAKES("scale", 1, 1, summary, false),
    {"paste", 1, SIZE_MAX, paste, true, NULL, "sep"},
    TAKES("paste0", 1, SIZE_MAX, paste, true),
    TAKES("as.character", 1, 1, paste, true),
};

static const function *find_function(const char *name) {
    for (const function *f = functions; f < functions + MRF_COUNT(functions); f++)
        if (strcmp(f->name, name) == 0)
            return f;
    return NULL;
}

bool mrf_has_function(const char *name) {
    return find_function(name) != NULL;
}

mrf_status mrf_apply_function(mrf_context *cx, const mrf_expression *call,
                              const mrf_vector *arguments, mrf_vector *result) {
    const function *f = find_function(call->text);
    application a = {cx, f, call, arguments, call->count, .result = result};
    bool fits = a.count >= f->fewest && a.count <= f->most;
    for (size_t k = 0; k < a.count; k++) {
        const char *name = call->arguments[k].name;
        bool is_last = k > 0 && k + 1 == a.count && (a.count == f->most || f->apply == paste);
        fits &=
            f->apply == combine || (arguments[k].count > 0 &&
                                    (!name || (is_last && f->last && strcmp(name, f->last) == 0)));
        a.longest = mrf_max(a.longest, arguments[k].count);
        a.type = arguments[k].type > a.type ? arguments[k].type : a.type;
        if (arguments[k].type == MRF_CHARACTER && arguments[k].count > 0 && !f->takes_strings)
            return MRF_REFUSE(cx, "'%.200s' needs numbers where it has '%.60s'",
                              mrf_source_of(cx->arena, call), arguments[k].texts[0]);
    }
    if (!fits)
        return MRF_REFUSE(cx, "in '%.200s', %s is not read with these arguments; give the value",
                          mrf_source_of(cx->arena, call), f->name);
    return f->apply(&a);
}
