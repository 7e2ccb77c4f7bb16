/* Exact draws by coupling from the past (Propp and Wilson 1996) on the random-cluster model.
 *
 * The heat bath on one bond keeps the order of configurations, so once the chains from all bonds
 * open and all closed have met, every chain has. Clusters then take labels at random. A field is a
 * bond from each pixel to a ghost that has the favoured label. The coupling must not be negative.
 */
#include "kernel/grid/samplers.h"

#include "base/forest.h"

#include <math.h>
#include <string.h>

enum { LOW, HIGH, NO_SITE = -1 };

typedef struct {
    mrf_site_sampler sites;
    uint32_t *twin;    /* by place in the lattice's lists: the same link from its other end */
    uint8_t *open[2];  /* by that place, for each chain */
    uint8_t *ghost[2]; /* by site */
    uint32_t *queue[2];
    uint64_t *mark, search;
} bonds;

typedef struct {
    size_t next, end;
    bool at_ghost; /* it has reached the ghost, and need go no further */
} frontier;

static void reach(bonds *self, int chain, frontier *f, unsigned side, uint32_t site) {
    self->mark[site] = self->search + side;
    self->queue[side][f->end++] = site;
    f->at_ghost |= self->ghost[chain][site];
}

/* Searches from both ends in turn, so the cost is that of the smaller cluster. `b` may be the
 * ghost. */
static bool connected(bonds *self, int chain, uint32_t a, int64_t b) {
    const mrf_lattice *lattice = self->sites.pairwise->lattice;
    frontier sides[2] = {{0}, {.at_ghost = b == NO_SITE}};
    self->search += 2;
    reach(self, chain, &sides[0], 0, a);
    if (b != NO_SITE)
        reach(self, chain, &sides[1], 1, (uint32_t)b);
    for (unsigned side = 0; !sides[0].at_ghost || !sides[1].at_ghost; side = !side) {
        frontier *f = &sides[side];
        if (f->at_ghost)
            continue;
        if (f->next == f->end)
            return false;
        uint32_t site = self->queue[side][f->next++];
        for (uint32_t k = lattice->first[site]; k < lattice->first[site + 1]; k++) {
            uint32_t next = lattice->neighbour[k];
            if (!self->open[chain][k] || self->mark[next] == self->search + side)
                continue;
            if (self->mark[next] == self->search + !side)
                return true;
            reach(self, chain, f, side, next);
        }
    }
    return true;
}

/* A bond opens with the first chance if its ends are connected anyway, and else with the second. */
typedef struct {
    double joined, apart;
} chances;

static chances chances_at(double strength, unsigned labels) {
    double p = -expm1(-fabs(strength));
    return (chances){p, p / (p + labels * (1 - p))};
}

/* Decides a bond, now closed, in each chain from `first` up. */
static void decide(bonds *self, chances c, double u, uint32_t a, int64_t b, int first, bool *open) {
    open[HIGH] = u < c.apart || (u < c.joined && connected(self, HIGH, a, b));
    open[LOW] = open[HIGH] && (first == HIGH || u < c.apart || connected(self, LOW, a, b));
}

static void set_link(bonds *self, uint32_t k, const bool *open) {
    for (int chain = LOW; chain <= HIGH; chain++)
        self->open[chain][k] = self->open[chain][self->twin[k]] = open[chain];
}

static bool have_met(const bonds *self) {
    const mrf_lattice *lattice = self->sites.pairwise->lattice;
    return memcmp(self->open[LOW], self->open[HIGH], 2 * lattice->links) == 0 &&
           memcmp(self->ghost[LOW], self->ghost[HIGH], lattice->sites) == 0;
}

static double field_of(const mrf_pairwise *pairwise) {
    const double *own = pairwise->potentials + MRF_BIN_LABELS;
    return own[1] - own[0];
}

static void sweep_bonds(bonds *self, mrf_rng rng) {
    const mrf_pairwise *pairwise = self->sites.pairwise;
    const mrf_lattice *lattice = pairwise->lattice;
    chances link = chances_at(pairwise->coupling, pairwise->labels);
    chances ghost = chances_at(field_of(pairwise), pairwise->labels);
    int first = have_met(self) ? HIGH : LOW;
    bool open[2];
    for (uint32_t i = 0; i < lattice->sites; i++) {
        for (uint32_t k = lattice->first[i]; k < lattice->first[i + 1]; k++) {
            if (lattice->neighbour[k] < i)
                continue;
            set_link(self, k, (bool[2]){false, false});
            decide(self, link, mrf_uniform(&rng), i, lattice->neighbour[k], first, open);
            set_link(self, k, open);
        }
        self->ghost[LOW][i] = self->ghost[HIGH][i] = false;
        if (ghost.joined == 0)
            continue;
        decide(self, ghost, mrf_uniform(&rng), i, NO_SITE, first, open);
        self->ghost[LOW][i] = open[LOW];
        self->ghost[HIGH][i] = open[HIGH];
    }
}

