/* The sum over networks of a product of weights of the nodes' degrees.
 *
 * Nodes are finished one at a time, the one with the most ties so far first. When k are finished,
 * all that matters is how many of the others have each degree from 0 to k: a state. It is written
 * as a word of n bits, with a zero for each node, and a one after the nodes of each degree below k.
 * So every word is a state, its ones count the finished nodes, and its top zero is the next node.
 * The value of a state is the summed weight of all the ways to finish from it. */
#include "infer/exact/methods.h"

#include "base/numeric.h"
#include "infer/exact/arithmetic.h"

#include <gsl/gsl_sf_gamma.h>
#include <string.h>

/* The next node can tie itself to the rest in so many ways that lead to this state. */
typedef struct {
    uint16_t state, ways;
} move;

typedef struct {
    mrf_exact sum;
    unsigned nodes;
    /* States, and the rests that they leave without their top zero, go by the number of ones. */
    uint16_t *rests, *place;
    size_t first_rest[MRF_EXACT_NODES + 1], first_state[MRF_EXACT_NODES + 2];
    move *moves;
    uint32_t *ends;  /* of the moves of each rest, for each number of ties that it can take */
    double **values; /* by thread, and by place */
} recursion;

/* The moves from one rest, by their number of ties. */
typedef struct {
    unsigned degrees, members[MRF_EXACT_NODES]; /* by degree */
    uint16_t choose[MRF_EXACT_NODES][MRF_EXACT_NODES];
    const uint16_t *place;
    move found[MRF_EXACT_NODES][1 << 10];
    size_t count[MRF_EXACT_NODES];
} search;

/* Raising some nodes of a degree moves the one that follows them down by as many places. */
static void raise_nodes(search *s, unsigned degree, unsigned position, unsigned word, unsigned ties,
                        unsigned ways) {
    if (degree == s->degrees) {
        s->found[ties][s->count[ties]++] = (move){s->place[word], (uint16_t)ways};
        return;
    }
    unsigned members = s->members[degree], end = position + members;
    for (unsigned raised = 0; raised <= members; raised++)
        raise_nodes(s, degree + 1, end + 1, word | 1U << (end - raised), ties + raised,
                    ways * s->choose[members][raised]);
}

static void find_moves(search *s, unsigned rest, unsigned bits) {
    for (unsigned i = 0; i < MRF_EXACT_NODES; i++)
        s->members[i] = 0, s->count[i] = 0;
    s->degrees = 1;
    for (unsigned bit = 0; bit < bits; bit++) {
        s->members[s->degrees - 1] += !(rest >> bit & 1);
        s->degrees += rest >> bit & 1;
    }
    raise_nodes(s, 0, 0, 0, 0, 1);
}

static void order_words(recursion *r) {
    size_t states = 0, rests = 0;
    for (unsigned ones = 0; ones <= r->nodes; ones++) {
        r->first_rest[ones] = rests;
        for (unsigned word = 0; word < 1U << r->nodes; word++) {
            if ((unsigned)__builtin_popcount(word) != ones)
                continue;
            r->place[word] = (uint16_t)states++;
            if (2 * word < 1U << r->nodes)
                r->rests[rests++] = (uint16_t)word;
        }
        r->first_state[ones + 1] = states;
    }
}

/* Lists them in the order in which a sum uses them, from the last node to the first. */
static size_t list_moves(recursion *r, search *s) {
    for (unsigned n = 0; n < MRF_EXACT_NODES; n++)
        for (unsigned k = 0; k <= n; k++)
            s->choose[n][k] = (uint16_t)lround(gsl_sf_choose(n, k));
    s->place = r->place;
    uint32_t count = 0, *end = r->ends;
    for (unsigned done = r->nodes; done-- > 0;)
        for (size_t i = r->first_rest[done]; i < r->first_rest[done + 1]; i++) {
            find_moves(s, r->rests[i], r->nodes - 1);
            for (unsigned ties = 0; ties < r->nodes - done; ties++) {
                for (size_t k = 0; k < s->count[ties]; k++)
                    r->moves[count++] = s->found[ties][k];
                *end++ = count;
            }
        }
    return count;
}

/* Several sums go side by side, each in a lane, since following the moves costs more than the
 * arithmetic. In logs there is one lane. Every array here has the lanes as its last index. */
#define LANES(logs) ((logs) ? 1U : (unsigned)MRF_EXACT_BATCH)
#define SPECIALISED static inline __attribute__((always_inline))

/* Values each state that leaves this rest: the top zero may stand anywhere above the rest's own. */
SPECIALISED void put_back(const recursion *r, bool logs, unsigned rest, unsigned done,
                          const double *by_ties, const double *weight, double *values) {
    unsigned bit = r->nodes - 1, word = rest, lanes = LANES(logs);
    for (size_t degree = done;; degree--) {
        double sum[MRF_EXACT_BATCH] = {mrf_zero(logs)};
        for (size_t ties = 0; ties < r->nodes - done; ties++)
#pragma GCC unroll 8
            for (size_t k = 0; k < lanes; k++)
                sum[k] = mrf_plus(logs, sum[k],
                                  mrf_times(logs, weight[(degree + ties) * lanes + k],
                                            by_ties[ties * lanes + k]));
        memcpy(values + r->place[word] * lanes, sum, lanes * sizeof *sum);
        if (!degree || !(rest >> --bit & 1))
            return;
        word ^= 3U << bit;
    }
}

