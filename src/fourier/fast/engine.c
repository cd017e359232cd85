#include "fourier/fast/engine.h"

#include "fourier/quadrature.h"
#include "fourier/spectrum.h"
#include "kinetic/grids.h"
#include "numerics/lanes.h"

#define KERNELS_OF(set)                                                                            \
    ks_kernel_##set##_closed_forms, ks_kernel_##set##_grid, ks_kernel_##set##_general

const ks_kernel_build *ks_kernels(void) {
    static const ks_kernel_build BUILDS[] = {
#ifdef KS_X86_KERNELS
        {"avx512", KERNELS_OF(avx512)},
        {"avx2", KERNELS_OF(avx2)},
#endif
        {"portable", KERNELS_OF(portable)},
        {0}};
#ifdef KS_X86_KERNELS
    return BUILDS + ks_best_instruction_set();
#else
    return BUILDS;
#endif
}

/* Whether each parameter outside the set has its default or no effect, at any time step. A kernel
 * lists what it honours, so that it declines a parameter that is added later. */
static bool needs_only(const kinstab_problem *p, ks_parameter_set honoured) {
    unsigned facts = ks_facts(p) | KS_UNSTEADY;
    for (ks_parameter id = 0; id < KS_PARAMETERS; id++) {
        bool has_effect = !(ks_parameters[id].needs & ~facts);
        if (has_effect && !(honoured & KS_ONLY(id)) && ks_get(p, id) != ks_parameters[id].fallback)
            return false;
    }
    return !p->equations && p->scheme <= KINSTAB_HOLO;
}

#define CLOSED_FORMS                                                                               \
    (KS_POINT_PARAMETERS | KS_ONLY(KS_P_STRESS) | KS_ONLY(KS_P_R) | KS_ONLY(KS_P_STREAM_WEIGHT) |  \
     KS_ONLY(KS_P_TIME) | KS_ONLY(KS_P_DELTA_EFF))
#define GRID_KERNEL                                                                                \
    (CLOSED_FORMS | KS_ONLY(KS_P_RELAX) | KS_ONLY(KS_P_KINETIC_STENCIL) |                          \
     KS_ONLY(KS_P_SYNTHETIC_STENCIL) | KS_ONLY(KS_P_DX) | KS_ONLY(KS_P_VELOCITY) |                 \
     KS_ONLY(KS_P_DIRECTION) | KS_ONLY(KS_P_ANGLE) | KS_ONLY(KS_P_CONSISTENCY) |                   \
     KS_ONLY(KS_P_SYNTHETIC_TIME) | KS_ONLY(KS_P_SYNTHETIC_FLUX) | KS_ONLY(KS_P_RELAX_KNUDSEN) |   \
     KS_ONLY(KS_P_SWEEPS) | KS_ONLY(KS_P_FLOW) | KS_ONLY(KS_P_DIMENSIONS))

bool ks_grid_covers(const kinstab_problem *p) {
    return p->velocity && p->velocity->mirrored && needs_only(p, GRID_KERNEL) &&
           !ks_combination_fault(p);
}

#define GENERAL_KERNEL                                                                             \
    (GRID_KERNEL | KS_ONLY(KS_P_MODEL) | KS_ONLY(KS_P_COMPONENTS) | KS_ONLY(KS_P_INTERNAL_DOF) |   \
     KS_ONLY(KS_P_COLLISION_NUMBER) | KS_ONLY(KS_P_EUCKEN_TRANSLATION) |                           \
     KS_ONLY(KS_P_EUCKEN_INTERNAL) | KS_ONLY(KS_P_MACH) | KS_ONLY(KS_P_FREQUENCY) |                \
     KS_ONLY(KS_P_CONSERVE) | KS_ONLY(KS_P_CFL) | KS_ONLY(KS_P_SWEEP_SOLVER) |                     \
     KS_ONLY(KS_P_PASSES) | KS_ONLY(KS_P_LAGGED_LOSS) | KS_ONLY(KS_P_CORRECTION))

bool ks_general_covers(const kinstab_problem *p) {
    return needs_only(p, GENERAL_KERNEL) && !ks_combination_fault(p);
}

bool ks_closed_forms_cover(const kinstab_problem *p) {
    if (!needs_only(p, CLOSED_FORMS))
        return false;
    /* Between these Prandtl numbers the quartic of CIS has one complex pair of roots, well apart
     * from the real ones, as its solver assumes. */
    return p->scheme != KINSTAB_CIS || (p->pr >= 0.55 && p->pr <= 1.5);
}

