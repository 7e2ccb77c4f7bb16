#include "model/build/registries.h"

#include <string.h>
#include <strings.h>

#define FAMILIES(X)                                                                                \
    X(mrf_grid_terms)                                                                              \
    X(mrf_covariate_terms)                                                                         \
    X(mrf_category_terms)                                                                          \
    X(mrf_difference_terms)                                                                        \
    X(mrf_operator_terms)                                                                          \
    X(mrf_degree_terms)                                                                            \
    X(mrf_partner_terms)                                                                           \
    X(mrf_affiliation_terms)                                                                       \
    X(mrf_triad_terms)                                                                             \
    X(mrf_closure_terms)

#define DECLARE(family) extern const mrf_term family[];
#define LIST(family) family,

FAMILIES(DECLARE)
const mrf_term *const mrf_terms[] = {FAMILIES(LIST) NULL};

/* ergm's other names for terms that we have. */
static const char *const synonyms[][2] = {
    {"triangles", "triangle"},
    {"threepath", "threetrail"},
    {"ttriad", "ttriple"},
    {"ctriad", "ctriple"},
    {"nodemain", "nodecov"},
    {"desp", "esp"},
    {"ddsp", "dsp"},
    {"dnsp", "nsp"},
    {"dgwesp", "gwesp"},
    {"dgwdsp", "gwdsp"},
    {"dgwnsp", "gwnsp"},
    {"match", "nodematch"},
    {"degreepopularity", "degree1.5"},
    {"idegreepopularity", "idegree1.5"},
    {"odegreepopularity", "odegree1.5"},
};

/* ergm's terms that we lack, each between spaces, and the nearest that we have. */
static const char *const lacking[][2] = {
    {" tripercent localtriangle simmelianties ", "triangle, or gwesp"},
    {" degcor degcrossprod ", "threetrail, or gwdegree"},
    {" b1starmix b2starmix b1twostar b2twostar ", "b1nodematch or b2nodematch"},
    {" coincidence Project Proj1 Proj2 ", "gwb1dsp or gwb2dsp"},
    {" S NodematchFilter ", "F(~TERMS, ~FILTER)"},
    {" Offset ", "offset(TERM)"},
    {" Sum Prod Label Passthrough For I Symmetrize indices ", "the terms themselves, joined by +"},
    {" nodecovrange nodeicovrange nodeocovrange b1covrange b2covrange ", "absdiff"},
    {" nodefactordistinct nodeifactordistinct nodeofactordistinct b1factordistinct "
     "b2factordistinct ",
     "nodematch"},
    {" mm attrcov ", "nodemix"},
    {" dyadcov hamming ", "edgecov"},
    {" Curve Parametrise Parametrize ", "a geometric term with its decay estimated, such as gwesp"},
    {" sum nonzero atleast atmost greaterthan smallerthan equalto ininterval CMP ",
     "edges, since ties are present or absent here, and have no values"},
    {" transitiveweights cyclicalweights nodecovar nodeicovar nodeocovar nodesqrtcovar ",
     "gwesp or gwdegree, since ties are present or absent here, and have no values"},
};

bool mrf_is_operator(const mrf_term *term) {
    const mrf_term *known = mrf_operator_terms;
    while (known->name && known != term)
        known++;
    return known == term;
}

/* Whether the two differ, case aside, by one letter added, dropped, changed or swapped at most. */
static bool is_slip(const char *a, const char *b) {
    while (*a && strncasecmp(a, b, 1) == 0)
        a++, b++;
    if (!*a || !*b)
        return strlen(a) + strlen(b) <= 1;
    return !strcasecmp(a + 1, b) || !strcasecmp(a, b + 1) || !strcasecmp(a + 1, b + 1) ||
           (a[0] == b[1] && a[1] == b[0] && !strcasecmp(a + 2, b + 2));
}

static bool is_same(const char *a, const char *b) {
    return strcmp(a, b) == 0;
}

static const mrf_term *search(const char *name, bool (*matches)(const char *, const char *)) {
    for (const mrf_term *const *family = mrf_terms; *family; family++)
        for (const mrf_term *term = *family; term->name; term++)
            if (matches(term->name, name))
                return term;
    return NULL;
}

static mrf_status refuse(mrf_context *cx, const char *name) {
    const char *word = mrf_format(cx->arena, " %s ", name);
    for (size_t i = 0; i < MRF_COUNT(lacking); i++)
        if (strstr(lacking[i][0], word))
            return MRF_REFUSE(cx, "there is no term '%s' here; the nearest is %s", name,
                              lacking[i][1]);
    const mrf_term *meant = search(name, is_slip);
    if (meant)
        return MRF_REFUSE(cx, "there is no term '%s'; the nearest is %s", name, meant->name);
    return MRF_REFUSE(cx,
                      "there is no term '%s'; mrf-models(7) lists them, and terms that users wrote "
                      "for ergm are not read",
                      name);
}

const mrf_term *mrf_term_called(const char *name) {
    for (size_t i = 0; i < MRF_COUNT(synonyms); i++)
        if (is_same(name, synonyms[i][0]))
            name = synonyms[i][1];
    return search(name, is_same);
}

mrf_status mrf_find_term(mrf_context *cx, const char *name, const mrf_term **term) {
    *term = mrf_term_called(name);
    return *term ? MRF_OK : refuse(cx, name);
}
