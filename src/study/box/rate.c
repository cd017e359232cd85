/* The spectral radius of a box's iteration G: the largest of those of its blocks.
 *
 * The method of Arnoldi (1951) keeps a vector for each step, and orthogonalising costs more with
 * each. So it works on a power G^k, with k such that the iterations cost about as much as that. If
 * it runs out of steps, it starts again with a higher power, which spreads the eigenvalues. */
#include <stdlib.h>
#include <string.h>

#include "fourier/spectrum.h"
#include "numerics/random.h"
#include "study/box/run.h"

/* The vectors take at most this many numbers, 640 MB, unless that allows fewer than the fewest
 * steps. */
static const double ROOM = 8e7;
enum { FEWEST_STEPS = 24, USUAL_STEPS = 120, MOST_STEPS = 400 };

/* In a short attempt, a step costs as much as so many passes over the state. */
static const double STEP_WORK = 30;

/* Each attempt has so many times the power of the last. An odd power keeps z and -z apart. */
enum { POWER_FACTOR = 5 };

/* Condition numbers: beyond the first an error estimate is checked, and beyond the second no more
 * steps can leave five digits. */
static const double ILL_CONDITIONED = 1e6, HOPELESS = 1e11;

/* (G / scale)^power, where `scale` is a guess of the rate that keeps the numbers in range. */
typedef struct {
    ks_box_run *run;
    const ks_mirror_basis *basis; /* vectors are in its coordinates */
    size_t size, power;
    double scale;
} powered;

typedef struct {
    double rate, error;
    bool settled; /* more iterations would not help */
} estimate;

static void apply(void *context, const double *in, double *out) {
    const powered *g = context;
    /* So many iterations change the state by 10^50 at most. */
    size_t at_once = (size_t)fmax(1, fmin((double)g->power, 115 / fabs(log(g->scale))));
    for (size_t left = g->power; left > 0; in = out) {
        size_t now = left < at_once ? left : at_once;
        double factor = pow(g->scale, -(double)now);
        ks_join_parts(g->basis, in);
        ks_box_load(&g->run->stepper, g->basis->state);
        for (size_t i = 0; i < now; i++)
            ks_box_iterate(g->run);
        ks_box_store(&g->run->stepper, g->basis->state);
        ks_split_state(g->basis, out);
        for (size_t i = 0; i < g->size; i++)
            out[i] *= factor;
        left -= now;
    }
}

/* Scales x to length 1. Returns the length that it had, or NaN if that overflows. */
static double normalise(size_t size, double *x) {
    double length = ks_norm(size, x);
    for (size_t i = 0; length > 0 && i < size; i++)
        x[i] /= length;
    return isinf(length) ? NAN : length;
}

static void start_at_random(size_t size, double *x) {
    uint64_t seed = 2;
    for (size_t i = 0; i < size; i++)
        x[i] = 2 * ks_uniform(&seed) - 1;
    normalise(size, x);
}

/* Iterates a unit vector so many times, and scales it back. Returns the logarithm of its growth. */
static double log_growth(powered g, size_t count, double *x) {
    double sum = 0;
    g.power = 1;
    g.scale = 1;
    for (size_t k = 0; k < count && isfinite(sum); k++) {
        apply(&g, x, x);
        sum += log(normalise(g.size, x));
    }
    return sum;
}

/* A mean flow may carry an error through the mesh, growing or dying as it goes, before the last
 * of it decays at the true rate. G is then so far from normal that Arnoldi's method sees the
 * eigenvalues of its rounding. Plain iterations round each cell by itself, and do not.
 *
 * As in spectral_radius.c, a random unit vector has a share of 1e-6 / sqrt(size) or more along
 * any left eigenvector, so its growth in k iterations bounds the rate from above. The growth in the
 * last half of them is the estimate. The two approach each other only as log(k) / k. */
