#include "io/formats/registry.h"

/* A file is read in the first that recognises it. */
#define FORMATS(X)                                                                                 \
    X(mrf_csv_format)                                                                              \
    X(mrf_edges_format)                                                                            \
    X(mrf_matrix_format)                                                                           \
    X(mrf_nodes_format)                                                                            \
    X(mrf_pajek_format)                                                                            \
    X(mrf_graphml_format)                                                                          \
    X(mrf_gml_format)                                                                              \
    X(mrf_dl_format)                                                                               \
    X(mrf_market_format)                                                                           \
    X(mrf_gal_format)                                                                              \
    X(mrf_gwt_format)                                                                              \
    X(mrf_esri_format)                                                                             \
    X(mrf_xlsx_format)                                                                             \
    X(mrf_nifti_format)                                                                            \
    X(mrf_tiff_format)                                                                             \
    X(mrf_jpeg_format)                                                                             \
    X(mrf_png_format)                                                                              \
    X(mrf_pbm_format) X(mrf_pgm_format)

#define DECLARE(format) extern const mrf_file_format format;
#define LIST(format) &(format),

FORMATS(DECLARE)
const mrf_file_format *const mrf_file_formats[] = {FORMATS(LIST) NULL};
