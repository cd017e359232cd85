/* The rate of inexact sweeps, from small determinants with a value of the eigenvalue z in each
 * lane. docs/kernels.md, "Inexact sweeps".
 *
 * At each node a sweep takes Y to kept Y + gained g.M, so it is the map W = K + G M, where K is
 * diagonal and M takes the moments. An iteration of n sweeps is T = W^(n-1) (W + B S), where S
 * gives the correction and B = G + K E hands it to the next sweep, E being the Maxwellian shapes.
 * With the n-th roots x of z,
 *
 *     f(z) = det(z - T) / det(z - K^n)
 *          = product over x of det(1 - M (x - K)^-1 G) * det(1 - mean over x of S (x - W)^-1 B)
 *
 * and the formula of Woodbury (1950) gives (x - W)^-1. Each matrix has the size of a block of
 * moments.
 *
 * For example, let CIS leave the share F of the loss term explicit, on a steady uniform wave. Then
 * kept = -F / (1 - F) and gained = 1 / (1 - F) at every node. A conserved moment gives f the factor
 * 1 - gained / (z - kept), whose zero is 1, and the rest of h has the eigenvalue kept. So F = 3/4
 * has the rate 3. tests/unit/general_kernel.c runs this. */
#ifndef KS_FAST_INEXACT_SWEEPS_H
#define KS_FAST_INEXACT_SWEEPS_H

#include "fourier/fast/general/exact_sweeps.h"
#include "fourier/fast/general/largest_zero.h"

/* What a wave makes of each group of nodes. The first four are the numerators of the tables: those
 * of G and of K E, each also times the transport A - 1. The last is kept^n, a pole of f. */
enum { GAINED, GAINED_TRANSPORT, KEPT, KEPT_TRANSPORT, POLE, GROUP_VALUES };

typedef struct {
    const kinstab_problem *p;
    const ks_plan *plan;
    double *re[GROUP_VALUES], *im[GROUP_VALUES]; /* [group], which follow this struct */
    table tables[4];
    correction steps[KS_MOST_BLOCKS];
    clanes rows[MOST_ROWS * (KS_MOST_IN_GAIN + KS_MOST_SLOW)],
        system[2 * KS_MOST_IN_GAIN * KS_MOST_IN_GAIN];
    clanes last_factor[KS_MOST_BLOCKS][KS_MOST_IN_GAIN * KS_MOST_IN_GAIN]; /* of f: 1 - the mean */
    sample samples[MOST_SAMPLES];
} inexact_work;

/* ---- The passes, as fourier/passes.c has them, with a group in each lane ---- */

/* P - A + F, where `streaming` is A - a, and `rest` what P has besides streaming. */
static clanes solver_defect(const kinstab_problem *p, const transport *t, const cplx upwind[3],
                            const double coupling[3], const lanes v[3], clanes streaming,
                            clanes rest) {
    clanes first_order = c_all(0), inflow[2] = {c_all(0), c_all(0)}; /* l and u */
    lanes outflow = all(0);
    if (p->sweep_solver == KINSTAB_EXACT_SWEEP)
        return c_all(0);
    for (int d = 0; d < 3; d++) {
        lanes speed = t->scale * magnitude(v[d]);
        clanes own = {creal(upwind[d]) * speed, cimag(upwind[d]) * t->scale * v[d]};
        clanes in = {coupling[d] * speed - own.re, -own.im};
        outflow += coupling[d] * speed;
        first_order = c_add(first_order, own);
        inflow[0] = c_choose(v[d] > 0, c_add(inflow[0], in), inflow[0]);
        inflow[1] = c_choose(v[d] > 0, inflow[1], c_add(inflow[1], in));
    }
    clanes sum = c_add(p->sweep_solver == KINSTAB_JACOBI ? c_real(outflow) : first_order,
                       c_minus(streaming));
    if (p->sweep_solver != KINSTAB_LUSGS)
        return sum;
    return c_add_product(sum, c_times(inflow[0], inflow[1]),
                         c_inverse(c_add(rest, c_real(outflow))));
}

/* Makes Y <- kept Y + gained stand for `count` of itself. */
static void repeat_by_squaring(int count, clanes *kept, clanes *gained) {
    clanes k = *kept, g = *gained;
    *kept = c_all(1);
    *gained = c_all(0);
    for (; count > 0; count /= 2) {
        if (count % 2) {
            *gained = c_add_product(g, k, *gained);
            *kept = c_times(k, *kept);
        }
        g = c_add_product(g, k, g);
        k = c_times(k, k);
    }
}

