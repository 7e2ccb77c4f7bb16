/* A pair has four states, with the weights 1, out, in and out * in * both. The log likelihood is
 * the sum over pairs of the log of their total given the reports, less the same under the model
 * alone. Its derivative by a potential is the mean of that potential's count (Fisher's identity).
 */
#include "infer/summed/likelihood.h"

#include "base/numeric.h"
#include "model/theta.h"

#include <string.h>

/* A series ends where its terms fall below this, and is used only if that is within so many. */
static const double NEGLIGIBLE = 1e-12;
enum { FEWEST_TERMS = 2, MOST_TERMS = 40, POWERS = 2 * MOST_TERMS + 1 };

/* That a pair has the tie out, the tie in, and both. */
typedef struct {
    double ways[2], both;
} chances;

struct mrf_summed {
    const mrf_pairs *pairs;
    const mrf_target *target;
    double *potentials, *bin_counts; /* the model's */
    double *odds;                    /* by class: the exponential of class_odds */
    double *eta, *scratch;
    double *noise, *counts; /* the noise's potentials, and their mean counts */
    double *ends, *degrees; /* the part of each that is by node */
    double one_way, mutual; /* what a pair's ties add to each way, and to both */
    chances *of_kind;

    double unlisted;           /* the exponential of the noise's potential there */
    double *factors, greatest; /* by node, the exponential of its potential; and their most */
    double *sums, *slopes;     /* cells x powers: of the factors, and the log's slope by each */

    double log_sum, product; /* the log likelihood so far is the first, and the second's log */
    chances excess;          /* in all, over what the model alone has */
};

mrf_summed *mrf_summed_new(mrf_arena *arena, const mrf_pairs *pairs) {
    const mrf_target *target = pairs->target;
    const mrf_model *model = target->model;
    size_t size = mrf_potential_count(target), powers = pairs->by_node ? POWERS : 0;
    mrf_summed self = {.pairs = pairs,
                       .target = target,
                       .potentials = MRF_NEW(arena, double, model->bins),
                       .odds = MRF_NEW(arena, double, model->dyads.count),
                       .bin_counts = MRF_NEW(arena, double, model->bins),
                       .eta = MRF_NEW(arena, double, target->size),
                       .scratch = MRF_NEW(arena, double, target->scratch + target->patterns),
                       .noise = MRF_NEW(arena, double, size),
                       .counts = MRF_NEW(arena, double, size),
                       .of_kind = MRF_NEW(arena, chances, pairs->kind_count),
                       .factors = MRF_NEW(arena, double, model->space->nodes),
                       .sums = MRF_NEW(arena, double, powers * model->dyads.cells),
                       .slopes = MRF_NEW(arena, double, powers * model->dyads.cells)};
    if (mrf_arena_failed(arena))
        return NULL;
    for (size_t node = 0; node < model->space->nodes; node++)
        self.factors[node] = 1;
    self.ends = self.noise + mrf_end_potentials(target);
    self.degrees = self.counts + mrf_end_potentials(target);
    return mrf_duplicate(arena, &self, 1, sizeof self);
}

/* A log for each pair would cost as much as all the rest. */
static inline void multiply(mrf_summed *self, double total, double times) {
    if (fabs(times) != 1) {
        self->log_sum += times * log(total);
        return;
    }
    self->product = times > 0 ? self->product * total : self->product / total;
    if (!(self->product < 1e100 && self->product > 1e-100)) {
        self->log_sum += log(self->product);
        self->product = 1;
    }
}

static inline double class_odds(const mrf_summed *self, uint32_t class) {
    return class == MRF_NO_CLASS ? -INFINITY : self->potentials[class] + self->one_way;
}

/* The total of the weights is what this returns, times exp(shift). */
static inline double weigh(const double log_odds[2], double both, double *shift, chances *p) {
    double weights[2][2];
    *shift = 0;
    for (int way = 0; way < 2; way++) {
        double less = log_odds[way] > -INFINITY ? exp(-fabs(log_odds[way])) : 0;
        weights[way][0] = log_odds[way] > 0 ? less : 1;
        weights[way][1] = log_odds[way] > 0 ? 1 : less;
        *shift += mrf_greater(log_odds[way], 0);
    }
    double out = weights[0][1] * weights[1][0], in = weights[0][0] * weights[1][1];
    both *= weights[0][1] * weights[1][1];
    double total = weights[0][0] * weights[1][0] + out + in + both, share = 1 / total;
    *p = (chances){{(out + both) * share, (in + both) * share}, both * share};
    return total;
}

