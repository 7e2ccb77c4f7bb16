#include "fit/chain_set.h"

#include "adapt/modes.h"
#include "base/numeric.h"
#include "base/text.h"
#include "model/relabel.h"

#include <string.h>

/* At equilibrium a Metropolis-Hastings ratio has a mean of at most 1, so its log passes this with a
 * chance under exp(-LEAP). An auxiliary draw that misses the heaviest phase takes it far past. */
static const double LEAP = 30;

/* A population of particles, by what it takes to make it again, and its share of a draw. */
typedef struct {
    double theta[MRF_MAX_PARAMETERS], share;
    uint64_t key;
} population;

mrf_status mrf_chain_set_init(mrf_chain_set *set) {
    mrf_arena *arena = set->cx->arena;
    const mrf_tuned *s = &set->warmup->tuned;
    const mrf_model *model = s->conditional->model;
    size_t most = mrf_parameter_count(model) + model->statistic_count + 4;
    const char **name = set->columns = MRF_NEW(arena, const char *, most);
    set->row = MRF_NEW(arena, double, most);
    set->members = MRF_NEW(arena, mrf_fit_chain, set->chains);
    set->steppers = MRF_NEW(arena, mrf_stepper *, mrf_pool_threads(set->cx->pool));
    set->scratch = mrf_field_new(arena, model->space);
    MRF_TRY(mrf_check_memory(set->cx));
    for (size_t c = 0; c < set->chains; c++)
        set->members[c] = (mrf_fit_chain){.state = mrf_state_new(arena, s->conditional),
                                          .journal = {.arena = arena, .spool = set->spool}};
    *name++ = ".chain";
    *name++ = ".iteration";
    for (size_t i = 0; i < mrf_parameter_count(model); i++)
        *name++ = model->parameters[i].name;
    for (size_t left = mrf_is_hidden(s->conditional)
                           ? mrf_shown_statistics(model, NULL, NULL, name, NULL)
                           : 0;
         left > 0; left--, name++)
        *name = mrf_format(arena, "stat.%s", *name);
    *name++ = "accepted__";
    if (set->warmup->settings->method == MRF_PMCMC && mrf_is_hidden(s->conditional))
        *name++ = "log_phi__";
    set->width = (size_t)(name - set->columns);
    return mrf_check_memory(set->cx);
}

static mrf_stepper *stepper_of(mrf_chain_set *set, unsigned thread) {
    if (!set->steppers[thread])
        set->steppers[thread] = mrf_stepper_new(set->cx->arena, &set->warmup->tuned);
    return set->steppers[thread];
}

static void begin(const mrf_chain_set *set, mrf_stepper *stepper, size_t c, uint64_t key) {
    mrf_state *state = &set->members[c].state;
    mrf_rng rng = mrf_rng_from(key);
    mrf_start_chain(set->warmup, set->settings, set->first_chain + c, &rng, state);
    mrf_chain_begin(stepper, state, mrf_bits(&rng));
}

static bool is_estimated(const mrf_chain_set *set) {
    return set->warmup->tuned.method == MRF_ESTIMATED;
}

static bool has_field(const mrf_chain_set *set, size_t draw) {
    return set->latent_every && draw % set->latent_every == 0;
}

static bool recycles(const mrf_chain_set *set) {
    return set->settings->recycle && mrf_uses_particles(&set->warmup->tuned);
}

static void archive_population(const mrf_chain_set *set, population *p, mrf_archive *journal) {
    mrf_archive_doubles(journal, p->theta, set->warmup->transform.model->dimension);
    mrf_archive_doubles(journal, &p->share, 1);
    mrf_archive_word(journal, &p->key);
}

static void note_row(const mrf_chain_set *set, mrf_fit_chain *m, bool accepted) {
    const mrf_tuned *s = &set->warmup->tuned;
    const mrf_model *model = s->conditional->model;
    mrf_archive_doubles(&m->journal, m->state.theta, model->dimension);
    mrf_archive_doubles(&m->journal, m->state.field.nuisance, model->nuisance);
    double shown[MRF_MAX_PARAMETERS];
    if (mrf_is_hidden(s->conditional))
        mrf_archive_doubles(
            &m->journal, shown,
            mrf_shown_statistics(model, m->state.theta, m->state.statistics, NULL, shown));
    mrf_archive_doubles(&m->journal, &(double){accepted}, 1);
    if (mrf_uses_particles(s))
        mrf_archive_doubles(&m->journal, &m->state.log_phi, 1);
}

/* Recycling shares a draw between the current particles and the proposed ones, by the chance of
 * acceptance (Andrieu, Doucet and Holenstein 2010, section 4.6). */
