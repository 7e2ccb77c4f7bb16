/* The layouts are those of nifti1.h and nifti2.h, the standard's own definitions. */
#include "io/formats/nifti.h"

#include "base/numeric.h"
#include "field/lattice.h"

#include <string.h>

_Static_assert((int)MRF_NIFTI_KEPT <= (int)MRF_GEOMETRY, "a space has room for the geometry");

static const struct member {
    unsigned first, count;
    struct {
        unsigned at;
        mrf_nifti_type type;
    } in[2]; /* each version */
} members[] = {
    {MRF_NIFTI_AXES, 1, {{40, {'i', 2}}, {16, {'i', 8}}}},
    {MRF_NIFTI_DIM, 7, {{42, {'i', 2}}, {24, {'i', 8}}}},
    {MRF_NIFTI_DATATYPE, 2, {{70, {'i', 2}}, {12, {'i', 2}}}},
    {MRF_NIFTI_PIXDIM, 4, {{76, {'f', 4}}, {104, {'f', 8}}}},
    {MRF_NIFTI_LATER_PIXDIM, 4, {{92, {'f', 4}}, {136, {'f', 8}}}},
    {MRF_NIFTI_OFFSET, 1, {{108, {'f', 4}}, {168, {'i', 8}}}},
    {MRF_NIFTI_SLOPE, 2, {{112, {'f', 4}}, {176, {'f', 8}}}},
    {MRF_NIFTI_UNITS, 1, {{123, {'u', 1}}, {500, {'u', 4}}}},
    {MRF_NIFTI_QFORM_CODE, 2, {{252, {'i', 2}}, {344, {'i', 4}}}},
    {MRF_NIFTI_QUATERN, 18, {{256, {'f', 4}}, {352, {'f', 8}}}},
};

static const struct magic {
    size_t at, size;
    const char *bytes;
} magics[] = {{344, 4, "n+1"}, {4, 8, "n+2\0\r\n\032\n"}};

static const mrf_nifti_type SIZE_TYPE = {'u', 4};

double mrf_nifti_get(const unsigned char *at, mrf_nifti_type type, bool big_endian) {
    bool negative = type.kind == 'i' && at[big_endian ? 0 : type.bytes - 1] > INT8_MAX;
    uint64_t bits = negative ? UINT64_MAX : 0;
    for (unsigned i = 0; i < type.bytes; i++)
        bits = bits << 8 | at[big_endian ? i : type.bytes - 1 - i];
    if (type.kind != 'f')
        return negative ? (double)(int64_t)bits : (double)bits;
    float single;
    double value;
    memcpy(&single, &(uint32_t){(uint32_t)bits}, sizeof single);
    memcpy(&value, &bits, sizeof value);
    return type.bytes == 4 ? single : value;
}

static uint64_t bits_of(mrf_nifti_type type, double value) {
    if (type.kind != 'f') {
        double top = type.bytes == 8 ? 0x1p53 : (double)(1ULL << 8 * type.bytes);
        double least = type.kind == 'i' ? -top / 2 : 0;
        return isnan(value) ? 0 : (uint64_t)(int64_t)mrf_clamp(value, least, least + top - 1);
    }
    uint32_t single;
    uint64_t bits;
    memcpy(&single, &(float){(float)value}, sizeof single);
    memcpy(&bits, &value, sizeof bits);
    return type.bytes == 4 ? single : bits;
}

void mrf_nifti_put(unsigned char *at, mrf_nifti_type type, double value) {
    uint64_t bits = bits_of(type, value);
    for (unsigned i = 0; i < type.bytes; i++)
        at[i] = (unsigned char)(bits >> 8 * i);
}

