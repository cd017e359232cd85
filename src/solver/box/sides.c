/* What the sides of a box send back, and the fluxes through them. */
#include "solver/box/space.h"

/* The sum over the lanes of weight times value. */
static cplx sum_lanes(const ks_streams *t, const double *weight, const double *value) {
    double sum[2] = {0};
    for (size_t lane = 0; lane < t->lanes; lane += 2)
        for (size_t part = 0; part < 2; part++)
            sum[part] += weight[lane + part] * value[lane + part];
    return t->is_complex ? sum[0] + I * sum[1] : sum[0] + sum[1];
}

/* to += amplitude * shape, in the lanes of a bundle. */
static void add_shape(const ks_streams *t, const ks_bundle *bundle, cplx amplitude,
                      const double *restrict shape, double *restrict to) {
    const double parts[2] = {creal(amplitude), t->is_complex ? cimag(amplitude) : creal(amplitude)};
    for (size_t lane = bundle->first; lane < bundle->first + bundle->lanes; lane += 2)
        for (size_t part = 0; part < 2; part++)
            to[lane + part] += parts[part] * shape[lane + part];
}

static bool comes_in(const ks_bundle *bundle, int d, int end) {
    return bundle->backward[d] == end;
}

/* Sets `face` to what reaches a side, and to zero in the lanes that come in. */
static void take_outflow(const ks_stepper *s, int d, int end, size_t face) {
    const ks_box_space *b = ks_box_space_of(s);
    double extrapolation = b->mesh.outlets[d][end].extrapolation;
    size_t cell[2];
    ks_cells_at_side(&b->mesh, d, end, face, cell);
    KS_EACH_BUNDLE (bundle, &b->streams) {
        const double *last = bundle->h + cell[0] * bundle->lanes,
                     *before = bundle->h + cell[1] * bundle->lanes;
        double *restrict value = b->face + bundle->first;
        if (comes_in(bundle, d, end))
            memset(value, 0, bundle->lanes * sizeof *value);
        else
            for (size_t lane = 0; lane < bundle->lanes; lane++)
                value[lane] = last[lane] + extrapolation * (last[lane] - before[lane]);
    }
}

/* Completes `face` with what a side sends back. The mirrored share takes its own mass back, so the
 * diffuse share must return the same part of it. */
static void send_back(const ks_box_space *b, int d, int end, double drive) {
    const ks_streams *t = &b->streams;
    const ks_side *side = &b->sides[d][end];
    double diffuse = ks_absorbed_share(&b->box, d, end);
    cplx density =
        side->inflow == 0
            ? 0
            : -(sum_lanes(t, b->fluxes[d], b->face) + drive * side->driven_inflow) / side->inflow;
    KS_EACH_BUNDLE (bundle, t) {
        if (!comes_in(bundle, d, end))
            continue;
        for (size_t lane = bundle->first; diffuse < 1 && lane < bundle->first + bundle->lanes;
             lane++)
            b->face[lane] = (1 - diffuse) * b->face[b->images[d][lane]];
        if (side->inflow != 0)
            add_shape(t, bundle, diffuse * density, b->equilibria, b->face);
        if (side->drives && drive != 0)
            add_shape(t, bundle, diffuse * drive, b->emitted, b->face);
    }
}

static double *ghost(const ks_streams *t, const ks_bundle *bundle, int d, size_t plane,
                     size_t face) {
    return bundle->ghosts[d] + (plane * (t->cells / t->n[d]) + face) * bundle->lanes;
}

/* The ghosts of a periodic side are the last two cells downstream, and the first. */
static void wrap_round(const ks_box_space *b, int d, size_t face) {
    const ks_streams *t = &b->streams;
    const size_t n = t->n[d], depths[KS_GHOSTS] = {n - 1, (2 * n - 2) % n, 0};
    KS_EACH_BUNDLE (bundle, t)
        for (size_t plane = 0; plane < KS_GHOSTS; plane++) {
            size_t i = bundle->backward[d] ? n - 1 - depths[plane] : depths[plane];
            memcpy(ghost(t, bundle, d, plane, face),
                   bundle->h + ks_cell_behind(&b->mesh, d, face, i) * bundle->lanes,
                   bundle->lanes * sizeof *bundle->h);
        }
}

void ks_renew_sides(const ks_stepper *s) {
    const ks_box_space *b = ks_box_space_of(s);
    const ks_streams *t = &b->streams;
    for (int d = 0; d < t->dimensions; d++)
        for (size_t face = 0; face < t->cells / t->n[d]; face++) {
            if (b->mesh.periodic[d]) {
                wrap_round(b, d, face);
                continue;
            }
            for (int end = 0; end < 2; end++) {
                take_outflow(s, d, end, face);
                send_back(b, d, end, s->side_value);
                KS_EACH_BUNDLE (bundle, t)
                    if (comes_in(bundle, d, end))
                        memcpy(ghost(t, bundle, d, 0, face), b->face + bundle->first,
                               bundle->lanes * sizeof *b->face);
            }
        }
}

