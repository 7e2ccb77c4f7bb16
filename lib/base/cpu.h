/* What the processor offers. */
#pragma once

typedef enum { MRF_CPU_PORTABLE, MRF_CPU_AVX2, MRF_CPU_AVX512, MRF_CPU_LEVELS } mrf_cpu;

mrf_cpu mrf_cpu_best(void);
/* MRF_CPU_LEVELS for an unknown name. */
mrf_cpu mrf_cpu_named(const char *name);
/* The CPUs that this process may run on, or its quota of them if that is less. */
unsigned mrf_cpu_count(void);
