#include "fourier/fast/general/plan.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const kinstab_problem *problem;
    ks_plan *plan;
    bool has_sum[KS_ORDERS][KS_ORDERS];         /* whether those orders along x2 and x3 give any */
    int place[KS_ORDERS][KS_ORDERS][KS_ORDERS]; /* in the table, plus 1; 0 if it has none yet */
    int room;                                   /* for terms */
    bool failed;
} planner;

/* ---- The groups ---- */

/* The sum over a group of weight * p_m(c2) p_n(c3), where only the flat axes count. */
static double flat_sum(const kinstab_velocity *grid, int axes, size_t group, int m, int n) {
    return axes == 1   ? grid->planes[group].sum[m][n]
           : axes == 2 ? grid->lines[group].sum[n]
                       : grid->nodes[group].weight;
}

/* Along a flat axis, exact integrals and Gauss-Hermite rules leave only the order 0, and a mirrored
 * grid only the even orders. The rest is round-off, and is not summed. */
static void find_flat_sums(planner *s) {
    const kinstab_velocity *grid = s->problem->velocity;
    int axes = s->plan->axes, components = s->problem->components;
    for (int m = 0; m < (components > 1 ? KS_ORDERS : 1); m++)
        for (int n = 0; m + n < KS_ORDERS && (n == 0 || components > 2); n++) {
            bool *has_sum = &s->has_sum[m][n];
            *has_sum = (m == 0 || axes > 1) && (n == 0 || axes > 2);
            for (size_t b = 0; grid && !*has_sum && b < ks_group_count(grid, axes); b++)
                *has_sum = fabs(flat_sum(grid, axes, b, m, n)) >
                           16 * KS_EPS * fabs(flat_sum(grid, axes, b, 0, 0));
        }
}

/* Adds the group at c to the last strip, or starts another. `before` is the group before it. */
static void add_to_strip(ks_plan *plan, size_t group, const double c[3], const double *before) {
    ks_strip *strip = plan->strips + plan->strip_count - (group > 0);
    bool same_plane = group > 0 && (plan->axes == 1 || c[0] == before[0]);
    bool same_line = same_plane && (plan->axes < 3 || c[1] == before[1]);
    size_t start = plan->strip_count > 1 ? strip[-1].end : 0;
    if (!same_line || group - start == KS_LONGEST_STRIP) {
        strip->ends_plane = !same_plane;
        strip = plan->strips + plan->strip_count++;
        strip->ends_plane = true;
        for (int d = 0; d < 2; d++)
            ks_hermite_values(c[d], KS_ORDERS, strip->hermite[d]);
    }
    strip->end = group + 1;
}

/* No integrand is above (2 + c^2)^(7/2). */
static double strength_of(ks_node_group group) {
    double sum = 0;
    for (const ks_node *node = group.nodes; node < group.nodes + group.count; node++) {
        double size = 2 + ks_dot(node->v, node->v);
        sum += fabs(node->weight) * size * size * size * sqrt(size);
    }
    return sum;
}

static bool lay_groups(ks_plan *plan, const kinstab_velocity *grid) {
    const ks_axis_sums *last = &plan->along[plan->axes - 1];
    size_t count = plan->group_count = ks_group_count(grid, plan->axes), padded = count + 8;
    size_t lines = plan->axes == 3 ? grid->line_count : grid->plane_count;
    plan->width = (last->count + KS_FACTORS_AT_ONCE - 1) / KS_FACTORS_AT_ONCE * KS_FACTORS_AT_ONCE;
    plan->strips = malloc((lines + count / KS_LONGEST_STRIP) * sizeof *plan->strips);
    plan->node_counts = calloc((5 + (size_t)plan->width) * padded, sizeof *plan->node_counts);
    if (!plan->strips || !plan->node_counts)
        return false;
    for (size_t d = 0; d < 3; d++)
        plan->v[d] = plan->node_counts + (1 + d) * padded;
    plan->strength = plan->node_counts + 4 * padded;
    plan->factors = plan->node_counts + 5 * padded;
    const ks_node *node = grid->nodes, *before = node;
    for (size_t b = 0; b < padded; b++, before = node) {
        double p[KS_ORDERS], *factors = plan->factors + b * (size_t)plan->width;
        if (b < count) {
            ks_node_group group = ks_group_at(grid, plan->axes, b);
            node = group.nodes;
            plan->node_counts[b] = (double)group.count;
            plan->strength[b] = strength_of(group);
            add_to_strip(plan, b, node->v, before->v);
        }
        for (int d = 0; d < plan->axes; d++)
            plan->v[d][b] = node->v[d] + plan->model.flow[d];
        ks_hermite_values(node->v[plan->axes - 1], KS_ORDERS, p);
        for (int i = 0; i < last->count && b < count; i++)
            factors[i] = p[last->order[i]] *
                         flat_sum(grid, plan->axes, b, last->orders[i][1], last->orders[i][2]);
    }
    return true;
}