/* Sets each law's flux along x_d, by its row, from the values in `face`. */
static void sum_fluxes(const ks_stepper *s, int d, cplx *flux) {
    const ks_box_space *b = ks_box_space_of(s);
    for (int law = 0; law < s->law_count; law++)
        flux[s->slots[law]] = sum_lanes(&b->streams, ks_table(b, b->fluxes[d], law), b->face);
}

static void kinetic_flux(const ks_stepper *s, int d, int end, size_t face, cplx *flux) {
    take_outflow(s, d, end, face);
    send_back(ks_box_space_of(s), d, end, s->side_value);
    sum_fluxes(s, d, flux);
}

/* Sets `face` to a shape in the lanes that come in, or in the others. */
static void fill_half(const ks_box_space *b, int d, int end, bool inward, const double *shape) {
    memset(b->face, 0, b->streams.lanes * sizeof *b->face);
    KS_EACH_BUNDLE (bundle, &b->streams)
        if (comes_in(bundle, d, end) == inward)
            add_shape(&b->streams, bundle, 1, shape, b->face);
}

static void plan_side(ks_box_space *b, const ks_stepper *s, int d, int end) {
    ks_side *side = &b->sides[d][end];
    ks_outlet *outlet = &b->mesh.outlets[d][end];
    const ks_slice *slices = b->mesh.slices[d];
    size_t n = b->mesh.n[d];
    if (n > 1 && s->problem.kinetic_stencil != KINSTAB_UPWIND1)
        outlet->extrapolation =
            slices[end ? n - 1 : 0].width / (2 * slices[end ? n - 2 : 0].distance);
    bool is_diffuse = b->box.side[d][end] == KINSTAB_WALL_SIDE && b->box.accommodation[d][end] > 0;
    /* If the density is carried, it is the first law. */
    if (is_diffuse && ks_moment_in(s, KS_RHO)->carried) {
        fill_half(b, d, end, true, b->equilibria);
        side->inflow = creal(sum_lanes(&b->streams, b->fluxes[d], b->face));
        fill_half(b, d, end, true, b->emitted);
        side->driven_inflow =
            side->drives ? creal(sum_lanes(&b->streams, b->fluxes[d], b->face)) : 0;
    }
    for (int m = 0; m < s->law_count; m++) {
        cplx flux[KS_MOST_MOMENTS];
        fill_half(b, d, end, false, ks_table(b, b->equilibria, m));
        send_back(b, d, end, 0);
        sum_fluxes(s, d, flux);
        EACH_LAW (law, s)
            outlet->response[*law][s->slots[m]] = creal(flux[*law]);
    }
}

/* tau, and any temperature that it exchanges energy with: one bit each. */
static unsigned temperatures(const ks_model *model) {
    const ks_moment *tau = &model->moments[KS_TAU];
    return (unsigned)tau->present << KS_TAU | (unsigned)(tau->exchange != 0) << tau->partner;
}

/* Whether the sides fix the mean of one of the slow moments up to tau. */
static bool is_fixed(const ks_box *box, int m) {
    bool open = false;
    for (int d = 0; d < box->dimensions; d++)
        open = open || box->side[d][0] == KINSTAB_OPEN_SIDE || box->side[d][1] == KINSTAB_OPEN_SIDE;
    if (m == KS_RHO)
        return open;
    return m == KS_TAU ? ks_box_absorbs(box) : ks_box_resists(box, m - KS_U);
}

static void plan_drive(ks_box_space *b, const ks_stepper *s) {
    kinstab_drive drive = b->box.drive;
    const unsigned emitted[] = {[KINSTAB_LID_DRIVE] = 1U << (KS_U + s->force_axis),
                                [KINSTAB_HEAT_DRIVE] = temperatures(&s->model),
                                [KINSTAB_PRESSURE_DRIVE] = 1U << KS_RHO};
    b->sides[b->box.dimensions - 1][1].drives = drive == KINSTAB_LID_DRIVE;
    b->sides[0][0].drives = drive == KINSTAB_HEAT_DRIVE || drive == KINSTAB_PRESSURE_DRIVE;
    for (int m = 0; m < s->law_count; m++)
        for (size_t lane = 0; emitted[drive] >> s->slots[m] & 1 && lane < b->streams.lanes; lane++)
            b->emitted[lane] += ks_table(b, b->equilibria, m)[lane];
}

void ks_plan_sides(ks_box_space *b, const ks_stepper *s) {
    ks_space *space = s->space;
    EACH_LAW (m, s)
        if (ks_is_steady(&s->problem) && *m <= KS_TAU && !is_fixed(&b->box, *m))
            space->free_states[space->free_count++] =
                *m == KS_TAU ? temperatures(&s->model) : 1U << *m;
    plan_drive(b, s);
    for (int d = 0; d < b->box.dimensions; d++)
        for (int end = 0; end < 2 && !b->mesh.periodic[d]; end++)
            plan_side(b, s, d, end);
    b->mesh.kinetic_flux = kinetic_flux;
}
