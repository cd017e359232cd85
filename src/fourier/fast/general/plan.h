/* What the general kernel works out once for a problem, whatever the wave. docs/kernels.md.
 *
 * Every number that the kernel needs of a sweep is an integral of test * shape * w, where the test
 * gives a moment, the shape is a part of the gain term, and only w depends on the wave. So it sums
 *
 *     table[place] = integral of p_l(c1) p_m(c2) p_n(c3) w f_eq dc
 *
 * for the Hermite products that occur, with (0, 0, 0) at the place 0. Each integral is then a short
 * sum of those, whose terms the plan lists.
 *
 * For example, the test p_1 of u1 and its shape 2 p_1 give twice the entry of (2, 0, 0) and once
 * that of (0, 0, 0). tests/unit/kernel_parts.c runs that. */
#ifndef KS_FAST_PLAN_H
#define KS_FAST_PLAN_H

#include "kinetic/model.h"
#include "kinetic/velocity.h"

enum {
    KS_PLACES = 120,      /* the products of degree up to 7 */
    KS_MOST_IN_GAIN = 12, /* moments in the gain term, as Rykov's model has them */
    KS_MOST_SLOW = 6,
    KS_MOST_TESTS = 56, /* each of 18 moments, and each of 12 fast ones times 3 velocities */
    KS_MOST_BLOCKS = 4, /* even or odd along x2, and along x3 */
    KS_LONGEST_STRIP = 16,
    KS_FACTORS_AT_ONCE = 4 /* a group's factors are summed so many at a time */
};

typedef struct {
    int place;
    double factor;
} ks_table_term;

/* Integrals, [test][shape] row by row. The i-th has the terms from first[i] up to first[i + 1]. */
typedef struct {
    int shapes, first[KS_MOST_TESTS * KS_MOST_IN_GAIN + 1];
} ks_integral_list;

/* The moments that are odd along the same flat axes, which no iteration mixes with others. */
typedef struct {
    /* The first tests are the `slow` moments, and up to `size` the others in the gain term. With
     * consistency terms, those from `transported` on are the slow ones, taken of (A - 1) Y. */
    int slow, size, transported, tests;
    int moment[KS_MOST_TESTS];         /* each test's row in the model */
    int test_of[KS_MOST_ROWS];         /* the reverse, or -1 */
    int flux_of[KS_MOST_ROWS][3];      /* the test phi c_d, or -1 */
    ks_integral_list gain, maxwellian; /* against g_j, and against the Maxwellian shapes */
} ks_moment_block;

/* The sums are taken one axis at a time, from the last. Those of the axis a are over the products
 * of the axes from a on. Each is p_order(c_a) times the sum `inner` of the next axis. */
typedef struct {
    int count;
    unsigned char order[KS_PLACES], inner[KS_PLACES];
    unsigned char orders[KS_PLACES][3];
} ks_axis_sums;

/* A few neighbouring groups, which differ only along the last axis that is not flat. */
typedef struct {
    size_t end;
    bool ends_plane;
    double hermite[2][KS_ORDERS]; /* p_n(c1) and p_n(c2) */
} ks_strip;

/* A wave varies along the first `axes` axes. kinetic/velocity.h defines the groups of nodes. */
typedef struct {
    ks_model model;
    int axes, block_count;
    ks_moment_block blocks[KS_MOST_BLOCKS];
    ks_table_term *terms;
    int term_count;
    ks_axis_sums along[3];
    size_t group_count, strip_count;
    ks_strip *strips;
    double *v[3];        /* [group]: its velocity, with the last repeated to fill a vector */
    double *node_counts; /* [group] */
    double *strength;    /* [group]: a bound on what its nodes give to any integral, for w = 1 */
    int width;
    double *factors; /* [group][width]: what it gives to the sums of the last axis, for w = 1 */
    /* A group with more nodes than this can hold an error that has no moments. */
    int most_shapes;
} ks_plan;

/* NULL without memory. The problem must be one that ks_general_covers. */
ks_plan *ks_plan_new(const kinstab_problem *problem, int axes);
void ks_plan_free(ks_plan *plan);

#endif
