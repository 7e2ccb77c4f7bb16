#include "model/model.h"

size_t mrf_one_bin(const mrf_part *part) {
    (void)part;
    return 1;
}

size_t mrf_bin_for_each_node(const mrf_part *part) {
    return part->model->space->nodes;
}
