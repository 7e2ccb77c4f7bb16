#include "model/answers.h"

#include "model/surveyed.h"

#include <string.h>

typedef enum { SAID_NO, SAID_YES, UNSEEN, NO_DYAD } answer;

typedef struct {
    mrf_arena *arena;
    const mrf_target *target;
    const mrf_data *data;
    mrf_answers *answers;
    bool mirrored;
    size_t dropped;
} gatherer;

static answer answer_of(const gatherer *g, mrf_dyad dyad, uint32_t reporter) {
    const mrf_tally *tally = mrf_tally_of(&g->data->tallies, dyad, reporter);
    if (!mrf_is_free_dyad(g->target, dyad))
        return NO_DYAD;
    if (tally)
        return tally->trials > 0 ? SAID_YES : UNSEEN;
    return mrf_ties_has(&g->data->missing, dyad) ? UNSEEN : SAID_NO;
}

static void add(const gatherer *g, mrf_answer_list *list, uint32_t reporter, mrf_dyad dyad) {
    if (mrf_reserve(g->arena, &list->items, &list->capacity, list->count + 1, sizeof *list->items))
        list->items[list->count++] =
            (mrf_answer_of){reporter, mrf_dyad_pattern(g->target, dyad),
                            mrf_dyad_pattern(g->target, mrf_reversed(dyad))};
    g->answers->said[MRF_SAID * reporter] -= list == &g->answers->doubles ? 2 : 1;
}

/* One direction says nothing certain while the other, which may have been mirrored, is unseen. */
static void take_answer(gatherer *g, mrf_dyad dyad, uint32_t reporter) {
    mrf_answers *a = g->answers;
    answer own = answer_of(g, dyad, reporter);
    answer back = g->mirrored ? answer_of(g, mrf_reversed(dyad), reporter) : NO_DYAD;
    if (own == NO_DYAD)
        return;
    if (own == UNSEEN || back == UNSEEN) {
        add(g, &a->unseen, reporter, dyad);
        if (back == SAID_NO)
            add(g, &a->unseen, reporter, mrf_reversed(dyad));
        g->dropped += own == SAID_YES;
    } else if (back != SAID_YES) {
        add(g, &a->named, reporter, dyad);
        a->said[MRF_SAID * reporter + 1]++;
        a->lone += back == SAID_NO;
    } else if (mrf_from(dyad) < mrf_to(dyad)) {
        add(g, &a->doubles, reporter, dyad);
        a->said[MRF_SAID * reporter + 2]++;
    }
}

static void count_own_dyad(const gatherer *g, uint32_t node, double count) {
    uint32_t reporter = mrf_reporter_at(g->answers->survey, node);
    if (reporter < g->answers->survey->reporters)
        g->answers->said[MRF_SAID * reporter] += count;
}

/* Without direction, the pairs of cells come both ways round. */
static void count_own_dyads(const gatherer *g) {
    const mrf_model *model = g->target->model;
    const mrf_dyad_classes *classes = &model->dyads;
    const uint32_t *first = classes->first_member;
    double *by_cell = MRF_NEW(g->arena, double, classes->cells);
    if (!by_cell)
        return;
    for (size_t c = 0; c < classes->count; c++)
        for (uint32_t i = classes->first_pair[c];
             i < classes->first_pair[c + 1] && !mrf_is_closed(classes, c); i++) {
            uint32_t from = classes->pairs[i].from, to = classes->pairs[i].to;
            by_cell[from] += first[to + 1] - first[to] - (from == to);
            by_cell[to] +=
                model->space->directed ? first[from + 1] - first[from] - (from == to) : 0;
        }
    for (uint32_t cell = 0; cell < classes->cells; cell++)
        for (uint32_t at = first[cell]; at < first[cell + 1]; at++)
            count_own_dyad(g, classes->members[at], by_cell[cell]);
    for (size_t i = 0; i < model->space->barred.count; i++) {
        mrf_dyad dyad = model->space->barred.dyads[i];
        double open = mrf_is_open(model, mrf_from(dyad), mrf_to(dyad));
        count_own_dyad(g, mrf_from(dyad), -open);
        count_own_dyad(g, mrf_to(dyad), -open);
    }
    mrf_release(by_cell);
}

static void take_own_gaps(gatherer *g) {
    const mrf_survey *survey = g->answers->survey;
    for (size_t i = 0; i < 2 * g->data->missing.count; i++) {
        mrf_dyad dyad = g->data->missing.dyads[i / 2];
        uint32_t reporter = mrf_reporter_at(survey, i % 2 ? mrf_to(dyad) : mrf_from(dyad));
        if (reporter < survey->reporters)
            take_answer(g, dyad, reporter);
    }
}