SPECIALISED void add_moves(bool logs, const move *m, const move *end, const double *values,
                           double *result) {
    size_t lanes = LANES(logs);
    double sum[MRF_EXACT_BATCH] = {mrf_zero(logs)};
    for (; m < end; m++) {
        double ways = logs ? log(m->ways) : m->ways;
#pragma GCC unroll 8
        for (size_t k = 0; k < lanes; k++)
            sum[k] = mrf_plus(logs, sum[k], mrf_times(logs, ways, values[m->state * lanes + k]));
    }
    memcpy(result, sum, lanes * sizeof *sum);
}

/* Makes a lane's largest value one, and returns the log of what it was. If the values spread too
 * widely it returns NaN, and makes them all one, as underflow would slow the other lanes. */
static double rescale_lane(double *values, size_t count) {
    double least = INFINITY, top = 0;
    for (size_t i = 0; i < count * MRF_EXACT_BATCH; i += MRF_EXACT_BATCH) {
        least = mrf_lesser(values[i], least);
        top = mrf_greater(values[i], top);
    }
    double inverse = 1 / top;
    for (size_t i = 0; i < count * MRF_EXACT_BATCH; i += MRF_EXACT_BATCH)
        values[i] = least < 1e-280 ? 1 : values[i] * inverse;
    return least < 1e-280 ? NAN : log(top);
}

/* Adds the log of each lane's sum to its total. */
SPECIALISED void recur(const recursion *r, bool logs, const double *weight, double *values,
                       double *total) {
    const uint32_t *end = r->ends;
    size_t lanes = LANES(logs), start = 0;
    double by_ties[MRF_EXACT_NODES * MRF_EXACT_BATCH] = {0};
    for (size_t k = 0; k < lanes; k++)
        values[r->first_state[r->nodes] * lanes + k] = mrf_from_log(logs, 0);
    for (unsigned done = r->nodes; done-- > 0;) {
        for (size_t i = r->first_rest[done]; i < r->first_rest[done + 1]; i++) {
            for (size_t ties = 0; ties < r->nodes - done; ties++, start = *end++)
                add_moves(logs, r->moves + start, r->moves + *end, values, by_ties + ties * lanes);
            put_back(r, logs, r->rests[i], done, by_ties, weight, values);
        }
        size_t first = r->first_state[done], count = r->first_state[done + 1] - first;
        for (size_t k = 0; k < lanes; k++)
            total[k] += logs ? mrf_rescale(true, values + first, count)
                             : rescale_lane(values + first * lanes + k, count);
    }
}

static void log_weights(const recursion *r, const double *eta, double *by_degree) {
    double potentials[1 + MRF_EXACT_NODES] = {0};
    mrf_model_potentials(r->sum.target->model, eta, potentials);
    for (unsigned degree = 0; degree < r->nodes; degree++)
        by_degree[degree] = potentials[0] * degree / 2 + potentials[1 + degree];
}

static void log_sums(const mrf_exact *sum, const double *const *etas, size_t count, double *results,
                     unsigned thread) {
    const recursion *r = (const recursion *)sum;
    double own[MRF_EXACT_NODES], weight[MRF_EXACT_NODES * MRF_EXACT_BATCH], total[MRF_EXACT_BATCH];
    for (size_t k = 0; k < MRF_EXACT_BATCH; k++) {
        log_weights(r, etas[k % count], own);
        total[k] = r->nodes * mrf_from_logs(false, own, r->nodes);
        for (size_t degree = 0; degree < r->nodes; degree++)
            weight[degree * MRF_EXACT_BATCH + k] = own[degree];
    }
    recur(r, false, weight, r->values[thread], total);
    for (size_t k = 0; k < count; k++) {
        results[k] = isnan(total[k]) ? 0 : total[k];
        if (isnan(total[k])) {
            log_weights(r, etas[k], own);
            recur(r, true, own, r->values[thread], &results[k]);
        }
    }
}

static double log_sum(const mrf_exact *sum, const double *eta, unsigned thread) {
    double result;
    log_sums(sum, &eta, 1, &result, thread);
    return result;
}

/* The moves number the Fibonacci number of twice the nodes. */
static size_t count_moves(unsigned nodes) {
    return (size_t)round(pow((1 + sqrt(5)) / 2, 2 * nodes) / sqrt(5));
}

mrf_status mrf_sum_by_degrees(mrf_context *cx, const mrf_target *target, const mrf_exact **sum) {
    unsigned nodes = target->model->space->nodes, threads = mrf_pool_threads(cx->pool);
    size_t states = (size_t)1 << nodes;
    recursion *r = MRF_NEW(cx->arena, recursion, 1);
    search *s = MRF_NEW(cx->arena, search, 1);
    if (!r || !s)
        return MRF_NO_MEMORY(cx);
    *r = (recursion){.nodes = nodes,
                     .rests = MRF_NEW(cx->arena, uint16_t, states / 2),
                     .place = MRF_NEW(cx->arena, uint16_t, states),
                     .moves = MRF_NEW(cx->arena, move, count_moves(nodes)),
                     .ends = MRF_NEW(cx->arena, uint32_t, states / 2 * nodes),
                     .values = MRF_NEW(cx->arena, double *, threads)};
    for (unsigned thread = 0; r->values && thread < threads; thread++)
        r->values[thread] = MRF_NEW(cx->arena, double, states *MRF_EXACT_BATCH);
    MRF_TRY(mrf_check_memory(cx));
    order_words(r);
    r->sum = (mrf_exact){target, "degrees", (double)list_moves(r, s), log_sum, log_sums};
    mrf_release(s);
    *sum = &r->sum;
    return MRF_OK;
}
