#include "fit/team.h"

#include "base/numeric.h"
#include "base/text.h"

#include <string.h>

enum { MAX_WIDTH = 2 * MRF_MAX_PARAMETERS + 4 };

/* At equilibrium a Metropolis-Hastings ratio has a mean of at most 1, so its log passes this with a
 * chance under exp(-LEAP). An auxiliary draw that misses the heaviest phase takes it far past. */
static const double LEAP = 30;

/* A population of particles, by what it takes to make it again, and its share of a draw. */
typedef struct {
    double theta[MRF_MAX_PARAMETERS], share;
    uint64_t key;
} population;

mrf_status mrf_team_init(mrf_team *team) {
    mrf_arena *arena = team->cx->arena;
    const mrf_scheme *s = &team->warmup->scheme;
    const mrf_model *model = s->given->model;
    const char **name = team->columns = MRF_NEW(arena, const char *, MAX_WIDTH);
    team->members = MRF_NEW(arena, mrf_member, team->chains);
    team->steppers = MRF_NEW(arena, mrf_stepper *, mrf_pool_threads(team->cx->pool));
    team->scratch = mrf_field_new(arena, model->space);
    MRF_TRY(mrf_check_memory(team->cx));
    for (size_t c = 0; c < team->chains; c++)
        team->members[c] =
            (mrf_member){.state = mrf_state_new(arena, s->given), .journal.arena = arena};
    *name++ = ".chain";
    *name++ = ".iteration";
    for (size_t i = 0; i < model->dimension; i++)
        *name++ = model->parameters[i].name;
    for (size_t i = 0; mrf_is_hidden(s->given) && i < model->statistic_count; i++)
        *name++ = mrf_format(arena, "stat.%s", model->statistics[i].name);
    *name++ = "accepted__";
    if (team->warmup->settings->method == MRF_PMCMC && mrf_is_hidden(s->given))
        *name++ = "log_phi__";
    team->width = (size_t)(name - team->columns);
    return mrf_check_memory(team->cx);
}

static mrf_stepper *stepper_of(mrf_team *team, unsigned thread) {
    if (!team->steppers[thread])
        team->steppers[thread] = mrf_stepper_new(team->cx->arena, &team->warmup->scheme);
    return team->steppers[thread];
}

static void begin(const mrf_team *team, mrf_stepper *stepper, mrf_state *state, uint64_t key) {
    mrf_rng rng = mrf_rng_from(key);
    mrf_start_chain(team->warmup, team->settings, &rng, state);
    mrf_chain_begin(stepper, state, mrf_bits(&rng));
}

static bool is_estimated(const mrf_team *team) {
    return team->warmup->scheme.method == MRF_ESTIMATED;
}

static bool has_field(const mrf_team *team, size_t draw) {
    return team->latent_every && draw % team->latent_every == 0;
}

static bool recycles(const mrf_team *team) {
    return team->settings->recycle && mrf_uses_particles(&team->warmup->scheme);
}

static void archive_population(const mrf_team *team, population *p, mrf_archive *journal) {
    mrf_archive_doubles(journal, p->theta, team->warmup->chart.model->dimension);
    mrf_archive_doubles(journal, &p->share, 1);
    mrf_archive_word(journal, &p->key);
}

static void note_row(const mrf_team *team, mrf_member *m, bool accepted) {
    const mrf_scheme *s = &team->warmup->scheme;
    const mrf_model *model = s->given->model;
    mrf_archive_doubles(&m->journal, m->state.theta, model->dimension);
    if (mrf_is_hidden(s->given))
        mrf_archive_doubles(&m->journal, m->state.statistics, model->statistic_count);
    mrf_archive_doubles(&m->journal, &(double){accepted}, 1);
    if (mrf_uses_particles(s))
        mrf_archive_doubles(&m->journal, &m->state.log_phi, 1);
}

/* Recycling shares a draw between the current particles and the proposed ones, by the chance of
 * acceptance (Andrieu, Doucet and Holenstein 2010, section 4.6). */
