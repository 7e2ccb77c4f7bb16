#include "infer/atlas.h"

#include "base/numeric.h"

#include <gsl/gsl_statistics_double.h>
#include <string.h>

/* An anchor's numbers lie in one block, from `theta`. */
static size_t block_size(const mrf_atlas *atlas) {
    size_t d = atlas->dimension;
    return atlas->target->model->dimension + d + atlas->target->size + 2 * d * d;
}

mrf_atlas *mrf_atlas_new(mrf_arena *arena, const mrf_target *target, size_t capacity) {
    mrf_atlas *atlas = MRF_NEW(arena, mrf_atlas, 1);
    if (!atlas)
        return NULL;
    size_t d = mrf_target_dimension(target);
    *atlas = (mrf_atlas){.target = target,
                         .dimension = d,
                         .capacity = capacity,
                         .anchors = MRF_NEW(arena, mrf_anchor, capacity),
                         .arena = arena,
                         .stretch = MRF_NEW(arena, double, d)};
    double *numbers = mrf_alloc(arena, capacity, block_size(atlas) * sizeof *numbers);
    for (size_t i = 0; i < capacity && !mrf_arena_failed(arena); i++) {
        mrf_anchor *anchor = &atlas->anchors[i];
        anchor->theta = numbers + i * block_size(atlas);
        anchor->place = anchor->theta + target->model->dimension;
        anchor->mean = anchor->place + d;
        anchor->spread = anchor->mean + target->size;
        anchor->friction = anchor->spread + d * d;
        anchor->field = mrf_field_new(arena, target->model->space);
    }
    return mrf_arena_failed(arena) ? NULL : atlas;
}

void mrf_place_of(const mrf_target *target, const double *theta, double *place) {
    for (size_t i = 0; i < mrf_target_dimension(target); i++) {
        const mrf_scale *scale = target->model->parameters[i].scale;
        place[i] = scale ? scale->to(theta[i]) : theta[i];
    }
}

void mrf_atlas_place(mrf_atlas *atlas, const double *thetas, size_t count) {
    size_t all = atlas->target->model->dimension;
    atlas->count = count;
    for (size_t i = 0; i < count; i++) {
        memcpy(atlas->anchors[i].theta, thetas + i * all, all * sizeof *thetas);
        mrf_place_of(atlas->target, thetas + i * all, atlas->anchors[i].place);
    }
    for (size_t k = 0; k < atlas->dimension; k++) {
        double sd =
            count > 1 ? gsl_stats_sd(atlas->anchors->place + k, block_size(atlas), count) : 0;
        atlas->stretch[k] = sd > 0 ? 1 / sd : 0;
    }
}

void mrf_atlas_copy(mrf_atlas *to, const mrf_atlas *from) {
    to->count = from->count;
    memcpy(to->stretch, from->stretch, from->dimension * sizeof(double));
    memcpy(to->anchors->theta, from->anchors->theta,
           from->count * block_size(from) * sizeof(double));
    for (size_t i = 0; i < from->count; i++) {
        mrf_anchor *a = &to->anchors[i];
        const mrf_anchor *b = &from->anchors[i];
        a->time = b->time, a->memory = b->memory, a->settling = b->settling;
        a->settled = b->settled;
        mrf_field_copy(from->target->model->space, &a->field, &b->field);
    }
}

bool mrf_atlas_reserve(mrf_atlas *atlas, size_t capacity) {
    const mrf_atlas *larger =
        capacity > atlas->capacity ? mrf_atlas_new(atlas->arena, atlas->target, capacity) : atlas;
    if (larger)
        *atlas = *larger;
    return larger;
}

void mrf_atlas_archive(mrf_atlas *atlas, mrf_archive *archive) {
    const mrf_model *model = atlas->target->model;
    size_t count = atlas->count;
    mrf_archive_size(archive, &count, MRF_MAX_ANCHORS);
    if (!mrf_atlas_reserve(atlas, count))
        return;
    atlas->count = count;
    mrf_archive_doubles(archive, atlas->stretch, atlas->dimension);
    for (mrf_anchor *anchor = atlas->anchors; anchor < atlas->anchors + atlas->count; anchor++) {
        mrf_archive_doubles(archive, anchor->theta, block_size(atlas));
        mrf_archive_doubles(archive, &anchor->time, 1);
        mrf_archive_doubles(archive, &anchor->memory, 1);
        mrf_archive_doubles(archive, &anchor->settling, 1);
        mrf_archive_flag(archive, &anchor->settled);
        mrf_field_archive(model->space, model->labels, &anchor->field, archive);
    }
}

const mrf_anchor *mrf_atlas_nearest(const mrf_atlas *atlas, const double *place) {
    size_t best = 0;
    double least = INFINITY;
    for (size_t i = 0; i < atlas->count; i++) {
        double distance = 0;
        for (size_t k = 0; k < atlas->dimension; k++) {
            double gap = (place[k] - atlas->anchors[i].place[k]) * atlas->stretch[k];
            distance += gap * gap;
        }
        if (distance < least) {
            best = i;
            least = distance;
        }
    }
    return &atlas->anchors[best];
}

const mrf_anchor *mrf_atlas_near_theta(const mrf_atlas *atlas, const double *theta) {
    double place[MRF_MAX_PARAMETERS] = {0};
    mrf_place_of(atlas->target, theta, place);
    return mrf_atlas_nearest(atlas, place);
}
