/* The harness of the library's tests. A file defines cases with TEST; the harness has main, runs
 * each case in a context of its own, and prints TAP. An argument picks the cases whose names hold
 * it. Tests run from the top of the project. */
#pragma once

#include "base/context.h"

#include <math.h>

void check_register(const char *name, void (*run)(mrf_context *cx));
void check_fail(const char *file, int line, const char *format, ...) MRF_PRINTF(3);
/* Marks the case as skipped; return after it. */
void check_skip(const char *reason);
/* Names what a loop is at, for the report of a failure. */
void check_about(const char *format, ...) MRF_PRINTF(1);

/* Of a statistical check. The sanitizers look for other faults, and the plain run has them all. */
#ifdef __SANITIZE_ADDRESS__
#define TRIALS_OF(count) ((unsigned)(count) / 5)
#else
#define TRIALS_OF(count) (count)
#endif

#define TEST(name)                                                                                 \
    static void name(mrf_context *cx);                                                             \
    __attribute__((constructor)) static void register_##name(void) {                               \
        check_register(#name, name);                                                               \
    }                                                                                              \
    static void name(__attribute__((unused)) mrf_context *cx)

/* A failed check is reported, and the case goes on. */
#define CHECK(condition) ((condition) ? (void)0 : check_fail(__FILE__, __LINE__, "%s", #condition))

#define CHECK_NEAR(value, expected, tolerance)                                                     \
    check_near(__FILE__, __LINE__, #value, value, expected, tolerance)
void check_near(const char *file, int line, const char *what, double value, double expected,
                double tolerance);

/* A failure here ends the case. */
#define REQUIRE_OK(cx, call)                                                                       \
    ((call) == MRF_OK ? (void)0 : check_abandon(__FILE__, __LINE__, (cx)->message))
#define REQUIRE(condition) ((condition) ? (void)0 : check_abandon(__FILE__, __LINE__, #condition))
_Noreturn void check_abandon(const char *file, int line, const char *why);
