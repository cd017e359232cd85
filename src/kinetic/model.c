#include "kinetic/model.h"

#include "kinetic/velocity.h"
#include "numerics/linalg.h"

_Static_assert((int)KS_MOST_MOMENTS <= (int)KS_SMALL, "LAPACK's work arrays must hold a model");

/* Puts a row in its place in the table. The caller adds the terms of its shape, and its links. */
static ks_moment *put(ks_model *m, int place, ks_moment row) {
    row.present = true;
    row.slow = row.capacity > 0;
    for (int i = 0; i < row.rank; i++)
        row.parity ^= 1U << row.axis[i];
    m->moments[place] = row;
    return &m->moments[place];
}

static void add_link(ks_model *m, int row, int axis, int moment, double factor) {
    if (factor != 0)
        m->moments[row].links[m->moments[row].link_count++] = (ks_link){axis, moment, factor};
}

/* rho: 1.  u_i: c_i. */
static void add_mass_and_momentum(ks_model *m) {
    static const char *const NAMES[][2] = {{"u1", "u₁"}, {"u2", "u₂"}, {"u3", "u₃"}};
    ks_moment *rho = put(m, KS_RHO,
                         (ks_moment){"rho", "ρ", .kind = KINSTAB_DENSITY, .in_pressure = true,
                                     .shape.scale = 1, .gain = 1, .capacity = 1});
    ks_add_term(&rho->shape, 1, 0, 0, 0, 0);
    for (int i = 0; i < m->components; i++) {
        ks_moment *u =
            put(m, KS_U + i,
                (ks_moment){NAMES[i][0], NAMES[i][1], .kind = KINSTAB_VELOCITY, .rank = 1,
                            .axis = {i}, .shape.scale = 1, .gain = 2, .capacity = 2});
        ks_add_term(&u->shape, 1, i, 1, 0, 0);
        add_link(m, KS_RHO, i, KS_U + i, 1);
        add_link(m, KS_U + i, i, KS_RHO, 1);
    }
}

/* tau: (2/n) c^2 - 1.  q_i: c_i (c^2 - (n + 2)/2). */
static void add_heat(ks_model *m, double pr) {
    static const char *const NAMES[][2] = {{"q1", "q₁"}, {"q2", "q₂"}, {"q3", "q₃"}};
    double n = m->components;
    ks_moment *tau = put(m, KS_TAU,
                         (ks_moment){"tau", "τ", .kind = KINSTAB_TEMPERATURE, .in_pressure = true,
                                     .shape.scale = 2 / n, .gain = n / 2, .capacity = n / 2});
    for (int i = 0; i < m->components; i++) {
        ks_moment *q = put(m, KS_Q + i,
                           (ks_moment){NAMES[i][0], NAMES[i][1], .kind = KINSTAB_HEAT_FLUX,
                                       .rank = 1, .axis = {i}, .shape.scale = 1,
                                       .gain = 4 / (n + 2) * (1 - pr / m->nu), .rate = pr});
        ks_add_term(&tau->shape, 1, i, 2, 0, 0);
        for (int d = 0; d < m->components; d++)
            ks_add_term(&q->shape, 1, d, 2, i, 1);
        add_link(m, KS_U + i, i, KS_TAU, 1);
        add_link(m, KS_TAU, i, KS_U + i, 1);
        add_link(m, KS_TAU, i, KS_Q + i, 1);
        add_link(m, KS_Q + i, i, KS_TAU, (n + 2) / 4);
    }
}

/* tau_r: 2/k, and r_i: c_i, both of the second distribution. One collision in Z takes the two
 * temperatures to their mean, (3 tau + k tau_r) / (3 + k). */
