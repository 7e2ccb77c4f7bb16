/* Every number that decides something in warm-up, with its reason.
 *
 * Work is counted as in kernel.h, at about a nanosecond to the unit. Times are autocorrelation
 * times. Errors and shifts are in the posterior's sds. */
#pragma once

#include <stddef.h>

/* Budgets, in work. */
static const double
    /* Too little to notice: a stage that is done goes on while it has cost less. */
    SLIGHT_WORK = 2e7,
    /* A round over the whole prior is made unasked if it costs this; and where a hidden field
     * leaves the posterior far from normal, if it costs the second. */
    CHEAP_ROUND = 1.5e8, WORTHWHILE_ROUND = 1e9,
    /* What one stage may spend on a field that will not mix, or on a phase far denser than the
     * data.
     */
    PATIENCE = 3e9;

/* The first estimate. */
enum {
    PSEUDO_SITES = 50000, /* sampled for the pseudo-likelihood, and */
    DYADS_FOR_A_TIE = 10, /* this many more for each tie */
    NEWTON_STEPS = 50,
    SEARCH_SWEEPS = 200,        /* in an epoch, of which a hidden field needs more */
    FEWEST_SEARCH_SWEEPS = 100, /* where that many would pass the patience */
    SEARCH_REVIEW = 25,         /* sweeps between looks for an overshoot */
    CLUSTER_SWEEPS = 12,        /* before a grid's epoch; each halves its frozen walls */
    OBSERVED_EPOCHS = 2,
    HIDDEN_EPOCHS = 4,
};
static const double
    /* A Newton step changes no site's log odds by more than the first; it is the last if under the
     * second. */
    LONGEST_STEP = 3,
    LAST_STEP = 1e-3,
    /* Shares of the step that would close the gap in one sweep, were the sites independent: the
     * simulated field's pull towards the data, and theta's drift. */
    PULL = 0.3, DRIFT = 0.04,
    /* On a grid that step changes no site's log odds by more than this, so that an epoch can cross
       the default prior. */
    LONGEST_PULL = 4,
    /* Both are halved where successive gaps have a correlation below minus this. */
    OVERSHOOT = 0.5;

/* The bank. */
enum {
    RUN_LENGTH = 64,       /* rows: ten times or so, against the two or three spent before them */
    WIDE_RUN_LENGTH = 128, /* over the whole prior, where solving costs more than simulating */
    LEAD_ROWS = 36,        /* about what a run spends before its first row */
    FIRST_RUNS = 8,        /* at the first estimate */
    FEWEST_RUNS = 24,      /* from which a standard error is good to 15% */
    WIDE_RUNS = 48,
    MOST_RUNS =
        96, /* in a round or a block, since solving grows as their cube; then they lengthen */
    MOST_WINDOWS = 256,    /* to join two phases */
    FEWEST_SPACINGS = 32,  /* sweeps between rows that are allowed whatever they cost */
    ONE_PHASE_STARTS = 32, /* enough for their traces in auxiliary draws to cancel */
    WEIGHTED_STARTS = 512, /* choosing among these costs about what a small field's sweep does */
    FIELD_BYTES = 1 << 26, /* for the fields of a bank, but that every run keeps one */
};
static const double
    /* Rows are spaced for a time of the first, and a round is made again if it passes the second.
     */
    ROW_TIME = 5,
    SLOWEST_ROWS = 10,
    /* Runs for each statistic, and for each stride of the order parameter's range. */
    RUNS_FOR_A_STATISTIC = 1.5, RUNS_FOR_A_STRIDE = 2,
    /* Over the whole prior, a further statistic needs a run across for so many along that
     * range, as annealing takes a run most of the way. */
    RUNS_ALONG = 16,
    /* Windows reach this many strides past the fields that the posterior predicts. It is
     * widened by the second for that, since a phase that bounds it sharply has next to no
     * weight inside it. */
    RANGE_MARGIN = 3, RANGE_WIDENING = 1.2,
    /* Over the whole prior, the share of runs that are at explorers' draws, and in the first
       round. */
    EXPLORING_RUNS = 0.25, FIRST_EXPLORING_RUNS = 0.6;