kinstab_status ks_wave_kernel_new(const kinstab_problem *problem, int axes, ks_wave_kernel *k) {
    const kinstab_problem *p = &k->problem;
    *k = (ks_wave_kernel){ks_kernels(), .problem = *problem};
    KS_TRY(ks_fit_grid(&k->problem, &k->fitted));
    if (ks_grid_covers(p))
        return ks_fold_grid(p, axes, &k->grid);
    k->plan = ks_plan_new(p, p->sweep_solver != KINSTAB_EXACT_SWEEP ? ks_dimensions(p) : axes);
    return k->plan ? KINSTAB_OK : KINSTAB_NO_MEMORY;
}

void ks_wave_kernel_free(ks_wave_kernel *k) {
    kinstab_velocity_free(k->fitted);
    ks_folded_free(&k->grid);
    ks_plan_free(k->plan);
}

void ks_rate_waves(const ks_wave_kernel *k, double level, size_t count, ks_wave_rate *waves) {
    if (k->plan)
        k->build->general(&k->problem, k->plan, level, count, waves);
    else
        k->build->grid(&k->problem, &k->grid, level, count, waves);
}

kinstab_engine ks_choose_engine(kinstab_engine asked, double points) {
    if (asked != KINSTAB_AUTO)
        return asked;
    return points <= 10000 ? KINSTAB_QUADRATURE : KINSTAB_FAST;
}

static void by_quadrature(const kinstab_problem *problem, ks_batch *batch, size_t i) {
    kinstab_problem p = *problem;
    kinstab_result result;
    p.kn = batch->kn[i];
    p.dt = batch->dt[i];
    p.theta = batch->theta[i];
    batch->status[i] = (int)ks_quadrature_rate(&p, &result);
    batch->rate[i] = result.rate;
    batch->error[i] = result.error;
    batch->gap[i] = result.one_minus_rate;
    batch->mode[i] = (int)result.mode;
}

/* Returns whether every point can be trusted. */
static bool by_closed_forms(const kinstab_problem *problem, ks_batch *batch) {
    for (size_t i = batch->count; i % KS_LANES; i++)
        batch->kn[i] = batch->dt[i] = batch->theta[i] = 1;
    return ks_kernels()->closed_forms(problem, batch) == 0;
}

/* The kernel's error is larger than quadrature's, and must not leave stability in doubt. A mode
 * along x1 is of one kind, so a mixture there means that two eigenvalues tie. */
static void store_wave(const ks_wave_rate *wave, int axes, ks_batch *batch, size_t i) {
    kinstab_mode mode = ks_mode_of(wave->longitudinal);
    bool clear = fabs(1 - wave->rate) > wave->error && !isnan(wave->longitudinal) &&
                 (axes > 1 || mode != KINSTAB_MIXED);
    batch->rate[i] = wave->rate;
    batch->error[i] = clear ? wave->error : HUGE_VAL;
    batch->gap[i] = 1 - wave->rate;
    batch->mode[i] = (int)mode;
    batch->status[i] = KINSTAB_OK;
}

static kinstab_status by_grid_kernel(const kinstab_problem *problem, ks_batch *batch) {
    kinstab_problem p = *problem;
    ks_folded_grid grid;
    KS_TRY(ks_fold_grid(&p, ks_wave_axes(&p), &grid));
    for (size_t done = 0; done < batch->count; done += KS_LANES) {
        size_t count = batch->count - done < KS_LANES ? batch->count - done : KS_LANES;
        ks_symbols along[KS_LANES][3];
        ks_wave_rate waves[KS_LANES];
        for (size_t i = 0; i < count; i++) {
            p.kn = batch->kn[done + i];
            p.dt = batch->dt[done + i];
            p.theta = batch->theta[done + i];
            waves[i] = ks_wave_of(&p, along[i]);
        }
        ks_kernels()->grid(&p, &grid, 0, count, waves);
        for (size_t i = 0; i < count; i++)
            store_wave(&waves[i], ks_wave_axes(&p), batch, done + i);
    }
    ks_folded_free(&grid);
    return KINSTAB_OK;
}

void ks_batch_rates(const kinstab_problem *problem, ks_batch *batch) {
    bool wanted = problem->engine == KINSTAB_FAST, tried = wanted && ks_closed_forms_cover(problem);
    if (tried && by_closed_forms(problem, batch))
        return;
    if (wanted && ks_grid_covers(problem))
        tried = by_grid_kernel(problem, batch) == KINSTAB_OK;
    for (size_t i = 0; i < batch->count; i++)
        if (!tried || !ks_fast_trusted(batch->rate[i], batch->error[i]))
            by_quadrature(problem, batch, i);
}
