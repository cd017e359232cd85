/* kinstab: Fourier stability analysis of implicit gas kinetic solvers.
 * SPDX-License-Identifier: GPL-3.0-or-later
 *
 * One inner iteration multiplies the error of the moments M = [rho, u1, u2, u3, tau, q1, q2, q3]
 * on the Fourier mode exp(i theta.x) by an 8x8 matrix G:
 *
 *     CIS:                    G = C,   C[i][j] = integral of phi_i g_j y0 dv
 *     GSIS-I, GSIS-II, HOLO:  G = beta L^-1 R + (1 - beta) C
 *
 *     phi = [1, v, (2/3) v^2 - 1, v (v^2 - 5/2)]
 *     g   = [1, 2 v, v^2 - 3/2, (4/5) (1 - Pr) v (v^2 - 5/2)]
 *     y0  = f_eq / (1 + Kn / (r dt) + i s Kn theta.v / r)
 *
 * The decay rate e is the spectral radius of G. With n exact sweeps, G gains the factor C^(n-1) on
 * its right. Inexact sweeps keep a part of h, so their map is larger than 8x8, and e is its
 * spectral radius. docs/method.md has the whole method, and docs/gases.md the other models, which
 * have up to 14 moments. For example, this leaves 0.326829 in result.rate:
 *
 *     kinstab_problem p =
 *         KINSTAB_PROBLEM(.scheme = KINSTAB_GSIS2, .kn = 0.01, .dt = 1, .theta = 1);
 *     kinstab_result result = KINSTAB_RESULT();
 *     kinstab_status status = kinstab_rate(&p, &result);
 *
 * Every function may be called from several threads at once. None prints or exits. Each works
 * whatever the caller's floating-point traps and rounding, and leaves those and the exception flags
 * as they were. A call needs at most 128 KiB of stack, and with OpenBLAS 129 MiB of free address
 * space; under a cap that leaves less it returns KINSTAB_NO_MEMORY (docs/library.md).
 *
 * Structs that begin with `size` may gain fields at their end. Set `size` to the sizeof of the
 * struct, as the KINSTAB_PROBLEM macro and its kin do, and a built program keeps working with
 * later libraries. Enums may gain values.
 */
#ifndef KINSTAB_KINSTAB_H
#define KINSTAB_KINSTAB_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define KINSTAB_API __attribute__((visibility("default")))
__extension__ typedef double _Complex kinstab_complex;
#else
#define KINSTAB_API
typedef double _Complex kinstab_complex;
#endif

/* The library's version, such as "0.1.0". */
KINSTAB_API const char *kinstab_version(void);

typedef enum kinstab_status {
    KINSTAB_OK = 0,
    KINSTAB_INVALID = 1, /* an argument is wrong; for a problem, see kinstab_problem_fault() */
    /* L has no inverse: steady HOLO without Rusanov's flux, or a steady scheme at theta = 0 or,
     * without a face flux, on the checkerboard. */
    KINSTAB_SINGULAR = 2,
    KINSTAB_FAILED = 3, /* a number overflowed, or an algorithm did not converge */
    KINSTAB_NO_MEMORY = 4
} kinstab_status;

/* A sentence for the status. Never NULL. */
KINSTAB_API const char *kinstab_status_message(kinstab_status status);

/* ---- Velocity grids ---- */

/* Nodes and weights that stand in for the velocity integrals. Read-only once made. */
typedef struct kinstab_velocity kinstab_velocity;

/* Makes "hermite:N", "half:N", "cubic:N" or "uniform:N:VMAX" (docs/method.md, "Velocity grids"). */
KINSTAB_API kinstab_status kinstab_velocity_named(const char *name, kinstab_velocity **grid);

/* Makes a grid from `count` nodes, three numbers each, in units of sqrt(2RT). The weights include
 * the Maxwellian, so that they sum to about 1. Both arrays are copied. */
KINSTAB_API kinstab_status kinstab_velocity_new(size_t count, const double *nodes,
                                                const double *weights, kinstab_velocity **grid);

/* Frees a grid. NULL is allowed. */
KINSTAB_API void kinstab_velocity_free(kinstab_velocity *grid);

/* ---- The problem ---- */

typedef enum kinstab_scheme {
    KINSTAB_CIS = 0,
    KINSTAB_GSIS1 = 1,
    KINSTAB_GSIS2 = 2,
    KINSTAB_HOLO = 3
} kinstab_scheme;