static void step(const mrf_chain_set *set, mrf_stepper *stepper, mrf_fit_chain *m, size_t i,
                 uint64_t key) {
    const mrf_model *model = set->warmup->transform.model;
    population both[2];
    mrf_offer offer = {.accepted = true};
    memcpy(both[0].theta, m->state.theta, model->dimension * sizeof(double));
    both[0].key = m->state.smc_key;
    bool sound = true;
    if (is_estimated(set))
        mrf_estimated_step(stepper, &m->state, m->block.log_z.target ? &m->block.log_z : NULL, key);
    else if (stepper->summed)
        sound = mrf_summed_out_step(stepper, &m->state, key);
    else
        mrf_chain_step(stepper, &m->state, key, &offer);
    if (i < set->burn_in)
        return;
    m->leaps += !sound || offer.log_ratio > LEAP;
    const mrf_mode *mode =
        mrf_mode_of_chain(set->warmup, set->first_chain - 1 + (size_t)(m - set->members));
    if (mode)
        mrf_match_labels(set->warmup->tuned.conditional, mode->field.labels, &m->state.field);
    note_row(set, m, offer.accepted);
    if (!has_field(set, i - set->burn_in))
        return;
    if (!recycles(set)) {
        mrf_field_archive(model->space, model->labels, &m->state.field, &m->journal);
        return;
    }
    memcpy(both[1].theta, offer.theta, model->dimension * sizeof(double));
    both[1].key = offer.smc_key;
    both[1].share = offer.log_ratio > -INFINITY ? exp(fmin(offer.log_ratio, 0)) : 0;
    both[0].share = 1 - both[1].share;
    archive_population(set, &both[0], &m->journal);
    archive_population(set, &both[1], &m->journal);
}

static void run_chain(void *argument, size_t c, unsigned thread) {
    mrf_chain_set *set = argument;
    mrf_stepper *stepper = stepper_of(set, thread);
    uint64_t key =
        mrf_key(mrf_key(set->warmup->settings->seed, MRF_KEY_CHAINS), set->first_chain + c);
    if (stepper && set->steps == 0)
        begin(set, stepper, c, mrf_key(key, 0));
    for (size_t i = set->steps; stepper && i < set->until && !mrf_out_of_time(set->cx); i++)
        step(set, stepper, &set->members[c], i, mrf_key(key, i + 1));
}

static void renew_block(void *argument, size_t c, unsigned thread) {
    const mrf_chain_set *set = argument;
    const mrf_tuned *s = &set->warmup->tuned;
    uint64_t key =
        mrf_key(mrf_key(set->warmup->settings->seed, MRF_KEY_BLOCKS), set->first_chain + c);
    mrf_block *block = &set->members[c].block;
    (void)thread;
    mrf_arena_free(block->arena);
    *block =
        s->closed.closed_form || !set->warmup->transform.count
            ? (mrf_block){.log_z = s->closed}
            : mrf_block_new(set->cx->arena, &s->design, s->tolerance, mrf_key(key, set->block));
}

/* A block's estimate follows from its key, so a run that carries on makes it again. */
static mrf_status enter_block(mrf_chain_set *set, size_t block) {
    mrf_context *cx = set->cx;
    set->block = block;
    mrf_parallel(cx->pool, set->chains, renew_block, set);
    if (mrf_must_stop(cx))
        set->block = 0;
    MRF_TRY(mrf_check_run(cx));
    for (mrf_fit_chain *m = set->members; m < set->members + set->chains; m++) {
        if (m->blocks >= (double)block)
            continue;
        m->blocks++;
        m->square_noise += m->block.error.noise * m->block.error.noise;
        m->misfit += m->block.error.misfit;
    }
    return MRF_OK;
}

mrf_status mrf_chain_set_run(mrf_chain_set *set, size_t until) {
    if (is_estimated(set)) {
        size_t length = set->warmup->tuned.block, block = 1 + mrf_chain_set_draws(set) / length;
        if (block != set->block)
            MRF_TRY(enter_block(set, block));
        until = mrf_min(until, set->burn_in + block * length);
    }
    set->until = until;
    mrf_parallel(set->cx->pool, set->chains, run_chain, set);
    if (mrf_out_of_time(set->cx))
        return mrf_check_run(set->cx);
    set->steps = until;
    return mrf_check_memory(set->cx);
}

