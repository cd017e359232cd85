/* What the slowest mode of a box consists of, and where it lives. */
#include "study/box/run.h"

void ks_half_height(const double *squares, size_t stride, size_t count, size_t peak, size_t *from,
                    size_t *to) {
    double quarter = squares[peak * stride] / 4;
    *from = *to = peak;
    for (size_t i = peak; i-- > 0 && *from - i <= 2;)
        *from = squares[i * stride] >= quarter ? i : *from;
    for (size_t i = peak + 1; i < count && i - *to <= 2; i++)
        *to = squares[i * stride] >= quarter ? i : *to;
}

/* `squares` has that of the height in each cell. Of peaks that a symmetry makes equal, the first is
 * taken, whatever the rounding. */
static void locate(const ks_box_run *run, const double *squares, ks_box_mode *mode) {
    const ks_box *box = &run->box;
    const ks_cartesian *mesh = ks_cartesian_of(&run->stepper);
    size_t peak = 0, nearest = 2; /* a peak further from a side than that is not at it */
    for (size_t cell = 0; cell < mesh->space.cells; cell++)
        peak = squares[cell] > (1 + 1e-4) * squares[peak] ? cell : peak;
    mode->side_direction = mode->side_end = -1;
    for (int d = 0; d < box->dimensions; d++) {
        size_t i = ks_index_along(mesh, d, peak), depth[2] = {i, mesh->n[d] - 1 - i}, from, to;
        ks_half_height(squares + (peak - i * mesh->stride[d]), mesh->stride[d], mesh->n[d], i,
                       &from, &to);
        mode->peak[d] = ks_box_centre(box, d, i);
        mode->from[d] = ks_box_edge(box, d, from);
        mode->to[d] = ks_box_edge(box, d, to + 1);
        for (int end = 0; end < 2 && mesh->n[d] > 1; end++)
            if (depth[end] < nearest) {
                nearest = depth[end];
                mode->side_direction = d;
                mode->side_end = end;
            }
    }
}

/* The kinds of moment that hold a tenth of the squared length, as for a Fourier mode. */
static unsigned main_kinds(const ks_stepper *s, const double squares[KS_MOST_MOMENTS]) {
    unsigned kinds = 0;
    for (int m = 0; m < s->model.state; m++) {
        double own = 0, all = 0;
        for (int other = 0; other < s->model.state; other++) {
            own += ks_moment_in(s, other)->kind == ks_moment_in(s, m)->kind ? squares[other] : 0;
            all += squares[other];
        }
        kinds |= own >= all / 10 ? ks_moment_in(s, m)->kind : 0;
    }
    return kinds;
}

void ks_describe_shape(const ks_box_run *run, double *squares, ks_box_fields *shape,
                       ks_box_mode *mode) {
    const ks_stepper *s = &run->stepper;
    double of_moment[KS_MOST_MOMENTS] = {0}, of_h = 0;
    cplx largest = 0;
    for (size_t cell = 0; cell < s->cells; cell++)
        of_h = fmax(of_h, squares[cell]);
    for (size_t i = 0; i < s->size; i++)
        largest = ks_abs2(shape->values[i]) > ks_abs2(largest) ? shape->values[i] : largest;
    bool in_moments = ks_abs2(largest) > 1e-12 * of_h;
    for (size_t i = 0; i < (size_t)shape->count * s->cells; i++) {
        size_t cell = i % s->cells;
        shape->values[i] = in_moments ? shape->values[i] / largest : 0;
        if (!in_moments || i >= s->size)
            continue;
        squares[cell] = (i < s->cells ? 0 : squares[cell]) + ks_abs2(shape->values[i]);
        of_moment[i / s->cells] += s->space->volumes[cell] * ks_abs2(shape->values[i]);
    }
    mode->moments = in_moments ? main_kinds(s, of_moment) : 0;
    locate(run, squares, mode);
}