static void store_groups(inexact_work *work, int value, size_t first, clanes x) {
    memcpy(work->re[value] + first, &x.re, sizeof x.re);
    memcpy(work->im[value] + first, &x.im, sizeof x.im);
}

static void sweep_groups(inexact_work *work, const ks_wave_rate *wave, const transport *t) {
    const kinstab_problem *p = work->p;
    const ks_plan *plan = work->plan;
    cplx upwind[3] = {0};
    double coupling[3] = {0}, extra = -p->lagged_loss; /* what P has beyond a */
    for (int d = 0; d < plan->axes && p->sweep_solver != KINSTAB_EXACT_SWEEP; d++) {
        upwind[d] = ks_first_symbol(KINSTAB_UPWIND1, wave->along[d]->theta, wave->along[d]->dx);
        coupling[d] = 1 / wave->along[d]->dx;
    }
    if (p->cfl > 0)
        extra += wave->kn * p->velocity->fastest / (plan->model.nu * p->cfl * wave->width);
    for (size_t b = 0; b < plan->group_count; b += WIDTH) {
        const lanes v[3] = {load(plan->v[0] + b), load(plan->v[1] + b), load(plan->v[2] + b)};
        const lanes speed[3] = {magnitude(v[0]), magnitude(v[1]), magnitude(v[2])};
        clanes streaming = {dot(t->damping, speed), dot(t->slope, v)};
        clanes a_minus_one = c_add(t->time_term, streaming),
               rest = c_add(t->time_term, c_all(1 + extra));
        clanes p_minus_a =
            c_add(solver_defect(p, t, upwind, coupling, v, streaming, rest), c_all(extra));
        clanes gained = c_inverse(c_add(c_add(p_minus_a, a_minus_one), c_all(1)));
        clanes kept = c_times(p_minus_a, gained);
        repeat_by_squaring(p->passes, &kept, &gained);
        store_groups(work, GAINED, b, gained);
        store_groups(work, GAINED_TRANSPORT, b, c_times(gained, a_minus_one));
        store_groups(work, KEPT, b, kept);
        store_groups(work, KEPT_TRANSPORT, b, c_times(kept, a_minus_one));
        repeat_by_squaring(p->sweeps, &kept, &gained);
        store_groups(work, POLE, b, kept);
    }
}

/* ---- The determinants ---- */

KS_INLINE clanes group_value(const inexact_work *work, int value, size_t group) {
    return (clanes){all(work->re[value][group]), all(work->im[value][group])};
}

/* The table of each numerator over x - kept. Those of K E are needed only if h is corrected, and
 * those with the transport only for consistency terms. */
static void sum_resolvent(inexact_work *work, clanes x) {
    const ks_plan *plan = work->plan;
    int end = plan->blocks->maxwellian.shapes ? POLE : KEPT, stride = 2 - ks_is_consistent(work->p);
    size_t first = 0;
    for (int i = 0; i < end; i += stride)
        clear_table(plan, &work->tables[i]);
    for (const ks_strip *strip = plan->strips; strip < plan->strips + plan->strip_count;
         first = strip++->end) {
        clanes inverse[KS_LONGEST_STRIP], w[KS_LONGEST_STRIP];
        for (size_t b = first; b < strip->end; b++)
            inverse[b - first] =
                c_inverse((clanes){x.re - work->re[KEPT][b], x.im - work->im[KEPT][b]});
        for (int i = 0; i < end; i += stride) {
            for (size_t b = first; b < strip->end; b++)
                w[b - first] = c_times(group_value(work, i, b), inverse[b - first]);
            add_strip(plan, strip, first, w, &work->tables[i]);
        }
    }
}

/* Returns det(1 - M R G) of a block, where R = (x - K)^-1, and takes `share` of S (x - W)^-1 B from
 * `last`. That matrix is S R G (1 - M R G)^-1 (1 + M R K E) + S R K E. */
