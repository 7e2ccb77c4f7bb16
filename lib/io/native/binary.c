/* Records in the binary encoding. A grid is a palette and bit-packed indices into it. A set of
 * dyads is the gaps between them, or a bit for every dyad where that is shorter. */
#include "io/bytes/blocks.h"
#include "io/bytes/limits.h"
#include "io/native/native.h"

#include <math.h>
#include <string.h>

enum { PALETTE = 256, RAW_NUMBER = 1 };

static uint64_t bits_of(double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static unsigned index_width(size_t colours) {
    return colours < 2 ? 0 : 64 - (unsigned)__builtin_clzll(colours - 1);
}

static bool is_dense(const mrf_space *space, uint64_t dyads) {
    return 8 * dyads > mrf_sites(space);
}

/* Bits fill each byte from its lowest. */
typedef struct {
    uint32_t bits;
    unsigned count;
} bit_queue;

static void put_bits(mrf_sink *sink, bit_queue *queue, unsigned value, unsigned width) {
    queue->bits |= value << queue->count;
    if ((queue->count += width) >= 8) {
        mrf_put_char(sink, (char)queue->bits);
        queue->bits >>= 8;
        queue->count -= 8;
    }
}

static void put_count(mrf_sink *sink, uint64_t count) {
    for (; count >= 0x80; count >>= 7)
        mrf_put_char(sink, (char)(count | 0x80));
    mrf_put_char(sink, (char)count);
}

static void put_value(mrf_sink *sink, double value) {
    if (fabs(value) < 0x1p48 && bits_of(value) == bits_of((double)(int64_t)value)) {
        put_count(sink, 2 * (uint64_t)(value < 0 ? -2 * value - 1 : 2 * value));
        return;
    }
    unsigned char bytes[9] = {RAW_NUMBER};
    mrf_store(bytes + 1, bits_of(value), 8);
    mrf_put(sink, bytes, sizeof bytes);
}

/* The number of distinct values, or 0 if there are too many. */
static size_t make_palette(const double *values, size_t count, double *palette, uint8_t *indices) {
    uint16_t slots[4 * PALETTE] = {0};
    size_t colours = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t bits = bits_of(values[i]), slot = (bits ^ bits >> 32) * 0x9e3779b97f4a7c15 >> 54;
        while (slots[slot] && bits_of(palette[slots[slot] - 1]) != bits)
            slot = (slot + 1) % MRF_COUNT(slots);
        if (!slots[slot]) {
            if (colours == PALETTE)
                return 0;
            palette[colours] = values[i];
            slots[slot] = (uint16_t)++colours;
        }
        indices[i] = (uint8_t)(slots[slot] - 1);
    }
    return colours;
}

static void put_grid(mrf_native_writer *out, const double *values) {
    size_t sites = mrf_values(out->header.space);
    if (!out->indices && !(out->indices = MRF_NEW(out->arena, uint8_t, sites)))
        return;
    double palette[PALETTE] = {0};
    size_t colours = make_palette(values, sites, palette, out->indices);
    put_count(out->sink, colours);
    for (size_t i = 0; i < (colours ? colours : sites); i++)
        put_value(out->sink, colours ? palette[i] : values[i]);
    bit_queue queue = {0};
    unsigned width = index_width(colours);
    for (size_t i = 0; width && i < sites; i++)
        put_bits(out->sink, &queue, out->indices[i], width);
    put_bits(out->sink, &queue, 0, 7);
}

static uint64_t place_of(const mrf_space *space, mrf_dyad dyad) {
    return (uint64_t)mrf_from(dyad) * space->nodes + mrf_to(dyad);
}

static void put_dyads(mrf_sink *sink, const mrf_space *space, const mrf_ties *list) {
    put_count(sink, list->count);
    if (is_dense(space, list->count)) {
        bit_queue queue = {0};
        size_t next = 0;
        for (mrf_dyad dyad = mrf_next_dyad(space, 0); dyad; dyad = mrf_next_dyad(space, dyad)) {
            bool listed = next < list->count && list->dyads[next] == dyad;
            put_bits(sink, &queue, listed, 1);
            next += listed;
        }
        put_bits(sink, &queue, 0, 7);
        return;
    }
    for (uint64_t i = 0, last = 0; i < list->count; i++) {
        uint64_t place = place_of(space, list->dyads[i]);
        put_count(sink, place - last);
        last = place;
    }
}

static void put_tallies(mrf_sink *sink, const mrf_space *space, const mrf_tallies *tallies) {
    mrf_survey_form form = space->survey->form;
    put_count(sink, tallies->count);
    for (uint64_t i = 0, last = 0; i < tallies->count; i++) {
        const mrf_tally *tally = &tallies->items[i];
        put_count(sink, place_of(space, tally->dyad) - last);
        last = place_of(space, tally->dyad);
        if (form == MRF_REPORTERS)
            put_count(sink, 2 * (uint64_t)tally->reporter + (tally->count > 0));
        else
            put_value(sink, tally->count);
        if (form == MRF_TRIALS)
            put_value(sink, tally->trials);
    }
}

void mrf_binary_write(mrf_native_writer *out, const double *row, const mrf_data *data) {
    mrf_put_char(out->sink, MRF_RECORD_TAG);
    for (size_t i = 0; i < out->header.column_count; i++)
        put_value(out->sink, row[i]);
    if (out->header.content != MRF_FIELDS)
        return;
    if (out->header.space->kind == MRF_GRID) {
        put_grid(out, data->values);
        return;
    }
    if (out->header.space->survey)
        put_tallies(out->sink, out->header.space, &data->tallies);
    else
        put_dyads(out->sink, out->header.space, &data->ties);
    put_dyads(out->sink, out->header.space, &data->missing);
}

