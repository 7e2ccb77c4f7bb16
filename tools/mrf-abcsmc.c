#include "common/fitting.h"

#include "fit/abc/abc.h"

static mrf_status run(tool *t) {
    const mrf_settings *shared = &t->options.fit.tuning;
    mrf_abc_settings settings = t->options.abc;
    fitting f;
    bool of_walk = settings.moves || shared->proposal_variance > 0;
    if (of_walk && tool_has(t, OPT_PROPOSAL) && !settings.walk)
        return MRF_REFUSE(t->cx, "--moves and --proposal-variance go with --proposal walk");
    MRF_TRY(fitting_open(t, "none", &f));
    settings.walk |= of_walk;
    settings.seed = shared->seed;
    settings.particles = shared->smc.particles;
    settings.proposal_variance = shared->proposal_variance;
    settings.simulation = shared->auxiliary;
    const mrf_problem *p = &f.problem;
    return fitting_close(&f, mrf_abc(t->cx, p->target, p->reports.data, p->reports.count, &settings,
                                     &f.output, &f.checkpoint.checkpointer, &f.closing));
}

int main(int argc, char **argv) {
    static const mrf_option_id options[] = {
        MODEL_OPTIONS,       OPT_PARTICLES, OPT_SUMMARIES, OPT_TOLERANCE,
        OPT_FIRST_TOLERANCE, OPT_ALIVE,     OPT_MOVES,     OPT_BUDGET,
        OPT_PROPOSAL,        FIT_OPTIONS,   OPT_END};
    static const tool_spec spec = {.name = "mrf-abcsmc",
                                   .operands = "[DATA]...",
                                   .purpose = "Approximate the posterior by adaptive ABC-SMC.",
                                   .options = options,
                                   .max_operands = SIZE_MAX,
                                   .run = run};
    return tool_main(&spec, argc, argv);
}