static clanes determinant_at_root(inexact_work *work, int index, double share, clanes *last) {
    const ks_moment_block *block = &work->plan->blocks[index];
    const correction *steps = &work->steps[index];
    ptrdiff_t n = block->size, slow = block->maxwellian.shapes, width = n + slow;
    ptrdiff_t sides = steps->count ? 2 * n : n;
    fill_integrals(work->plan, block, &block->gain, work->tables + GAINED, width, work->rows);
    fill_integrals(work->plan, block, &block->maxwellian, work->tables + KEPT, width,
                   work->rows + n);
    /* The system is 1 - M R G, with the right sides 1 + M R K E. */
    for (int i = 0; i < n; i++)
        for (int j = 0; j < sides; j++) {
            clanes *entry = &work->system[i * sides + j];
            *entry = j < width ? c_scale(all(j < n ? -1 : 1), work->rows[i * width + j]) : c_all(0);
            entry->re += (double)(j == i || j == n + i);
        }
    clanes determinant = eliminate(n, sides, work->system);
    if (!steps->count)
        return determinant;
    apply_correction(steps, width, work->rows);
    for (int i = 0; i < n; i++) {
        const clanes *row = work->rows + (steps->first_result + i) * width;
        for (int k = 0; k < n; k++)
            add_multiple(n, c_scale(all(-share), row[k]), work->system + k * sides + n,
                         last + i * n);
        add_multiple(slow, c_all(-share), row + n, last + i * n);
    }
    return determinant;
}

/* f of each block at z = x^n. */
static void evaluate_lanes(inexact_work *work, clanes x, clanes f[KS_MOST_BLOCKS]) {
    const ks_plan *plan = work->plan;
    int sweeps = work->p->sweeps;
    for (int b = 0; b < plan->block_count; b++) {
        f[b] = c_all(1);
        for (int n = plan->blocks[b].size, i = 0; i < n * n; i++)
            work->last_factor[b][i] = c_all(i % (n + 1) == 0);
    }
    for (int j = 0; j < sweeps; j++) {
        sum_resolvent(work, j ? c_times(x, c_all(cexp(2 * KS_PI * I * j / sweeps))) : x);
        for (int b = 0; b < plan->block_count; b++)
            f[b] = c_times(f[b], determinant_at_root(work, b, 1.0 / sweeps, work->last_factor[b]));
    }
    for (int b = 0; b < plan->block_count && work->steps->count; b++)
        f[b] = c_times(f[b],
                       eliminate(plan->blocks[b].size, plan->blocks[b].size, work->last_factor[b]));
}

static void evaluate(void *context, int count, sample *samples) {
    inexact_work *work = context;
    for (int done = 0; done < count; done += WIDTH) {
        clanes x, f[KS_MOST_BLOCKS];
        for (int i = 0; i < WIDTH; i++) {
            cplx z = samples[done + i < count ? done + i : done].at;
            z = work->p->sweeps > 1 ? cpow(z, 1.0 / work->p->sweeps) : z;
            x.re[i] = creal(z);
            x.im[i] = cimag(z);
        }
        evaluate_lanes(work, x, f);
        for (int i = 0; i < WIDTH && done + i < count; i++)
            for (int b = 0; b < work->plan->block_count; b++)
                samples[done + i].f[b] = f[b].re[i] + I * f[b].im[i];
    }
}

/* ---- The rate ---- */

/* How far a group's own eigenvalue can lie from its pole, over the group's strength and what the
 * synthetic equations magnify it by. It is about 1, unless another eigenvalue is very near, which
 * the circle then resolves in its own right. */
static const double FARTHEST_FROM_POLE = 1e3;

/* Whether a group's pole, of that squared modulus, is an eigenvalue as it is: the group has room
 * for an error without moments, or is too light to move it. */
static bool is_eigenvalue(const ks_plan *plan, size_t group, double pole_reach, double square) {
    return plan->node_counts[group] > plan->most_shapes ||
           pole_reach * plan->strength[group] < 0.1 * RADIUS_TOLERANCE * fmin(1, square);
}

/* The modulus of the largest such pole. NaN if any pole is not finite. */
static double largest_eigenvalue_at_pole(const inexact_work *work, double pole_reach) {
    const ks_plan *plan = work->plan;
    double largest = 0;
    for (size_t b = 0; b < plan->group_count; b++) {
        double square = ks_abs2(work->re[POLE][b] + I * work->im[POLE][b]);
        if (!(square < 1e100))
            return NAN;
        if (square > largest && is_eigenvalue(plan, b, pole_reach, square))
            largest = square;
    }
    return sqrt(largest);
}