static void add_internal_energy(ks_model *m, const kinstab_problem *p) {
    static const char *const NAMES[][2] = {{"r1", "r₁"}, {"r2", "r₂"}, {"r3", "r₃"}};
    double k = p->internal_dof, rate = 1 / p->eucken_internal;
    int place = m->count++;
    ks_moment *tau = put(m, place,
                         (ks_moment){"tau_r", "τᵣ", .kind = KINSTAB_INTERNAL_TEMPERATURE,
                                     .shape = {.distribution = 1, .scale = 2 / k},
                                     .gain = k * k / 4, .capacity = k / 2, .partner = KS_TAU,
                                     .exchange = 1.5 * k / ((3 + k) * p->collision_number)});
    ks_add_term(&tau->shape, 1, 0, 0, 0, 0);
    m->moments[KS_TAU].partner = place;
    m->moments[KS_TAU].exchange = tau->exchange;
    for (int i = 0; i < m->components; i++, m->count++) {
        ks_moment *r =
            put(m, m->count,
                (ks_moment){NAMES[i][0], NAMES[i][1], .kind = KINSTAB_INTERNAL_HEAT_FLUX, .rank = 1,
                            .axis = {i}, .shape = {.distribution = 1, .scale = 1},
                            .gain = 2 * (1 - rate / m->nu), .rate = rate});
        ks_add_term(&r->shape, 1, i, 1, 0, 0);
        add_link(m, place, i, m->count, 1);
        add_link(m, m->count, i, place, k / 4);
    }
    m->distributions = 2;
}

/* sigma_ij: 2 c_i c_j, less its trace where the temperature holds that, and less its mean. A row
 * off the diagonal stands for sigma_ji too, and so has twice the gain. */
static void add_stress(ks_model *m, int i, int j, bool traceless) {
    static const char *const NAMES[3][3][2] = {
        {{"sigma11", "σ₁₁"}, {"sigma12", "σ₁₂"}, {"sigma13", "σ₁₃"}},
        {{0}, {"sigma22", "σ₂₂"}, {"sigma23", "σ₂₃"}},
        {{0}, {0}, {"sigma33", "σ₃₃"}}};
    int n = m->components, place = m->count++;
    ks_moment *sigma =
        put(m, place,
            (ks_moment){NAMES[i][j][0], NAMES[i][j][1], .kind = KINSTAB_VISCOUS_STRESS, .rank = 2,
                        .axis = {i, j}, .shape.scale = i == j ? 2.0 / n : 2,
                        .gain = (1 - 1 / m->nu) / (i == j ? 2 : 1), .rate = 1});
    add_link(m, KS_U + i, j, place, 1);
    if (i != j) {
        ks_add_term(&sigma->shape, 1, i, 1, j, 1);
        add_link(m, KS_U + j, i, place, 1);
        add_link(m, place, j, KS_U + i, 1);
        add_link(m, place, i, KS_U + j, 1);
    }
    for (int d = 0; d < n && i == j; d++) {
        int share = (d == i) * n - traceless;
        if (share != 0)
            ks_add_term(&sigma->shape, share, d, 2, 0, 0);
        add_link(m, place, d, KS_U + d, share * sigma->shape.scale);
    }
}

/* The integral of phi_i gain_j phi_j on a grid. What a symmetry makes zero is exactly so. */
static double grid_overlap(const ks_model *m, const kinstab_velocity *grid, int i, int j) {
    const ks_moment *a = &m->moments[i], *b = &m->moments[j];
    double sum = 0;
    if (a->shape.distribution != b->shape.distribution || b->gain == 0 ||
        (a->parity ^ b->parity) & grid->mirrors)
        return 0;
    for (const ks_node *node = grid->nodes; node < grid->nodes + grid->count; node++)
        sum += node->weight * ks_shape_at(m, i, node->v) * ks_shape_at(m, j, node->v);
    return b->gain * sum;
}

/* Moves the gain term along the Maxwellian shapes until its slow moments on the grid are the exact
 * ones, which are the slow rows of `mix`. */
