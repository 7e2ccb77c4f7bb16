#include "common/fitting.h"

static mrf_status run(tool *t) {
    return run_chains(t, MRF_PMCMC);
}

int main(int argc, char **argv) {
    static const option_id options[] = {OPT_MODEL,   OPT_NOISE,     OPT_PRIOR,   CHAIN_OPTIONS,
                                        OPT_PATH,    OPT_PARTICLES, OPT_TARGETS, OPT_SMC_START,
                                        OPT_RECYCLE, FIT_OPTIONS,   OPT_END};
    static const tool_spec spec = {
        .name = "mrf-pmcmc",
        .operands = "[DATA]...",
        .purpose = "Draw from the posterior by exchange marginal particle MCMC.",
        .options = options,
        .max_operands = SIZE_MAX,
        .run = run};
    return tool_main(&spec, argc, argv);
}