/* Phases. */
enum {
    PROBE_ROWS = 128,   /* a probe has this long, about 20 times, to join the bank's fields; and */
    PROBE_SWEEPS = 256, /* no less than this, for a clique to melt */
    BARRIER_ROWS = 24, /* an empty one that takes this long has met a barrier, and windows follow */
    WIDE_PROBES = 64,  /* for each start, over the whole prior */
};
static const double
    /* A field has joined the bank within this many sds of one of its starts, in every statistic. */
    JOINED = 3,
    /* Runs are in different phases if the order parameter's variances differ by this factor; or if
     * it is off the data's by the second's share and by the third's strides. */
    VARIANCE_RATIO = 12, ASTRAY_SHARE = 0.5, ASTRAY_STRIDES = 8,
    /* A run has run away at this many times the data's order parameter. */
    RUNAWAY = 4,
    /* One field outweighs a phase if its log weight is above the phase's bound by this. */
    OUTWEIGHS = 3,
    /* Probes start at the theta that favours them most, but for this share of the draws. */
    EXTREME = 0.02,
    /* Paths need jumps if over the first's share of their ends have networks under the second's
     * density, and as many have their complements. */
    LEAST_PHASE = 0.01, SPARSE = 0.2;

/* The pilot chains. */
enum {
    FEW_CHAINS = 4,
    FIRST_DRAWS = 32,        /* from each, before their time is known */
    LONGEST_CHAIN = 1 << 16, /* turns */
    MOST_HIDDEN_SWEEPS = 100,
    MOST_WIDE_HIDDEN_SWEEPS = 4, /* over the whole prior, carrying moves the field and not sweeps */
    FEWEST_PROPOSALS = 768,      /* importance samples in a round */
    MOST_PROPOSALS = 2048,
    WEIGHING_POINTS = 24, /* that space the tempering for their phi */
};
static const double
    /* Effective draws in a round: the first, and the second for each structural parameter; or the
     * third while that is slight work. A pilot runs for the fourth's times at least. */
    ROUND_ESS = 60,
    ROUND_ESS_EACH = 15, AMPLE_ESS = 1000, CHAIN_TIMES = 12,
    /* Importance samples stand in for the pilots' draws where they have this effective size. */
    ENOUGH_WEIGHT = 24,
    /* This share of them come from the prior, with each bounded parameter's spread this many times
     * as great on the logit scale: a mode in which the data is all noise can fill a thousandth of
     * it. */
    STRETCHED_SHARE = 0.3, STRETCH = 3,
    /* The variance wanted of the log of their phi, the friction that a hidden site usually adds to
     * tempering, and the work that a round's may have in any case. */
    WEIGHT_VARIANCE = 1, USUAL_FRICTION = 0.3, WEIGHING_WORK = 4e7;

/* When the rounds end. */
enum { FEWEST_WIDE_ROUNDS = 3, MOST_WIDE_ROUNDS = 8, MOST_ROUNDS = 16 };
static const double
    /* In the last round no mean moved by more than the first, and no sd by the second's factor. */
    SETTLED_SHIFT = 0.7,
    SETTLED_RATIO = 1.5,
    /* The estimate's noise is under the first, and rounds grow towards the second. */
    SETTLED_NOISE = 0.25, WANTED_NOISE = 0.15, MOST_GROWTH = 4,
    /* No more of the posterior than this strains the estimate. */
    SETTLED_STRAIN = 0.03,
    /* Where more than this does, under components, a hidden field may be feeding on their misfit.
     */
    RUNAWAY_STRAIN = 0.5,
    /* A posterior is far from normal if an sd is over this share of its prior's, or a bound of the
     * prior is within the second's sds, or the pilots' time passes the third. */
    VAGUE = 0.2, NEAR_BOUND = 2.5, SLOW_CHAINS = 40;

