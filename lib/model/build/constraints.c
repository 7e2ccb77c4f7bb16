#include "model/build/constraints.h"

#include "base/distinct.h"
#include "model/terms/mixing.h"
#include "model/terms/operators.h"

#include <math.h>
#include <string.h>

static mrf_status divide_blocks(mrf_constrainer *c) {
    mrf_builder *builder = c->builder;
    uint32_t nodes = builder->model->space->nodes;
    mrf_factor factor;
    MRF_TRY(mrf_factor_attribute(builder, builder->arguments[0], (mrf_level_choice){0}, &factor));
    mrf_distinct seen = {.arena = builder->cx->arena, .width = 2};
    for (uint32_t i = 0; c->blocks && i < nodes; i++)
        factor.code[i] = mrf_distinct_add(&seen, (double[]){c->blocks[i], factor.code[i]});
    c->blocks = factor.code;
    return MRF_OK;
}

/* The data's ties, for a constraint that keeps something of them. */
static mrf_status find_observed(const mrf_constrainer *c, const char *what, const mrf_ties **ties) {
    mrf_context *cx = c->builder->cx;
    const char *name = c->builder->call->name;
    if (!c->data_count)
        return MRF_REFUSE(
            cx,
            "the constraint %s keeps %s of a network, and there is none; give one, as with {like}",
            name, what);
    if (mrf_is_noisy(c->builder->model->noise) || c->data->missing.count)
        return MRF_REFUSE(cx,
                          "the constraint %s keeps %s of the data, which %s leaves unknown; use "
                          "bd(), or the term edges",
                          name, what, c->data->missing.count ? "a missing dyad" : "a noise");
    mrf_ties *example = &c->builder->model->example;
    example->arena = cx->arena;
    mrf_ties_copy(example, *ties = &c->data->ties);
    return mrf_check_memory(cx);
}

static mrf_status add_wall(mrf_builder *builder, const char *name, mrf_part part) {
    MRF_TRY(mrf_new_statistic(builder, name, part));
    mrf_statistic *wall = mrf_last_statistic(builder);
    wall->weights[0] = 1;
    wall->parameter = MRF_NO_PARAMETER;
    wall->factor = MRF_WALL;
    wall->is_pinned = builder->model->has_walls = true;
    return MRF_OK;
}

static mrf_status keep_ties(mrf_constrainer *c) {
    mrf_model *model = c->builder->model;
    const mrf_ties *ties;
    MRF_TRY(find_observed(c, "the number of ties", &ties));
    model->fixes_ties = true;
    model->fixed_ties = ties->count;
    return add_wall(c->builder, "the constraint edges", (mrf_part){.binning = &mrf_tie_count_bins});
}

/* Several constraints on degrees share one wall, and each narrows its bounds. */
static mrf_status open_bounds(mrf_constrainer *c) {
    mrf_context *cx = c->builder->cx;
    uint32_t nodes = c->builder->model->space->nodes;
    if (c->bounds)
        return MRF_OK;
    double *all = MRF_NEW(cx->arena, double, 4 * (size_t)nodes);
    c->bounds = MRF_NEW(cx->arena, mrf_degree_bounds, 1);
    MRF_TRY(mrf_check_memory(cx));
    *c->bounds =
        (mrf_degree_bounds){{all, all + nodes}, {all + 2 * (size_t)nodes, all + 3 * (size_t)nodes}};
    for (size_t i = 0; i < 2 * (size_t)nodes; i++)
        c->bounds->most[0][i] = INFINITY;
    return add_wall(c->builder, "the bounds on degrees",
                    (mrf_part){&mrf_bound_bins, .detail = c->bounds});
}

/* One number, one for each node, or an attribute. NA is no bound. */
static mrf_status narrow(mrf_builder *builder, const mrf_argument *argument, bool from_above,
                         double *bounds) {
    uint32_t nodes = builder->model->space->nodes;
    mrf_vector given = {.type = MRF_CHARACTER};
    if (!mrf_is_call(argument, "~", 1))
        MRF_TRY(mrf_evaluate(builder->cx, argument, NULL, &given));
    const double *values = given.numbers;
    if (given.type == MRF_CHARACTER) {
        given.count = nodes;
        MRF_TRY(mrf_numeric_attribute(builder, argument, &(const char *){0}, &values));
    }
    bool fit = given.count == 1 || given.count == nodes;
    for (uint32_t i = 0; fit && i < nodes; i++) {
        double value = values[i % given.count];
        fit = isnan(value) ||
              (value >= 0 && value == floor(value) && (from_above || isfinite(value)));
        bounds[i] = from_above ? fmin(bounds[i], value) : fmax(bounds[i], value);
    }
    return fit ? MRF_OK
               : MRF_REFUSE(builder->cx,
                            "bd needs a whole number, or one for each node, where it has '%.60s'",
                            mrf_source_of(builder->cx->arena, argument));
}

