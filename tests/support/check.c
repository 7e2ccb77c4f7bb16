#include "check.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { MAX_CASES = 256, MAX_REPORTS = 20 };

static struct {
    const char *name;
    void (*run)(mrf_context *cx);
} cases[MAX_CASES];
static size_t case_count, failures;
static const char *skip_reason;
static char subject[256];
static jmp_buf escape;

void check_register(const char *name, void (*run)(mrf_context *cx)) {
    cases[case_count].name = name;
    cases[case_count++].run = run;
}

void check_fail(const char *file, int line, const char *format, ...) {
    if (++failures > MAX_REPORTS)
        return;
    va_list arguments;
    va_start(arguments, format);
    printf("# %s:%d: %s%s", file, line, subject, *subject ? ": " : "");
    vprintf(format, arguments);
    putchar('\n');
    va_end(arguments);
}

void check_near(const char *file, int line, const char *what, double value, double expected,
                double tolerance) {
    if (!(fabs(value - expected) <= tolerance) && value != expected)
        check_fail(file, line, "%s is %.10g, not %.10g within %g", what, value, expected,
                   tolerance);
}

void check_abandon(const char *file, int line, const char *why) {
    check_fail(file, line, "%s", why);
    longjmp(escape, 1);
}

void check_skip(const char *reason) {
    skip_reason = reason;
}

void check_about(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(subject, sizeof subject, format, arguments);
    va_end(arguments);
}

static bool run_case(size_t i) {
    static mrf_context cx;
    failures = 0;
    skip_reason = NULL;
    subject[0] = '\0';
    if (setjmp(escape) == 0) {
        REQUIRE_OK(&cx, mrf_context_open(&cx, 0));
        cases[i].run(&cx);
    }
    printf("%s - %s%s%s\n", failures ? "not ok" : "ok", cases[i].name,
           skip_reason ? " # SKIP " : "", skip_reason ? skip_reason : "");
    fflush(stdout);
    mrf_context_close(&cx);
    return failures == 0;
}

int main(int argc, char **argv) {
    bool passed = true;
    for (size_t i = 0; i < case_count; i++)
        if (argc < 2 || strstr(cases[i].name, argv[1]))
            passed &= run_case(i);
    return !passed;
}
