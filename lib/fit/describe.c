#include "fit/describe.h"

#include "adapt/particles.h"
#include "base/text.h"

static void describe_bridges(mrf_arena *arena, const char *key, const mrf_bridging *b,
                             mrf_notes *notes) {
    mrf_notes_set(arena, notes, key, "%zu%s", b->most, b->fixed || !b->most ? "" : " at most");
}

static void describe_exchange(mrf_arena *arena, const mrf_tuned *s, mrf_notes *notes) {
    if (s->proposal.variance > 0)
        mrf_notes_set(arena, notes, "proposal_variance", "%s",
                      mrf_number_text(arena, s->proposal.variance));
    else
        mrf_notes_set(arena, notes, "proposal_normals", "%zu", s->proposal.mixture.count);
    mrf_describe_draw_plan(arena, &s->auxiliary, notes);
    describe_bridges(arena, "bridges", &s->of_auxiliary, notes);
    mrf_notes_set(arena, notes, "bridge_sampler", "%s", s->of_auxiliary.kernel->name);
    mrf_notes_set(arena, notes, "spacing", s->of_auxiliary.even ? "even" : "length");
}

/* The exchange algorithm's notes are there too, and say that it has no part. */
static void describe_estimate(mrf_arena *arena, const mrf_tuned *s, mrf_notes *notes) {
    const mrf_run_settings *run = &s->design.run;
    mrf_notes_set(arena, notes, "sampler", "%s", run->kernel->name);
    mrf_notes_set(arena, notes, "aux_sweeps", "%zu", run->length * run->spacing);
    mrf_notes_set(arena, notes, "aux_start", "pilot");
    mrf_notes_set(arena, notes, "bridges", "0");
    mrf_notes_set(arena, notes, "block_draws", "%zu", s->block);
    mrf_notes_set(arena, notes, "block_runs", "%zu", s->design.runs);
    mrf_notes_set(arena, notes, "turns", "%zu", s->turns);
}

void mrf_describe_tuned(mrf_arena *arena, const mrf_warmup *w, mrf_notes *notes) {
    static const char *const methods[] = {"exchange", "savm", "pmcmc", "estimated", "summed"};
    static const char *const reaches[] = {"one phase", "phases", "whole prior"};
    const mrf_tuned *s = &w->tuned;
    mrf_notes_set(arena, notes, "method", "%s",
                  s->closed.closed_form ? "summed" : methods[s->method]);
    mrf_notes_set(arena, notes, "pilot_iterations", "%zu", w->pilot_iterations);
    if (s->method == MRF_SUMMED) {
        mrf_notes_set(arena, notes, "step", "%.3g", s->summing.metric.step);
        return;
    }
    if (w->starts.log_z.eta)
        mrf_notes_set(arena, notes, "bank", "%s", reaches[s->design.reach]);
    mrf_notes_set(arena, notes, "centre", "%s",
                  mrf_theta_text(arena, w->transform.model, w->centre));
    if (s->method == MRF_ESTIMATED)
        describe_estimate(arena, s, notes);
    else
        describe_exchange(arena, s, notes);
    if (mrf_uses_particles(s)) {
        mrf_describe_smc(arena, &s->smc, notes);
    } else if (mrf_is_hidden(s->conditional)) {
        mrf_notes_set(arena, notes, "latent_sampler", "%s", s->latent_kernel->name);
        mrf_notes_set(arena, notes, "latent_sweeps", "%zu", s->latent_sweeps);
        describe_bridges(arena, "latent_bridges", &s->of_hidden, notes);
    }
}
