/* The limit that Linux's control groups put on a process's CPU time, as containers do. */
#pragma once

/* The least quota of the process's groups and their ancestors, in CPUs; INFINITY if there is none.
 * `membership` is the file /proc/self/cgroup, and `root` the folder /sys/fs/cgroup. */
double mrf_cpu_quota(const char *membership, const char *root);