static mrf_status give_particles(mrf_chain_set *set, mrf_archive *journal, const double *row,
                                 const mrf_output *output) {
    population p = {0};
    archive_population(set, &p, journal);
    mrf_stepper *stepper = stepper_of(set, 0);
    if (!stepper || !(p.share > 0))
        return mrf_check_memory(set->cx);
    mrf_smc_run(stepper->smc, p.theta, p.key);
    for (size_t i = 0; i < stepper->tuned->smc.particles; i++) {
        double weight = p.share * mrf_smc_weights(stepper->smc)[i];
        mrf_smc_particle(stepper->smc, i, &set->scratch);
        if (weight > 0)
            MRF_TRY(output->field(output->context, (double[]){row[0], row[1], log(weight)},
                                  &set->scratch));
    }
    return MRF_OK;
}

static mrf_status give_draw(mrf_chain_set *set, size_t c, mrf_archive *journal,
                            const mrf_output *output) {
    const mrf_model *model = set->warmup->transform.model;
    double *row = set->row;
    row[0] = (double)(set->first_chain + c);
    row[1] = (double)set->given_out + 1;
    memset(row + 2, 0, (set->width - 2) * sizeof *row);
    mrf_archive_doubles(journal, row + 2, set->width - 2);
    if (journal->damaged)
        return MRF_FAIL(
            set->cx,
            "the draws that were saved cannot be read back; remove the checkpoint to start afresh");
    MRF_TRY(output->row(output->context, row));
    if (!has_field(set, set->given_out))
        return MRF_OK;
    if (recycles(set)) {
        MRF_TRY(give_particles(set, journal, row, output));
        return give_particles(set, journal, row, output);
    }
    mrf_field_archive(model->space, model->labels, &set->scratch, journal);
    return output->field(output->context, (double[]){row[0], row[1], 0}, &set->scratch);
}

mrf_status mrf_chain_set_give(mrf_chain_set *set, const mrf_output *output) {
    for (; set->given_out < mrf_chain_set_draws(set); set->given_out++)
        for (size_t c = 0; c < set->chains; c++) {
            mrf_archive *journal = &set->members[c].journal;
            journal->loading = true;
            MRF_TRY(give_draw(set, c, journal, output));
            journal->loading = false;
            if (!set->remembers && journal->next == journal->count)
                journal->next = journal->count = 0;
        }
    return MRF_OK;
}

/* The whole journal, however much of it has been given out. */
static void archive_journal(mrf_archive *journal, mrf_archive *archive) {
    size_t count = journal->count, next = journal->next;
    mrf_archive_size(archive, &count, archive->loading ? archive->count : SIZE_MAX);
    journal->loading = !archive->loading;
    journal->next = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t word = 0;
        mrf_archive_word(archive->loading ? archive : journal, &word);
        mrf_archive_word(archive->loading ? journal : archive, &word);
    }
    archive->damaged |= journal->damaged;
    journal->loading = false;
    journal->next = next;
}

void mrf_chain_set_archive(mrf_chain_set *set, mrf_archive *archive) {
    mrf_archive_size(archive, &set->steps, SIZE_MAX);
    for (mrf_fit_chain *m = set->members; set->steps && m < set->members + set->chains; m++) {
        mrf_state_archive(&m->state, set->warmup->tuned.conditional, archive);
        archive_journal(&m->journal, archive);
    }
}

void mrf_chain_set_archive_leaps(mrf_chain_set *set, mrf_archive *archive) {
    if (archive->loading && archive->next == archive->count)
        return;
    for (size_t c = 0; set->steps && c < set->chains; c++)
        mrf_archive_size(archive, &set->members[c].leaps, set->steps);
}

size_t mrf_chain_set_leaps(const mrf_chain_set *set) {
    size_t leaps = 0;
    for (size_t c = 0; c < set->chains; c++)
        leaps += set->members[c].leaps;
    return leaps;
}

void mrf_chain_set_archive_errors(mrf_chain_set *set, mrf_archive *archive) {
    for (mrf_fit_chain *m = set->members; set->steps && m < set->members + set->chains; m++) {
        double *sums[] = {&m->blocks, &m->square_noise, &m->misfit, &m->state.strained};
        for (size_t i = 0; i < MRF_COUNT(sums); i++)
            mrf_archive_doubles(archive, sums[i], 1);
    }
}

mrf_log_z_error mrf_chain_set_error(const mrf_chain_set *set) {
    mrf_log_z_error error = {0};
    for (const mrf_fit_chain *m = set->members; m < set->members + set->chains; m++) {
        double share = 1 / (m->blocks * (double)set->chains);
        error.noise += share * m->square_noise;
        error.misfit += share * m->misfit;
    }
    error.noise = sqrt(error.noise);
    return error;
}

double mrf_chain_set_strained(const mrf_chain_set *set) {
    double turns = 0;
    for (size_t c = 0; c < set->chains; c++)
        turns += set->members[c].state.strained;
    return turns / (double)(set->steps * set->chains * set->warmup->tuned.turns);
}
