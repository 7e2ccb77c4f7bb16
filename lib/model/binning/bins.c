#include "model/model.h"

size_t mrf_one_bin(const mrf_model *model) {
    (void)model;
    return 1;
}

size_t mrf_bin_for_each_node(const mrf_model *model) {
    return model->space->nodes;
}
