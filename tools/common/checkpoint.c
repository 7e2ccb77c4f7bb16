#include "checkpoint.h"

#include "base/number.h"
#include "base/numeric.h"
#include "base/text.h"
#include "model/build/build.h"
#include "model/fingerprint.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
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
static mrf_status write_words(mrf_context *cx, mrf_writer *writer, mrf_archive *archive) {
    for (size_t begin = 0; begin <= archive->count; begin += WIDTH) {
        double row[WIDTH] = {0};
        if (!begin)
            memcpy(row, &(uint64_t){archive->count}, sizeof *row);
        mrf_archive_doubles(archive, row + !begin,
                            mrf_min(WIDTH - !begin, archive->count - archive->next));
        MRF_TRY(mrf_write(writer, row, NULL));
    }
    return archive->damaged
               ? MRF_FAIL(cx, "the draws so far cannot be read back from the disk; check it")
               : MRF_OK;
}

static mrf_status save(void *context, mrf_archive *archive) {
    checkpoint *c = context;
    mrf_writer *writer;
    MRF_TRY(mrf_writer_open(c->t->cx, c->path, "binary", &c->header, &writer));
    mrf_status status = write_words(c->t->cx, writer, archive);
    return end_stream(writer, status, NULL);
}

static mrf_status read_words(checkpoint *c, mrf_reader *reader) {
    uint64_t count = UINT64_MAX;
    c->saved = (mrf_archive){.arena = c->t->cx->arena, .spool = c->checkpointer.spool};
    const mrf_record *record;
    for (bool first = true;; first = false) {
        double row[WIDTH];
        MRF_TRY(mrf_read(reader, &record));
        if (!record)
            break;
        memcpy(row, record->row, sizeof row);
        if (first)
            memcpy(&count, row, sizeof count);
        mrf_archive_doubles(&c->saved, row + first, mrf_min(WIDTH - first, count - c->saved.count));
    }
    MRF_TRY(mrf_check_memory(c->t->cx));
    if (c->saved.count != count)
        return MRF_FAIL(c->t->cx, "%s is damaged; remove it to start afresh", c->path);
    c->saved.loading = true;
    c->checkpointer.from = &c->saved;
    return MRF_OK;
}

/* A release that rounded no covariate gave the same data another fingerprint. */
static bool is_unrounded_fingerprint(const checkpoint *c, const char *saved) {
    mrf_target target = *c->target;
    mrf_model_spec spec = target.model->spec;
    mrf_model *exact;
    spec.exact_classes = true;
    if (spec.constraints || !mrf_has_guides(target.model) ||
        mrf_model_new(c->t->cx, target.model->space, spec, NULL, 0, &exact) != MRF_OK)
        return false;
    target.model = exact;
    return strtoull(saved, NULL, 16) == mrf_fingerprint(&target);
}

static mrf_status compare(checkpoint *c, const mrf_notes *saved, const mrf_notes *keys) {
    for (size_t i = 0; i < keys->count; i++) {
        const char *key = keys->items[i].key, *then = mrf_notes_get(saved, key);
        const char *now = mrf_notes_get(&c->header.notes, key);
        bool free_to_differ = strcmp(key, "version") == 0 || strcmp(key, "checkpoint") == 0;
        if (free_to_differ || (then && now && strcmp(then, now) == 0))
            continue;
        if (strcmp(key, "data") == 0 && then && is_unrounded_fingerprint(c, then))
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

mrf_status checkpoint_open(tool *t, const mrf_target *target, const mrf_notes *run, uint64_t *seed,
                           checkpoint *c) {
    *c = (checkpoint){.t = t, .target = target, .path = t->options.output.checkpoint};
    if (!c->path)
        return MRF_OK;
    MRF_TRY(check_path(t, c->path));
    describe(c, run);
    c->checkpointer =
        (mrf_checkpointer){c, save, .interval = t->options.output.checkpoint_interval};
    char *pattern = (char *)mrf_format(t->cx->arena, "%s.XXXXXX", c->path);
    MRF_TRY(mrf_check_memory(t->cx));
    if (mrf_spool_open(&c->spool,
                       pattern)) /* beside it, since a folder for temporary files may be memory */
        c->checkpointer.spool = &c->spool;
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
    if (c->checkpointer.spool)
        mrf_spool_close(&c->spool);
    if (status == MRF_FAILED && cx->interrupted && strcmp(cx->message, "interrupted") == 0)
        return MRF_FAIL(cx, "interrupted; the same command carries on from %s", c->path);
    return status;
}
