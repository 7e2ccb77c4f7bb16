#include "../support/check.h"

#include "api/mrf.h"

#include <string.h>

typedef struct {
    size_t rows, most;
    double sum;
    bool named;
} counter;

static int count(void *context, size_t columns, const char *const *names, const double *values) {
    counter *t = context;
    t->named = columns > 2 && strcmp(names[0], ".chain") == 0;
    t->sum += values[2];
    return ++t->rows == t->most;
}

/* Options and their values, ending in NULL. */
static int set_all(mrf_analysis *a, const char *const *words) {
    int status = 0;
    for (; *words && !status; words += 2)
        status = mrf_analysis_set(a, words[0], words[1]);
    return status;
}

#define SET(a, ...) set_all(a, (const char *const[]){__VA_ARGS__, NULL})

TEST(a_run_gives_its_draws_and_a_seed_that_repeats_them) {
    mrf_analysis *a = mrf_analysis_new();
    counter first = {0}, again = {0}, cut = {.most = 5};
    CHECK(SET(a, "data", "tests/data/grid-paper.tsv", "model", "ising", "boundary", "periodic",
              "ess", "9", "draws", "20", "chains", "3") == 0);
    CHECK(mrf_analysis_run(a, count, &first) == 0);
    CHECK(first.rows == 60 && first.named && mrf_analysis_note(a, "aux_check"));
    CHECK(SET(a, "seed", mrf_analysis_note(a, "seed"), "threads", "3") == 0);
    CHECK(mrf_analysis_run(a, count, &again) == 0);
    CHECK_NEAR(again.sum, first.sum, 0);
    CHECK(mrf_analysis_run(a, count, &cut) == 0 && cut.rows == 5);
    CHECK(!mrf_analysis_note(a, "aux_check"));
    mrf_analysis_free(a);
}

TEST(warnings_are_kept_for_the_caller) {
    mrf_analysis *a = mrf_analysis_new();
    counter t = {.most = 1};
    CHECK(SET(a, "data", "tests/data/florentine-business.tsv", "nodes", "16", "model",
              "edges + kstar(1)", "seed", "1") == 0);
    CHECK(mrf_analysis_run(a, count, &t) == 0);
    CHECK(mrf_analysis_warning(a, 0) && strstr(mrf_analysis_warning(a, 0), "collinear"));
    CHECK(!mrf_analysis_warning(a, 100));
    mrf_analysis_free(a);
}

TEST(each_failure_has_its_status_and_its_cause) {
    const struct {
        const char *option, *value, *cause;
        int status;
    } cases[] = {{"drawz", "5", "unknown option 'drawz'", 2},
                 {"draws", "0", "from 1 to", 2},
                 {"method", "abc", "exchange|savm|pmcmc", 2},
                 {"noise", NULL, "needs a value", 2},
                 {"noise", "loud", "loud", 2},
                 {"model", "isnig", "isnig", 2},
                 {"prior", "normal(0)", "normal", 2},
                 {"data", "absent.tsv", "absent.tsv", 1}};
    counter t = {0};
    for (size_t i = 0; i < MRF_COUNT(cases); i++) {
        mrf_analysis *a = mrf_analysis_new();
        check_about("%s", cases[i].cause);
        CHECK(mrf_analysis_run(a, count, &t) == 2);
        int status = SET(a, "data", "tests/data/grid-paper.tsv", "model", "ising", cases[i].option,
                         cases[i].value);
        CHECK((status ? status : mrf_analysis_run(a, count, &t)) == cases[i].status);
        CHECK(strstr(mrf_analysis_error(a), cases[i].cause));
        mrf_analysis_free(a);
    }
    CHECK(t.rows == 0);
}
