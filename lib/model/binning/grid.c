#include "model/model.h"

static size_t two_bins(const mrf_model *model) {
    (void)model;
    return 2;
}

static size_t label_bins(const mrf_model *model) {
    return model->labels;
}

const mrf_binning mrf_link_bins = {.name = "links", .bins = two_bins};
const mrf_binning mrf_label_bins = {.name = "labels", .independent = true, .bins = label_bins};
