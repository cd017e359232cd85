/* The fast engine: three tuned kernels, which give the rates of quadrature.h much sooner.
 * docs/kernels.md.
 *
 *     closed_forms/   BGK and Shakhov at rest, with exact integrals and derivatives
 *     grid/           the same gases on a mirrored velocity grid, with any stencils
 *     general/        every gas, grid and sweep solver
 *
 * A parameter sweep hands them batches of points, and a search of a mesh's modes hands them waves
 * (waves.h). Each kernel estimates its error, and what it leaves in doubt goes to quadrature. */
#ifndef KS_FAST_H
#define KS_FAST_H

#include "fourier/fast/waves.h"

/* Points in a batch: few enough that all the kernel's arrays stay in the first-level cache. */
enum { KS_BATCH = 128 };

typedef struct {
    _Alignas(64) double kn[KS_BATCH];
    double dt[KS_BATCH], theta[KS_BATCH];
    double rate[KS_BATCH], error[KS_BATCH], gap[KS_BATCH]; /* gap = 1 - rate */
    int mode[KS_BATCH], status[KS_BATCH];                  /* kinstab_mode, kinstab_status */
    size_t count;
} ks_batch;

/* Fills the results for the first `count` points, or the fewest whole vectors that hold them.
 * A point that the closed forms cannot serve gets a large error or NaN. Returns nonzero if there
 * may be one. */
typedef int ks_closed_form_kernel(const kinstab_problem *problem, ks_batch *batch);

/* Each kernel is built once for each instruction set. KS_KERNEL begins the names of the build that
 * is being compiled, and KS_BUILT completes them. */
ks_closed_form_kernel ks_kernel_portable_closed_forms, ks_kernel_avx2_closed_forms,
    ks_kernel_avx512_closed_forms;
ks_grid_kernel ks_kernel_portable_grid, ks_kernel_avx2_grid, ks_kernel_avx512_grid;
ks_general_kernel ks_kernel_portable_general, ks_kernel_avx2_general, ks_kernel_avx512_general;

#define KS_BUILT(kernel) KS_JOINED(KS_KERNEL, kernel)
#define KS_JOINED(build, kernel) KS_JOINED_AS_IS(build, kernel)
#define KS_JOINED_AS_IS(build, kernel) build##_##kernel

typedef struct {
    const char *name;
    ks_closed_form_kernel *closed_forms;
    ks_grid_kernel *grid;
    ks_general_kernel *general;
} ks_kernel_build;

enum { KS_LANES = 8 }; /* of the widest vector */

/* The builds that this processor runs, the best first, ended by one without a name. */
const ks_kernel_build *ks_kernels(void);

/* Whether a kernel's answer stands. The bound is a tenth of the promised accuracy. */
static inline bool ks_fast_trusted(double rate, double error) {
    return (error < 1e-11 * (rate > 1 ? rate : 1)) & (rate < HUGE_VAL);
}

/* Whether the closed forms, the grid kernel and the general kernel serve the problem. */
bool ks_closed_forms_cover(const kinstab_problem *problem);
bool ks_grid_covers(const kinstab_problem *problem);
bool ks_general_covers(const kinstab_problem *problem);

/* The kernel that rates a problem's waves, with what it has worked out beforehand. */
typedef struct {
    const ks_kernel_build *build;
    kinstab_problem problem; /* with its grid fitted to the gas; the stress form may be changed */
    kinstab_velocity *fitted;
    ks_folded_grid grid; /* for the grid kernel */
    ks_plan *plan;       /* for the general one; NULL if the other serves */
} ks_wave_kernel;

/* For a problem that ks_general_covers, and waves with no component past the first `axes`. Free it
 * also if this fails. */
kinstab_status ks_wave_kernel_new(const kinstab_problem *problem, int axes, ks_wave_kernel *kernel);
void ks_wave_kernel_free(ks_wave_kernel *kernel);

/* Rates the waves, or shows that they are below `level`. */
void ks_rate_waves(const ks_wave_kernel *kernel, double level, size_t count, ks_wave_rate *waves);

/* The rates of a batch by the problem's engine, where KINSTAB_AUTO means quadrature. */
void ks_batch_rates(const kinstab_problem *problem, ks_batch *batch);

/* The engine for a job of this many points. */
kinstab_engine ks_choose_engine(kinstab_engine asked, double points);

#endif
