/* The spectral radius of a box's iteration G: the largest of those of its blocks.
 *
 * Arnoldi's method keeps a vector for each step, and orthogonalising costs more with each. So it
 * works on a power G^k, with k such that the iterations cost about as much as that. If it runs out
 * of steps, it starts again with a higher power, which spreads the eigenvalues. */
#include <stdlib.h>

#include "fourier/spectrum.h"
#include "numerics/random.h"
#include "study/box/run.h"

/* The vectors take at most this many numbers, 640 MB, unless there would be too few steps. Beyond
 * the most steps, their small eigenproblem is what takes the time. */
static const double ROOM = 8e7;
enum { FEWEST_STEPS = 24, MOST_STEPS = 160 };

/* A step costs about so many passes over the state, on average over an attempt. */
static const double STEP_WORK = 15;

/* Each attempt has so many times the power of the last. An odd power keeps z from -z. */
enum { POWER_FACTOR = 5 };

/* (G / scale)^power, where `scale` is a guess of the rate that keeps the numbers in range. */
typedef struct {
    ks_box_run *run;
    size_t size, power;
    double scale;
} powered;

static void apply(void *context, const double *in, double *out) {
    const powered *g = context;
    /* So many iterations change the state by 10^50 at most. */
    size_t at_once = (size_t)fmax(1, fmin((double)g->power, 115 / fabs(log(g->scale))));
    for (size_t left = g->power; left > 0; in = out) {
        size_t now = left < at_once ? left : at_once;
        double factor = pow(g->scale, -(double)now);
        ks_box_load(&g->run->stepper, in);
        for (size_t i = 0; i < now; i++)
            ks_box_iterate(g->run);
        ks_box_store(&g->run->stepper, out);
        for (size_t i = 0; i < g->size; i++)
            out[i] *= factor;
        left -= now;
    }
}

static double inner(size_t size, const double *a, const double *b) {
    double sum = 0;
    for (size_t i = 0; i < size; i++)
        sum += a[i] * b[i];
    return sum;
}

/* The growth of a random vector in its fourth iteration. It is 0 only if G^4 is. */
static double guess_rate(ks_box_run *run, size_t size, double *x) {
    powered once = {run, size, 1, 1};
    uint64_t seed = 2;
    for (size_t i = 0; i < size; i++)
        x[i] = 2 * ks_uniform(&seed) - 1;
    double length = sqrt(inner(size, x, x));
    for (int k = 0; k < 4 && length > 0; k++) {
        for (size_t i = 0; i < size; i++)
            x[i] /= length;
        apply(&once, x, x);
        length = sqrt(inner(size, x, x));
    }
    return length;
}

/* One attempt, with at most so many steps. `vector` gets its eigenvector. */
static kinstab_status attempt(powered *g, ks_goal goal, size_t steps, ks_box_mode *mode,
                              double *vector) {
    double power = (double)g->power;
    ks_linear_map map = {apply, g, {g->size}, .skips_first = true};
    ks_goal powered_goal = {
        fmin(0.5, power * ks_allowed_error((ks_goal){goal.tolerance, .level = INFINITY}, 1)),
        pow(goal.level / g->scale, power), pow(goal.floor / g->scale, power), (int)steps};
    ks_dominant found;
    KS_TRY(ks_spectral_radius(&map, powered_goal, &found, vector));
    double modulus = cabs(found.value), low = fmax(0, modulus - found.error);
    bool below = modulus < powered_goal.floor && found.error <= powered_goal.floor - modulus;
    mode->rate = g->scale * pow(modulus, 1 / power);
    mode->error = fmax(g->scale * pow(modulus + found.error, 1 / power) - mode->rate,
                       below ? 0 : mode->rate - g->scale * pow(low, 1 / power));
    /* The root and the scale are rounded too. */
    mode->error += 8 * KS_EPS * mode->rate;
    mode->settled = found.settled;
    return KINSTAB_OK;
}