static estimate rate_from_growth(const powered *g, ks_goal goal, size_t until, double *x) {
    const double margin = log(sqrt((double)g->size) / 1e-6);
    size_t crossing = 8; /* the iterations in which an error crosses the mesh */
    estimate found = {NAN, INFINITY, false};
    for (int d = 0; d < g->run->box.dimensions; d++)
        crossing += g->run->box.cells[d];
    memset(x, 0, 2 * g->size * sizeof *x);
    start_at_random(g->size, x);
    double total = log_growth(*g, crossing, x);
    for (size_t k = crossing; !found.settled && !isnan(total) && g->run->iterations + k <= until;
         k *= 2) {
        double late = log_growth(*g, k, x), rate = exp(late / (double)k);
        total += late;
        double bound = exp((total + margin) / (double)(2 * k));
        found.error =
            k < 4 * crossing ? INFINITY : fmax(fabs(bound - rate), fabs(rate - found.rate));
        found.rate = rate;
        /* Two digits are all that can be afforded, and two decimals do for a count. */
        ks_goal modest = {fmax(goal.tolerance, fmax(0.02, 0.002 / rate)), .level = goal.level};
        found.settled = found.error <= ks_allowed_error(modest, rate) ||
                        rate + found.error < goal.floor || k >= 256 * crossing;
    }
    return found;
}

/* One attempt of Arnoldi's method, with at most so many steps. `vector` gets its eigenvector. */
static kinstab_status attempt(powered *g, ks_goal goal, size_t steps, estimate *found,
                              double *condition, double *vector) {
    double power = (double)g->power;
    double tolerance = ks_allowed_error((ks_goal){goal.tolerance, .level = INFINITY}, 1);
    ks_goal of_power = {.tolerance = fmin(0.5, power * tolerance),
                        .level = pow(goal.level / g->scale, power),
                        .floor = pow(goal.floor / g->scale, power),
                        .most_steps = (int)steps};
    ks_linear_map map = {apply, g, .skips_first = true};
    ks_dominant top;
    ks_split_map(g->basis, &map);
    KS_TRY(ks_spectral_radius(&map, of_power, &top, vector));
    double modulus = cabs(top.value), rate = g->scale * pow(modulus, 1 / power);
    double highest = g->scale * pow(modulus + top.error, 1 / power),
           lowest = g->scale * pow(fmax(0, modulus - top.error), 1 / power);
    bool below_floor = modulus < of_power.floor && top.error <= of_power.floor - modulus;
    *found = (estimate){rate, fmax(highest - rate, below_floor ? 0 : rate - lowest), top.settled};
    /* The root and the scale are rounded too. */
    found->error += 8 * KS_EPS * rate + ks_box_rounding(&g->run->stepper) * (1 + rate);
    *condition = below_floor ? 1 : top.condition;
    return KINSTAB_OK;
}

/* Step m costs m passes over the state, and a part's eigenproblem 10 m^3. Where products are dear,
 * an attempt may go on until either costs twice as much as they do, if its vectors have room. */
static size_t affordable_steps(const powered *g) {
    double product = (double)g->power * g->run->work, size = (double)g->size;
    double balanced = fmin(4 * product / size, sqrt(product / (5 * (double)g->basis->order)));
    double wanted = fmax(USUAL_STEPS, fmin(balanced, MOST_STEPS));
    return (size_t)fmax(FEWEST_STEPS, fmin(wanted, ROOM / size - 12));
}

static size_t iterations_left(const ks_box_run *run, size_t until) {
    return until > run->iterations ? until - run->iterations : 0;
}

