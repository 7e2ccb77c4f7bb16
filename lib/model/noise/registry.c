#include "model/noise.h"

const mrf_noise *const mrf_noises[] = {&mrf_no_noise, &mrf_flip_noise, &mrf_asymmetric_noise,
                                       &mrf_gaussian_noise, NULL};
