/* One undirected network, a row of bits to a node. It is built for each instruction set for the
 * sake of the instruction that counts bits.
 *
 * A sweep is the plain Gibbs sampler's, but it passes over most of a sparse network. A dyad is
 * plain if it is no tie, has no shared partner and is not listed. Its chance of becoming a tie is
 * then below a known bound, so it is looked at only with that chance, and thinned to its own. */
#include "kernel/vector/vector.h"

#include "kernel/common/bit_matrix.h"

#include <math.h>

typedef struct {
    const mrf_rows *net;
    size_t words; /* a constant, where that is known */
    size_t ends;  /* twice the ties */
    mrf_rng rng;
    double gap; /* the dyads to pass before the next that is looked at by chance */
} pass;

INLINE uint64_t *row_of(const pass *p, uint64_t *rows, size_t node) {
    return rows + node * p->words;
}

INLINE size_t shared(const pass *p, const uint64_t *a, const uint64_t *b) {
    size_t count = 0;
    for (size_t w = 0; w < p->words; w++)
        count += (size_t)__builtin_popcountll(a[w] & b[w]);
    return count;
}

/* The tie enters its own bin, and gives a partner to both of the ties to each shared partner. */
INLINE double partner_odds(const pass *p, size_t a, size_t b, bool tied) {
    const mrf_rows *net = p->net;
    const uint64_t *of_a = row_of(p, net->ties, a), *of_b = row_of(p, net->ties, b);
    double sum = 0;
    size_t count = 0;
    for (size_t w = 0; w < p->words; w++)
        for (uint64_t both = of_a[w] & of_b[w]; both; both &= both - 1, count++) {
            const uint64_t *third = row_of(p, net->ties, 64 * w + (size_t)__builtin_ctzll(both));
            sum += net->partner_step[shared(p, of_a, third) - tied] +
                   net->partner_step[shared(p, of_b, third) - tied];
        }
    return sum + net->partner_weight[count];
}

INLINE double own_odds(const pass *p, size_t a, size_t b, bool tied) {
    const mrf_rows *net = p->net;
    return net->class_odds[mrf_dyad_class(net->classes, (uint32_t)a, (uint32_t)b)] +
           net->degree_step[net->degree[a] - tied] + net->degree_step[net->degree[b] - tied];
}

INLINE bool draw_plain(pass *p, size_t a, size_t b) {
    const mrf_rows *net = p->net;
    double chance = net->plain_chance
                        ? net->plain_chance[mrf_dyad_class(net->classes, (uint32_t)a, (uint32_t)b)]
                        : 1 / (1 + exp(-own_odds(p, a, b, false) - net->partner_weight[0] -
                                       net->pattern_odds[0]));
    return mrf_uniform(&p->rng) * net->bound < chance;
}

INLINE bool draw_any(pass *p, size_t a, size_t b, bool tied) {
    const mrf_rows *net = p->net;
    uint32_t pattern = mrf_dyad_pattern(net->target, mrf_dyad_of(true, (uint32_t)a, (uint32_t)b));
    double log_odds = net->pattern_odds[pattern] + own_odds(p, a, b, tied) +
                      (net->has_partners ? partner_odds(p, a, b, tied) : 0);
    return mrf_coin_flip(net->coin, log_odds, &p->rng);
}

INLINE void set_tie(pass *p, size_t a, size_t b, bool was, bool now) {
    const mrf_rows *net = p->net;
    uint64_t change = was ^ now;
    row_of(p, net->ties, a)[b / 64] ^= change << b % 64;
    row_of(p, net->ties, b)[a / 64] ^= change << a % 64;
    p->ends += 2 * (size_t)(now - was);
    net->degree[a] += (uint32_t)(now - was);
    net->degree[b] += (uint32_t)(now - was);
}

/* Marks the dyads of a row that may not be plain, and those that chance picks. */
INLINE void mark(pass *p, size_t a, uint64_t *close, uint64_t *picked) {
    const mrf_rows *net = p->net;
    const uint64_t *row = row_of(p, net->ties, a);
    for (size_t w = 0; w < p->words; w++) {
        close[w] = net->everywhere ? UINT64_MAX : row[w] | row_of(p, net->listed, a)[w];
        picked[w] = 0;
    }
    if (net->everywhere)
        return;
    for (size_t w = 0; net->has_partners && w < p->words; w++)
        for (uint64_t left = row[w]; left; left &= left - 1) {
            const uint64_t *next = row_of(p, net->ties, 64 * w + (size_t)__builtin_ctzll(left));
            for (size_t v = 0; v < p->words; v++)
                close[v] |= next[v];
        }
    double length = (double)(net->nodes - 1 - a);
    for (; p->gap < length; p->gap += 1 + floor(log(mrf_uniform(&p->rng)) * net->over_log_passed)) {
        size_t b = a + 1 + (size_t)(int64_t)p->gap;
        picked[b / 64] |= 1ULL << b % 64;
    }
    p->gap -= length;
}

INLINE void sweep_row(pass *p, size_t a, bool backwards) {
    const mrf_rows *net = p->net;
    uint64_t close[MRF_ROW_WORDS], picked[MRF_ROW_WORDS];
    mark(p, a, close, picked);
    for (size_t i = a / 64; i < p->words; i++) {
        size_t w = backwards ? p->words - 1 - (i - a / 64) : i;
        uint64_t ahead = row_of(p, net->free, a)[w];
        for (uint64_t due; (due = ahead & (close[w] | picked[w]));) {
            size_t bit = (size_t)(backwards ? 63 - __builtin_clzll(due) : __builtin_ctzll(due));
            size_t b = 64 * w + bit;
            ahead &= backwards ? (1ULL << bit) - 1 : ~1ULL << bit;
            bool was = row_of(p, net->ties, a)[w] >> bit & 1;
            bool now = close[w] >> bit & 1 ? draw_any(p, a, b, was) : draw_plain(p, a, b);
            set_tie(p, a, b, was, now);
            if (!net->everywhere && net->has_partners && now && !was)
                for (size_t v = 0; v < p->words; v++)
                    close[v] |= row_of(p, net->ties, b)[v];
        }
    }
}

INLINE void sweep(const mrf_rows *net, size_t words, mrf_rng *rng, bool backwards) {
    pass p = {net, words, 0, *rng, INFINITY};
    for (size_t a = 0; a < net->nodes; a++)
        p.ends += net->degree[a];
    if (net->bound > 0)
        p.gap = floor(log(mrf_uniform(&p.rng)) * net->over_log_passed);
    for (size_t i = 0; i < net->nodes && p.ends / 2 <= net->most_ties; i++)
        sweep_row(&p, backwards ? net->nodes - 1 - i : i, backwards);
    *rng = p.rng;
}

void NAMED(sweep_rows)(const mrf_rows *shared_net, mrf_rng *rng, bool backwards) {
    const mrf_rows net = *shared_net; /* so that writing a row cannot seem to change it */
    if (net.words == 1)
        sweep(&net, 1, rng, backwards);
    else if (net.words == 4)
        sweep(&net, 4, rng, backwards);
    else
        sweep(&net, net.words, rng, backwards);
}

void NAMED(count_partners)(const mrf_rows *net, const mrf_ties *ties, double *bin_counts) {
    pass p = {.net = net, .words = net->words};
    for (size_t i = 0; i < ties->count; i++)
        bin_counts[shared(&p, row_of(&p, net->ties, mrf_from(ties->dyads[i])),
                          row_of(&p, net->ties, mrf_to(ties->dyads[i])))]++;
}