/* The collision model (docs/gases.md). */
typedef enum kinstab_model {
    KINSTAB_SHAKHOV = 0,
    KINSTAB_BGK = 1, /* the same as Shakhov's with the Prandtl number 1 */
    KINSTAB_ES_BGK = 2,
    KINSTAB_ISOTHERMAL = 3,
    KINSTAB_RYKOV = 4 /* a polyatomic gas */
} kinstab_model;

/* The part of the Newtonian stress that is implicit in the synthetic momentum equation. */
typedef enum kinstab_stress {
    KINSTAB_LAPLACIAN = 0, /* theta^2 u */
    KINSTAB_FULL = 1       /* theta^2 u + theta (theta.u) / 3 */
} kinstab_stress;

typedef enum kinstab_stencil {
    KINSTAB_EXACT = 0,
    KINSTAB_UPWIND1 = 1, /* kinetic equation only */
    KINSTAB_UPWIND2 = 2, /* kinetic equation only */
    KINSTAB_CENTRAL2 = 3,
    KINSTAB_CENTRAL4 = 4,
    KINSTAB_FROMM = 5,  /* kinetic equation only: linear reconstruction with central slopes */
    KINSTAB_UPWIND3 = 6 /* kinetic equation only */
} kinstab_stencil;

typedef enum kinstab_time {
    KINSTAB_CN = 0, /* Crank-Nicolson */
    KINSTAB_BE = 1, /* backward Euler */
    KINSTAB_BDF2 = 2
} kinstab_time;

/* The face flux of the synthetic equations. The last two need a synthetic stencil. */
typedef enum kinstab_flux {
    KINSTAB_CENTRAL_FLUX = 0,
    KINSTAB_RHIE_CHOW = 1,
    KINSTAB_RUSANOV = 2
} kinstab_flux;

/* How a pass updates h. All but the first need a kinetic stencil and a velocity grid. */
typedef enum kinstab_sweep_solver {
    KINSTAB_EXACT_SWEEP = 0,
    KINSTAB_UPWIND1_SWEEP = 1, /* deferred correction on first-order upwind */
    KINSTAB_LUSGS = 2,         /* one forward and one backward pass */
    KINSTAB_JACOBI = 3         /* point-implicit */
} kinstab_sweep_solver;

/* What the synthetic equations do at a wall. */
typedef enum kinstab_wall_closure {
    KINSTAB_KINETIC_CLOSURE = 0, /* keep the kinetic moments */
    KINSTAB_FLUX_CLOSURE = 1     /* balance the fluxes of the wall's half cell */
} kinstab_wall_closure;

/* The moments that a solver carries. Shear and heat flows vary along x1 alone, and plane and duct
 * flows along x1 and x2. They need a symmetric velocity grid. G is zero outside their moments. */
typedef enum kinstab_flow {
    KINSTAB_FLOW_UNSAID = 0, /* all on a Fourier mode, and shear between walls */
    KINSTAB_SHEAR_FLOW = 1,  /* u2 and q2 */
    KINSTAB_HEAT_FLOW = 2,   /* rho, u1, tau and q1 */
    KINSTAB_ALL_FLOWS = 3,
    KINSTAB_PLANE_FLOW = 4, /* all but u3 and q3 */
    KINSTAB_DUCT_FLOW = 5   /* u3 and q3 */
} kinstab_flow;

typedef enum kinstab_engine {
    KINSTAB_AUTO = 0,       /* quadrature up to 10,000 points a call, else fast */
    KINSTAB_QUADRATURE = 1, /* GSL and LAPACK on the full matrices */
    KINSTAB_FAST = 2        /* tuned kernels; quadrature serves what these do not cover */
} kinstab_engine;

/* The velocity integrals at one point; valid only during a call of kinstab_equations. */
typedef struct kinstab_integrals kinstab_integrals;
struct kinstab_problem;

/* Synthetic equations of your own, L M_new = R M_old. Both matrices arrive as zeros. `theta` is
 * the wavevector. Anything but KINSTAB_OK ends the analysis of that point with that status. It runs
 * without floating-point traps, and in kinstab_check on several threads at once. It does not go
 * with synthetic_time, synthetic_flux, consistency or inexact sweeps. */