/* The gain term has the degree 3, or 2 without a heat flux. So it has at most four shapes along one
 * flat axis, and eight along two; that of an internal energy has two and three. A flow with a
 * symmetry sees only a share of the nodes, so it takes more of them. */
static int most_shapes(const kinstab_problem *p, const ks_plan *plan) {
    bool has_symmetry = ks_flow_of(p).flat;
    if (plan->model.distributions > 1 && !has_symmetry)
        return plan->axes == 1 ? 3 : 2;
    if (p->components - plan->axes > 1)
        return has_symmetry ? 15 : 8;
    return has_symmetry ? 5 : 3 + (plan->model.moments[KS_Q].gain != 0);
}

/* ---- The integrals ---- */

/* Returns the place, among the sums of an axis, of the product of the orders from that axis on. */
static int add_sum(ks_axis_sums *sums, int axis, const unsigned char orders[3]) {
    unsigned char kept[3] = {0};
    memcpy(kept + axis, orders + axis, (size_t)(3 - axis));
    for (int i = 0; i < sums->count && axis > 0; i++)
        if (memcmp(sums->orders[i], kept, sizeof kept) == 0)
            return i;
    memcpy(sums->orders[sums->count], kept, sizeof kept);
    sums->order[sums->count] = kept[axis];
    return sums->count++;
}

/* The place of a product in the table. A new one gets its sums on each axis. */
static int place_of(planner *s, const unsigned char orders[3]) {
    ks_axis_sums *along = s->plan->along;
    int *place = &s->place[orders[0]][orders[1]][orders[2]];
    if (*place)
        return *place - 1;
    int at = add_sum(along, 0, orders);
    *place = at + 1;
    for (int axis = 1; axis < s->plan->axes; axis++)
        at = along[axis - 1].inner[at] = (unsigned char)add_sum(&along[axis], axis, orders);
    return *place - 1;
}

/* Adds a term to the last integral, whose terms begin at `first`. */
static void add_term(planner *s, int first, const unsigned char orders[3], double factor) {
    ks_plan *plan = s->plan;
    int place = place_of(s, orders);
    for (int t = first; t < plan->term_count; t++)
        if (plan->terms[t].place == place) {
            plan->terms[t].factor += factor;
            return;
        }
    if (plan->term_count == s->room) {
        ks_table_term *more = realloc(plan->terms, 2 * (size_t)s->room * sizeof *more);
        s->failed |= !more;
        if (!more)
            return;
        plan->terms = more;
        s->room *= 2;
    }
    plan->terms[plan->term_count++] = (ks_table_term){place, factor};
}

/* p_i p_j is the sum over k of C(i, k) C(j, k) k! / 2^k p_(i + j - 2k). This multiplies out the
 * axes from `axis` down. */
static void add_product(planner *s, int first, const ks_term *a, const ks_term *b, int axis,
                        unsigned char orders[3], double factor) {
    int i = a->order[axis], j = b->order[axis];
    for (int k = 0; k <= i && k <= j; factor *= 0.5 * (i - k) * (j - k) / (k + 1), k++) {
        orders[axis] = (unsigned char)(i + j - 2 * k);
        if (axis == 0)
            add_term(s, first, orders, factor);
        else if (axis == 2 || s->has_sum[orders[1]][orders[2]])
            add_product(s, first, a, b, axis - 1, orders, factor);
    }
}

static void add_integral(planner *s, int first, const ks_polynomial *test, const ks_moment *of,
                         double share) {
    const ks_polynomial *shape = &of->shape;
    double scale = share * of->gain * shape->scale * test->scale;
    if (scale == 0 || shape->distribution != test->distribution)
        return;
    for (const ks_term *a = test->terms; a < test->terms + test->count; a++)
        for (const ks_term *b = shape->terms; b < shape->terms + shape->count; b++)
            add_product(s, first, a, b, 2, (unsigned char[3]){0}, scale * a->factor * b->factor);
}

