#include "common/fitting.h"

static mrf_status run(tool *t) {
    t->options.fit.tuning.method = MRF_PMCMC;
    return run_chains(t, "flip");
}

int main(int argc, char **argv) {
    static const mrf_option_id options[] = {MODEL_OPTIONS, CHAIN_OPTIONS, OPT_PATH,
                                            OPT_PARTICLES, OPT_TARGETS,   OPT_SMC_START,
                                            OPT_RECYCLE,   FIT_OPTIONS,   OPT_END};
    static const tool_spec spec = {
        .name = "mrf-pmcmc",
        .operands = "[DATA]...",
        .purpose = "Draw from the posterior by exchange marginal particle MCMC.",
        .options = options,
        .max_operands = SIZE_MAX,
        .run = run};
    return tool_main(&spec, argc, argv);
}