/* Spends iterations up to the count `until`, though never fewer than one small attempt takes. */
static kinstab_status converge(powered *g, ks_goal goal, size_t until, ks_box_mode *mode,
                               double *vector) {
    ks_box_run *run = g->run;
    size_t steps = (size_t)fmax(FEWEST_STEPS, fmin(MOST_STEPS, ROOM / (double)g->size - 10));
    mode->rate = guess_rate(run, g->size, vector);
    mode->error = 0;
    mode->settled = mode->rate == 0;
    if (!isfinite(mode->rate))
        return KINSTAB_FAILED;
    g->power = (size_t)(STEP_WORK * (double)g->size / run->work) | 1;
    for (size_t tried = 0; !mode->settled; tried = g->power, g->power *= POWER_FACTOR) {
        size_t left = until > run->iterations ? until - run->iterations : 0;
        /* An attempt also takes three products of its own. */
        if (g->power * (steps + 3) > left)
            g->power = left / (steps + 3) > 1 ? (left / (steps + 3) - 1) | 1 : 1;
        if (g->power <= tried)
            break;
        g->scale = fmax(fmax(mode->rate, goal.floor), DBL_EPSILON);
        KS_TRY(attempt(g, goal, left >= steps + 3 ? steps : left > 9 ? left - 3 : 6, mode, vector));
    }
    return KINSTAB_OK;
}

/* ---- The slowest mode ---- */

/* The edges between which the row of cells through the peak has half its height or more. A mode
 * may alternate from cell to cell, so one low cell does not end it. */
static void find_extent(const ks_box *box, int d, const double *row, size_t stride, size_t peak,
                        ks_box_mode *mode) {
    size_t from = peak, to = peak, n = box->cells[d];
    double quarter = row[peak * stride] / 4;
    for (size_t i = peak; i-- > 0 && from - i <= 2;)
        from = row[i * stride] >= quarter ? i : from;
    for (size_t i = peak + 1; i < n && i - to <= 2; i++)
        to = row[i * stride] >= quarter ? i : to;
    mode->peak[d] = ks_box_centre(box, d, peak);
    mode->from[d] = ks_box_edge(box, d, from);
    mode->to[d] = ks_box_edge(box, d, to + 1);
}

/* `square` is that of the height in each cell. Of peaks that a symmetry makes equal, the first is
 * taken, whatever the rounding. */
static void locate(const ks_box *box, const double *square, ks_box_mode *mode) {
    size_t peak = 0, stride = 1, nearest = 2;
    for (size_t cell = 0; cell < ks_box_cells(box); cell++)
        peak = square[cell] > (1 + 1e-4) * square[peak] ? cell : peak;
    mode->side_direction = mode->side_end = -1;
    for (int d = 0; d < box->dimensions; stride *= box->cells[d++]) {
        size_t i = peak / stride % box->cells[d], depth[2] = {i, box->cells[d] - 1 - i};
        find_extent(box, d, square + (peak - i * stride), stride, i, mode);
        for (int end = 0; end < 2 && box->cells[d] > 1; end++)
            if (depth[end] < nearest) {
                nearest = depth[end];
                mode->side_direction = d;
                mode->side_end = end;
            }
    }
}

/* The kinds of moment that hold a tenth of the squared length, as for a Fourier mode. */
static unsigned main_kinds(const ks_stepper *s, const double square[KS_MOST_MOMENTS]) {
    unsigned kinds = 0;
    for (int m = 0; m < s->model.state; m++) {
        double own = 0, all = 0;
        for (int other = 0; other < s->model.state; other++) {
            own += ks_moment_in(s, other)->kind == ks_moment_in(s, m)->kind ? square[other] : 0;
            all += square[other];
        }
        kinds |= own >= all / 10 ? ks_moment_in(s, m)->kind : 0;
    }
    return kinds;
}