static void step(const mrf_team *team, mrf_stepper *stepper, mrf_member *m, size_t i,
                 uint64_t key) {
    const mrf_model *model = team->warmup->chart.model;
    population both[2];
    mrf_offer offer;
    memcpy(both[0].theta, m->state.theta, model->dimension * sizeof(double));
    both[0].key = m->state.smc_key;
    if (is_estimated(team)) {
        mrf_estimated_step(stepper, &m->state, &m->block.log_z, key);
        offer.accepted = true;
        offer.log_ratio = 0;
    } else {
        mrf_chain_step(stepper, &m->state, key, &offer);
    }
    if (i < team->burn_in)
        return;
    m->leaps += offer.log_ratio > LEAP;
    note_row(team, m, offer.accepted);
    if (!has_field(team, i - team->burn_in))
        return;
    if (!recycles(team)) {
        mrf_field_archive(model->space, model->labels, &m->state.field, &m->journal);
        return;
    }
    memcpy(both[1].theta, offer.theta, model->dimension * sizeof(double));
    both[1].key = offer.smc_key;
    both[1].share = offer.log_ratio > -INFINITY ? exp(fmin(offer.log_ratio, 0)) : 0;
    both[0].share = 1 - both[1].share;
    archive_population(team, &both[0], &m->journal);
    archive_population(team, &both[1], &m->journal);
}

static void run_member(void *argument, size_t c, unsigned thread) {
    mrf_team *team = argument;
    mrf_stepper *stepper = stepper_of(team, thread);
    uint64_t key =
        mrf_key(mrf_key(team->warmup->settings->seed, MRF_KEY_CHAINS), team->first_chain + c);
    if (stepper && team->steps == 0)
        begin(team, stepper, &team->members[c].state, mrf_key(key, 0));
    for (size_t i = team->steps; stepper && i < team->until && !mrf_out_of_time(team->cx); i++)
        step(team, stepper, &team->members[c], i, mrf_key(key, i + 1));
}

static void renew_block(void *argument, size_t c, unsigned thread) {
    const mrf_team *team = argument;
    const mrf_scheme *s = &team->warmup->scheme;
    uint64_t key =
        mrf_key(mrf_key(team->warmup->settings->seed, MRF_KEY_BLOCKS), team->first_chain + c);
    mrf_block *block = &team->members[c].block;
    (void)thread;
    mrf_arena_free(block->arena);
    *block = mrf_block_new(team->cx->arena, &s->design, s->tolerance, mrf_key(key, team->block));
}

/* A block's estimate follows from its key, so a run that carries on makes it again. */
static mrf_status enter_block(mrf_team *team, size_t block) {
    mrf_context *cx = team->cx;
    team->block = block;
    mrf_parallel(cx->pool, team->chains, renew_block, team);
    if (mrf_must_stop(cx))
        team->block = 0;
    MRF_TRY(mrf_check_run(cx));
    for (mrf_member *m = team->members; m < team->members + team->chains; m++) {
        if (m->blocks >= (double)block)
            continue;
        m->blocks++;
        m->square_noise += m->block.error.noise * m->block.error.noise;
        m->misfit += m->block.error.misfit;
    }
    return MRF_OK;
}

mrf_status mrf_team_run(mrf_team *team, size_t until) {
    if (is_estimated(team)) {
        size_t length = team->warmup->scheme.block, block = 1 + mrf_team_draws(team) / length;
        if (block != team->block)
            MRF_TRY(enter_block(team, block));
        until = mrf_min(until, team->burn_in + block * length);
    }
    team->until = until;
    mrf_parallel(team->cx->pool, team->chains, run_member, team);
    if (mrf_out_of_time(team->cx))
        return mrf_check_run(team->cx);
    team->steps = until;
    return mrf_check_memory(team->cx);
}

static mrf_status give_particles(mrf_team *team, mrf_archive *journal, const double *row,
                                 const mrf_outlet *outlet) {
    population p = {0};
    archive_population(team, &p, journal);
    mrf_stepper *stepper = stepper_of(team, 0);
    if (!stepper || !(p.share > 0))
        return mrf_check_memory(team->cx);
    mrf_smc_run(stepper->smc, p.theta, p.key);
    for (size_t i = 0; i < stepper->scheme->smc.particles; i++) {
        double weight = p.share * mrf_smc_weights(stepper->smc)[i];
        mrf_smc_particle(stepper->smc, i, &team->scratch);
        if (weight > 0)
            MRF_TRY(outlet->field(outlet->context, (double[]){row[0], row[1], log(weight)},
                                  &team->scratch));
    }
    return MRF_OK;
}

