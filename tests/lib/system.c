/* What the library asks of the system: threads, quotas, and files that replace others. */
#include "../support/check.h"

#include "base/pool.h"
#include "base/quota.h"
#include "base/text.h"
#include "io/bytes/sink.h"

#include <ftw.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *new_folder(mrf_context *cx) {
    const char *scratch = getenv("TMPDIR");
    char *name = (char *)mrf_format(cx->arena, "%s/mrf-test-XXXXXX", scratch ? scratch : "/tmp");
    REQUIRE(mkdtemp(name));
    return name;
}

static int remove_one(const char *path, const struct stat *status, int kind, struct FTW *where) {
    (void)status, (void)kind, (void)where;
    return remove(path);
}

static void remove_folder(const char *folder) {
    CHECK(nftw(folder, remove_one, 8, FTW_DEPTH | FTW_PHYS) == 0);
}

/* Makes the folders on the way too. */
static const char *put_file(mrf_context *cx, const char *folder, const char *name,
                            const char *text) {
    const char *path = mrf_format(cx->arena, "%s/%s", folder, name);
    for (const char *slash = path + strlen(folder); (slash = strchr(slash + 1, '/'));)
        mkdir(mrf_format(cx->arena, "%.*s", (int)(slash - path), path), 0777);
    FILE *file = fopen(path, "w");
    REQUIRE(file);
    fputs(text, file);
    fclose(file);
    return path;
}

TEST(the_quota_is_the_least_of_a_group_and_its_ancestors) {
    const char *root = new_folder(cx);
    put_file(cx, root, "jobs/cpu.max", "250000 100000\n");
    put_file(cx, root, "jobs/free/cpu.max", "max 100000\n");
    put_file(cx, root, "jobs/small/cpu.max", "25000 50000\n");
    put_file(cx, root, "cpu,cpuacct/cpu.cfs_quota_us", "300000\n");
    put_file(cx, root, "cpu,cpuacct/cpu.cfs_period_us", "100000\n");
    put_file(cx, root, "cpu/cpu.cfs_quota_us", "-1\n");
    put_file(cx, root, "cpu/cpu.cfs_period_us", "100000\n");
    const struct {
        const char *membership;
        double cpus;
    } cases[] = {
        {"0::/jobs/free\n", 2.5}, {"0::/jobs/small\n", 0.5},
        {"0::/\n", INFINITY},     {"4:memory:/jobs\n3:cpu,cpuacct:/seen/from/outside\n0::/\n", 3},
        {"1:cpu:/\n", INFINITY},  {"nonsense\n", INFINITY}};
    for (size_t i = 0; i < MRF_COUNT(cases); i++) {
        check_about("%s", cases[i].membership);
        CHECK(mrf_cpu_quota(put_file(cx, root, "self", cases[i].membership), root) ==
              cases[i].cpus);
    }
    remove_folder(root);
}

typedef struct {
    atomic_int arrived;
    size_t bytes[2];
} stacks;

static void measure_stack(void *argument, size_t item, unsigned worker) {
    stacks *found = argument;
    (void)item;
    for (found->arrived++; found->arrived < 2;) /* so that each thread takes one item */
        sched_yield();
    pthread_attr_t attributes;
    pthread_getattr_np(pthread_self(), &attributes);
    pthread_attr_getstacksize(&attributes, &found->bytes[worker]);
    pthread_attr_destroy(&attributes);
}

TEST(workers_have_room_where_the_default_stack_is_small) {
    pthread_attr_t small;
    pthread_attr_init(&small);
    pthread_attr_setstacksize(&small, 128 << 10);
    REQUIRE(pthread_setattr_default_np(&small) == 0);
    pthread_attr_destroy(&small);
    stacks found = {0};
    mrf_pool *pool = mrf_pool_new(2);
    mrf_parallel(pool, 2, measure_stack, &found);
    mrf_pool_free(pool);
    CHECK(found.bytes[1] >= 4 << 20);
}

TEST(a_finished_file_that_cannot_take_its_name_is_kept) {
    const char *folder = new_folder(cx), *path = mrf_format(cx->arena, "%s/fit.tsv", folder);
    mrf_sink *sink = NULL;
    REQUIRE_OK(cx, mrf_sink_open(cx, path, MRF_BY_ENDING, &sink));
    mrf_put_format(sink, "%d draws", 400);
    put_file(cx, folder, "fit.tsv/in-the-way", "");
    CHECK(mrf_sink_finish(sink) == MRF_FAILED);
    const char *said = strstr(cx->message, "is in ");
    struct stat kept;
    CHECK(said && stat(said + 6, &kept) == 0 && kept.st_size == 9);
    remove_folder(folder);
}

TEST(a_replaced_file_keeps_its_mode_owner_and_group) {
    const char *folder = new_folder(cx), *path = put_file(cx, folder, "fit.tsv", "old");
    bool given_away = chown(path, 12, 34) == 0;
    chmod(path, 0660);
    mrf_sink *sink = NULL;
    REQUIRE_OK(cx, mrf_sink_open(cx, path, MRF_BY_ENDING, &sink));
    REQUIRE_OK(cx, mrf_sink_finish(sink));
    struct stat now;
    REQUIRE(stat(path, &now) == 0);
    CHECK(now.st_size == 0 && (now.st_mode & 0777) == 0660);
    CHECK(!given_away || (now.st_uid == 12 && now.st_gid == 34));
    remove_folder(folder);
}