static void conserve(ks_model *m, const kinstab_velocity *grid) {
    int slow[KS_MOST_MOMENTS], pivots[KS_MOST_MOMENTS], n = 0;
    double overlap[KS_MOST_MOMENTS][KS_MOST_MOMENTS];
    cplx among_slow[KS_MOST_MOMENTS * KS_MOST_MOMENTS], defect[KS_MOST_MOMENTS];
    for (int i = 0; i < m->state; i++)
        if (m->moments[i].slow)
            slow[n++] = i;
    for (int s = 0; s < n; s++) {
        for (int j = 0; j < m->state; j++)
            overlap[s][j] = grid_overlap(m, grid, slow[s], j);
        for (int t = 0; t < n; t++)
            among_slow[s + t * n] = overlap[s][slow[t]];
    }
    bool solvable = ks_factor(n, among_slow, pivots) == KINSTAB_OK;
    for (int j = 0; j < m->state; j++) {
        for (int s = 0; s < n; s++) {
            defect[s] = m->mix[slow[s]][j];
            for (int i = 0; i < m->state; i++)
                defect[s] -= overlap[s][i] * m->mix[i][j];
        }
        if (solvable)
            ks_solve(n, among_slow, pivots, false, defect);
        for (int s = 0; s < n; s++)
            m->mix[slow[s]][j] += solvable ? creal(defect[s]) : NAN;
    }
    m->mixed = true;
}

static void fill_mix(ks_model *m) {
    for (int i = 0; i < m->state; i++) {
        const ks_moment *row = &m->moments[i];
        double share = row->exchange != 0 ? row->exchange / (row->capacity * m->nu) : 0;
        m->mix[i][i] = 1 - share;
        m->mix[i][row->partner] += share;
        m->mixed = m->mixed || share != 0;
    }
}

void ks_model_of(const kinstab_problem *p, ks_model *m) {
    unsigned parts = ks_models[p->model].parts;
    *m = (ks_model){.count = KS_MOMENTS,
                    .components = p->components,
                    .distributions = 1,
                    .nu = ks_collision_rate(p),
                    .sound = ks_sound_speed(p)};
    add_mass_and_momentum(m);
    if (parts & KS_HAS_HEAT)
        add_heat(m, p->pr);
    if (parts & KS_HAS_INTERNAL_ENERGY)
        add_internal_energy(m, p);
    int before_stress = m->count;
    for (int i = 0; i < m->components; i++)
        for (int j = i; j < m->components; j++)
            add_stress(m, i, j, parts & KS_HAS_HEAT);
    m->state = parts & KS_STRESS_IN_GAIN ? m->count : before_stress;
    for (int i = 0; i < m->count; i++)
        m->moments[i].carried = m->moments[i].present && ks_flow_has(p, m->moments[i].parity);
    for (int d = 0; d < 3; d++)
        m->flow[d] = m->sound * p->mach[d];
    fill_mix(m);
    if (p->conserve && p->velocity)
        conserve(m, p->velocity);
}

double ks_gain_at(const ks_model *m, int j, int distribution, const double c[3]) {
    double sum = 0;
    for (int i = 0; i < m->state; i++)
        if (m->mix[i][j] != 0 && m->moments[i].shape.distribution == distribution)
            sum += m->moments[i].gain * ks_shape_at(m, i, c) * m->mix[i][j];
    return sum;
}

/* The form `laplacian` drives the stress in the flux of u_i along x_d by du_i/dx_d alone. */
int ks_diffusion_of(const ks_model *m, kinstab_stress form, int law,
                    ks_diffusion terms[KS_MOST_DIFFUSION]) {
    const ks_moment *row = &m->moments[law];
    int count = 0;
    for (const ks_link *flux = row->links; flux < row->links + row->link_count; flux++) {
        const ks_moment *fast = &m->moments[flux->moment];
        if (fast->rank == 2 && form == KINSTAB_LAPLACIAN)
            terms[count++] =
                (ks_diffusion){flux->axis, flux->axis, flux->moment, law, flux->factor};
        else if (!fast->slow)
            for (const ks_link *d = fast->links; d < fast->links + fast->link_count; d++)
                terms[count++] = (ks_diffusion){flux->axis, d->axis, flux->moment, d->moment,
                                                flux->factor * d->factor};
    }
    return count;
}