typedef kinstab_status (*kinstab_equations)(const struct kinstab_problem *problem,
                                            const double theta[3],
                                            const kinstab_integrals *integrals,
                                            kinstab_complex L[8][8], kinstab_complex R[8][8]);

/* One iteration on one Fourier mode. Lengths are in units of the flow length L, and times in
 * units of L / sqrt(2RT). A field left at zero takes the default in brackets. */
/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): a released order stays */
typedef struct kinstab_problem {
    size_t size;
    kinstab_scheme scheme;
    kinstab_stress stress;
    double pr;                        /* Prandtl number; 1 is BGK [the model's] */
    double kn;                        /* Knudsen number, 1 / delta; required */
    double dt;                        /* time step, INFINITY for the steady iteration; required */
    double theta;                     /* length of the wavevector; zero means zero */
    double direction[3];              /* of the wavevector, any length [1, 0, 0] */
    double r;                         /* weight of the new time in the collision term [1/2] */
    double stream_weight;             /* s, weight of the new time in the streaming term [1/2] */
    double delta_eff;                 /* the free parameter of GSIS-II, INFINITY allowed [delta] */
    double relax;                     /* beta [1] */
    const kinstab_velocity *velocity; /* [exact integrals] */
    kinstab_stencil kinetic_stencil;
    kinstab_stencil synthetic_stencil;
    double dx[3]; /* cell sizes; dx[0] is required by a stencil [dx[1], dx[2]: dx[0]] */
    kinstab_engine engine;
    kinstab_equations equations; /* if set, replaces `scheme` */
    void *user;                  /* for `equations`; the library does not touch it */
    kinstab_time time;           /* of the kinetic equation, in place of r and s */
    kinstab_time synthetic_time;
    kinstab_flux synthetic_flux;
    int consistency; /* 1: HOLO has its consistency terms */
    kinstab_sweep_solver sweep_solver;
    int passes;        /* updates of h in a sweep [1] */
    int sweeps;        /* in an iteration [1] */
    int no_correction; /* 1: h is not moved to the synthetic moments */
    int dimensions;    /* of the sweep solver's mesh [the run's, or up to theta's last component] */
    kinstab_wall_closure wall_closure;
    kinstab_flow flow;
    double lagged_loss;   /* the explicit share of the loss term, below 1; needs a velocity grid */
    double relax_knudsen; /* beta is relax * min(1, this / the cell's Kn) [no such limit] */
    kinstab_model model;
    int components; /* of the molecular velocity, 1 to 3 [3] */
    /* Of KINSTAB_RYKOV: k, Z, f_t and f_r [2, 2.667, 2.365 and 1.436, typical of nitrogen]. */
    double internal_dof, collision_number, eucken_translation, eucken_internal;
    double mach[3];   /* the mean flow over the speed of sound [at rest] */
    double frequency; /* omega of a solver in the frequency domain, with dt = INFINITY [none] */
    double cfl;   /* of a step in pseudo-time; needs a kinetic stencil and a grid [no such step] */
    int conserve; /* 1: the gain term is corrected to conserve on the velocity grid */
} kinstab_problem;

#define KINSTAB_PROBLEM(...) ((kinstab_problem){.size = sizeof(kinstab_problem), __VA_ARGS__})

/* What is wrong with the problem, as a sentence, or NULL if nothing is. */
KINSTAB_API const char *kinstab_problem_fault(const kinstab_problem *problem);

/* Adds factor * integral of v1^i v2^j v3^k g_n y0 dv to row[n], for n = 0..7: one moment of the
 * error that the kinetic sweep leaves. The degree i + j + k may be at most 4. */
KINSTAB_API kinstab_status kinstab_add_moment(const kinstab_integrals *integrals, int i, int j,
                                              int k, kinstab_complex factor,
                                              kinstab_complex row[8]);

/* ---- Decay rates ---- */

typedef enum kinstab_stability {
    KINSTAB_UNDECIDED = 0, /* the rate is within its error of 1, or does not exist */
    KINSTAB_STABLE = 1,
    KINSTAB_UNSTABLE = 2
} kinstab_stability;

typedef enum kinstab_mode {
    KINSTAB_MIXED = 0,        /* a grid or stencil couples the two kinds */
    KINSTAB_LONGITUDINAL = 1, /* rho, tau, and u and q along the wavevector */
    KINSTAB_TRANSVERSE = 2    /* u and q across it */
} kinstab_mode;

