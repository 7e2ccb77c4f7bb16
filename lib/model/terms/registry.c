#include "model/term.h"

#include <string.h>

extern const mrf_term mrf_ising_term, mrf_potts_term, mrf_field_term, mrf_edges_term,
    mrf_kstar_term, mrf_triangle_term;

const mrf_term *const mrf_terms[] = {
    &mrf_ising_term,
    &mrf_potts_term,
    &mrf_field_term,
    &mrf_edges_term,
    &mrf_kstar_term,
    &mrf_triangle_term,
    NULL,
};

mrf_status mrf_find_term(mrf_context *cx, const char *name, const mrf_term **term) {
    for (size_t i = 0; mrf_terms[i]; i++)
        if (strcmp(mrf_terms[i]->name, name) == 0) {
            *term = mrf_terms[i];
            return MRF_OK;
        }
    return MRF_REFUSE(cx, "there is no term '%s'; mrf-models(7) lists them", name);
}