/* `square` arrives as that of h in each cell, which stands in if the moments are only rounding. */
static void summarise(const ks_box_run *run, double *square, ks_box_mode *mode,
                      ks_box_fields *shape) {
    const ks_stepper *s = &run->stepper;
    double of_moment[KS_MOST_MOMENTS] = {0}, of_h = 0;
    cplx largest = 0;
    for (size_t cell = 0; cell < s->cells; cell++)
        of_h = fmax(of_h, square[cell]);
    for (size_t i = 0; i < s->size; i++)
        largest = ks_abs2(shape->values[i]) > ks_abs2(largest) ? shape->values[i] : largest;
    bool in_moments = ks_abs2(largest) > 1e-12 * of_h;
    for (size_t i = 0; i < (size_t)shape->count * s->cells; i++) {
        size_t cell = i % s->cells;
        shape->values[i] = in_moments ? shape->values[i] / largest : 0;
        if (!in_moments || i >= s->size)
            continue;
        square[cell] = (i < s->cells ? 0 : square[cell]) + ks_abs2(shape->values[i]);
        of_moment[i / s->cells] += s->space->volumes[cell] * ks_abs2(shape->values[i]);
    }
    mode->moments = in_moments ? main_kinds(s, of_moment) : 0;
    locate(&run->box, square, mode);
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
        quotient += unit * (inner(g.size, x, image) - I * inner(g.size, x + g.size, image));
        ks_box_add_squares(s, image + g.size);
        status = ks_box_add_fields(g.run, part && s->problem.frequency != 0 ? 0 : unit, shape);
    }
    mode->eigenvalue = quotient == 0 ? mode->rate : mode->rate * quotient / cabs(quotient);
    if (status == KINSTAB_OK)
        summarise(g.run, image + g.size, mode, shape);
    free(image);
    return status;
}

/* ---- The blocks ---- */

/* Makes `mode` that of this block too. A block that cannot be the slowest is only shown to be so.
 */
static kinstab_status add_block(ks_box_run *run, ks_goal goal, size_t until, ks_box_mode *mode,
                                ks_box_fields *shape) {
    powered g = {.run = run, .size = ks_box_state_size(&run->stepper)};
    ks_box_mode own = *mode;
    bool first = isnan(mode->rate);
    double *vector = calloc(2 * g.size, sizeof *vector),
           bound = first ? 0 : mode->rate + mode->error;
    goal.floor = fmax(goal.floor, isfinite(bound) ? bound : mode->rate);
    kinstab_status status = vector ? converge(&g, goal, until, &own, vector) : KINSTAB_NO_MEMORY;
    bool settled = own.settled && (first || mode->settled);
    /* Of two blocks that are alike, the first stays. */
    if (status == KINSTAB_OK && (first || own.rate > (1 + 1e-9) * mode->rate)) {
        *mode = own;
        status = shape ? describe(g, vector, mode, shape) : KINSTAB_OK;
    }
    mode->error = fmax(mode->error, fmax(bound, own.rate + own.error) - mode->rate);
    mode->settled = settled;
    free(vector);
    return status;
}

static kinstab_status search(ks_box_run *run, ks_goal goal, ks_box_mode *mode,
                             ks_box_fields *shape) {
    const ks_box_space *space = NULL;
    size_t layers = 0, most = run->effort.most_iterations;
    for (unsigned block = 0; block <= KS_PASSIVE_BLOCK; block++) {
        /* A code for one flow has reduced distributions, and so no passive block. */
        if (block < KS_PASSIVE_BLOCK
                ? !ks_box_has_block(run, block)
                : !space || layers >= space->members || ks_flow_of(&run->problem).flat)
            continue;
        KS_TRY(ks_box_enter(run, block));
        space = (const ks_box_space *)run->stepper.space;
        layers += space->layers;
        /* Each block leaves a quarter of what is left to those after it. */
        size_t left = most > run->iterations ? most - run->iterations : 0;
        KS_TRY(add_block(run, goal, most - left / 4, mode, shape));
    }
    return KINSTAB_OK;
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
    ks_box_run *run;
    ks_box undriven = *box;
    undriven.drive = KINSTAB_NO_DRIVE;
    if (shape)
        *shape = (ks_box_fields){0};
    kinstab_status status = ks_box_run_new(&run, problem, &undriven, effort);
    if (status == KINSTAB_OK)
        status = search(run, goal, &mode, shape);
    if (status != KINSTAB_OK && shape) {
        free(shape->values);
        *shape = (ks_box_fields){0};
    }
    mode = status == KINSTAB_OK ? mode : unknown;
    mode.status = status;
    mode.stability = ks_stability(mode.rate, mode.error);
    mode.iterations = run ? run->iterations : 0;
    ks_box_run_free(run);
    return mode;
}
