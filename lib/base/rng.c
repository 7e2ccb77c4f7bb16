#include "base/rng.h"

#include <gsl/gsl_randist.h>
#include <math.h>
#include <sys/random.h>
#include <time.h>
#include <unistd.h>

static unsigned long next_integer(void *rng) {
    return mrf_bits(rng) >> 32;
}

static double next_uniform(void *rng) {
    return mrf_uniform(rng);
}

gsl_rng mrf_as_gsl(mrf_rng *rng) {
    static const gsl_rng_type type = {.name = "xoshiro256++",
                                      .max = UINT32_MAX,
                                      .size = sizeof(mrf_rng),
                                      .get = next_integer,
                                      .get_double = next_uniform};
    return (gsl_rng){&type, rng};
}

bool mrf_accept(mrf_rng *rng, double log_ratio) {
    return log_ratio >= 0 || mrf_uniform(rng) < exp(log_ratio);
}

double mrf_skip(mrf_rng *rng, double log_passed) {
    return log_passed < 0 ? floor(log(mrf_uniform(rng)) / log_passed) : INFINITY;
}

double mrf_normal(mrf_rng *rng) {
    gsl_rng source = mrf_as_gsl(rng);
    return gsl_ran_gaussian_ziggurat(&source, 1);
}

size_t mrf_choose(mrf_rng *rng, const double *weights, size_t count, double total) {
    double left = mrf_uniform(rng) * total;
    size_t index = 0;
    while (index + 1 < count && (left -= weights[index]) > 0)
        index++;
    while (index > 0 && weights[index] == 0) /* rounding carried it past the last with weight */
        index--;
    return index;
}

uint64_t mrf_fresh_seed(void) {
    uint32_t drawn;
    if (getentropy(&drawn, sizeof drawn) != 0)
        drawn = (uint32_t)time(NULL) * 65599 + (uint32_t)getpid();
    return drawn;
}