enum {
    KINSTAB_DENSITY = 1,
    KINSTAB_VELOCITY = 2,
    KINSTAB_TEMPERATURE = 4,
    KINSTAB_HEAT_FLUX = 8,
    KINSTAB_VISCOUS_STRESS = 16,
    KINSTAB_INTERNAL_TEMPERATURE = 32,
    KINSTAB_INTERNAL_HEAT_FLUX = 64
};

typedef struct kinstab_result {
    size_t size;
    double rate;           /* e */
    double error;          /* estimated bound on the absolute error of e */
    double one_minus_rate; /* 1 - e; for CIS with exact integrals, free of cancellation */
    kinstab_stability stability;
    kinstab_mode mode; /* of the slowest eigenvector */
    /* Its main moments, KINSTAB_DENSITY | ...; 0 if inexact sweeps leave an error in h alone. */
    unsigned moments;
    /* The largest, by falling modulus. Inexact sweeps give the first, and then NaN. */
    kinstab_complex eigenvalues[8];
} kinstab_result;

#define KINSTAB_RESULT() ((kinstab_result){.size = sizeof(kinstab_result)})

/* The decay rate. Unless the status is KINSTAB_OK, the rate is NaN and stability is undecided. */
KINSTAB_API kinstab_status kinstab_rate(const kinstab_problem *problem, kinstab_result *result);

/* The rates at the `count` points (kn[i], dt[i], theta[i]). An array that is NULL stands for the
 * problem's own value. A point without a rate gets NaN and the others are still computed; the
 * status is that of the first such point. `errors` may be NULL. */
KINSTAB_API kinstab_status kinstab_sweep(const kinstab_problem *problem, size_t count,
                                         const double *kn, const double *dt, const double *theta,
                                         double *rates, double *errors);

/* Iterations that shrink the error by the factor `tolerance`, in (0, 1): at least 1, INFINITY if
 * the error does not shrink, NaN for a bad argument. */
KINSTAB_API double kinstab_iterations(const kinstab_result *result, double tolerance);

typedef struct kinstab_matrices {
    size_t size;
    kinstab_complex C[8][8], L[8][8], R[8][8], G[8][8]; /* [row][column]; CIS has L = R = 0 */
    kinstab_complex eigenvalues[8];                     /* of G, by falling modulus */
    kinstab_complex eigenvectors[8][8]; /* [n] belongs to eigenvalues[n] and has length 1 */
} kinstab_matrices;

#define KINSTAB_MATRICES() ((kinstab_matrices){.size = sizeof(kinstab_matrices)})

/* The matrices, always by quadrature. After KINSTAB_SINGULAR, C, L and R are still valid. Inexact
 * sweeps have no 8x8 map, nor have ES-BGK and Rykov's model; they give KINSTAB_INVALID. A moment
 * that the model lacks has zeros. */
KINSTAB_API kinstab_status kinstab_amplification(const kinstab_problem *problem,
                                                 kinstab_matrices *matrices);

/* The name of a row of the model's matrices, such as "u1" or "tau_r", counted from 0. NULL past the
 * last one, or if the problem has a fault. */
KINSTAB_API const char *kinstab_moment_name(const kinstab_problem *problem, size_t index);

typedef enum kinstab_matrix_part {
    KINSTAB_C_MATRIX = 0,
    KINSTAB_L_MATRIX = 1,
    KINSTAB_R_MATRIX = 2,
    KINSTAB_G_MATRIX = 3,
    KINSTAB_EIGENVECTORS = 4, /* of G, one a row */
    KINSTAB_EIGENVALUES = 5   /* by falling modulus */
} kinstab_matrix_part;

/* One matrix of any model, whose n moments kinstab_moment_name() lists: n x n entries by rows, or
 * n eigenvalues. Another n, or inexact sweeps, give KINSTAB_INVALID. */
KINSTAB_API kinstab_status kinstab_matrix(const kinstab_problem *problem, kinstab_matrix_part part,
                                          size_t n, kinstab_complex *entries);

/* ---- The check before a run ---- */

/* Choices that are common in real codes, and that a problem can leave unsaid. */
enum {
    KINSTAB_CONSISTENCY_TERMS = 1, /* HOLO has them */
    KINSTAB_HEAT_AT_WALLS = 2      /* the code carries density and heat between its walls */
};

