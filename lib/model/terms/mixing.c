#include "model/terms/mixing.h"

MRF_DYADIC_VALUE(ends_at_levels) {
    return (self->node[from] == self->a && self->node[to] == self->b) ||
           (!space->directed && self->node[from] == self->b && self->node[to] == self->a);
}

/* The levels of the rows and of the columns. With two modes the codes of the second follow the
 * first's, and the rows' hold both. */
static mrf_status read_margins(mrf_builder *builder, const mrf_mixing_request *request,
                               mrf_factor margins[2]) {
    const mrf_space *space = builder->model->space;
    if (!space->first_mode &&
        !(mrf_is_null(request->levels[1].levels) && mrf_is_null(request->levels[2].levels)))
        return MRF_REFUSE(builder->cx,
                          "%s has 'b1levels' or 'b2levels', which are for two modes; use levels=",
                          builder->call->name);
    if (space->first_mode && !mrf_is_null(request->levels[0].levels))
        mrf_warn(
            builder->cx,
            "with two modes %s takes b1levels and b2levels, and its levels is ignored, as in ergm",
            builder->call->name);
    for (unsigned k = 0; k < 2; k++) {
        builder->mode = space->first_mode ? k + 1 : 0;
        MRF_TRY(mrf_factor_attribute(builder, request->attribute, request->levels[builder->mode],
                                     &margins[k]));
        if (margins[k].count > MRF_MAX_PARAMETERS)
            return MRF_REFUSE(builder->cx,
                              "%s has %zu levels, too many for %s; choose some with levels=",
                              margins[k].name, margins[k].count, builder->call->name);
    }
    builder->mode = 0;
    for (uint32_t i = space->first_mode; space->first_mode && i < space->nodes; i++)
        margins[0].code[i] =
            margins[1].code[i] < 0 ? -1 : margins[1].code[i] + (double)margins[0].count;
    return MRF_OK;
}

static mrf_status check_choice(mrf_builder *builder, const mrf_argument *cells) {
    mrf_vector value = {.type = MRF_NULL};
    if (cells)
        MRF_TRY(mrf_evaluate(builder->cx, cells, NULL, &value));
    if (value.type == MRF_CHARACTER || value.as_is)
        return MRF_REFUSE(builder->cx,
                          "in ergm, levels2 as strings names groups of cells, which %s does "
                          "not support; give the cells' positions, counted by columns",
                          builder->call->name);
    return MRF_OK;
}

mrf_status mrf_find_mixing_cells(mrf_builder *builder, const mrf_mixing_request *request,
                                 mrf_mixing_cells *cells) {
    mrf_context *cx = builder->cx;
    const mrf_space *space = builder->model->space;
    mrf_factor margins[2], *rows = margins, *columns = margins + 1;
    mrf_levels all = {0};
    mrf_positions kept;
    MRF_TRY(check_choice(builder, request->cells.levels));
    MRF_TRY(read_margins(builder, request, margins));
    mrf_dyadic *dyadics = MRF_NEW(cx->arena, mrf_dyadic, rows->count * columns->count);
    MRF_TRY(mrf_vector_new(cx, MRF_CHARACTER, rows->count * columns->count, &all.values));
    all.values.count = 0;
    for (size_t b = 0; b < columns->count; b++)
        for (size_t a = 0; a < (space->directed || space->first_mode ? rows->count : b + 1); a++) {
            dyadics[all.values.count] =
                (mrf_dyadic){ends_at_levels, rows->code, .a = (double)a,
                             .b = (double)(space->first_mode ? rows->count + b : b)};
            all.values.texts[all.values.count++] =
                mrf_format(cx->arena, "%s.%s", rows->levels[a], columns->levels[b]);
        }
    MRF_TRY(mrf_choose_levels(builder, &all, request->cells, &kept));
    *cells = (mrf_mixing_cells){kept.count, MRF_NEW(cx->arena, const char *, kept.count),
                                MRF_NEW(cx->arena, mrf_dyadic, kept.count)};
    MRF_TRY(mrf_check_memory(cx));
    for (size_t i = 0; i < kept.count; i++) {
        cells->names[i] =
            mrf_format(cx->arena, "mix.%s.%s", rows->name, all.values.texts[kept.items[i]]);
        cells->dyadics[i] = dyadics[kept.items[i]];
    }
    return MRF_OK;
}
