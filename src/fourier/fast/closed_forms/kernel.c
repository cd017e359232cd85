/* The kernel for exact integrals and derivatives. Each loop over the points of a batch is short and
 * free of branches, so that the compiler vectorises it and the processor overlaps its turns. */
#include "fourier/fast/closed_forms/cis.h"
#include "fourier/fast/closed_forms/synthetic.h"
#include "fourier/fast/engine.h"

typedef struct {
    _Alignas(64) double j[KS_ORDERS][KS_BATCH];
    double a_minus_one[KS_BATCH], b[KS_BATCH];
} integral_store;

KS_INLINE void load(const integral_store *s, size_t i, double scale, double j[KS_ORDERS]) {
    KS_UNROLL
    for (int n = 0; n < KS_ORDERS; n++)
        j[n] = s->j[n][i] * scale;
}

static void integrate(const kinstab_problem *p, const ks_batch *restrict batch, size_t n,
                      integral_store *restrict s) {
    double per_r = 1 / p->r, stream = p->stream_weight / p->r;
    for (size_t i = 0; i < n; i++) {
        s->a_minus_one[i] = per_r * batch->kn[i] / batch->dt[i];
        s->b[i] = stream * batch->kn[i] * batch->theta[i];
        double j[KS_ORDERS];
        closed_integrals(1 + s->a_minus_one[i], s->b[i], j);
        KS_UNROLL
        for (int order = 0; order < KS_ORDERS; order++)
            s->j[order][i] = j[order];
    }
}

/* Each point's quartic, its sound pair so far, and the excess of its transverse block. */
typedef struct {
    _Alignas(64) double c[4][KS_BATCH];
    double p[KS_BATCH], q[KS_BATCH], change[KS_BATCH], across[KS_BATCH];
} cis_store;

KS_INLINE quartic stored_quartic(const cis_store *t, size_t i) {
    return (quartic){t->c[3][i], t->c[2][i], t->c[1][i], t->c[0][i]};
}

KS_INLINE void store_sound(cis_store *t, size_t i, sound_pair sound) {
    t->p[i] = sound.p;
    t->q[i] = sound.q;
    t->change[i] = sound.change;
}

static void factor_cis(double pr, const integral_store *restrict s, size_t n,
                       cis_store *restrict t) {
    double shakhov = ks_shakhov_factor(pr);
    for (size_t i = 0; i < n; i++) {
        double k[KS_ORDERS];
        load(s, i, 1 / s->j[0][i], k);
        quartic f = cis_quartic(k, pr, shakhov);
        t->c[0][i] = f.c0;
        t->c[1][i] = f.c1;
        t->c[2][i] = f.c2;
        t->c[3][i] = f.c3;
        t->across[i] = transverse_excess(k, pr, shakhov);
        store_sound(t, i, guess_sound(k[2]));
    }
    /* Five steps take the guess to round-off for every Prandtl number that the engine covers. */
    for (int step = 0; step < 5; step++)
        for (size_t i = 0; i < n; i++)
            store_sound(t, i,
                        refine_sound(stored_quartic(t, i), (sound_pair){t->p[i], t->q[i], 0}));
}

static void cis(double pr, const integral_store *restrict s, size_t n, ks_batch *restrict batch) {
    cis_store t;
    factor_cis(pr, s, n, &t);
    for (size_t i = 0; i < n; i++) {
        double along = longitudinal_excess(stored_quartic(&t, i), (sound_pair){t.p[i], t.q[i], 0});
        double excess = larger(along, t.across[i]), j0 = s->j[0][i], rate = j0 * sqrt(1 + excess);
        double complement = s->a_minus_one[i] * j0 + s->b[i] * s->j[1][i]; /* 1 - J_0 */
        double gap = (complement * (1 + j0) - j0 * j0 * excess) / (1 + rate);
        /* Newton's method squares its error, so a last step of 1e-8 leaves only round-off. The
         * second test fails only for a NaN. */
        bool settled = (t.change[i] < 1e-8 * t.q[i]) & (along + t.across[i] > -4);
        batch->rate[i] = gap < 0.25 ? 1 - gap : rate;
        batch->gap[i] = gap;
        batch->error[i] = settled ? KS_FAST_ERROR * rate : HUGE_VAL;
        batch->mode[i] = along >= t.across[i] ? KINSTAB_LONGITUDINAL : KINSTAB_TRANSVERSE;
    }
}

