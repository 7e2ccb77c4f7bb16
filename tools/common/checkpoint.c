#include "checkpoint.h"

#include "base/number.h"
#include "base/numeric.h"
#include "base/text.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

enum { VERSION = MRF_CHECKPOINT_VERSION, WIDTH = 8 };

/* What a run does depends on these, beside its model, data and priors. */
static const mrf_option_id binding[] = {
    OPT_SAMPLER,   OPT_START_FIELD,  OPT_PATH,        OPT_PARTICLES,     OPT_TARGETS,
    OPT_SMC_START, OPT_CHAINS,       OPT_FIRST_CHAIN, OPT_DRAWS,         OPT_ESS,
    OPT_MAX_DRAWS, OPT_WARMUP,       OPT_START,       OPT_METHOD,        OPT_AUX_SWEEPS,
    OPT_BRIDGES,   OPT_SPACING,      OPT_CARRY,       OPT_LATENT_SWEEPS, OPT_PROPOSAL_VARIANCE,
    OPT_LATENT,    OPT_LATENT_EVERY, OPT_RECYCLE,     OPT_TOLERANCE,     OPT_FIRST_TOLERANCE,
    OPT_ALIVE,     OPT_SUMMARIES,    OPT_MOVES,       OPT_BUDGET,        OPT_PROPOSAL};

static volatile sig_atomic_t *interrupted;

static void on_signal(int number) {
    *interrupted = number;
}

/* A row is eight words, each in the bits of a number. The first word says how many follow. */
static mrf_status write_words(mrf_writer *writer, const mrf_archive *archive) {
    for (size_t begin = 0; begin <= archive->count; begin += WIDTH) {
        double row[WIDTH] = {0};
        for (size_t i = begin; i < begin + WIDTH && i <= archive->count; i++)
            memcpy(row + i - begin, i ? archive->words + i - 1 : &(uint64_t){archive->count}, 8);
        MRF_TRY(mrf_write(writer, row, NULL));
    }
    return MRF_OK;
}

static mrf_status save(void *context, const mrf_archive *archive) {
    checkpoint *c = context;
    mrf_writer *writer;
    MRF_TRY(mrf_writer_open(c->t->cx, c->path, "binary", &c->header, &writer));
    mrf_status status = write_words(writer, archive);
    return end_stream(writer, status, NULL);
}

static mrf_status read_words(checkpoint *c, mrf_reader *reader) {
    mrf_archive all = {.arena = c->t->cx->arena};
    for (const mrf_record *record;;) {
        MRF_TRY(mrf_read(reader, &record));
        if (!record)
            break;
        mrf_archive_doubles(&all, memcpy((double[WIDTH]){0}, record->row, WIDTH * sizeof(double)),
                            WIDTH);
    }
    MRF_TRY(mrf_check_memory(c->t->cx));
    if (!all.count || all.words[0] >= all.count)
        return MRF_FAIL(c->t->cx, "%s is damaged; remove it to start afresh", c->path);
    c->saved = (mrf_archive){.words = all.words + 1, .count = all.words[0], .loading = true};
    c->checkpointer.from = &c->saved;
    return MRF_OK;
}

static mrf_status compare(checkpoint *c, const mrf_notes *saved, const mrf_notes *keys) {
    for (size_t i = 0; i < keys->count; i++) {
        const char *key = keys->items[i].key, *then = mrf_notes_get(saved, key);
        const char *now = mrf_notes_get(&c->header.notes, key);
        bool free_to_differ = strcmp(key, "version") == 0 || strcmp(key, "checkpoint") == 0;
        if (free_to_differ || (then && now && strcmp(then, now) == 0))
            continue;
        if (strcmp(key, "data") == 0)
            return MRF_FAIL(c->t->cx, "%s is a checkpoint for other data; name another file",
                            c->path);
        return MRF_FAIL(c->t->cx,
                        "%s is a checkpoint of another run: its %s is %s, and this one's is %s; "
                        "repeat that command, or name another file",
                        c->path, key, then ? then : "not given", now ? now : "not given");
    }
    return MRF_OK;
}