static inline void count_ties(mrf_summed *self, const uint32_t classes[2], chances p,
                              double times) {
    for (int way = 0; way < 2; way++) {
        if (classes[way] != MRF_NO_CLASS)
            self->bin_counts[classes[way]] += times * p.ways[way];
        self->excess.ways[way] += times * p.ways[way];
    }
    self->excess.both += times * p.both;
}

/* Adds so many pairs, whose reports add these log odds, and this factor where both are ties. */
static inline chances add_pairs(mrf_summed *self, const uint32_t classes[2], double out, double in,
                                double both, double times) {
    double log_odds[] = {class_odds(self, classes[0]) + out, class_odds(self, classes[1]) + in};
    double shift;
    chances p;
    multiply(self, weigh(log_odds, self->mutual * both, &shift, &p), times);
    self->log_sum += times * shift;
    count_ties(self, classes, p, times);
    return p;
}

static inline double odds_of(const mrf_summed *self, uint32_t class) {
    return class == MRF_NO_CLASS ? 0 : self->odds[class];
}

/* The same where both ways have one log odds added, whose exponential is at hand. */
static inline chances add_even_pairs(mrf_summed *self, const uint32_t classes[2], double added,
                                     double factor, double times) {
    double out = odds_of(self, classes[0]) * factor, in = odds_of(self, classes[1]) * factor;
    double both = out * in * self->mutual, total = 1 + out + in + both, share = 1 / total;
    if (!(total < 1e100 && factor > 1e-100))
        return add_pairs(self, classes, added, added, 1, times);
    chances p = {{(out + both) * share, (in + both) * share}, both * share};
    multiply(self, total, times);
    count_ties(self, classes, p, times);
    return p;
}

/* `nodes` is NULL where they have no potentials. */
static inline void add_unlisted(mrf_summed *self, const uint32_t classes[2], const uint32_t *nodes,
                                double times) {
    double odds = self->noise[1] + (nodes ? self->ends[nodes[0]] + self->ends[nodes[1]] : 0);
    double factor =
        self->unlisted * (nodes ? self->factors[nodes[0]] * self->factors[nodes[1]] : 1);
    chances p = add_even_pairs(self, classes, odds, factor, times);
    double ties = times * (p.ways[0] + p.ways[1]);
    self->counts[1] += ties;
    for (int end = 0; nodes && end < 2; end++)
        self->degrees[nodes[end]] += ties;
}

static void add_listed(mrf_summed *self) {
    const mrf_pairs *pairs = self->pairs;
    size_t joint = mrf_pair_potentials(self->target);
    for (size_t i = 0; i < pairs->kind_count; i++) {
        const mrf_pair_kind *kind = pairs->kinds + i;
        size_t out = kind->patterns[0], in = kind->patterns[1];
        double ends = self->ends[kind->nodes[0]] + self->ends[kind->nodes[1]];
        double both = self->noise[joint + out];
        chances p = self->of_kind[i] =
            add_pairs(self, kind->classes, self->noise[2 * out + 1] + ends,
                      self->noise[2 * in + 1] + ends, both == 0 ? 1 : exp(both), kind->count);
        self->counts[2 * out + 1] += kind->count * p.ways[0];
        self->counts[2 * in + 1] += kind->count * p.ways[1];
        self->counts[joint + out] = self->counts[joint + in] = p.both;
        if (kind->barred)
            add_pairs(self, kind->classes, 0, 0, 1, -kind->count);
        if (!pairs->by_node)
            continue;
        self->degrees[kind->nodes[0]] += p.ways[0] + p.ways[1];
        self->degrees[kind->nodes[1]] += p.ways[0] + p.ways[1];
        add_unlisted(self, pairs->cell_pairs[kind->among].classes, kind->nodes, -1);
    }
}

/* A pair's total is 1 + a u + b u^2, where u is the product of its nodes' factors. */
typedef struct {
    double ways[2], a, b;
    size_t terms; /* of the series of its log in u; 0 where that would not pay */
} quadratic;