/* A pole whose eigenvalue stays within `radius` is moved to 0, where it slows no circle. Returns
 * the largest of the others. */
static cplx keep_strong_poles(inexact_work *work, double pole_reach, double radius) {
    pole_reach *= fmax(1, radius);
    const ks_plan *plan = work->plan;
    double *re = work->re[POLE], *im = work->im[POLE];
    cplx top = 0;
    for (size_t b = 0; b < (plan->group_count + WIDTH - 1) / WIDTH * WIDTH; b++) {
        double within = radius - pole_reach * plan->strength[b];
        double square = re[b] * re[b] + im[b] * im[b];
        if (b >= plan->group_count || (within > 0 && square < within * within))
            re[b] = im[b] = 0;
        else if (square > ks_abs2(top))
            top = re[b] + I * im[b];
    }
    return top;
}

/* Lists the steps of each block's correction. Returns an estimate of what rounding does to a
 * well-conditioned eigenvalue, over its size. */
static double prepare_steps(inexact_work *work, const wave_lanes *w, const transport *t) {
    double size = sqrt(transport_square(t)[0]) * (1 + ks_length(work->plan->model.flow)), error = 0;
    double rounding = INTEGRAL_ROUNDING * work->p->sweeps;
    for (int b = 0; b < work->plan->block_count; b++) {
        const ks_moment_block *block = &work->plan->blocks[b];
        find_correction(work->p, work->plan, block, w, &work->steps[b]);
        error += correction_error(&work->steps[b], block, all(rounding), all(rounding * size))[0] +
                 KS_EPS * work->steps[b].condition[0];
    }
    return error + rounding + 4 * KS_EPS * work->p->passes * work->p->sweeps;
}

static void rate_inexact_sweeps(inexact_work *work, double level, ks_wave_rate *wave) {
    const kinstab_problem *p = work->p;
    const ks_plan *plan = work->plan;
    wave_lanes w;
    gather(p, wave, 1, &w);
    transport t = transport_of(p, &w);
    zero_search s = {evaluate,
                     work,
                     plan->block_count,
                     .is_real = p->velocity->mirrored && ks_is_at_rest(p) && p->frequency == 0,
                     .pole_count = plan->group_count,
                     .pole_re = work->re[POLE],
                     .pole_im = work->im[POLE],
                     .multiplicity = ks_flow_of(p).flat ? NULL : plan->node_counts,
                     .copies = plan->model.distributions,
                     .samples = work->samples};
    sweep_groups(work, wave, &t);
    double rounding = prepare_steps(work, &w, &t);
    double pole_reach = FARTHEST_FROM_POLE * rounding / INTEGRAL_ROUNDING;
    double at_pole = largest_eigenvalue_at_pole(work, pole_reach);
    /* A circle just inside the unit one must not reach it. */
    double floor = (level > 1 ? level : fmin(level, 1 - 4 * RADIUS_TOLERANCE)) * (1 - rounding);
    s.top_pole =
        keep_strong_poles(work, pole_reach, fmax(floor, at_pole) * (1 + RADIUS_TOLERANCE / 2));
    /* Where rounding is that large, Arnoldi's method is left to judge. */
    wave->rate =
        rounding < 1e-4 && !isnan(at_pole) ? largest_zero(&s, fmax(DBL_MIN, floor), at_pole) : NAN;
    wave->batches = s.batches;
    /* Round-off beside a multiple pole can pass for a zero there. An eigenvector's moments are
     * about the root of its eigenvalue's distance from the pole. */
    double beside = fabs(wave->rate - cabs(s.top_pole));
    wave->is_in_h = wave->rate == at_pole || beside < 1e-7 * wave->rate;
    double noise = wave->is_in_h && wave->rate != at_pole ? beside : 0;
    double size = wave->rate > 0 ? fmax(0.1, wave->rate) : wave->rate;
    wave->error = wave->own_error = size * fmax(rounding, 1.5 * RADIUS_TOLERANCE) + noise;
    if (wave->rate == at_pole || wave->rate == s.largest_known)
        wave->own_error = wave->rate * fmax(rounding, 0.03 * RADIUS_TOLERANCE) + noise;
}

#endif