/* Spends iterations up to the count `until`, though never fewer than one small attempt takes. */
static kinstab_status converge(powered *g, ks_goal goal, size_t until, estimate *found,
                               double *vector) {
    /* An attempt takes three products beside its steps, and has at least six of those. */
    enum { EXTRA = 3, LEAST = 6 };
    double condition = 1;
    start_at_random(g->size, vector);
    double guess = isnan(log_growth(*g, 3, vector)) ? NAN : exp(log_growth(*g, 1, vector));
    *found = (estimate){guess, 0, guess == 0};
    if (!isfinite(guess))
        return KINSTAB_FAILED;
    g->power = (size_t)(STEP_WORK * (double)g->size / g->run->work) | 1;
    for (size_t tried = 0; !found->settled && condition < HOPELESS;
         tried = g->power, g->power *= POWER_FACTOR) {
        size_t left = iterations_left(g->run, until), steps = affordable_steps(g);
        size_t most_power = left / (steps + EXTRA);
        if (g->power > most_power)
            g->power = most_power > 1 ? (most_power - 1) | 1 : 1;
        if (g->power <= tried)
            break;
        if (most_power == 0)
            steps = left > LEAST + EXTRA ? left - EXTRA : LEAST;
        g->scale = fmax(fmax(found->rate, goal.floor), DBL_EPSILON);
        KS_TRY(attempt(g, goal, steps, found, &condition, vector));
    }
    if (condition < ILL_CONDITIONED || found->error <= 1e-7 * found->rate)
        return KINSTAB_OK;
    /* Rounding spreads a multiple eigenvalue over a ring. The error of one on the ring is then
     * about their spacing, and no longer the ring's radius. */
    found->error *= 100;
    if (found->error > 0.01 * found->rate) {
        estimate plain = rate_from_growth(g, goal, until, vector);
        *found = plain.rate >= 0 && plain.error < found->error ? plain : *found;
    }
    return KINSTAB_OK;
}

/* One more iteration on each part of the eigenvector x gives its fields, and x* G x. With a
 * frequency, the real part alone is a state that holds a whole complex eigenvector. */
static kinstab_status describe(powered g, const double *x, ks_box_mode *mode,
                               ks_box_fields *shape) {
    const ks_stepper *s = &g.run->stepper;
    double *image = calloc(g.size + s->cells, sizeof *image);
    kinstab_status status = image ? KINSTAB_OK : KINSTAB_NO_MEMORY;
    cplx quotient = 0;
    g.power = 1;
    g.scale = 1;
    free(shape->values);
    *shape = (ks_box_fields){0};
    for (size_t part = 0; part < 2 && status == KINSTAB_OK; part++) {
        cplx unit = part ? I : 1;
        apply(&g, x + part * g.size, image);
        quotient += unit * (ks_inner_product(g.size, x, image) -
                            I * ks_inner_product(g.size, x + g.size, image));
        ks_box_add_squares(s, image + g.size);
        status = ks_box_add_fields(g.run, part && s->problem.frequency != 0 ? 0 : unit, shape);
    }
    mode->eigenvalue = quotient == 0 ? mode->rate : mode->rate * quotient / cabs(quotient);
    if (status == KINSTAB_OK)
        ks_describe_shape(g.run, image + g.size, shape, mode);
    free(image);
    return status;
}

/* ---- The blocks ---- */

/* Updates `mode`, the slowest so far, with one more block. Of a block that is faster, no more is
 * found than that. */
static kinstab_status add_block(ks_box_run *run, unsigned block, ks_goal goal, size_t until,
                                ks_box_mode *mode, ks_box_fields *shape) {
    ks_mirror_basis basis;
    KS_TRY(ks_box_enter(run, block));
    kinstab_status status = ks_find_mirrors(run, &basis);
    powered g = {run, &basis, basis.size, .power = 1, .scale = 1};
    estimate own = {NAN, NAN, false};
    bool first = isnan(mode->rate);
    double *vector = calloc(2 * g.size, sizeof *vector),
           bound = first ? 0 : mode->rate + mode->error;
    goal.floor = fmax(goal.floor, isfinite(bound) ? bound : mode->rate);
    if (status == KINSTAB_OK)
        status = vector ? converge(&g, goal, until, &own, vector) : KINSTAB_NO_MEMORY;
    mode->settled = own.settled && (first || mode->settled);
    /* Of two blocks that are alike, the first stays. */
    if (status == KINSTAB_OK && (first || own.rate > (1 + 1e-9) * mode->rate)) {
        mode->rate = own.rate;
        mode->error = own.error;
        status = shape ? describe(g, vector, mode, shape) : KINSTAB_OK;
    }
    mode->error = fmax(mode->error, fmax(bound, own.rate + own.error) - mode->rate);
    free(vector);
    ks_mirror_basis_free(&basis);
    return status;
}