static mrf_status bound_degrees(mrf_constrainer *c) {
    mrf_builder *builder = c->builder;
    MRF_TRY(open_bounds(c));
    for (size_t k = 0; k < 4; k++) {
        const mrf_argument *argument = builder->arguments[1 + k];
        if (mrf_is_null(argument) || (argument->word && strcmp(argument->word, "NA") == 0))
            continue;
        if (k % 2 && !builder->model->space->directed)
            return MRF_REFUSE(builder->cx, "without direction, bd bounds a degree by maxout and "
                                           "minout; use those, or add {directed}");
        MRF_TRY(
            narrow(builder, argument, k < 2, (k < 2 ? c->bounds->most : c->bounds->least)[k % 2]));
    }
    return MRF_OK;
}

static mrf_status keep_degrees(mrf_constrainer *c) {
    const mrf_space *space = c->builder->model->space;
    mrf_span nodes = mrf_nodes_of(c->builder);
    char side = *mrf_side_of(c->builder->term);
    const mrf_ties *ties;
    MRF_TRY(find_observed(c, "the degrees", &ties));
    double *degrees = MRF_NEW(c->builder->cx->arena, double, 2 * (size_t)space->nodes);
    MRF_TRY(mrf_check_memory(c->builder->cx));
    MRF_TRY(open_bounds(c));
    for (size_t i = 0; i < ties->count; i++) {
        degrees[mrf_from(ties->dyads[i])]++;
        degrees[(space->directed ? space->nodes : 0) + mrf_to(ties->dyads[i])]++;
    }
    for (size_t in = side == 'i'; in <= (space->directed && side != 'o'); in++)
        for (uint32_t i = nodes.first; i < nodes.end; i++) {
            c->bounds->least[in][i] = fmax(c->bounds->least[in][i], degrees[in * space->nodes + i]);
            c->bounds->most[in][i] = fmin(c->bounds->most[in][i], degrees[in * space->nodes + i]);
        }
    return MRF_OK;
}

/* `b` is what it gives where any of the `a` factors is not zero, and otherwise it gives the other.
 */
MRF_DYADIC_VALUE(any_of) {
    for (const mrf_dyadic *factor = self->factors; factor < self->factors + (size_t)self->a;
         factor++)
        if (factor->value(factor, space, from, to) != 0)
            return self->b;
    return 1 - self->b;
}

static mrf_status add_closer(mrf_builder *builder, const mrf_dyadic *factors, size_t count,
                             bool held) {
    mrf_dyadic knows = {0};
    if (builder->dyadic_count + 1 >= MRF_MAX_PARAMETERS)
        return MRF_REFUSE(builder->cx, "there are too many constraints; give fewer");
    for (size_t i = 0; i < count; i++)
        if (i == 0 || factors[i].node != factors[i - 1].node || factors[i].matrix)
            knows = mrf_dyadic_product(builder->cx->arena, builder->model->space->nodes, knows,
                                       factors[i]);
    builder->dyadics[builder->dyadic_count++] =
        (mrf_dyadic){any_of, knows.node, knows.matrix, factors, (double)count, .b = held};
    return mrf_check_memory(builder->cx);
}

/* With no levels2, ergm holds nothing. */
static mrf_status hold_cells(mrf_constrainer *c) {
    const mrf_argument *const *given = c->builder->arguments;
    mrf_mixing_request request = {
        given[0],
        {{.levels = given[1]}, {.levels = given[3]}, {.levels = given[4]}},
        {.levels = given[2]}};
    mrf_mixing_cells cells;
    if (!given[2])
        return MRF_REFUSE(c->builder->cx, "blocks needs the cells to hold, as in blocks(sex, "
                                          "levels2=c(1,3)); they are numbered as nodemix's are");
    MRF_TRY(mrf_find_mixing_cells(c->builder, &request, &cells));
    return add_closer(c->builder, cells.dyadics, cells.count, true);
}

static mrf_status hold_dyads(mrf_constrainer *c) {
    mrf_builder *builder = c->builder, *side;
    bool fix = !mrf_is_null(builder->arguments[0]);
    if (fix != mrf_is_null(builder->arguments[1]))
        return MRF_REFUSE(builder->cx,
                          "Dyads takes either fix or vary, as in Dyads(fix=~nodematch(sex))");
    MRF_TRY(mrf_build_dyadic(builder, builder->arguments[!fix], "dyads of its own", &side));
    return add_closer(builder, side->dyadics, side->dyadic_count, fix);
}

/* The steps that add statistics come before those that close classes. */
typedef enum { SUPPORT, WALLS, CLOSERS } stage;

static const struct constraint {
    mrf_term term;
    stage stage;
    mrf_status (*apply)(mrf_constrainer *c);
} constraints[] = {
    {{"blockdiag", .arguments = {"attr"}, .required = 1}, SUPPORT, divide_blocks},
    {{.name = "edges"}, WALLS, keep_ties},
    {{"bd", .arguments = {"!attribs", "maxout", "maxin", "minout", "minin"}}, WALLS, bound_degrees},
    {{.name = "degrees"}, WALLS, keep_degrees},
    {{.name = "nodedegrees"}, WALLS, keep_degrees},
    {{"idegrees", .direction = MRF_DIRECTED_ONLY}, WALLS, keep_degrees},
    {{"odegrees", .direction = MRF_DIRECTED_ONLY}, WALLS, keep_degrees},
    {{"b1degrees", .direction = MRF_TWO_MODES_ONLY}, WALLS, keep_degrees},
    {{"b2degrees", .direction = MRF_TWO_MODES_ONLY}, WALLS, keep_degrees},
    {{"blocks", .arguments = {"attr", "levels", "levels2", "b1levels", "b2levels"}, .required = 1},
     CLOSERS,
     hold_cells},
    {{"Dyads", .arguments = {"fix", "vary"}}, CLOSERS, hold_dyads},
};

