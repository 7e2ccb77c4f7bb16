#include "common/fitting.h"

#include "fit/abc/abc.h"

#include <math.h>

static mrf_status run(tool *t) {
    fitting f;
    bool walk = tool_has(t, OPT_MOVES) || tool_has(t, OPT_PROPOSAL_VARIANCE);
    if (walk && tool_number(t, OPT_PROPOSAL, 1) == 0)
        return MRF_REFUSE(t->cx, "--moves and --proposal-variance go with --proposal walk");
    MRF_TRY(fitting_open(t, "none", &f));
    mrf_abc_settings settings = {.seed = f.seed,
                                 .summaries = tool_text(t, OPT_SUMMARIES, NULL),
                                 .particles = tool_whole(t, OPT_PARTICLES, 0),
                                 .moves = tool_whole(t, OPT_MOVES, 0),
                                 .budget = tool_whole(t, OPT_BUDGET, 0),
                                 .tolerance = tool_number(t, OPT_TOLERANCE, 0),
                                 .first_tolerance = tool_number(t, OPT_FIRST_TOLERANCE, NAN),
                                 .alive = tool_number(t, OPT_ALIVE, 0),
                                 .proposal_variance = tool_number(t, OPT_PROPOSAL_VARIANCE, 0),
                                 .walk = tool_number(t, OPT_PROPOSAL, walk) == 1,
                                 .simulation = f.wish};
    return fitting_close(&f, mrf_abc(t->cx, f.given, f.set.data, f.set.count, &settings, &f.outlet,
                                     &f.checkpoint.keeper, &f.closing));
}

int main(int argc, char **argv) {
    static const option_id options[] = {
        OPT_MODEL,     OPT_NOISE,           OPT_PRIOR, OPT_PARTICLES, OPT_SUMMARIES,
        OPT_TOLERANCE, OPT_FIRST_TOLERANCE, OPT_ALIVE, OPT_MOVES,     OPT_BUDGET,
        OPT_PROPOSAL,  FIT_OPTIONS,         OPT_END};
    static const tool_spec spec = {.name = "mrf-abcsmc",
                                   .operands = "[DATA]...",
                                   .purpose = "Approximate the posterior by adaptive ABC-SMC.",
                                   .options = options,
                                   .max_operands = SIZE_MAX,
                                   .run = run};
    return tool_main(&spec, argc, argv);
}