static quadratic expand(const mrf_summed *self, const mrf_cell_pairs *pairs) {
    quadratic q = {.ways = {odds_of(self, pairs->classes[0]) * self->unlisted,
                            odds_of(self, pairs->classes[1]) * self->unlisted}};
    if (pairs->all <= FEWEST_TERMS)
        return q;
    q.a = q.ways[0] + q.ways[1];
    q.b = q.ways[0] * q.ways[1] * self->mutual;
    double ratio = self->greatest * self->greatest * (q.a + sqrt(q.a * q.a + 4 * q.b)) / 2;
    double terms = FEWEST_TERMS + log(NEGLIGIBLE) / log(ratio);
    q.terms = ratio < 1 && terms <= fmin(MOST_TERMS, pairs->all) ? (size_t)terms : 0;
    return q;
}

/* The sum of u^k over the pairs comes from the cells' sums of powers. `over` is the coefficient in
 * the series of 1 / total, from which that of the log follows by its derivative. */
static void add_series(mrf_summed *self, const mrf_cell_pairs *pairs, quadratic q) {
    size_t one = (size_t)pairs->cells[0] * POWERS, other = (size_t)pairs->cells[1] * POWERS;
    double over[2] = {1, 0}, single = 0, both = 0, half = one == other ? 0.5 : 1;
    for (size_t k = 1; k <= q.terms; k++) {
        double moment = half * (self->sums[one + k] * self->sums[other + k] -
                                (one == other ? self->sums[one + 2 * k] : 0));
        double coefficient = (q.a * over[0] + 2 * q.b * over[1]) / (double)k;
        self->log_sum += coefficient * moment;
        single += over[0] * moment;
        both += q.b * over[1] * moment;
        self->slopes[one + k] += half * coefficient * self->sums[other + k];
        self->slopes[other + k] += half * coefficient * self->sums[one + k];
        self->slopes[one + 2 * k] -= (1 - half) * coefficient;
        double next = -q.a * over[0] - q.b * over[1];
        over[1] = over[0];
        over[0] = next;
    }
    chances p = {{q.ways[0] * single + both, q.ways[1] * single + both}, both};
    count_ties(self, pairs->classes, p, 1);
    self->counts[1] += p.ways[0] + p.ways[1];
}

static void add_one_by_one(mrf_summed *self, const mrf_cell_pairs *pairs) {
    const mrf_dyad_classes *classes = &self->target->model->dyads;
    const uint32_t *first = classes->first_member, a = pairs->cells[0], b = pairs->cells[1];
    for (uint32_t i = first[a]; i < first[a + 1]; i++)
        for (uint32_t k = a == b ? i + 1 : first[b]; k < first[b + 1]; k++)
            add_unlisted(self, pairs->classes,
                         (uint32_t[]){classes->members[i], classes->members[k]}, 1);
}

/* Adds each node's powers to its cell's sums; or, once the slopes are known, its mean degree. A
 * node with no potential has no use for that. */
static void pass_nodes(mrf_summed *self, size_t powers, bool backwards) {
    const mrf_survey *survey = self->target->model->space->survey;
    for (uint32_t r = 0; r < survey->reporters; r++) {
        uint32_t node = survey->node[r];
        double *sums = self->sums + (size_t)self->pairs->cell[node] * POWERS;
        const double *slopes = self->slopes + (size_t)self->pairs->cell[node] * POWERS;
        double factor = self->factors[node], power = 1, degree = 0;
        for (size_t k = 1; k <= powers && (power *= factor) > NEGLIGIBLE; k++)
            if (backwards)
                degree += (double)k * slopes[k] * power;
            else
                sums[k] += power;
        self->degrees[node] += degree;
    }
}

static void start_sums(mrf_summed *self, size_t powers) {
    const mrf_model *model = self->target->model;
    const mrf_survey *survey = model->space->survey;
    const uint32_t *first = model->dyads.first_member;
    for (size_t cell = 0; cell < model->dyads.cells; cell++)
        self->sums[cell * POWERS] = first[cell + 1] - first[cell];
    for (uint32_t r = 0; r < survey->reporters; r++)
        self->sums[(size_t)self->pairs->cell[survey->node[r]] * POWERS]--;
    for (size_t cell = 0; cell < model->dyads.cells; cell++)
        for (size_t k = 1; k <= powers; k++) {
            self->sums[cell * POWERS + k] = self->sums[cell * POWERS];
            self->slopes[cell * POWERS + k] = 0;
        }
    pass_nodes(self, powers, false);
}