/* The even block is the dear one, and needs no digits if an odd one is slower. So where digits are
 * wanted, the odd blocks first get a rough look. That raises the goal's floor, and bounds each. */
static kinstab_status look_at_odd_blocks(ks_box_run *run, ks_goal *goal, double *bounds,
                                         size_t *layers) {
    const ks_goal rough = {.tolerance = 0.05, .level = 1};
    for (unsigned block = 1; block < KS_PASSIVE_BLOCK; block++) {
        ks_box_mode mode = {.rate = NAN, .error = NAN};
        if (goal->tolerance < rough.tolerance / 10 && ks_box_has_block(run, 0) &&
            ks_box_has_block(run, block)) {
            KS_TRY(add_block(run, block, rough, run->effort.most_iterations / 8, &mode, NULL));
            layers[block] = ks_box_space_of(&run->stepper)->layers;
        }
        bounds[block] = mode.rate + mode.error;
        goal->floor = fmax(goal->floor, mode.rate - mode.error);
    }
    return KINSTAB_OK;
}

static kinstab_status search(ks_box_run *run, ks_goal goal, ks_box_mode *mode,
                             ks_box_fields *shape) {
    size_t layers[KS_PASSIVE_BLOCK] = {0}, all_layers = 0, members = 0,
           most = run->effort.most_iterations;
    double bounds[KS_PASSIVE_BLOCK] = {NAN};
    KS_TRY(look_at_odd_blocks(run, &goal, bounds, layers));
    for (unsigned block = 0; block < KS_PASSIVE_BLOCK; all_layers += layers[block++]) {
        if (!ks_box_has_block(run, block) || bounds[block] <= mode->rate)
            continue;
        /* Each block leaves a quarter of what is left to those after it. */
        KS_TRY(add_block(run, block, goal, most - iterations_left(run, most) / 4, mode, shape));
        layers[block] = ks_box_space_of(&run->stepper)->layers;
        members = ks_box_space_of(&run->stepper)->members;
    }
    /* The passive block is what the layers leave of a group's populations. A code for one kind of
     * flow has reduced distributions, and so has no such block. */
    bool has_passive = all_layers < members && !ks_flow_of(&run->problem).flat;
    return has_passive ? add_block(run, KS_PASSIVE_BLOCK, goal, most, mode, shape) : KINSTAB_OK;
}

ks_box_mode ks_box_rate(const kinstab_problem *problem, const ks_box *box, ks_goal goal,
                        ks_box_effort effort, ks_box_fields *shape) {
    const ks_box_mode unknown = {.rate = NAN,
                                 .error = NAN,
                                 .eigenvalue = NAN,
                                 .peak = {NAN, NAN, NAN},
                                 .from = {NAN, NAN, NAN},
                                 .to = {NAN, NAN, NAN},
                                 .side_direction = -1,
                                 .side_end = -1};
    ks_box_mode mode = unknown;
    ks_box_run run;
    ks_box undriven = *box;
    undriven.drive = KINSTAB_NO_DRIVE;
    if (shape)
        *shape = (ks_box_fields){0};
    kinstab_status status = ks_box_run_new(&run, problem, &undriven, effort);
    if (status == KINSTAB_OK)
        status = search(&run, goal, &mode, shape);
    if (status != KINSTAB_OK && shape) {
        free(shape->values);
        *shape = (ks_box_fields){0};
    }
    mode = status == KINSTAB_OK ? mode : unknown;
    mode.status = status;
    mode.stability = ks_stability(mode.rate, mode.error);
    mode.iterations = run.iterations;
    ks_box_run_free(&run);
    return mode;
}
