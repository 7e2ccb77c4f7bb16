#include "kernel/common/tree.h"

#include "base/forest.h"
#include "base/numeric.h"

#include <string.h>

static void list_links(mrf_tree *tree) {
    const mrf_lattice *lattice = tree->pairwise->lattice;
    mrf_dyad *next = tree->links;
    for (uint32_t i = 0; i < lattice->sites; i++)
        for (uint32_t k = lattice->first[i]; k < lattice->first[i + 1]; k++)
            if (i < lattice->neighbour[k])
                *next++ = mrf_dyad_of(false, i, lattice->neighbour[k]);
}

static void swap(mrf_dyad *a, mrf_dyad *b) {
    mrf_dyad kept = *a;
    *a = *b;
    *b = kept;
}

/* Kruskal's rule, on the links in random order. */
static void choose_links(mrf_tree *tree, mrf_rng *rng) {
    const mrf_lattice *lattice = tree->pairwise->lattice;
    mrf_dyad *links = tree->links;
    list_links(tree);
    mrf_forest_reset(tree->parent, lattice->sites);
    mrf_pairwise_drop_links(tree->pairwise);
    tree->left_out = 0;
    for (size_t i = 0; i < lattice->links; i++) {
        swap(links + i, links + i + mrf_below(rng, lattice->links - i));
        if (mrf_forest_join(tree->parent, mrf_from(links[i]), mrf_to(links[i])))
            mrf_pairwise_add_link(tree->pairwise, mrf_from(links[i]), mrf_to(links[i]));
        else
            swap(links + i, links + tree->left_out++);
    }
}

static void orient(mrf_tree *tree) {
    const mrf_pairwise *pairwise = tree->pairwise;
    uint32_t sites = pairwise->lattice->sites, seen = 0;
    memset(tree->parent, -1, sites * sizeof *tree->parent);
    for (uint32_t root = 0, next = 0; root < sites; root++) {
        if (tree->parent[root] == UINT32_MAX)
            tree->order[seen++] = tree->parent[root] = root;
        for (; next < seen; next++) {
            uint32_t site = tree->order[next];
            for (uint32_t k = pairwise->lattice->first[site]; k < pairwise->end[site]; k++)
                if (tree->parent[pairwise->neighbour[k]] == UINT32_MAX)
                    tree->parent[tree->order[seen++] = pairwise->neighbour[k]] = site;
        }
    }
}

double mrf_tree_potential(const mrf_tree *tree, uint32_t site, unsigned label, unsigned parents) {
    return tree->belief[(size_t)site * tree->pairwise->labels + label] +
           (tree->parent[site] == site ? 0 : mrf_link_potential(tree->pairwise, label, parents));
}

static double message(const mrf_tree *tree, uint32_t site, unsigned parents) {
    double terms[MRF_MAX_LABELS];
    for (unsigned label = 0; label < tree->pairwise->labels; label++)
        terms[label] = mrf_tree_potential(tree, site, label, parents);
    return mrf_normalise_logs(terms, tree->pairwise->labels);
}

static double sum_from_leaves(mrf_tree *tree) {
    const mrf_pairwise *pairwise = tree->pairwise;
    size_t labels = pairwise->labels;
    for (size_t i = 0; i < pairwise->lattice->sites; i++)
        for (size_t label = 0, pattern = pairwise->pattern[i]; label < labels; label++)
            tree->belief[i * labels + label] = pairwise->fixed_label[pattern] == MRF_FREE ||
                                                       pairwise->fixed_label[pattern] == (int)label
                                                   ? pairwise->site[pattern * labels + label]
                                                   : -INFINITY;
    double sum = pairwise->constant;
    for (uint32_t i = pairwise->lattice->sites; i-- > 0;) {
        uint32_t site = tree->order[i], parent = tree->parent[site];
        if (parent == site)
            sum += message(tree, site, 0);
        for (unsigned label = 0; parent != site && label < labels; label++)
            tree->belief[parent * labels + label] += message(tree, site, label);
    }
    return sum;
}

double mrf_tree_choose(mrf_tree *tree, const double *eta, mrf_rng *rng) {
    mrf_pairwise_set_eta(tree->pairwise, eta);
    choose_links(tree, rng);
    orient(tree);
    return sum_from_leaves(tree);
}

mrf_tree *mrf_tree_new(mrf_arena *arena, const mrf_machine *machine, const mrf_target *target) {
    mrf_tree *tree = MRF_NEW(arena, mrf_tree, 1);
    if (!tree || !(tree->pairwise = mrf_pairwise_new(arena, machine, target, true)))
        return NULL;
    const mrf_lattice *lattice = tree->pairwise->lattice;
    tree->order = MRF_NEW(arena, uint32_t, lattice->sites);
    tree->parent = MRF_NEW(arena, uint32_t, lattice->sites);
    tree->belief = MRF_NEW(arena, double, (size_t)lattice->sites * target->model->labels);
    tree->links = MRF_NEW(arena, mrf_dyad, lattice->links);
    if (mrf_arena_failed(arena))
        return NULL;
    mrf_rng any = mrf_rng_from(0);
    choose_links(tree, &any);
    return tree;
}