/* After a failure or a cut, a decoder gives zeros. */
typedef struct {
    mrf_source *source;
    mrf_status status;
    bool stopped, wrong;
} decoder;

static unsigned get_byte(decoder *d) {
    if (!mrf_unread(d->source) && !d->stopped) {
        d->status = mrf_source_fill(d->source, 1);
        d->stopped = d->status != MRF_OK || !mrf_unread(d->source);
    }
    return d->stopped ? 0 : (unsigned char)d->source->buffer[d->source->at++];
}

static bool require(decoder *d, bool condition) {
    d->wrong |= !condition && !d->stopped;
    d->stopped |= !condition;
    return !d->stopped;
}

static unsigned get_bits(decoder *d, bit_queue *queue, unsigned width) {
    if (queue->count < width) {
        queue->bits |= get_byte(d) << queue->count;
        queue->count += 8;
    }
    unsigned value = queue->bits & ((1U << width) - 1);
    queue->bits >>= width;
    queue->count -= width;
    return value;
}

static uint64_t get_count(decoder *d) {
    uint64_t count = 0;
    for (unsigned shift = 0, byte = 0x80; byte & 0x80 && require(d, shift < 56); shift += 7) {
        byte = get_byte(d);
        count |= (uint64_t)(byte & 0x7f) << shift;
    }
    return count;
}

static double get_value(decoder *d) {
    uint64_t code = get_count(d), bits = 0;
    if (code != RAW_NUMBER) {
        require(d, code % 2 == 0);
        return code & 2 ? -(double)(code >> 2) - 1 : (double)(code >> 2);
    }
    for (unsigned i = 0; i < 8; i++)
        bits |= (uint64_t)get_byte(d) << 8 * i;
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static void get_grid(decoder *d, size_t sites, double *values) {
    double palette[PALETTE] = {0};
    size_t colours = get_count(d);
    require(d, colours <= PALETTE);
    for (size_t i = 0; i < (colours ? colours : sites) && !d->stopped; i++)
        (colours ? palette : values)[i] = get_value(d);
    bit_queue queue = {0};
    for (size_t i = 0; colours && i < sites && !d->stopped; i++) {
        unsigned index = get_bits(d, &queue, index_width(colours));
        values[i] = require(d, index < colours) ? palette[index] : 0;
    }
}

/* Moves `place` on to the next dyad, which lies at least so far beyond it. */
static mrf_dyad get_dyad(decoder *d, const mrf_space *space, uint64_t least, uint64_t *place) {
    uint64_t gap = get_count(d), from = (*place += gap) / space->nodes, to = *place % space->nodes;
    require(d, gap >= least && from < space->nodes && (space->directed ? from != to : from < to));
    return mrf_dyad_of(true, (uint32_t)from, (uint32_t)to);
}

static void get_dyads(decoder *d, const mrf_space *space, mrf_ties *list) {
    uint64_t count = get_count(d), place = 0;
    list->count = 0;
    if (require(d, count <= MRF_MAX_TIES) && is_dense(space, count)) {
        bit_queue queue = {0};
        for (mrf_dyad dyad = mrf_next_dyad(space, 0); dyad && require(d, list->count <= count);
             dyad = mrf_next_dyad(space, dyad))
            if (get_bits(d, &queue, 1))
                mrf_ties_add(list, dyad);
        require(d, list->count == count);
        return;
    }
    for (uint64_t i = 0; i < count && !d->stopped; i++) {
        mrf_dyad dyad = get_dyad(d, space, 1, &place);
        if (!d->stopped)
            mrf_ties_add(list, dyad);
    }
}

static void get_tallies(decoder *d, const mrf_space *space, mrf_tallies *tallies) {
    const mrf_survey *survey = space->survey;
    uint64_t count = get_count(d), place = 0;
    tallies->count = 0;
    require(d, count <= MRF_MAX_TIES);
    for (uint64_t i = 0; i < count && !d->stopped; i++) {
        mrf_tally tally = {.dyad = get_dyad(d, space, 0, &place), .trials = 1};
        if (survey->form == MRF_REPORTERS) {
            uint64_t code = get_count(d);
            require(d, code / 2 < survey->reporters);
            tally.reporter = (uint32_t)(code / 2);
            tally.count = tally.trials = (double)(code % 2);
        } else {
            tally.count = get_value(d);
        }
        if (survey->form == MRF_TRIALS)
            tally.trials = get_value(d);
        if (!d->stopped)
            mrf_tallies_add(tallies, tally);
    }
}

mrf_status mrf_binary_read(mrf_native_reader *in) {
    const mrf_space *space = in->header.content == MRF_FIELDS ? in->header.space : NULL;
    decoder d = {.source = in->source};
    get_byte(&d);
    for (size_t i = 0; i < in->header.column_count; i++)
        in->row[i] = get_value(&d);
    if (space && space->kind == MRF_GRID) {
        get_grid(&d, mrf_values(space), in->data.values);
    } else if (space) {
        if (space->survey)
            get_tallies(&d, space, &in->data.tallies);
        else
            get_dyads(&d, space, &in->data.ties);
        get_dyads(&d, space, &in->data.missing);
    }
    MRF_TRY(d.status);
    MRF_TRY(mrf_check_memory(in->cx));
    if (d.wrong)
        return MRF_MALFORMED(in, "a record breaks the format or its limits; make the file again");
    if (d.stopped)
        return mrf_native_cut(in);
    return space && space->survey ? mrf_native_settle_tallies(in) : MRF_OK;
}