static mrf_status give_draw(mrf_team *team, size_t c, mrf_archive *journal,
                            const mrf_outlet *outlet) {
    const mrf_model *model = team->warmup->chart.model;
    double row[MAX_WIDTH];
    row[0] = (double)(team->first_chain + c);
    row[1] = (double)team->given_out + 1;
    memset(row + 2, 0, (team->width - 2) * sizeof *row);
    mrf_archive_doubles(journal, row + 2, team->width - 2);
    MRF_TRY(outlet->row(outlet->context, row));
    if (!has_field(team, team->given_out))
        return MRF_OK;
    if (recycles(team)) {
        MRF_TRY(give_particles(team, journal, row, outlet));
        return give_particles(team, journal, row, outlet);
    }
    mrf_field_archive(model->space, model->labels, &team->scratch, journal);
    return outlet->field(outlet->context, (double[]){row[0], row[1], 0}, &team->scratch);
}

mrf_status mrf_team_give(mrf_team *team, const mrf_outlet *outlet) {
    for (; team->given_out < mrf_team_draws(team); team->given_out++)
        for (size_t c = 0; c < team->chains; c++) {
            mrf_archive *journal = &team->members[c].journal;
            journal->loading = true;
            MRF_TRY(give_draw(team, c, journal, outlet));
            journal->loading = false;
            if (!team->remembers && journal->next == journal->count)
                journal->next = journal->count = 0;
        }
    return MRF_OK;
}

void mrf_team_archive(mrf_team *team, mrf_archive *archive) {
    mrf_archive_size(archive, &team->steps, SIZE_MAX);
    for (mrf_member *m = team->members; team->steps && m < team->members + team->chains; m++) {
        mrf_archive *journal = &m->journal;
        mrf_state_archive(&m->state, team->warmup->scheme.given, archive);
        mrf_archive_size(archive, &journal->count, archive->loading ? archive->count : SIZE_MAX);
        if (!mrf_reserve(journal->arena, &journal->words, &journal->capacity, journal->count,
                         sizeof(uint64_t)))
            return;
        for (size_t i = 0; i < journal->count; i++)
            mrf_archive_word(archive, journal->words + i);
    }
}

void mrf_team_archive_leaps(mrf_team *team, mrf_archive *archive) {
    if (archive->loading && archive->next == archive->count)
        return;
    for (size_t c = 0; team->steps && c < team->chains; c++)
        mrf_archive_size(archive, &team->members[c].leaps, team->steps);
}

size_t mrf_team_leaps(const mrf_team *team) {
    size_t leaps = 0;
    for (size_t c = 0; c < team->chains; c++)
        leaps += team->members[c].leaps;
    return leaps;
}

void mrf_team_archive_errors(mrf_team *team, mrf_archive *archive) {
    for (mrf_member *m = team->members; team->steps && m < team->members + team->chains; m++) {
        double *sums[] = {&m->blocks, &m->square_noise, &m->misfit, &m->state.strained};
        for (size_t i = 0; i < MRF_COUNT(sums); i++)
            mrf_archive_doubles(archive, sums[i], 1);
    }
}

mrf_log_z_error mrf_team_error(const mrf_team *team) {
    mrf_log_z_error error = {0};
    for (const mrf_member *m = team->members; m < team->members + team->chains; m++) {
        double share = 1 / (m->blocks * (double)team->chains);
        error.noise += share * m->square_noise;
        error.misfit += share * m->misfit;
    }
    error.noise = sqrt(error.noise);
    return error;
}

double mrf_team_strained(const mrf_team *team) {
    double turns = 0;
    for (size_t c = 0; c < team->chains; c++)
        turns += team->members[c].state.strained;
    return turns / (double)(team->steps * team->chains * team->warmup->scheme.turns);
}