/* Every pair, as if none were listed. */
static void add_by_node(mrf_summed *self) {
    const mrf_pairs *pairs = self->pairs;
    const mrf_survey *survey = self->target->model->space->survey;
    size_t terms = 0;
    for (uint32_t r = 0; r < survey->reporters; r++) {
        self->factors[survey->node[r]] = exp(self->ends[survey->node[r]]);
        self->greatest = mrf_greater(self->factors[survey->node[r]], self->greatest);
    }
    for (size_t i = 0; i < pairs->cell_pair_count; i++)
        terms = mrf_max(terms, expand(self, pairs->cell_pairs + i).terms);
    start_sums(self, 2 * terms);
    for (size_t i = 0; i < pairs->cell_pair_count; i++) {
        quadratic q = expand(self, pairs->cell_pairs + i);
        if (q.terms)
            add_series(self, pairs->cell_pairs + i, q);
        else
            add_one_by_one(self, pairs->cell_pairs + i);
    }
    pass_nodes(self, 2 * terms, true);
}

/* A pair with one tie is each way's, less twice the pairs with both. */
static void set_model(mrf_summed *self, const double *values) {
    const mrf_model *model = self->target->model;
    double mutual = 0;
    mrf_target_eta(self->target, values, self->eta);
    mrf_model_potentials(model, self->eta, self->potentials);
    self->one_way = 0;
    for (const mrf_part *part = model->parts + 1; part < model->parts + model->part_count; part++)
        *(part->variant == MRF_ONE_WAY ? &self->one_way : &mutual) +=
            self->potentials[part->offset];
    self->mutual = exp(mutual - 2 * self->one_way);
    for (uint32_t class = 0; class < model->dyads.count; class ++)
        self->odds[class] = exp(class_odds(self, class));
}

static double set_noise(mrf_summed *self, const double *values) {
    const mrf_target *target = self->target;
    if (target->nuisance)
        return target->model->noise->nuisance->potentials(target, values + target->model->dimension,
                                                          self->scratch, self->noise);
    double rest = 0;
    for (size_t pattern = 0; pattern < target->patterns; pattern++) {
        self->noise[2 * pattern + 1] = mrf_pattern_log_odds(target, self->eta, pattern);
        rest += target->population[pattern] * mrf_pattern_potential(target, self->eta, pattern, 0);
    }
    return rest;
}

static void score_model(mrf_summed *self, const double *values, double *gradient) {
    const mrf_model *model = self->target->model;
    chances excess = self->excess;
    double statistics[MRF_MAX_PARAMETERS];
    for (const mrf_part *part = model->parts + 1; part < model->parts + model->part_count; part++)
        self->bin_counts[part->offset] = part->variant == MRF_ONE_WAY
                                             ? excess.ways[0] + excess.ways[1] - 2 * excess.both
                                             : excess.both;
    for (size_t s = 0; s < model->statistic_count; s++) {
        const mrf_part *part = model->statistics[s].part;
        statistics[s] =
            mrf_dot(model->statistics[s].weights, self->bin_counts + part->offset, part->bins);
    }
    mrf_model_gradient(model, values, statistics, gradient);
}

/* By differences, which is close enough: a gradient only guides the proposals. */
static void score_features(mrf_summed *self, const double *values, double *gradient) {
    const mrf_target *target = self->target;
    const mrf_model *model = target->model;
    double theta[MRF_MAX_PARAMETERS], statistics[MRF_MAX_ETA], *ones = self->scratch;
    for (size_t pattern = 0; pattern < target->patterns; pattern++)
        ones[pattern] = self->counts[2 * pattern + 1];
    mrf_target_from_counts(target, self->bin_counts, ones, statistics);
    memcpy(theta, values, model->dimension * sizeof *theta);
    for (size_t i = model->structural; i < model->dimension; i++) {
        const mrf_parameter *p = model->parameters + i;
        double step =
            1e-5 * fmin(fmin(values[i] - p->least, p->most - values[i]), 1 + fabs(values[i]));
        theta[i] = values[i] + step;
        double above = mrf_log_noise(target, theta, statistics);
        theta[i] = values[i] - step;
        gradient[i] = (above - mrf_log_noise(target, theta, statistics)) / (2 * step);
        theta[i] = values[i];
    }
}