static mrf_status load(checkpoint *c, mrf_reader *reader, uint64_t *seed) {
    mrf_context *cx = c->t->cx;
    const mrf_header *header = mrf_reader_header(reader);
    const char *version = mrf_notes_get(&header->notes, "checkpoint");
    const char *saved_seed = mrf_notes_get(&header->notes, "seed");
    uint64_t number;
    if (!version || !saved_seed || header->column_count != WIDTH)
        return MRF_FAIL(cx, "%s is not a checkpoint; name another file", c->path);
    if (!mrf_scan_whole(version, VERSION, &number))
        return MRF_FAIL(
            cx,
            "%s is a checkpoint of version %s, and this mrf reads up to %d; use a later release",
            c->path, version, VERSION);
    if (!tool_has(c->t, OPT_SEED) && mrf_parse_whole(saved_seed, seed))
        mrf_notes_set(cx->arena, &c->header.notes, "seed", "%" PRIu64, *seed);
    MRF_TRY(compare(c, &header->notes, &c->header.notes));
    MRF_TRY(compare(c, &header->notes, &header->notes));
    c->checkpointer.version = (unsigned)number;
    return read_words(c, reader);
}

static void describe(checkpoint *c, const mrf_notes *run) {
    static const char *const columns[WIDTH] = {"w1", "w2", "w3", "w4", "w5", "w6", "w7", "w8"};
    mrf_arena *arena = c->t->cx->arena;
    mrf_notes *notes = &c->header.notes;
    c->header = (mrf_header){.content = MRF_TABLE, .columns = columns, .column_count = WIDTH};
    mrf_notes_set(arena, notes, "checkpoint", "%d", VERSION);
    mrf_notes_add(arena, notes, run);
    for (const mrf_option_id *id = binding; id < binding + MRF_COUNT(binding); id++)
        if (tool_has(c->t, *id))
            mrf_notes_set(arena, notes, mrf_format(arena, "--%s", mrf_option_name(*id)), "%s",
                          *id == OPT_LATENT || *id == OPT_RECYCLE
                              ? "given"
                              : mrf_given_text(&c->t->options, *id));
}

static mrf_status check_path(tool *t, const char *path) {
    if (strcmp(path, "-") == 0 || !*path ||
        strcmp(path, mrf_given_text(&t->options, OPT_OUTPUT)) == 0 ||
        strcmp(path, mrf_given_text(&t->options, OPT_LATENT)) == 0)
        return MRF_REFUSE(t->cx, "--checkpoint needs a file of its own");
    return MRF_OK;
}

mrf_status checkpoint_open(tool *t, const mrf_notes *run, uint64_t *seed, checkpoint *c) {
    *c = (checkpoint){.t = t, .path = t->options.output.checkpoint};
    if (!c->path)
        return MRF_OK;
    MRF_TRY(check_path(t, c->path));
    describe(c, run);
    c->checkpointer =
        (mrf_checkpointer){c, save, .interval = t->options.output.checkpoint_interval};
    if (access(c->path, F_OK) == 0 || errno != ENOENT) {
        mrf_reader *reader;
        if (mrf_reader_open(t->cx, c->path, NULL, &reader) != MRF_OK)
            return MRF_FAIL(t->cx, "%s cannot be read as a checkpoint (%s); name another file",
                            c->path, t->cx->message);
        mrf_status status = load(c, reader, seed);
        mrf_reader_close(reader);
        MRF_TRY(status);
    }
    interrupted = &t->cx->interrupted;
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    return mrf_check_memory(t->cx);
}

mrf_status checkpoint_close(checkpoint *c, mrf_status status) {
    mrf_context *cx = c->t->cx;
    if (status == MRF_FAILED && cx->interrupted && strcmp(cx->message, "interrupted") == 0)
        return MRF_FAIL(cx, "interrupted; the same command carries on from %s", c->path);
    return status;
}
