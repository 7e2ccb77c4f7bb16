#include "model/build/registries.h"

#include <string.h>

#define NOISES(X)                                                                                  \
    X(mrf_no_noise)                                                                                \
    X(mrf_flip_noise)                                                                              \
    X(mrf_asymmetric_noise)                                                                        \
    X(mrf_gaussian_noise)                                                                          \
    X(mrf_student_noise) X(mrf_reporters_noise) X(mrf_binomial_noise) X(mrf_poisson_noise)

#define DECLARE(noise) extern const mrf_noise noise;
#define LIST(noise) &(noise),

NOISES(DECLARE)
const mrf_noise *const mrf_noises[] = {NOISES(LIST) NULL};

const mrf_noise *mrf_noise_called(const char *name) {
    const mrf_noise *const *noise = mrf_noises;
    while (*noise && strcmp((*noise)->name, name) != 0)
        noise++;
    return *noise;
}
