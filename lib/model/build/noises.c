#include "model/build/registries.h"

#define NOISES(X)                                                                                  \
    X(mrf_no_noise)                                                                                \
    X(mrf_flip_noise)                                                                              \
    X(mrf_asymmetric_noise)                                                                        \
    X(mrf_gaussian_noise)

#define DECLARE(noise) extern const mrf_noise noise;
#define LIST(noise) &(noise),

NOISES(DECLARE)
const mrf_noise *const mrf_noises[] = {NOISES(LIST) NULL};
