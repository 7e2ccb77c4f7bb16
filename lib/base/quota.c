#include "base/quota.h"

#include <limits.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* One of the words on a file's first line; NaN unless it is a positive number. */
static double read_number(const char *folder, const char *name, bool second) {
    char path[PATH_MAX], line[64] = "";
    bool fits = snprintf(path, sizeof path, "%s/%s", folder, name) < (int)sizeof path;
    FILE *file = fits ? fopen(path, "r") : NULL;
    if (!file)
        return NAN;
    bool read = fgets(line, sizeof line, file);
    fclose(file);
    double number = read ? strtod(line + (second ? strcspn(line, " ") : 0), NULL) : 0;
    return number > 0 ? number : NAN;
}

/* A container may see only its own group, mounted as the top; the way up ends there too. */
static double least_on_the_way_up(const char *root, const char *hierarchy, const char *group) {
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s/%s%s", root, hierarchy, group);
    size_t top = strlen(root) + 1 + strlen(hierarchy);
    double least = INFINITY;
    for (;;) {
        double version_2 =
            read_number(folder, "cpu.max", false) / read_number(folder, "cpu.max", true);
        double version_1 = read_number(folder, "cpu.cfs_quota_us", false) /
                           read_number(folder, "cpu.cfs_period_us", false);
        least = fmin(least, fmin(version_1, version_2));
        char *slash = strrchr(folder, '/');
        if (!slash || (size_t)(slash - folder) < top)
            return least;
        *slash = '\0';
    }
}

/* Each line is NUMBER:CONTROLLERS:GROUP, and version 2 names no controllers. */
double mrf_cpu_quota(const char *membership, const char *root) {
    FILE *file = fopen(membership, "r");
    double least = INFINITY;
    for (char line[PATH_MAX]; file && fgets(line, sizeof line, file);) {
        line[strcspn(line, "\n")] = '\0';
        char *controllers = strchr(line, ':');
        char *group = controllers ? strchr(++controllers, ':') : NULL;
        if (!group)
            continue;
        *group++ = '\0';
        if (!*controllers || strstr(controllers, "cpu"))
            least = fmin(least, least_on_the_way_up(root, controllers, group));
    }
    if (file)
        fclose(file);
    return least;
}
