#include "model/surveyed.h"

#include "base/numeric.h"

/* Dyads that are listed only for a node who was not asked. */
enum { MOST_UNASKED = 1 << 26 };

uint32_t mrf_reporter_at(const mrf_survey *survey, uint32_t node) {
    uint32_t low = 0;
    for (uint32_t count = survey->reporters, half; (half = count / 2); count -= half)
        low += survey->node[low + half] <= node ? half : 0;
    return survey->reporters && survey->node[low] == node ? low : survey->reporters;
}

static bool was_asked(const mrf_survey *survey, uint32_t node) {
    return mrf_reporter_at(survey, node) < survey->reporters;
}

/* The trials, all in vain, that most of the dyads had; or 0. Boyer and Moore's vote finds them. */
static double usual_trials(const mrf_model *model, const mrf_data *data) {
    const mrf_tally *first = data->tallies.items, *end = first + data->tallies.count;
    double usual = 0, lead = 0, count = 0;
    if (model->space->survey->form != MRF_TRIALS)
        return model->space->survey->form == MRF_COUNTS;
    for (const mrf_tally *t = first; t < end; t++) {
        usual = lead > 0 ? usual : t->trials;
        lead += t->count > 0 ? 0 : t->trials == usual ? 1 : -1;
    }
    for (const mrf_tally *t = first; t < end; t++)
        count += t->count == 0 && t->trials == usual;
    return 2 * count > (double)model->support.count ? usual : 0;
}

mrf_status mrf_list_surveyed(mrf_context *cx, const mrf_model *model, const mrf_data *data,
                             mrf_ties *listed) {
    const mrf_space *space = model->space;
    const mrf_survey *survey = space->survey;
    double usual = survey->form == MRF_TRIALS ? usual_trials(model, data) : 0;
    for (mrf_dyad dyad = 0; usual > 0 && (dyad = mrf_following(&model->support, dyad));) {
        const mrf_tally *tally = mrf_tally_of(&data->tallies, dyad, 0);
        if (!tally || tally->count > 0 || tally->trials != usual)
            mrf_ties_add(listed, dyad);
    }
    for (size_t i = 0; usual == 0 && i < data->tallies.count; i++)
        mrf_ties_add(listed, data->tallies.items[i].dyad);
    /* Where one direction was not seen, the other may have to be set aside. */
    for (size_t i = 0; survey->node && space->directed && i < data->tallies.count; i++)
        if (data->tallies.items[i].trials == 0)
            mrf_ties_add(listed, mrf_reversed(data->tallies.items[i].dyad));
    for (size_t i = 0; survey->node && space->directed && i < data->missing.count; i++)
        mrf_ties_add(listed, mrf_reversed(data->missing.dyads[i]));
    if (model->noise->nuisance || !survey->node || survey->reporters == space->nodes)
        return MRF_OK;
    if (model->support.count > MOST_UNASKED)
        return MRF_FAIL(cx, "with nodes who were not asked, this network is too large for one pair "
                            "of error rates; use {noise reporters}");
    for (mrf_dyad dyad = 0; (dyad = mrf_following(&model->support, dyad));)
        if (!was_asked(survey, mrf_from(dyad)) || !was_asked(survey, mrf_to(dyad)))
            mrf_ties_add(listed, dyad);
    return MRF_OK;
}

void mrf_add_survey_features(const mrf_model *model, const mrf_data *data, mrf_dyad dyad,
                             double *features) {
    const mrf_survey *survey = model->space->survey;
    const mrf_tallies *tallies = &data->tallies;
    if (mrf_ties_has(&data->missing, dyad))
        return;
    double count = 0, trials = 0, rows = 0;
    for (size_t i = mrf_tallies_find(tallies, dyad, 0);
         i < tallies->count && tallies->items[i].dyad == dyad; i++, rows++) {
        count += tallies->items[i].count;
        trials += tallies->items[i].trials;
    }
    if (survey->form != MRF_REPORTERS) {
        bool usual = !dyad || (survey->form == MRF_COUNTS && rows == 0);
        model->noise->features(count, usual ? usual_trials(model, data) : trials, features);
        return;
    }
    double asked = survey->reporters;
    if (survey->node)
        asked = dyad ? was_asked(survey, mrf_from(dyad)) + was_asked(survey, mrf_to(dyad)) : 2;
    features[0] += asked - rows;
    features[1] += count;
}

typedef struct {
    const mrf_model *model;
    mrf_error_rates rates;
    const mrf_ties *ties;
    mrf_rng *rng;
    mrf_tallies *tallies;
} asking;

static void name(const asking *a, uint32_t reporter, mrf_dyad dyad) {
    mrf_tallies_add(a->tallies, (mrf_tally){dyad, reporter, 1, 1});
}

static void name_tie(const asking *a, uint32_t reporter, mrf_dyad tie) {
    if (mrf_uniform(a->rng) >= a->rates.false_negative[reporter * a->rates.stride])
        name(a, reporter, tie);
}

static void invent_ties(const asking *a, uint32_t reporter) {
    const mrf_support *support = &a->model->support;
    const mrf_space *space = a->model->space;
    double log_passed = log1p(-a->rates.false_positive[reporter * a->rates.stride]);
    if (!space->survey->node) {
        for (mrf_dyad dyad = 0; (dyad = mrf_skip_dyads(support, dyad, log_passed, a->rng));)
            if (!mrf_ties_has(a->ties, dyad))
                name(a, reporter, dyad);
        return;
    }
    uint32_t node = space->survey->node[reporter], partners = mrf_partner_count(support, node);
    double places = (double)partners * (1 + space->directed);
    for (double at = 0; (at += mrf_skip(a->rng, log_passed)) < places; at++) {
        uint32_t other = support->order[support->partners[node].first + (size_t)at % partners];
        mrf_dyad dyad = at < partners ? mrf_dyad_of(space->directed, node, other)
                                      : mrf_dyad_of(true, other, node);
        if (other != node && !mrf_ties_has(a->ties, dyad))
            name(a, reporter, dyad);
    }
}

