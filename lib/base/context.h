/* What a call into the library needs from its caller: memory, threads, and somewhere to put errors,
 * warnings and progress. Only the thread that made a context may fail, warn or report on it. */
#pragma once

#include "base/arena.h"
#include "base/cpu.h"
#include "base/pool.h"
#include "base/text.h"

#include <signal.h>

typedef enum {
    MRF_OK = 0,
    MRF_FAILED = 1, /* bad data, or a run that could not finish */
    MRF_MISUSE = 2, /* a bad option, formula or prior */
    MRF_CLOSED = 4, /* whoever read the output has gone */
} mrf_status;

enum { MRF_MESSAGE_SIZE = 1024 };

/* A message names a setting in braces, as {header} or {header yes}, and its caller says how that is
 * written: what stands before and after the name, and between that and a value. */
typedef struct {
    const char *before, *after, *joint;
} mrf_spelling;

typedef struct mrf_context {
    mrf_arena *arena; /* holds what functions return, unless they take an arena */
    mrf_pool *pool;
    mrf_cpu cpu;
    char message[MRF_MESSAGE_SIZE]; /* the last error, on one line */

    const mrf_spelling *spelling; /* NULL for that of the installed interface */
    /* While a side file is read: its role, and the settings that are then spelt {read
     * ROLE.NAME=VALUE}. */
    const char *side_role, *side_settings;
    void *listener;
    void (*on_warning)(void *listener, const char *message);
    /* `done` runs from 0 to 1. A NULL phase says that the work has ended. */
    void (*on_progress)(void *listener, const char *phase, double done);
    volatile sig_atomic_t interrupted; /* a signal handler sets it to end a run early */
    double deadline;                   /* by mrf_seconds, when a run must end; 0 for never */
} mrf_context;

/* Zero threads means one for each CPU that the process may use. Close it even after a failure. */
mrf_status mrf_context_open(mrf_context *cx, unsigned threads);
void mrf_context_close(mrf_context *cx);

/* Control characters in a message become spaces. The arguments may include cx->message. */
void mrf_set_message(mrf_context *cx, const char *format, ...) MRF_PRINTF(2);
/* The message starts with a file's name, and its line unless that is 0. */
void mrf_set_message_at(mrf_context *cx, const char *name, size_t line, const char *format, ...)
    MRF_PRINTF(4);
void mrf_warn(mrf_context *cx, const char *format, ...) MRF_PRINTF(2);
/* A part of a message, with its settings spelt out, in the arena. */
const char *mrf_spell(mrf_context *cx, const char *format, ...) MRF_PRINTF(2);
void mrf_progress(mrf_context *cx, const char *phase, double done);

/* Each records a message, giving the cause and the remedy, and has the status as its value. */
#define MRF_FAIL(cx, ...) (mrf_set_message(cx, __VA_ARGS__), (mrf_status)MRF_FAILED)
#define MRF_FAIL_AT(cx, ...) (mrf_set_message_at(cx, __VA_ARGS__), (mrf_status)MRF_FAILED)
#define MRF_REFUSE(cx, ...) (mrf_set_message(cx, __VA_ARGS__), (mrf_status)MRF_MISUSE)
#define MRF_NO_MEMORY(cx) MRF_FAIL(cx, "out of memory")

/* MRF_FAILED if any allocation under the context has failed. */
mrf_status mrf_check_memory(mrf_context *cx);
/* That, or MRF_FAILED if the run must stop. */
mrf_status mrf_check_run(mrf_context *cx);
/* Threads may ask these too. A run must stop if it was interrupted, or is out of time. */
bool mrf_out_of_time(const mrf_context *cx);
bool mrf_must_stop(const mrf_context *cx);
/* Whether a call failed for want of time, and of nothing else. */
bool mrf_timed_out(const mrf_context *cx, mrf_status status);
/* Brings any deadline forward, to leave a fifth of the time for the checks that follow a run.
 * Returns the one to put back. */
double mrf_save_time(mrf_context *cx);

#define MRF_TRY(call)                                                                              \
    do {                                                                                           \
        mrf_status tried = (call);                                                                 \
        if (tried != MRF_OK)                                                                       \
            return tried;                                                                          \
    } while (0)