/* Lists each test against g_j or, unless `is_gain`, against the Maxwellian shapes. */
static void list_integrals(planner *s, const ks_moment_block *block, const ks_polynomial *tests,
                           bool is_gain, ks_integral_list *list) {
    const ks_model *model = &s->plan->model;
    int *first = list->first;
    list->shapes = is_gain ? block->size : block->slow;
    for (int t = 0; t < block->tests; t++)
        for (int j = 0; j < list->shapes; j++, first++) {
            *first = s->plan->term_count;
            for (int i = 0; i < list->shapes; i++)
                add_integral(s, *first, &tests[t], &model->moments[block->moment[i]],
                             is_gain ? model->mix[block->moment[i]][block->moment[j]] : i == j);
        }
    *first = s->plan->term_count;
}

/* ---- The blocks ---- */

static int add_test(ks_moment_block *block, ks_polynomial *tests, int moment, ks_polynomial shape) {
    tests[block->tests] = shape;
    block->moment[block->tests] = moment;
    return block->tests++;
}

static void add_moment(const ks_model *model, ks_moment_block *block, ks_polynomial *tests, int i) {
    if (block->test_of[i] < 0)
        block->test_of[i] = add_test(block, tests, i, model->moments[i].shape);
}

/* The fast moments in the fluxes of the laws and, for GSIS-I, their own fluxes. */
static void add_closing_tests(const planner *s, ks_moment_block *block, ks_polynomial *tests) {
    const ks_model *model = &s->plan->model;
    for (int law = 0; law < block->slow; law++) {
        const ks_moment *row = &model->moments[block->moment[law]];
        for (const ks_link *link = row->links; link < row->links + row->link_count; link++)
            if (link->axis < s->plan->axes)
                add_moment(model, block, tests, link->moment);
    }
    for (int t = block->slow, end = block->tests; t < end && ks_evolves_fluxes(s->problem); t++)
        for (int d = 0; d < s->plan->axes; d++)
            block->flux_of[block->moment[t]][d] =
                add_test(block, tests, block->moment[t], ks_times_c(&tests[t], d));
}

/* The block that is odd along these of the mirrored flat axes, unless it has no moments. */
static void add_block(planner *s, unsigned mirrored_flat, unsigned odd) {
    const kinstab_problem *p = s->problem;
    const ks_model *model = &s->plan->model;
    ks_moment_block *block = &s->plan->blocks[s->plan->block_count];
    ks_polynomial tests[KS_MOST_TESTS] = {0};
    block->tests = 0;
    memset(block->test_of, -1, sizeof block->test_of);
    memset(block->flux_of, -1, sizeof block->flux_of);
    for (int slow = 1; slow >= 0; slow--) {
        block->slow = block->tests; /* in the second turn, all the slow ones are there */
        for (int i = 0; i < model->state; i++) {
            const ks_moment *row = &model->moments[i];
            bool is_in_block = row->carried && (row->parity & mirrored_flat) == odd;
            if (is_in_block && row->slow == slow && row->gain != 0)
                add_moment(model, block, tests, i);
        }
    }
    block->size = block->tests;
    if (block->size == 0)
        return;
    if (ks_is_synthetic(p) && !ks_is_consistent(p))
        add_closing_tests(s, block, tests);
    block->transported = block->tests;
    for (int law = 0; law < block->slow && ks_is_consistent(p); law++)
        add_test(block, tests, block->moment[law], tests[law]);
    list_integrals(s, block, tests, true, &block->gain);
    block->maxwellian.shapes = 0;
    if (ks_is_inexact(p) && ks_is_synthetic(p) && !p->no_correction)
        list_integrals(s, block, tests, false, &block->maxwellian);
    s->plan->block_count++;
}

ks_plan *ks_plan_new(const kinstab_problem *p, int axes) {
    ks_plan *plan = calloc(1, sizeof *plan);
    planner s = {.problem = p, .plan = plan, .room = 2048};
    if (!plan)
        return NULL;
    ks_model_of(p, &plan->model);
    plan->axes = axes;
    plan->most_shapes = most_shapes(p, plan);
    plan->terms = malloc((size_t)s.room * sizeof *plan->terms);
    find_flat_sums(&s);
    place_of(&s, (unsigned char[3]){0});
    unsigned mirrored_flat = (7U << axes) & (p->velocity ? p->velocity->mirrors : 7);
    for (unsigned odd = 0; odd < 8 && plan->terms; odd++)
        if (!(odd & ~mirrored_flat))
            add_block(&s, mirrored_flat, odd);
    if (plan->terms && !s.failed && (!p->velocity || lay_groups(plan, p->velocity)))
        return plan;
    ks_plan_free(plan);
    return NULL;
}

void ks_plan_free(ks_plan *plan) {
    if (!plan)
        return;
    free(plan->terms);
    free(plan->strips);
    free(plan->node_counts);
    free(plan);
}
