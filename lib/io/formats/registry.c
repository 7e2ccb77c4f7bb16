#include "io/document.h"

extern const mrf_file_format mrf_png_format, mrf_pbm_format, mrf_pgm_format, mrf_pajek_format,
    mrf_graphml_format, mrf_gml_format, mrf_dl_format, mrf_market_format, mrf_gal_format,
    mrf_csv_format, mrf_edges_format, mrf_matrix_format, mrf_nodes_format;

const mrf_file_format *const mrf_file_formats[] = {
    &mrf_png_format,     &mrf_pbm_format,
    &mrf_pgm_format,     &mrf_pajek_format,
    &mrf_graphml_format, &mrf_gml_format,
    &mrf_dl_format,      &mrf_market_format,
    &mrf_gal_format,     &mrf_csv_format,
    &mrf_edges_format,   &mrf_matrix_format,
    &mrf_nodes_format,   NULL,
};