/* The method. */
enum { MOST_TURNS = 400, MOST_BLOCK_RUNS = 600 };
static const double
    /* An estimate is used where the exchange algorithm would spend over this on an effective draw,
     * which makes 400 of them take most of a second. An estimate needs the fields of about two
     * times for one, and the exchange algorithm those of 16 or more. */
    SLOW_DRAW = 1.5e6,
    /* The exchange algorithm's iterations for an effective draw. */
    EXCHANGE_TIME = 4,
    /* A block has this many effective draws, and its estimate the same error as their mean.
     * Four blocks then give a little over the 400 that the check of a fit asks for. Its runs
     * are planned for the second's share of that error, and its draws for a time of the third;
     * or less, while their turns cost under the fourth's share of the fields. */
    BLOCK_ESS = 320, BLOCK_SAFETY = 0.9, DRAW_TIME = 2, SPARE_TURNS = 0.1,
    /* Pilots that were cut short do not show how slow the chains are, nor do any where a curved
     * term bends the posterior's ridge. The turns may then cost as much as the fields. */
    AMPLE_TURNS = 1,
    /* A block's runs last this many times at least, since the spread within them counts. */
    SHORTEST_RUN_TIMES = 12,
    /* A block's runs stop short of their error at this work, or at MOST_BLOCK_RUNS if that is
       more. */
    BLOCK_WORK = 1e10;

/* The exchange algorithm. */
enum {
    FEWEST_SWEEPS = 4,    /* of an auxiliary draw, and all that one needs after a start by weight */
    CHECKS = 3,           /* of the draws, each failure doubling their sweeps */
    OBSERVED_POINTS = 16, /* over the whole prior; a hidden field has all that a pilot holds */
    PHASE_POINTS = 8,
    TEMPERING_POINTS = 8,
    PATHS = 128, /* tried, to size the bridges */
    MOST_BRIDGES = 20000,
    SPARE_BRIDGES = 50,
    BRIDGE_SWEEPS = 3, /* at each, where setting eta and measuring cost more than that many */
    MOST_NOISE_SWEEPS = 200,
};
static const double
    /* An auxiliary draw runs for this many times, which leaves under 1% of its start even where the
     * posterior's tail mixes half as fast. */
    AUXILIARY_TIMES = 3,
    /* A kernel that jumps between phases is used too if it costs this many local sweeps or less. */
    CHEAP_JUMP = 1.5,
    /* The variance of the log ratio that bridges aim at. SAVM keeps its noise, so it needs less. */
    OBSERVED_VARIANCE = 3, HIDDEN_VARIANCE = 2, SAVM_VARIANCE = 0.2,
    /* With nothing hidden, bridges cost more than they gain below this variance. */
    UNBRIDGED = 4,
    /* No path has more bridges than the second or third times what the first's share of them need,
     * for one pilot point or many; nor, among many, more than the fourth for each site. */
    USUAL_PATHS = 0.85, ONE_POINT_SLACK = 3, MANY_POINTS_SLACK = 1.5, SITE_FRICTION = 5,
    /* An iteration's work besides its fields. */
    ITERATION_WORK = 1000,
    /* A normal of the proposal has this many effective draws for each of its dimensions to the
     * power 1.5; or the second, where there may be several modes. */
    DRAWS_FOR_A_NORMAL = 12, DRAWS_FOR_A_MODE = 3;

/* The shares of the proposal's moves (see proposal.h): in one mode, and where there may be more. */
typedef struct {
    double walk, refresh, wide, prior;
    size_t normals;
} move_shares;
static const move_shares ONE_MODE = {0.05, 0, 0.12, 0, 3}, MANY_MODES = {0.1, 0.05, 0.25, 0.05, 8};

/* Modes in the labels of measurements. Heights are log probabilities. */
enum {
    KNOWN_MODES = 8, /* the best that are kept, for trials to start from */
    TRIALS_AT_ONCE = 4,
    SPLIT_TURNS = 8, /* of the power method, at most */
    LONGEST_CLIMB = 200,
    CLIMB_SPAN = 4,    /* steps over which its rate is measured */
    MODE_SWEEPS = 100, /* that show where a chain from a mode lies, after as many again */
};
static const double
    /* A climb has ended where it gains under the first in a step; or where the second's steps at
     * its rate would not make it worth a chain. It usually takes the third's steps. */
    LEVEL_CLIMB = 0.02,
    HOPEFUL_CLIMB = 60, USUAL_CLIMB = 40,
    /* A rough one ends where it gains under this for each site. */
    ROUGH_LEVEL = 3e-5,
    /* A mode this far below the best has no weight, even if its height is well off. */
    WORTH_A_CHAIN = 20,
    /* The search ends after so many trials for each pair of labels find nothing new, or at this
       work. */
    IDLE_TRIALS = 3, SEARCH_WORK = 2.5e10,
    /* Two tops are alike if each label has this share of its sites in both. */
    LIKE_LABELS = 0.8,
    /* Chains are in different modes if some mean differs by this many times the sum of its sds. */
    MODES_APART = 3;