/* What comes in through a side of a box (docs/box.md). */
typedef enum kinstab_side {
    KINSTAB_NO_SIDE = 0,
    KINSTAB_OPEN_SIDE = 1,    /* a given inflow, which has no error */
    KINSTAB_MIRROR_SIDE = 2,  /* what left with the mirrored velocity */
    KINSTAB_WALL_SIDE = 3,    /* a Maxwellian with the mass that left, for the accommodated share */
    KINSTAB_PERIODIC_SIDE = 4 /* what left at the other end */
} kinstab_side;

/* What sets the gas in a box moving. */
typedef enum kinstab_drive {
    KINSTAB_NO_DRIVE = 0,
    KINSTAB_LID_DRIVE = 1,     /* the last side slides: along x2 on a line, else along x1 */
    KINSTAB_FORCE_DRIVE = 2,   /* an acceleration in that same direction */
    KINSTAB_HEAT_DRIVE = 3,    /* the low side of x1 is hot */
    KINSTAB_PRESSURE_DRIVE = 4 /* the low side of x1 is open, and its gas is dense */
} kinstab_drive;

/* What a run holds. A field left at zero takes the default in brackets.
 *
 * Give the wavevectors either as an interval along the problem's direction, or by lengths. Each
 * direction with a length holds the components 0 and pi / length to pi / dx. Each Kn of an interval
 * is judged as if it filled the mesh, which may not hold where Kn jumps thirtyfold in a few cells.
 */
typedef struct kinstab_run {
    size_t size;
    double theta_min, theta_max;
    double length[3];
    double dx_max;    /* a graded mesh in one direction has cells from dx[0] to this [dx[0]] */
    double kn_max;    /* Kn runs from the problem's to this [the problem's] */
    double tolerance; /* the wanted reduction of the error in a step [1e-10] */
    int trust_stress; /* nonzero: try only the problem's stress form [both; the worse counts] */
    int skip_advice;  /* nonzero: leave advice and transport_error as NaN, which is much quicker */
    size_t threads;   /* at most, and no more than the cores; no result depends on it [1] */
    double dx_coarsest[3]; /* cells run from the problem's dx to this [dx_max along x1; dx] */
    /* The rising points of a mesh between two walls, along x1. They give the length and the cells,
     * so leave those zero. Walls need a velocity grid and stencils [cubic:32, upwind2, central4;
     * central2 for heat flow or the flux closure]. */
    const double *wall_points;
    int wall_count;
    int periodic;  /* nonzero: a periodic mesh, whose components are exactly 2 pi m / length */
    unsigned said; /* choices that your code is known to lack: KINSTAB_CONSISTENCY_TERMS | ... */
    int strict;    /* nonzero: the advice holds with the other unsaid choices too */
    /* The mean flow runs from the problem's mach to this, on a straight line [the problem's]. */
    double mach_max[3];
    /* A box (docs/box.md) has both sides, [direction][low, high], in each direction of the mesh.
     * Its rate then decides the verdict. It needs a velocity grid and stencils [half:8, upwind2,
     * central2]. Most codes have KINSTAB_FLUX_CLOSURE, which the problem must then say. */
    kinstab_side sides[3][2];
    double accommodation[3][2]; /* of a wall, up to 1 [1] */
    /* The rising edges of the cells of a direction, in place of its length and dx [even cells]. */
    const double *edges[3];
    int edge_count[3];
    int subdomains[3]; /* parts of the mesh whose values reach each other a pass late [1] */
    kinstab_drive drive;
    int all_advice; /* nonzero: advice may take any work [that of a few seconds] */
} kinstab_run;

#define KINSTAB_RUN(...) ((kinstab_run){.size = sizeof(kinstab_run), __VA_ARGS__})

/* How much of a run's wavevectors, Knudsen numbers and cell sizes the verdict rests on. */
typedef enum kinstab_coverage {
    KINSTAB_UNRESOLVED = 0, /* a narrow peak may have been missed, so the run is never stable */
    KINSTAB_SEARCHED = 1,   /* a search that resolves how fast the rate can change */
    KINSTAB_EVERY_MODE = 2  /* every mode of the mesh was visited */
} kinstab_coverage;

