#include "base/cpu.h"

#include "base/quota.h"

#include <math.h>
#include <sched.h>
#include <string.h>
#include <unistd.h>

mrf_cpu mrf_cpu_best(void) {
#ifdef __x86_64__
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("popcnt"))
        return MRF_CPU_PORTABLE;
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
        __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl"))
        return MRF_CPU_AVX512;
    return MRF_CPU_AVX2;
#else
    return MRF_CPU_PORTABLE;
#endif
}

static const char *name_of(mrf_cpu level) {
    static const char *const names[] = {"portable", "avx2", "avx512"};
    return names[level];
}

mrf_cpu mrf_cpu_named(const char *name) {
    mrf_cpu level = MRF_CPU_PORTABLE;
    while (level < MRF_CPU_LEVELS && strcmp(name, name_of(level)) != 0)
        level++;
    return level;
}

static unsigned allowed_cpus(void) {
#ifdef __linux__
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (unsigned)CPU_COUNT(&allowed);
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (unsigned)online : 1;
}

unsigned mrf_cpu_count(void) {
    double quota = mrf_cpu_quota("/proc/self/cgroup", "/sys/fs/cgroup");
    return (unsigned)fmin(allowed_cpus(), ceil(quota));
}