static void count_all_dyads(const gatherer *g) {
    const mrf_target *target = g->target;
    mrf_answers *a = g->answers;
    double dyads = 0;
    for (size_t pattern = 0; pattern < target->patterns; pattern++)
        a->spoken[pattern] = target->fixed_label[pattern] == MRF_FREE;
    for (size_t i = 0; i < g->data->missing.count; i++)
        a->spoken[mrf_dyad_pattern(target, g->data->missing.dyads[i])] = 0;
    for (size_t pattern = 0; pattern < target->patterns; pattern++)
        dyads += a->spoken[pattern] * target->population[pattern];
    for (uint32_t reporter = 0; reporter < a->survey->reporters; reporter++)
        a->said[MRF_SAID * reporter] = dyads;
}

mrf_status mrf_gather_answers(mrf_context *cx, const mrf_target *target, const mrf_data *data,
                              bool mirrored, mrf_answers *answers) {
    const mrf_survey *survey = target->model->space->survey;
    *answers =
        (mrf_answers){.survey = survey,
                      .said = MRF_NEW(cx->arena, double, MRF_SAID *(size_t)survey->reporters),
                      .spoken = MRF_NEW(cx->arena, double, target->patterns)};
    gatherer g = {cx->arena, target, data, answers, mirrored, 0};
    MRF_TRY(mrf_check_memory(cx));
    if (survey->node) {
        count_own_dyads(&g);
        take_own_gaps(&g);
    } else {
        count_all_dyads(&g);
    }
    for (size_t i = 0; i < data->tallies.count; i++)
        take_answer(&g, data->tallies.items[i].dyad, data->tallies.items[i].reporter);
    if (g.dropped)
        mrf_warn(cx,
                 "reports that are left out, since the other direction is missing and they may "
                 "mirror it: %zu; {prior mirror=fixed(0)} keeps them",
                 g.dropped);
    return mrf_check_memory(cx);
}

void mrf_count_field(const mrf_target *target, const mrf_answers *answers, const mrf_field *field,
                     double *counts) {
    double *degrees = counts + mrf_end_potentials(target);
    memset(counts, 0, mrf_potential_count(target) * sizeof *counts);
    for (size_t i = 0; i < field->ties.count; i++) {
        mrf_dyad tie = field->ties.dyads[i];
        size_t pattern = mrf_dyad_pattern(target, tie);
        double free = target->fixed_label[pattern] == MRF_FREE;
        counts[2 * pattern + 1] += free;
        degrees[mrf_from(tie)] += free;
        degrees[mrf_to(tie)] += free;
    }
    for (size_t i = 0; i < answers->doubles.count; i++) {
        mrf_answer_of both = answers->doubles.items[i];
        counts[mrf_pair_potentials(target) + both.pattern] =
            counts[2 * (size_t)both.pattern + 1] * counts[2 * (size_t)both.back + 1];
    }
}

void mrf_find_confusions(const mrf_target *target, const mrf_answers *answers, const double *counts,
                         mrf_confusion *confusions) {
    const mrf_survey *survey = answers->survey;
    const double *ones = counts + 1, *degrees = counts + mrf_end_potentials(target);
    double total = 0;
    for (size_t pattern = 0; !survey->node && pattern < target->patterns; pattern++)
        total += answers->spoken[pattern] * ones[2 * pattern];
    for (uint32_t r = 0; r < survey->reporters; r++)
        confusions[r] =
            (mrf_confusion){.dyads[1][0] = survey->node ? degrees[survey->node[r]] : total};
    for (size_t i = 0; i < answers->unseen.count; i++) {
        mrf_answer_of a = answers->unseen.items[i];
        confusions[a.reporter].dyads[1][0] -= ones[2 * (size_t)a.pattern];
    }
    for (size_t i = 0; i < answers->named.count; i++) {
        mrf_answer_of a = answers->named.items[i];
        confusions[a.reporter].dyads[1][1] += ones[2 * (size_t)a.pattern];
    }
    for (size_t i = 0; i < answers->doubles.count; i++) {
        mrf_answer_of a = answers->doubles.items[i];
        double both = counts[mrf_pair_potentials(target) + a.pattern];
        confusions[a.reporter].doubles[2] += both;
        confusions[a.reporter].doubles[1] +=
            ones[2 * (size_t)a.pattern] + ones[2 * (size_t)a.back] - 2 * both;
    }
    for (uint32_t r = 0; r < survey->reporters; r++) {
        mrf_confusion *c = confusions + r;
        const double *said = answers->said + MRF_SAID * (size_t)r;
        c->dyads[1][0] -= c->dyads[1][1] + c->doubles[1] + 2 * c->doubles[2];
        c->dyads[0][0] = said[0] - c->dyads[1][0];
        c->dyads[0][1] = said[1] - c->dyads[1][1];
        c->doubles[0] = said[2] - c->doubles[1] - c->doubles[2];
    }
}
