#include "infer/pilot.h"

#include "base/numeric.h"

#include <gsl/gsl_statistics_double.h>
#include <string.h>

/* A pilot point's numbers lie in one block, from `theta`. */
static size_t block_size(const mrf_pilot *pilot) {
    size_t d = pilot->dimension;
    return pilot->target->model->dimension + d + pilot->target->size + 2 * d * d;
}

mrf_pilot *mrf_pilot_new(mrf_arena *arena, const mrf_target *target, size_t capacity) {
    mrf_pilot *pilot = MRF_NEW(arena, mrf_pilot, 1);
    if (!pilot)
        return NULL;
    size_t d = mrf_target_dimension(target);
    *pilot = (mrf_pilot){.target = target,
                         .dimension = d,
                         .capacity = capacity,
                         .points = MRF_NEW(arena, mrf_pilot_point, capacity),
                         .arena = arena,
                         .stretch = MRF_NEW(arena, double, d)};
    double *numbers = mrf_alloc(arena, capacity, block_size(pilot) * sizeof *numbers);
    for (size_t i = 0; i < capacity && !mrf_arena_failed(arena); i++) {
        mrf_pilot_point *point = &pilot->points[i];
        point->theta = numbers + i * block_size(pilot);
        point->place = point->theta + target->model->dimension;
        point->mean = point->place + d;
        point->spread = point->mean + target->size;
        point->friction = point->spread + d * d;
        point->field = mrf_field_new(arena, target->model->space);
    }
    return mrf_arena_failed(arena) ? NULL : pilot;
}

void mrf_place_of(const mrf_target *target, const double *theta, double *place) {
    for (size_t i = 0; i < mrf_target_dimension(target); i++) {
        const mrf_scale *scale = target->model->parameters[i].scale;
        place[i] = scale ? scale->to(theta[i]) : theta[i];
    }
}

void mrf_pilot_place(mrf_pilot *pilot, const double *thetas, size_t count) {
    size_t all = pilot->target->model->dimension;
    pilot->count = count;
    for (size_t i = 0; i < count; i++) {
        memcpy(pilot->points[i].theta, thetas + i * all, all * sizeof *thetas);
        mrf_place_of(pilot->target, thetas + i * all, pilot->points[i].place);
    }
    for (size_t k = 0; k < pilot->dimension; k++) {
        double sd =
            count > 1 ? gsl_stats_sd(pilot->points->place + k, block_size(pilot), count) : 0;
        pilot->stretch[k] = sd > 0 ? 1 / sd : 0;
    }
}

void mrf_pilot_copy(mrf_pilot *to, const mrf_pilot *from) {
    to->count = from->count;
    memcpy(to->stretch, from->stretch, from->dimension * sizeof(double));
    memcpy(to->points->theta, from->points->theta, from->count * block_size(from) * sizeof(double));
    for (size_t i = 0; i < from->count; i++) {
        mrf_pilot_point *a = &to->points[i];
        const mrf_pilot_point *b = &from->points[i];
        a->time = b->time, a->memory = b->memory, a->settling = b->settling;
        a->settled = b->settled;
        mrf_field_copy(from->target->model->space, &a->field, &b->field);
    }
}

bool mrf_pilot_reserve(mrf_pilot *pilot, size_t capacity) {
    const mrf_pilot *larger =
        capacity > pilot->capacity ? mrf_pilot_new(pilot->arena, pilot->target, capacity) : pilot;
    if (larger)
        *pilot = *larger;
    return larger;
}

void mrf_pilot_archive(mrf_pilot *pilot, mrf_archive *archive) {
    size_t count = pilot->count;
    mrf_archive_size(archive, &count, MRF_MAX_PILOT_POINTS);
    if (!mrf_pilot_reserve(pilot, count))
        return;
    pilot->count = count;
    mrf_archive_doubles(archive, pilot->stretch, pilot->dimension);
    for (mrf_pilot_point *point = pilot->points; point < pilot->points + pilot->count; point++) {
        mrf_archive_doubles(archive, point->theta, block_size(pilot));
        mrf_archive_doubles(archive, &point->time, 1);
        mrf_archive_doubles(archive, &point->memory, 1);
        mrf_archive_doubles(archive, &point->settling, 1);
        mrf_archive_flag(archive, &point->settled);
        mrf_target_field_archive(pilot->target, &point->field, archive);
    }
}

const mrf_pilot_point *mrf_pilot_nearest(const mrf_pilot *pilot, const double *place) {
    size_t best = 0;
    double least = INFINITY;
    for (size_t i = 0; i < pilot->count; i++) {
        double distance = 0;
        for (size_t k = 0; k < pilot->dimension; k++) {
            double gap = (place[k] - pilot->points[i].place[k]) * pilot->stretch[k];
            distance += gap * gap;
        }
        if (distance < least) {
            best = i;
            least = distance;
        }
    }
    return &pilot->points[best];
}

const mrf_pilot_point *mrf_pilot_near_theta(const mrf_pilot *pilot, const double *theta) {
    double place[MRF_MAX_PARAMETERS] = {0};
    mrf_place_of(pilot->target, theta, place);
    return mrf_pilot_nearest(pilot, place);
}