static mrf_status refuse_unknown(mrf_context *cx, const char *name) {
    const char *names[MRF_COUNT(constraints)];
    for (size_t i = 0; i < MRF_COUNT(constraints); i++)
        names[i] = constraints[i].term.name;
    if (mrf_word_in("observed|dyadnoise", name) >= 0)
        return MRF_REFUSE(
            cx, "there is no constraint '%s' here; give {missing} for gaps, and {noise} for errors",
            name);
    return MRF_REFUSE(cx, "there is no constraint '%s' here; there are %s", name,
                      mrf_join(cx->arena, names, MRF_COUNT(names), MRF_COUNT(names)));
}

/* ergm's hints to its own sampler change no model. */
static mrf_status apply_all(mrf_constrainer *c, stage wanted) {
    for (const mrf_call *call = c->calls; c->count && call < c->calls + c->count; call++) {
        const struct constraint *known = constraints, *end = constraints + MRF_COUNT(constraints);
        while (known < end && strcmp(known->term.name, call->name) != 0)
            known++;
        if (known == end && mrf_word_in(".|sparse|strat|triadic", call->name) < 0)
            return refuse_unknown(c->builder->cx, call->name);
        if (known == end || known->stage != wanted)
            continue;
        MRF_TRY(mrf_begin_term(c->builder, &known->term, call));
        MRF_TRY(known->apply(c));
    }
    return MRF_OK;
}

mrf_status mrf_find_support(mrf_constrainer *c) {
    mrf_context *cx = c->builder->cx;
    mrf_model *model = c->builder->model;
    if (model->spec.constraints)
        MRF_TRY(mrf_parse_calls(cx, model->spec.constraints, &c->calls, &c->count));
    MRF_TRY(apply_all(c, SUPPORT));
    model->support = mrf_support_new(cx->arena, model->space, c->blocks);
    model->is_restricted = model->support.count < mrf_sites(model->space);
    MRF_TRY(mrf_check_memory(cx));
    return model->support.count
               ? MRF_OK
               : MRF_FAIL(cx,
                          "no two nodes of a block can be tied; check the attribute in blockdiag");
}

/* Bounds that leave no room on one side of every tie fix their number. */
static mrf_status settle_bounds(mrf_constrainer *c) {
    mrf_model *model = c->builder->model;
    const mrf_space *space = model->space;
    double sums[2][2] = {0}; /* by side or mode: the least and the most */
    for (size_t side = 0; side <= space->directed; side++)
        for (uint32_t i = 0; i < space->nodes; i++) {
            double least = c->bounds->least[side][i], most = c->bounds->most[side][i];
            if (least > most)
                return MRF_FAIL(
                    c->builder->cx,
                    "the constraints give '%.60s' at least %.0f ties and at most %.0f; widen them",
                    mrf_node_name(space, i, &(mrf_numeral){0}), least, most);
            sums[side + (i < space->first_mode)][0] += least;
            sums[side + (i < space->first_mode)][1] += most;
        }
    bool two = space->directed || space->first_mode;
    for (size_t k = 0; k <= two && !model->fixes_ties; k++) {
        model->fixes_ties = sums[k][0] == sums[k][1];
        model->fixed_ties = (size_t)sums[k][0] / (two ? 1 : 2);
    }
    return MRF_OK;
}

MRF_DYADIC_VALUE(one) {
    return 1;
}

/* Tempering tilts it, to start from networks with about the number of ties that the walls allow. */
static mrf_status add_tie_count(mrf_builder *builder) {
    MRF_TRY(
        mrf_new_statistic(builder, "the number of ties", (mrf_part){.binning = &mrf_dyad_bins}));
    builder->dyadics[builder->dyadic_count++] = (mrf_dyadic){.value = one};
    mrf_statistic *ties = mrf_last_statistic(builder);
    ties->parameter = MRF_NO_PARAMETER;
    ties->factor = 0;
    ties->is_pinned = true;
    return MRF_OK;
}

mrf_status mrf_add_constraints(mrf_constrainer *c) {
    mrf_builder *builder = c->builder;
    bool counting = builder->model->spec.counting;
    if (!counting)
        MRF_TRY(apply_all(c, WALLS));
    if (c->bounds)
        MRF_TRY(settle_bounds(c));
    if (builder->model->fixes_ties)
        MRF_TRY(add_tie_count(builder));
    c->first_closer = builder->dyadic_count;
    return counting ? MRF_OK : apply_all(c, CLOSERS);
}
