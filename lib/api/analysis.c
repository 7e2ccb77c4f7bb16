/* An analysis and its options. */
#include "api/analysis.h"

#include "base/text.h"
#include "io/names.h"
#include "io/number.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    DATA,
    MODEL,
    NOISE,
    PRIOR,
    NODES,
    DIRECTED,
    BOUNDARY,
    NEIGHBOURS,
    METHOD,
    SEED,
    CHAINS,
    DRAWS,
    ESS,
    MAX_TIME,
    THREADS,
    OPTIONS
};

/* An option takes one of its choices; or a whole number, if it has a most; or any text. */
static const struct {
    const char *name, *choices;
    uint64_t least, most;
} options[OPTIONS] = {
    [DATA] = {.name = "data"},
    [MODEL] = {.name = "model"},
    [NOISE] = {.name = "noise"},
    [PRIOR] = {.name = "prior"},
    [NODES] = {.name = "nodes"},
    [DIRECTED] = {"directed", .choices = "no|yes"},
    [BOUNDARY] = {"boundary", .choices = "free|periodic"},
    [NEIGHBOURS] = {"neighbours", .choices = "4|8"},
    [METHOD] = {"method", .choices = "auto|exchange|savm|pmcmc"},
    [SEED] = {"seed", .most = UINT64_MAX},
    [CHAINS] = {"chains", .least = 1, .most = 100000},
    [DRAWS] = {"draws", .least = 1, .most = 1000000000},
    [ESS] = {"ess", .least = 1, .most = 1000000000},
    [MAX_TIME] = {.name = "max-time"},
    [THREADS] = {"threads", .least = 1, .most = 1024},
};

mrf_analysis *mrf_analysis_new(void) {
    mrf_analysis *a = calloc(1, sizeof *a);
    if (a && (a->own.arena = mrf_arena_new(NULL))) {
        a->settings.method = MRF_AUTO;
        return a;
    }
    free(a);
    return NULL;
}

void mrf_analysis_free(mrf_analysis *a) {
    if (!a)
        return;
    mrf_arena_free(a->found);
    mrf_arena_free(a->own.arena);
    free(a);
}

bool mrf_texts_add(mrf_arena *arena, mrf_texts *texts, const char *text) {
    if (!mrf_reserve(arena, &texts->items, &texts->capacity, texts->count + 1, sizeof text))
        return false;
    texts->items[texts->count++] = text;
    return true;
}

/* The number of a choice is its position. */
static mrf_status read_number(mrf_context *cx, size_t id, const char *value, uint64_t *number) {
    const char *name = options[id].name, *choices = options[id].choices;
    int position = choices ? mrf_word_in(choices, value) : 0;
    if (position < 0)
        return MRF_REFUSE(cx, "%s cannot be '%s'; use %s", name, value, choices);
    *number = (uint64_t)position;
    double seconds;
    if (id == MAX_TIME && !(mrf_parse_number(value, &seconds) && seconds > 0))
        return MRF_REFUSE(cx, "%s cannot be '%s'; use a number of seconds above 0", name, value);
    if (options[id].most && (!mrf_parse_whole(value, number) || *number < options[id].least ||
                             *number > options[id].most))
        return MRF_REFUSE(cx, "%s cannot be '%s'; use a whole number from %" PRIu64 " to %" PRIu64,
                          name, value, options[id].least, options[id].most);
    return MRF_OK;
}

static void set_nodes(mrf_overlay *overlay, const char *value) {
    uint64_t count;
    bool counted = mrf_scan_whole(value, MRF_MAX_NODES, &count) && count > 0;
    overlay->nodes = counted ? (uint32_t)count : 0;
    overlay->nodes_path = counted ? NULL : value;
}

static void store(mrf_analysis *a, size_t id, const char *value, uint64_t number) {
    static const mrf_method methods[] = {MRF_AUTO, MRF_EXCHANGE, MRF_SAVM, MRF_PMCMC};
    // clang-format off
    switch (id) {
    case DATA: mrf_texts_add(a->own.arena, &a->data, value); break;
    case MODEL: a->model = value; break;
    case NOISE: a->noise = value; break;
    case PRIOR: mrf_texts_add(a->own.arena, &a->priors, value); break;
    case NODES: set_nodes(&a->reading.overlay, value); break;
    case DIRECTED: a->reading.directed = number; break;
    case BOUNDARY: a->reading.overlay.periodic = number ? MRF_YES : MRF_NO; break;
    case NEIGHBOURS: a->reading.overlay.neighbours = number ? 8 : 4; break;
    case METHOD: a->settings.method = methods[number]; break;
    case SEED: a->settings.seed = number, a->seeded = true; break;
    case CHAINS: a->settings.chains = number; break;
    case DRAWS: a->settings.draws = number, a->settings.ess = 0; break;
    case ESS: a->settings.ess = number, a->settings.draws = 0; break;
    case MAX_TIME: mrf_parse_number(value, &a->seconds); break;
    default: a->threads = (unsigned)number;
    }
    // clang-format on
}

static mrf_status set(mrf_analysis *a, const char *option, const char *value) {
    mrf_context *cx = &a->own;
    size_t id = 0;
    uint64_t number;
    while (option && id < OPTIONS && strcmp(option, options[id].name) != 0)
        id++;
    if (!option || id == OPTIONS)
        return MRF_REFUSE(cx, "unknown option '%s'; see libmrf(3)", option ? option : "");
    if (!value || !*value)
        return MRF_REFUSE(cx, "%s needs a value; see libmrf(3)", option);
    MRF_TRY(read_number(cx, id, value, &number));
    store(a, id, mrf_format(cx->arena, "%s", value), number);
    return mrf_check_memory(cx);
}

int mrf_analysis_set(mrf_analysis *a, const char *option, const char *value) {
    return (int)set(a, option, value);
}

const char *mrf_analysis_error(const mrf_analysis *a) {
    return a->own.message;
}

const char *mrf_analysis_warning(const mrf_analysis *a, size_t index) {
    return index < a->warnings.count ? a->warnings.items[index] : NULL;
}

const char *mrf_analysis_note(const mrf_analysis *a, const char *key) {
    return key ? mrf_notes_get(&a->notes, key) : NULL;
}