static void label_clusters(bonds *self, mrf_rng *rng) {
    const mrf_pairwise *pairwise = self->sites.pairwise;
    const mrf_lattice *lattice = pairwise->lattice;
    uint32_t *parent = self->queue[0];
    uint8_t *labels = self->sites.labels;
    mrf_forest_reset(parent, lattice->sites);
    for (uint32_t i = 0; i < lattice->sites; i++) {
        labels[i] = (uint8_t)mrf_below(rng, pairwise->labels);
        for (uint32_t k = lattice->first[i]; k < lattice->first[i + 1]; k++)
            if (self->open[HIGH][k])
                mrf_forest_join(parent, i, lattice->neighbour[k]);
    }
    for (uint32_t i = 0; i < lattice->sites; i++)
        if (self->ghost[HIGH][i])
            labels[mrf_forest_root(parent, i)] = field_of(pairwise) > 0;
    for (uint32_t i = 0; i < lattice->sites; i++)
        labels[i] = pairwise->fixed_label[pairwise->pattern[i]] == MRF_FREE
                        ? labels[mrf_forest_root(parent, i)]
                        : 0;
}

/* Each sweep of the past has its own key, so going further back reuses its random numbers. */
static void sweep(mrf_sampler *sampler, mrf_rng *rng, size_t count, bool backwards) {
    bonds *self = (bonds *)sampler;
    const mrf_lattice *lattice = self->sites.pairwise->lattice;
    (void)backwards;
    if (!count)
        return;
    uint64_t key = mrf_bits(rng), past = 2;
    do {
        past *= 2;
        for (int chain = LOW; chain <= HIGH; chain++) {
            memset(self->open[chain], chain, 2 * lattice->links);
            memset(self->ghost[chain], chain && field_of(self->sites.pairwise) != 0,
                   lattice->sites);
        }
        for (uint64_t time = past; time > 0; time--)
            sweep_bonds(self, mrf_rng_from(mrf_key(key, time)));
    } while (!have_met(self));
    label_clusters(self, rng);
}

static void find_twins(const mrf_lattice *lattice, uint32_t *twin) {
    for (uint32_t i = 0; i < lattice->sites; i++)
        for (uint32_t k = lattice->first[i]; k < lattice->first[i + 1]; k++)
            for (twin[k] = lattice->first[lattice->neighbour[k]]; lattice->neighbour[twin[k]] != i;)
                twin[k]++;
}

static mrf_sampler *create(mrf_arena *arena, const mrf_machine *machine, const mrf_target *target) {
    bonds *self = mrf_site_sampler_new(arena, machine, target, sizeof *self);
    if (!self)
        return NULL;
    const mrf_lattice *lattice = target->model->lattice;
    self->sites.sampler.sweep = sweep;
    self->twin = MRF_NEW(arena, uint32_t, 2 * lattice->links);
    self->mark = MRF_NEW(arena, uint64_t, lattice->sites);
    for (int i = 0; i < 2; i++) {
        self->open[i] = MRF_NEW(arena, uint8_t, 2 * lattice->links);
        self->ghost[i] = MRF_NEW(arena, uint8_t, lattice->sites);
        self->queue[i] = MRF_NEW(arena, uint32_t, lattice->sites);
    }
    if (mrf_arena_failed(arena))
        return NULL;
    find_twins(lattice, self->twin);
    return &self->sites.sampler;
}

static const char *lacks(const mrf_target *target) {
    if (mrf_lacks_grid(target))
        return mrf_lacks_grid(target);
    if (target->model->site_covariate_count)
        return "a model without sitecov";
    bool unconditional = !target->features && !target->nuisance &&
                         target->free_sites + target->outside == target->model->lattice->sites;
    return unconditional ? NULL : "the model alone, and cannot draw given data";
}

static double cost(const mrf_target *target) {
    return 500.0 * (double)target->model->lattice->links;
}

const mrf_kernel mrf_cftp_kernel = {"cftp", true, lacks, cost, create};