static bool can_be_tie(const mrf_model *model, mrf_dyad dyad) {
    return mrf_is_open(model, mrf_from(dyad), mrf_to(dyad)) &&
           !mrf_ties_has(&model->space->barred, dyad);
}

static void mirror_reports(const asking *a) {
    mrf_tallies_sort(a->tallies);
    for (size_t i = 0, count = a->tallies->count; i < count; i++) {
        mrf_tally tally = a->tallies->items[i];
        mrf_dyad back = mrf_reversed(tally.dyad);
        if (can_be_tie(a->model, tally.dyad) &&
            !mrf_tally_of(&(mrf_tallies){.items = a->tallies->items, .count = count}, back,
                          tally.reporter) &&
            mrf_uniform(a->rng) < a->rates.mirror)
            name(a, tally.reporter, back);
    }
}

void mrf_ask_reporters(const mrf_model *model, mrf_error_rates rates, const mrf_ties *ties,
                       mrf_rng *rng, mrf_tallies *tallies) {
    const mrf_survey *survey = model->space->survey;
    const asking a = {model, rates, ties, rng, tallies};
    for (size_t i = 0; i < ties->count; i++) {
        mrf_dyad tie = ties->dyads[i];
        for (uint32_t k = 0; k < (survey->node ? 2 : survey->reporters); k++) {
            uint32_t reporter =
                survey->node ? mrf_reporter_at(survey, k ? mrf_to(tie) : mrf_from(tie)) : k;
            if (reporter < survey->reporters)
                name_tie(&a, reporter, tie);
        }
    }
    for (uint32_t reporter = 0; reporter < survey->reporters; reporter++)
        invent_ties(&a, reporter);
    if (rates.mirror > 0)
        mirror_reports(&a);
}

void mrf_run_trials(const mrf_model *model, const double *theta, mrf_counter *counter,
                    const mrf_ties *ties, const mrf_data *like, mrf_rng *rng,
                    mrf_tallies *tallies) {
    if (like)
        mrf_tallies_copy(tallies, &like->tallies);
    for (mrf_dyad dyad = 0; !like && (dyad = mrf_following(&model->support, dyad));)
        mrf_tallies_add(tallies, (mrf_tally){dyad, .trials = (double)model->spec.trials});
    for (size_t i = 0; i < tallies->count; i++) {
        mrf_tally *tally = &tallies->items[i];
        tally->count = counter(theta, mrf_ties_has(ties, tally->dyad), tally->trials, rng);
    }
}

static void ask_alike(const mrf_model *model, const double *theta, const mrf_ties *ties,
                      mrf_rng *rng, mrf_tallies *tallies) {
    double eta[4];
    model->noise->natural(model, theta, eta);
    mrf_ask_reporters(model,
                      (mrf_error_rates){&(double){exp(eta[1])}, &(double){exp(eta[2])}, 0, 0}, ties,
                      rng, tallies);
}

void mrf_survey_network(const mrf_model *model, const double *theta, const mrf_ties *ties,
                        const mrf_data *like, mrf_rng *rng, mrf_data *data) {
    mrf_tallies *tallies = &data->tallies;
    bool by_reporters = model->space->survey->form == MRF_REPORTERS;
    tallies->count = data->missing.count = 0;
    mrf_ties_copy(&data->ties, ties);
    mrf_ties_sort(&data->ties);
    if (model->noise->tally)
        model->noise->tally(model, theta, &data->ties, like, rng, tallies);
    else
        ask_alike(model, theta, &data->ties, rng, tallies);
    if (like)
        mrf_ties_copy(&data->missing, &like->missing);
    size_t kept = 0;
    for (size_t i = 0; i < tallies->count; i++) {
        mrf_tally tally = tallies->items[i];
        const mrf_tally *seen =
            like && by_reporters ? mrf_tally_of(&like->tallies, tally.dyad, tally.reporter) : NULL;
        bool unseen = seen && seen->trials == 0;
        if (!unseen && !mrf_ties_has(&data->missing, tally.dyad) &&
            (can_be_tie(model, tally.dyad) || mrf_ties_has(&model->held, tally.dyad)))
            tallies->items[kept++] = tally;
    }
    tallies->count = kept;
    for (size_t i = 0; like && by_reporters && i < like->tallies.count; i++)
        if (like->tallies.items[i].trials == 0)
            mrf_tallies_add(tallies, like->tallies.items[i]);
    mrf_tallies_sort(tallies);
    mrf_tallies_unite(tallies, &data->ties);
}

void mrf_measure_survey(mrf_model *model, const mrf_data *data) {
    const mrf_survey *survey = model->space->survey;
    double count = 0, trials = 0, weighted = 0;
    for (size_t i = 0; data && i < data->tallies.count; i++) {
        mrf_tally tally = data->tallies.items[i];
        count += tally.count;
        trials += tally.trials;
        weighted += tally.count > 0 ? tally.count * tally.count / tally.trials : 0;
    }
    if (survey->form != MRF_TRIALS)
        trials = (double)model->support.count;
    if (survey->form == MRF_REPORTERS)
        trials *= survey->node ? 2.0 * survey->reporters / model->space->nodes : survey->reporters;
    model->centre = (count + 0.5) / (trials + 1);
    model->highest = count > 0 ? weighted / count : 1;
}
