#include "model/model.h"

static size_t two_bins(const mrf_part *part) {
    (void)part;
    return 2;
}

static size_t label_bins(const mrf_part *part) {
    return part->model->labels;
}

const mrf_binning mrf_link_bins = {.name = "links", .bins = two_bins};
const mrf_binning mrf_label_bins = {.name = "labels", .independent = true, .bins = label_bins};
const mrf_binning mrf_site_value_bins = {
    .name = "site values", .independent = true, .bins = mrf_one_bin};
