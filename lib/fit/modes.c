#include "fit/modes.h"

#include "adapt/modes.h"

#include <gsl/gsl_sort_double.h>

enum { FEWEST_DRAWS = 20 }; /* from each chain, to tell where it is */

/* Modes are numbered from 0, the best first. */
static void note(mrf_arena *arena, const mrf_chain_set *set, const size_t *mode_of,
                 const double *logs, size_t modes, mrf_notes *notes) {
    const char *numbers = "", *sentence = "the chains are in different modes of the labels";
    for (size_t c = 0; c < set->chains; c++)
        numbers = mrf_format(arena, "%s%s%zu", numbers, c ? "," : "", mode_of[c] + 1);
    for (size_t mode = 0; mode < modes; mode++) {
        const char *chains = "";
        for (size_t c = 0; c < set->chains; c++)
            if (mode_of[c] == mode)
                chains = mrf_format(arena, "%s %zu", chains, set->first_chain + c);
        sentence = mrf_format(arena, "%s%c mode %zu has a log probability near %.1f (%s%s)",
                              sentence, mode ? ';' : ':', mode + 1, logs[mode],
                              *chains ? "chains" : "no chain", chains);
    }
    mrf_notes_set(arena, notes, "chain_modes", "%s", numbers);
    if (modes > 1)
        mrf_notes_set(arena, notes, "modes", "%s", sentence);
}

void mrf_note_first_modes(mrf_arena *arena, const mrf_chain_set *set, mrf_notes *notes) {
    const mrf_warmup *w = set->warmup;
    size_t *mode_of = w->mode_count > 1 ? MRF_NEW(arena, size_t, set->chains) : NULL;
    double logs[MRF_MAX_MODES];
    if (!mode_of)
        return;
    for (size_t c = 0; c < set->chains; c++)
        mode_of[c] = (size_t)(mrf_mode_of_chain(w, set->first_chain - 1 + c) - w->modes);
    for (size_t mode = 0; mode < w->mode_count; mode++)
        logs[mode] = w->modes[mode].log_probability;
    note(arena, set, mode_of, logs, w->mode_count, notes);
}

typedef struct {
    mrf_whereabouts *whereabouts;
    double *depths;                 /* by chain: minus the log probability of its mode */
    size_t *order, *mode_of, *best; /* the chains by that; their modes; each mode's best chain */
    double *logs;
} grouping;

static size_t group(const mrf_chain_set *set, const grouping *g) {
    size_t modes = 0;
    gsl_sort_index(g->order, g->depths, 1, set->chains);
    for (size_t i = 0; i < set->chains; i++) {
        size_t c = g->order[i], mode = 0;
        while (mode < modes && mrf_are_apart(set->warmup->transform.model, g->whereabouts[c],
                                             g->whereabouts[g->best[mode]]))
            mode++;
        if ((g->mode_of[c] = mode) < modes)
            continue;
        g->best[modes] = c;
        g->logs[modes++] = -g->depths[c];
    }
    return modes;
}

mrf_status mrf_note_last_modes(mrf_context *cx, const mrf_chain_set *set, const double *draws,
                               size_t count, mrf_notes *notes) {
    const mrf_warmup *w = set->warmup;
    const mrf_model *model = w->transform.model;
    size_t chains = set->chains, width = mrf_parameter_count(model), half = count / chains / 2;
    if (!w->mode_count || 2 * half < FEWEST_DRAWS)
        return MRF_OK;
    mrf_arena *arena = cx->arena;
    grouping g = {MRF_NEW(arena, mrf_whereabouts, chains), MRF_NEW(arena, double, chains),
                  MRF_NEW(arena, size_t, chains),          MRF_NEW(arena, size_t, chains),
                  MRF_NEW(arena, size_t, chains),          MRF_NEW(arena, double, chains)};
    for (size_t c = 0; c < chains; c++) {
        MRF_TRY(mrf_check_memory(cx));
        g.whereabouts[c] = mrf_find_whereabouts(
            arena, model, draws + (half * chains + c) * width + model->dimension, chains * width,
            half);
        MRF_TRY(mrf_weigh_mode(cx, w, &set->members[c].state.field, g.depths + c));
        g.depths[c] *= -1;
    }
    size_t modes = group(set, &g);
    mrf_notes_set(arena, notes, "mode_log_probability", "%.1f", g.logs[0]);
    if (modes > 1 || w->mode_count > 1)
        note(arena, set, g.mode_of, g.logs, modes, notes);
    if (modes > 1)
        mrf_warn(cx, "%s; no chain passes between them, so judge each mode by itself",
                 mrf_notes_get(notes, "modes"));
    else if (w->mode_count > chains)
        mrf_warn(cx, "warm-up found %zu modes of the labels; give {chains %zu} to see them all",
                 w->mode_count, w->mode_count);
    return mrf_check_memory(cx);
}
