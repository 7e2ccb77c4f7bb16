#include "infer/summed/pairs.h"

#include "base/distinct.h"

static void find_classes(const mrf_model *model, uint32_t from, uint32_t to, uint32_t classes[2]) {
    classes[0] = mrf_open_class(model, from, to);
    classes[1] = model->space->directed ? mrf_open_class(model, to, from) : MRF_NO_CLASS;
}

/* Each pair of cells is numbered by its place in `seen`. */
static void gather_cells(mrf_pairs *self, mrf_distinct *seen) {
    const mrf_model *model = self->target->model;
    const mrf_dyad_classes *classes = &model->dyads;
    const uint32_t *first = classes->first_member;
    for (uint32_t cell = 0; cell < classes->cells; cell++)
        for (uint32_t at = first[cell]; at < first[cell + 1]; at++)
            self->cell[classes->members[at]] = cell;
    for (size_t i = 0; i < classes->first_pair[classes->count]; i++) {
        uint32_t a = classes->pairs[i].from, b = classes->pairs[i].to;
        if (a > b)
            continue;
        mrf_distinct_add(seen, (double[]){a, b});
        mrf_cell_pairs *made = &self->cell_pairs[self->cell_pair_count++];
        double size = first[a + 1] - first[a];
        *made = (mrf_cell_pairs){{a, b},
                                 .all = size * (a == b ? (size - 1) / 2 : first[b + 1] - first[b])};
        find_classes(model, classes->members[first[a]], classes->members[first[b]], made->classes);
    }
}

static mrf_pair_kind describe(const mrf_pairs *self, mrf_distinct *cells, mrf_dyad pair) {
    const mrf_target *target = self->target;
    bool directed = target->model->space->directed;
    uint32_t a = mrf_from(pair), b = mrf_to(pair);
    if (self->cell[a] > self->cell[b])
        a = mrf_to(pair), b = mrf_from(pair);
    mrf_pair_kind kind = {
        {a, b}, .among = mrf_distinct_add(cells, (double[]){self->cell[a], self->cell[b]})};
    find_classes(target->model, a, b, kind.classes);
    for (unsigned way = 0; way <= directed; way++) {
        mrf_dyad dyad = mrf_dyad_of(directed, kind.nodes[way], kind.nodes[!way]);
        kind.patterns[way] = mrf_dyad_pattern(target, dyad);
        if (mrf_is_free_dyad(target, dyad) || kind.classes[way] == MRF_NO_CLASS)
            continue;
        kind.classes[way] = MRF_NO_CLASS;
        kind.barred = true;
    }
    return kind;
}

static void gather_listed(mrf_pairs *self, mrf_distinct *cells) {
    mrf_distinct seen = {.arena = cells->arena, .width = 4};
    for (size_t i = 0; i < self->listed.count && !mrf_arena_failed(seen.arena); i++) {
        mrf_pair_kind kind = describe(self, cells, self->listed.dyads[i]);
        uint32_t at = self->kind[i] =
            mrf_distinct_add(&seen, (double[]){kind.among, kind.patterns[0], kind.patterns[1],
                                               self->by_node ? (double)i : 0});
        if (at == self->kind_count)
            self->kinds[self->kind_count++] = kind;
        self->kinds[at].count++;
        self->cell_pairs[kind.among].listed++;
        self->cell_pairs[kind.among].barred += kind.barred;
    }
}

const mrf_pairs *mrf_pairs_new(mrf_arena *arena, const mrf_target *conditional) {
    const mrf_model *model = conditional->model;
    const mrf_dyad_classes *classes = &model->dyads;
    mrf_pairs self = {conditional, conditional->nuisance && model->space->survey->node,
                      MRF_NEW(arena, uint32_t, model->space->nodes),
                      MRF_NEW(arena, mrf_cell_pairs, classes->first_pair[classes->count]),
                      .listed.arena = arena};
    for (size_t i = 0; i < conditional->listed.count; i++) {
        mrf_dyad dyad = conditional->listed.dyads[i];
        mrf_ties_add(&self.listed, mrf_dyad_of(false, mrf_from(dyad), mrf_to(dyad)));
    }
    mrf_ties_sort(&self.listed);
    self.kinds = MRF_NEW(arena, mrf_pair_kind, self.listed.count);
    self.kind = MRF_NEW(arena, uint32_t, self.listed.count);
    mrf_distinct cells = {.arena = mrf_arena_new(arena), .width = 2};
    if (!mrf_arena_failed(arena))
        gather_cells(&self, &cells);
    if (!mrf_arena_failed(arena))
        gather_listed(&self, &cells);
    mrf_arena_free(cells.arena);
    return mrf_arena_failed(arena) ? NULL : mrf_duplicate(arena, &self, 1, sizeof self);
}
