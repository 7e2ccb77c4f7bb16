/* a:b multiplies what each of a's statistics and each of b's give a tie; a*b has a and b as well.
 */
#include "base/distinct.h"
#include "model/terms/attributes.h"

MRF_DYADIC_VALUE(product) {
    const mrf_dyadic *a = &self->factors[0], *b = &self->factors[1];
    return a->value(a, space, from, to) * b->value(b, space, from, to);
}

/* One side is built as a model of its own. */
static mrf_status build_side(const mrf_builder *builder, const mrf_argument *sum,
                             mrf_builder **made) {
    mrf_context *cx = builder->cx;
    mrf_builder *side = *made = MRF_NEW(cx->arena, mrf_builder, 1);
    mrf_model *model = MRF_NEW(cx->arena, mrf_model, 1);
    mrf_call *calls;
    size_t count;
    if (!side || !model)
        return MRF_NO_MEMORY(cx);
    model->space = builder->model->space;
    *side = (mrf_builder){.cx = cx, .model = model, .add_term = builder->add_term};
    MRF_TRY(mrf_list_calls(cx, sum, &calls, &count));
    for (size_t i = 0; i < count; i++)
        MRF_TRY(side->add_term(side, &calls[i]));
    for (size_t s = 0; s < model->statistic_count; s++)
        if (model->statistics[s].part->binning != &mrf_dyad_bins)
            return MRF_REFUSE(cx,
                              "%s makes ties depend on one another, so it has no interaction; "
                              "remove it from that",
                              model->statistics[s].name);
    return MRF_OK;
}

static mrf_status add_product(mrf_builder *builder, const char *name, mrf_dyadic a, mrf_dyadic b) {
    mrf_arena *arena = builder->cx->arena;
    uint32_t nodes = builder->model->space->nodes;
    double *kinds = MRF_NEW(arena, double, nodes);
    mrf_distinct seen = {.arena = mrf_arena_new(arena), .width = 2};
    for (uint32_t i = 0; kinds && i < nodes; i++)
        kinds[i] =
            mrf_distinct_add(&seen, (double[]){a.node ? a.node[i] : 0, b.node ? b.node[i] : 0});
    mrf_arena_free(seen.arena);
    mrf_dyadic made = {product, kinds, a.matrix ? a.matrix : b.matrix,
                       .factors = mrf_duplicate(arena, (mrf_dyadic[]){a, b}, 2, sizeof a)};
    MRF_TRY(mrf_check_memory(builder->cx));
    return mrf_add_dyadic(builder, name, made);
}

static mrf_status expand_interaction(mrf_builder *builder) {
    mrf_builder *sides[2];
    for (size_t k = 0; k < 2; k++) {
        MRF_TRY(build_side(builder, builder->arguments[k], &sides[k]));
        for (size_t s = 0; *builder->term->name == '*' && s < sides[k]->dyadic_count; s++)
            MRF_TRY(
                mrf_add_dyadic(builder, sides[k]->model->statistics[s].name, sides[k]->dyadics[s]));
    }
    for (size_t k = 0; k < sides[1]->dyadic_count; k++)
        for (size_t i = 0; i < sides[0]->dyadic_count; i++) {
            const char *name =
                mrf_format(builder->cx->arena, "%s:%s", sides[0]->model->statistics[i].name,
                           sides[1]->model->statistics[k].name);
            MRF_TRY(add_product(builder, name, sides[0]->dyadics[i], sides[1]->dyadics[k]));
        }
    return MRF_OK;
}

const mrf_term mrf_interaction_terms[] = {
    {":", MRF_NETWORK, MRF_EITHER_WAY, {"first", "second"}, 2, expand_interaction},
    {"*", MRF_NETWORK, MRF_EITHER_WAY, {"first", "second"}, 2, expand_interaction},
    {0},
};
