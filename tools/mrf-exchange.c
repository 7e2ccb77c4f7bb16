#include "common/fitting.h"

static mrf_status run(tool *t) {
    return run_chains(t, "none");
}

int main(int argc, char **argv) {
    static const mrf_option_id options[] = {
        MODEL_OPTIONS,     CHAIN_OPTIONS,   OPT_METHOD,  OPT_CARRY,
        OPT_LATENT_SWEEPS, OPT_START_FIELD, FIT_OPTIONS, OPT_END};
    static const tool_spec spec = {
        .name = "mrf-exchange",
        .operands = "[DATA]...",
        .purpose = "Draw from the posterior, by the exchange algorithm or an estimated likelihood.",
        .options = options,
        .max_operands = SIZE_MAX,
        .run = run};
    return tool_main(&spec, argc, argv);
}