KS_INLINE void store_slower(ks_batch *batch, size_t i, radius along, radius across) {
    double rate = larger(along.modulus, across.modulus);
    double along_error = along.error - (rate - along.modulus),
           across_error = across.error - (rate - across.modulus);
    batch->rate[i] = rate;
    batch->gap[i] = 1 - rate;
    /* The product carries a NaN or infinity from either block into the error. */
    batch->error[i] = larger(along_error, across_error) + 0 * (along_error + across_error);
    batch->mode[i] = along.modulus >= across.modulus ? KINSTAB_LONGITUDINAL : KINSTAB_TRANSVERSE;
}

static double normal_share(const kinstab_problem *p) {
    return p->stress == KINSTAB_FULL ? 4.0 / 3 : 1;
}

/* Equation (4), with one division for both coefficients. */
static void gsis1(const kinstab_problem *p, const integral_store *restrict s, size_t n,
                  ks_batch *restrict batch) {
    double pr = p->pr, shakhov = ks_shakhov_factor(pr), normal = normal_share(p),
           twice_r = 2 * p->r;
    for (size_t i = 0; i < n; i++) {
        double j[KS_ORDERS], t_kn = twice_r * s->a_minus_one[i]; /* T Kn */
        double per = batch->kn[i] * batch->theta[i] / ((1 + t_kn) * (pr + t_kn)),
               viscosity = per * (pr + t_kn);
        coefficients c = {1 / (batch->theta[i] * batch->dt[i]), viscosity, per * (1 + t_kn),
                          normal * viscosity, shakhov};
        load(s, i, 1, j);
        store_slower(batch, i, gsis1_longitudinal(j, c), gsis1_transverse(j, c));
    }
}

/* Equation (3), for HOLO too. The implicit viscosity is per_kn * Kn + fixed. */
static void gsis2(const kinstab_problem *p, const integral_store *restrict s, size_t n,
                  ks_batch *restrict batch) {
    double per_pr = 1 / p->pr, shakhov = ks_shakhov_factor(p->pr), normal = normal_share(p);
    double per_kn = ks_is_viscous(p) && p->delta_eff == 0;
    double fixed = ks_is_viscous(p) && p->delta_eff > 0 ? 1 / p->delta_eff : 0;
    for (size_t i = 0; i < n; i++) {
        double j[KS_ORDERS], viscosity = (per_kn * batch->kn[i] + fixed) * batch->theta[i];
        coefficients c = {1 / (batch->theta[i] * batch->dt[i]), viscosity, viscosity * per_pr,
                          normal * viscosity, shakhov};
        load(s, i, 1, j);
        store_slower(batch, i, gsis2_longitudinal(j, c), gsis2_transverse(j, c));
    }
}

int KS_BUILT(closed_forms)(const kinstab_problem *p, ks_batch *batch) {
    size_t n = (batch->count + KS_LANES - 1) / KS_LANES * KS_LANES;
    integral_store store;
    int doubtful = 0;
    integrate(p, batch, n, &store);
    if (p->scheme == KINSTAB_CIS)
        cis(p->pr, &store, n, batch);
    else if (p->scheme == KINSTAB_GSIS1)
        gsis1(p, &store, n, batch);
    else
        gsis2(p, &store, n, batch);
    for (size_t i = 0; i < n; i++) {
        batch->status[i] = KINSTAB_OK;
        doubtful |= !ks_fast_trusted(batch->rate[i], batch->error[i]);
    }
    return doubtful;
}