/* What sets the rate of a box. */
typedef enum kinstab_cause {
    KINSTAB_NO_CAUSE = 0,    /* there is no rate, or finding its cause would take too long */
    KINSTAB_INTERIOR = 1,    /* Fourier modes do no better */
    KINSTAB_LAGGED_SIDE = 2, /* what comes through a side or from a subdomain is a pass old */
    KINSTAB_PSEUDO_TIME = 3,
    KINSTAB_SIDES = 4 /* the sides themselves, or the synthetic equations' closure there */
} kinstab_cause;

typedef struct kinstab_report {
    size_t size;
    /* The worst Fourier mode. The stability, iterations and false convergence count walls too, and
     * in a box they are those of the box alone. */
    kinstab_stability stability;
    kinstab_mode mode;
    unsigned moments;
    kinstab_stress stress;
    double rate, error, theta, direction[3], kn, dx;
    double iterations;        /* a step, for the run's tolerance */
    double false_convergence; /* e / (1 - e): the remaining error over the last change */
    double stress_rate[2];    /* the worst rate of each kinstab_stress; NaN if not tried */
    /* Advice. Each changes one parameter and keeps the rest; NaN where there is none. A best value
     * is never worse than the problem's own. docs/check.md says when each is looked for. */
    double max_dt; /* every step up to this is stable; INFINITY if all are */
    double relax_min, relax_max, relax_best, relax_best_rate;
    double delta_eff_min, delta_eff_max, delta_eff_best, delta_eff_best_rate;
    double relax_knudsen_min, relax_knudsen_max, relax_knudsen_best, relax_knudsen_best_rate;
    /* The fewest that are stable, and the number that needs the fewest kinetic passes in all. */
    double sweeps_min, sweeps_min_rate, sweeps_best, sweeps_best_rate;
    double passes_min, passes_min_rate, passes_best, passes_best_rate;
    double flux_rate[3];    /* the worst rate with each kinstab_flux; NaN if not tried or none */
    double closure_rate[2]; /* the same for each kinstab_wall_closure; the flux one has central2 */
    /* More of the verdict. */
    double cell[3];         /* the cell sizes of the worst mode; NaN without a stencil */
    double kinetic_passes;  /* a step: iterations times sweeps times passes */
    double transport_error; /* of viscosity, conductivity or sound damping; NaN if not judged */
    double modes;           /* how many Fourier modes the search accounted for */
    kinstab_coverage coverage;
    unsigned unless; /* unsaid choices with which, alone or together, a stable run would not be */
    double consistency_rate; /* the worst rate with HOLO's consistency terms, if left unsaid */
    /* Between walls: [0] is the shear block and [1] the heat block; NaN if not analysed. */
    double wall_rate[2], wall_error[2], wall_kn[2];
    double wall_peak[2], wall_from[2], wall_to[2]; /* where the slowest mode lives */
    double wall_max_dt;                            /* max_dt of the walls alone */
    kinstab_stability wall_stability;              /* of the blocks that the problem's flow has */
    int too_stretched; /* 1: the synthetic stencil has poles in dt and Kn on this mesh */
    double mach[3];    /* of the worst Fourier mode */
    double cfl_min, cfl_max, cfl_best, cfl_best_rate;
    /* In a box; NaN without one. The error also covers eigenvalues that were not found. */
    double box_rate, box_error;
    double box_peak[3];      /* where the slowest mode is highest; 0 beyond the mesh's directions */
    double box_growth;       /* of an error on its way to an open side, if Fourier modes grow */
    double drive_iterations; /* from rest to the run's tolerance; NaN if it does not converge */
    kinstab_cause box_cause;
    int advice_cut; /* 1: some advice is missing or partial, for want of all_advice */
} kinstab_report;

#define KINSTAB_REPORT() ((kinstab_report){.size = sizeof(kinstab_report)})

/* What is wrong with the problem or the run, as a sentence, or NULL if nothing is. */
KINSTAB_API const char *kinstab_run_fault(const kinstab_problem *problem, const kinstab_run *run);

/* Searches the run for its worst decay rate. The problem's theta is not used. Treat anything but
 * KINSTAB_OK with report->stability == KINSTAB_STABLE as "do not run", and look at `unless`. */
KINSTAB_API kinstab_status kinstab_check(const kinstab_problem *problem, const kinstab_run *run,
                                         kinstab_report *report);

#ifdef __cplusplus
}
#endif
#endif
