/* NIfTI's header, in both of its versions, and the part of it that a space keeps as its geometry.
 */
#pragma once

#include "io/content/document.h"

extern const mrf_file_format mrf_nifti_format;

/* A header as numbers. A space's geometry is the first MRF_NIFTI_KEPT, and streams store them in
 * this order. */
enum {
    MRF_NIFTI_VERSION,
    MRF_NIFTI_AXES, /* dim[0]; in a geometry, without those of channels */
    MRF_NIFTI_UNITS,
    MRF_NIFTI_QFORM_CODE,
    MRF_NIFTI_SFORM_CODE,
    MRF_NIFTI_PIXDIM,                         /* the handedness, and a voxel's three sides */
    MRF_NIFTI_QUATERN = MRF_NIFTI_PIXDIM + 4, /* b, c and d, and three offsets */
    MRF_NIFTI_SROW = MRF_NIFTI_QUATERN + 6,   /* 3 x 4 */
    MRF_NIFTI_KEPT = MRF_NIFTI_SROW + 12,
    MRF_NIFTI_DIM = MRF_NIFTI_KEPT, /* from dim[1] */
    MRF_NIFTI_LATER_PIXDIM = MRF_NIFTI_DIM + 7,
    MRF_NIFTI_DATATYPE = MRF_NIFTI_LATER_PIXDIM + 4,
    MRF_NIFTI_BITPIX,
    MRF_NIFTI_OFFSET,
    MRF_NIFTI_SLOPE,
    MRF_NIFTI_INTERCEPT,
    MRF_NIFTI_NUMBERS,
};

/* How a number is stored: 'u' unsigned, 'i' signed, 'f' floating, or 'c' as a colour. */
typedef struct {
    char kind;
    unsigned char bytes;
} mrf_nifti_type;

double mrf_nifti_get(const unsigned char *at, mrf_nifti_type type, bool big_endian);
/* Little-endian. A whole number is held to the range of its type. */
void mrf_nifti_put(unsigned char *at, mrf_nifti_type type, double value);

enum { MRF_NIFTI_LONGEST = 544 };

/* A header's bytes, without the four after it that say whether extensions follow. */
static inline size_t mrf_nifti_size(unsigned version) {
    return version == 2 ? 540 : 348;
}

/* 1 or 2; or 0 for another kind of file. */
unsigned mrf_nifti_version(const char *bytes, size_t size, bool *big_endian);
/* These two need the whole header. The first is false of one whose voxels are in another file. */
bool mrf_nifti_is_whole(const char *bytes, unsigned version);
void mrf_nifti_parse(const char *bytes, unsigned version, bool big_endian, double *header);
/* Fills zeroed bytes. */
void mrf_nifti_compose(const double *header, unsigned char *bytes);

/* False if both files say where their voxels lie, and one is over a tenth of a voxel from its
 * place in the other. The grids have one size. */
bool mrf_placed_alike(const mrf_space *a, const mrf_space *b);