unsigned mrf_nifti_version(const char *bytes, size_t size, bool *big_endian) {
    if (size < SIZE_TYPE.bytes)
        return 0;
    *big_endian = bytes[0] == 0;
    double stated = mrf_nifti_get((const unsigned char *)bytes, SIZE_TYPE, *big_endian);
    for (unsigned version = 1; version <= 2; version++)
        if (stated == (double)mrf_nifti_size(version))
            return version;
    return 0;
}

bool mrf_nifti_is_whole(const char *bytes, unsigned version) {
    const struct magic *magic = &magics[version - 1];
    return memcmp(bytes + magic->at, magic->bytes, 4) == 0;
}

void mrf_nifti_parse(const char *bytes, unsigned version, bool big_endian, double *header) {
    header[MRF_NIFTI_VERSION] = version;
    for (const struct member *m = members; m < members + MRF_COUNT(members); m++) {
        mrf_nifti_type type = m->in[version - 1].type;
        const unsigned char *at = (const unsigned char *)bytes + m->in[version - 1].at;
        for (size_t i = 0; i < m->count; i++)
            header[m->first + i] = mrf_nifti_get(at + i * type.bytes, type, big_endian);
    }
}

void mrf_nifti_compose(const double *header, unsigned char *bytes) {
    unsigned version = header[MRF_NIFTI_VERSION] == 2 ? 2 : 1;
    const struct magic *magic = &magics[version - 1];
    mrf_nifti_put(bytes, SIZE_TYPE, (double)mrf_nifti_size(version));
    memcpy(bytes + magic->at, magic->bytes, magic->size);
    for (const struct member *m = members; m < members + MRF_COUNT(members); m++) {
        mrf_nifti_type type = m->in[version - 1].type;
        unsigned char *at = bytes + m->in[version - 1].at;
        for (size_t i = 0; i < m->count; i++)
            mrf_nifti_put(at + i * type.bytes, type, header[m->first + i]);
    }
}

static void affine_of_quaternion(const double *geometry, double affine[3][4]) {
    const double *q = geometry + MRF_NIFTI_QUATERN, *pixdim = geometry + MRF_NIFTI_PIXDIM;
    double b = q[0], c = q[1], d = q[2], a = sqrt(fmax(1 - b * b - c * c - d * d, 0));
    const double turn[3][3] = {
        {a * a + b * b - c * c - d * d, 2 * (b * c - a * d), 2 * (b * d + a * c)},
        {2 * (b * c + a * d), a * a + c * c - b * b - d * d, 2 * (c * d - a * b)},
        {2 * (b * d - a * c), 2 * (c * d + a * b), a * a + d * d - b * b - c * c}};
    for (int i = 0; i < 3; i++) {
        for (int k = 0; k < 3; k++)
            affine[i][k] = turn[i][k] * pixdim[1 + k] * (k == 2 && pixdim[0] < 0 ? -1 : 1);
        affine[i][3] = q[3 + i];
    }
}

static bool find_affine(const double *geometry, double affine[3][4]) {
    if (geometry && geometry[MRF_NIFTI_SFORM_CODE] > 0)
        memcpy(affine, geometry + MRF_NIFTI_SROW, 12 * sizeof(double));
    else if (geometry && geometry[MRF_NIFTI_QFORM_CODE] > 0)
        affine_of_quaternion(geometry, affine);
    else
        return false;
    return true;
}

bool mrf_placed_alike(const mrf_space *a, const mrf_space *b) {
    double one[3][4], other[3][4], side = 0;
    if (!find_affine(a->geometry, one) || !find_affine(b->geometry, other))
        return true;
    const double farthest[] = {a->columns - 1, mrf_height(a) - 1, mrf_depth(a) - 1, 1};
    for (int i = 0; i < 9; i++)
        side = fmax(side, fabs(one[i / 3][i % 3]));
    for (int i = 0; i < 3; i++) {
        double apart = 0;
        for (int k = 0; k < 4; k++)
            apart += fabs(one[i][k] - other[i][k]) * farthest[k];
        if (apart > side / 10)
            return false;
    }
    return true;
}