double mrf_summed_likelihood(mrf_summed *self, const double *values, double *gradient) {
    const mrf_pairs *pairs = self->pairs;
    const mrf_target *target = self->target;
    const mrf_model *model = target->model;
    set_model(self, values);
    self->log_sum = set_noise(self, values);
    self->unlisted = exp(self->noise[1]);
    self->product = self->greatest = 1;
    self->excess = (chances){0};
    memset(self->bin_counts, 0, model->bins * sizeof(double));
    memset(self->counts, 0, mrf_potential_count(target) * sizeof(double));
    for (size_t i = 0; i < pairs->cell_pair_count; i++) {
        const mrf_cell_pairs *some = pairs->cell_pairs + i;
        add_even_pairs(self, some->classes, 0, 1, some->barred - some->all);
        if (!pairs->by_node)
            add_unlisted(self, some->classes, NULL, some->all - some->listed);
    }
    if (pairs->by_node)
        add_by_node(self);
    add_listed(self);
    score_model(self, values, gradient);
    if (target->nuisance)
        model->noise->nuisance->score(target, values + model->dimension, self->counts,
                                      self->scratch, gradient + model->dimension);
    else
        score_features(self, values, gradient);
    return self->log_sum + log(self->product);
}

static chances unlisted_chances(const mrf_summed *self, const uint32_t classes[2], double ends) {
    chances p;
    weigh((double[]){class_odds(self, classes[0]) + self->noise[1] + ends,
                     class_odds(self, classes[1]) + self->noise[1] + ends},
          self->mutual, &(double){0}, &p);
    return p;
}

/* `point` is uniform on the unit interval, or on a part of it that holds every state but the empty.
 */
static void draw_pair(const mrf_summed *self, const uint32_t nodes[2], chances p, double point,
                      mrf_ties *ties) {
    bool directed = self->target->model->space->directed;
    if (point < p.ways[0])
        mrf_ties_add(ties, mrf_dyad_of(directed, nodes[0], nodes[1]));
    if (point >= p.ways[0] - p.both && point < p.ways[0] - p.both + p.ways[1])
        mrf_ties_add(ties, mrf_dyad_of(directed, nodes[1], nodes[0]));
}

/* Pairs are offered at the greatest chance that any has of a tie, and thinned to their own. */
static void draw_unlisted(const mrf_summed *self, const mrf_cell_pairs *pairs, mrf_rng *rng,
                          mrf_ties *ties) {
    const mrf_dyad_classes *classes = &self->target->model->dyads;
    const uint32_t *one = classes->first_member + pairs->cells[0],
                   *other = classes->first_member + pairs->cells[1];
    chances p = unlisted_chances(self, pairs->classes, 2 * log(self->greatest));
    double most = fmin(1, p.ways[0] + p.ways[1] - p.both), log_passed = log1p(-most);
    size_t width = other[1] - other[0];
    double places = (double)(one[1] - one[0]) * (double)width;
    for (double at = 0; pairs->listed < pairs->all && (at += mrf_skip(rng, log_passed)) < places;
         at++) {
        uint32_t nodes[] = {classes->members[one[0] + (size_t)at / width],
                            classes->members[other[0] + (size_t)at % width]};
        if ((one == other && nodes[0] >= nodes[1]) ||
            mrf_ties_has(&self->pairs->listed, mrf_dyad_of(false, nodes[0], nodes[1])))
            continue;
        p = unlisted_chances(self, pairs->classes, self->ends[nodes[0]] + self->ends[nodes[1]]);
        draw_pair(self, nodes, p, most * mrf_uniform(rng), ties);
    }
}

void mrf_summed_draw(mrf_summed *self, mrf_rng *rng, mrf_ties *ties) {
    const mrf_pairs *pairs = self->pairs;
    ties->count = 0;
    for (size_t i = 0; i < pairs->listed.count; i++) {
        uint32_t a = mrf_from(pairs->listed.dyads[i]), b = mrf_to(pairs->listed.dyads[i]);
        bool turned = pairs->cell[a] > pairs->cell[b];
        draw_pair(self, (uint32_t[]){turned ? b : a, turned ? a : b}, self->of_kind[pairs->kind[i]],
                  mrf_uniform(rng), ties);
    }
    for (size_t i = 0; i < pairs->cell_pair_count; i++)
        draw_unlisted(self, pairs->cell_pairs + i, rng, ties);
}

double mrf_summed_work(const mrf_pairs *pairs) {
    const mrf_target *target = pairs->target;
    double each = pairs->by_node ? 60 : 25;
    return 300 + 2 * each * (double)pairs->cell_pair_count + each * (double)pairs->kind_count +
           each * (double)target->nuisance + 5 * (double)target->patterns;
}