/* With the hidden network summed out. */
enum {
    LONGEST_WINDOW = 100,
    EARLY_WINDOWS = 3, /* in which the metric is too rough for long trajectories to pay: */
    EARLY_DEPTH = 5,   /* they have at most 2 to this power of steps */
    DRAWS_FOR_A_CORRELATION = 3, /* for each coordinate */
    /* The step is shortened while more than the first diverge in a window. */
    FEW_DIVERGED = 2,
    MOST_SHORTENINGS = 5,
};
/* The iterations of each chain. The last only tunes the step. */
static const size_t WINDOWS[] = {15, 15, 25, 50, LONGEST_WINDOW, 60};
static const double
    /* The mean chance of acceptance. Pools and long tails want more than a normal would. */
    WANTED_ACCEPTANCE = 0.85,
    FIRST_STEP = 0.1, SHORTENING = 0.65,
    /* Dual averaging has Hoffman and Gelman's delay and forgetting, and more caution, as each
     * window starts near its answer. */
    STEP_DELAY = 10, STEP_FORGETTING = 0.75, STEP_CAUTION = 0.15,
    /* A mode has no weight if its log density is this far below the best's, and chance besides. */
    NO_WEIGHT = 15;

/* Pilot chains of fields, at a pilot's points. */
enum {
    FIRST_STAGE = 64, /* sweeps */
    STAGE_SAMPLES = 512,
    APART_STAGE = 512,    /* by which chains that are still far apart will stay so */
    PASSING_SWEEPS = 16,  /* a path passes a pilot point too quickly to feel slower modes */
    SHORTEST_LIMIT = 128, /* on a stage's sweeps among many pilot points, up to */
    LONGEST_LIMIT = 2048,
    SHORTEST_LONE_LIMIT = 1024, /* and at a lone one */
    LONGEST_LONE_LIMIT = 1 << 17,
    FEWEST_ANNEALINGS = 4, /* in a draw; each is several local sweeps and a jump */
    FEWEST_LONE_SWEEPS = 5,
    FEWEST_SCATTERED_SWEEPS = 10, /* a jump between phases is proposed only half the time */
    SLOW_POINTS = 16, /* one in so many lies so near a change of phase that any kernel is slow */
};
static const double
    /* A stage is long enough at this many times; chains are far apart at the second's sds. */
    STAGE_TIMES = 40,
    FAR_APART = 6,
    /* The work that a stage may have among many pilot points; a lone one has all the patience. */
    POINT_WORK = 2e6,
    /* Scattered pilot points miss the narrow places where mixing is slowest. */
    SCATTERED_SLACK = 1.25,
    /* Another kernel is tried if a draw costs more than this many of its sweeps; annealing, if its
     * sweep has less work than the second. */
    WORTH_TRYING = 100, AFFORDABLE_JUMP = 3e6;

/* SMC. */
enum {
    HOT_PARTICLES = 256, /* one vector of them; an eighth as many where they are not sliced */
    IMPORTANCE_PARTICLES = 10000,
    FEWEST_TARGETS = 8,
    FEWEST_TRIALS = 16, /* pairs of runs, to measure the variance */
    MOST_TRIALS = 96,
    REFINEMENTS = 4,
};
static const double
    /* Hot coupling's work grows as the cube of the side, and it is the default up to this. */
    HOT_WORK = 6e6,
    /* Particle MCMC aims at this variance of log phi (Doucet and others 2015), in a run of up to
     * the second's work. It is refused where that work leaves more than the third. */
    PHI_VARIANCE = 0.7, SMC_WORK = 1e8, HOPELESS_VARIANCE = 1.5,
    /* The variance is refined until it is within this factor of the aim, by steps of up to the
     * second. Under the third, a step that leaves over the fourth's share of it is undone. */
    NEAR_ENOUGH = 1.5, LARGEST_REFINEMENT = 4, HOPEFUL_VARIANCE = 2, FRUITLESS = 0.9,
    /* No one theta adds more than this to the measured variance. */
    WORST_TRIAL = 12,
    /* The friction of a site, at most, in tempering. */
    TEMPERING_FRICTION = 4;
