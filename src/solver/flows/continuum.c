#include "solver/flows/continuum.h"

/* The periodic solution, plus the sine series that cancels it at t = 0. */
static double oscillating_shear(double nu, double omega, double x, double t) {
    cplx k = csqrt(I * omega / nu);
    double u =
        cimag(cexp(I * omega * t) * (cexp(-k * x) - cexp(-k * (2 - x))) / (1 - cexp(-2 * k)));
    for (int n = 1; n <= 100000; n++) {
        double wave = n * KS_PI, decay = nu * wave * wave;
        if (decay * t > 36)
            break;
        u += 2 / wave * decay * omega / (decay * decay + omega * omega) * exp(-decay * t) *
             sin(wave * x);
    }
    return u;
}

void ks_continuum_shear(const kinstab_problem *p, double omega, double x, double t,
                        double moments[KS_MOMENTS]) {
    moments[KS_U + 1] = isinf(t) ? 1 - x : oscillating_shear(p->kn / 2, omega, x, t);
}

/* The gas at a wall differs from it by this length times the slope of tau. The coefficient holds
 * for BGK and for Shakhov. */
static double jump_length(const kinstab_problem *p) {
    return 1.302716 / p->pr * p->kn;
}

typedef struct {
    cplx rho, tau;
} response;

/* The response to the wall's temperature exp(s t). A heat wave and a sound wave exp(-k x) leave
 * each wall; they add up to no velocity there, and to the jump. Even and odd parts about mid-gap
 * are found apart.
 */
static response respond(const kinstab_problem *p, cplx s, double x) {
    double conduction = 1.25 * p->kn / p->pr;
    /* The two k^2 are the roots of  stiffness conduction k^4 - b k^2 + 3 s^2 = 0. */
    cplx stiffness = 1 / s + 4 * p->kn / 3, b = 1 + s * (2 * conduction + 1.5 * stiffness),
         root = b * (1 + csqrt(1 - 12 * stiffness * conduction * s * s / (b * b)));
    cplx k[2] = {csqrt(root / (2 * stiffness * conduction)), csqrt(6 * s * s / root)};
    cplx expansion[2], near[2], far[2], across[2]; /* du1/dx over tau, and three of exp(-k x) */
    response sum = {0};
    for (int j = 0; j < 2; j++) {
        expansion[j] = conduction * k[j] * k[j] - 1.5 * s;
        near[j] = cexp(-k[j] * x);
        far[j] = cexp(-k[j] * (1 - x));
        across[j] = near[j] * far[j];
    }
    for (int parity = -1; parity <= 1; parity += 2) {
        cplx speed[2], wall[2];
        for (int j = 0; j < 2; j++) {
            speed[j] = expansion[j] / k[j] * (1 - parity * across[j]);
            wall[j] = 1 + parity * across[j] + jump_length(p) * k[j] * (1 - parity * across[j]);
        }
        for (int j = 0; j < 2; j++) {
            cplx tau = (near[j] + parity * far[j]) * speed[1 - j] /
                       (2 * (wall[j] * speed[1 - j] - wall[1 - j] * speed[j]));
            sum.tau += tau;
            sum.rho -= expansion[j] / s * tau;
        }
    }
    return sum;
}

/* The Laplace transform of the solution, less that of the periodic one. */
static cplx start_up(cplx at_s, cplx periodic, cplx s, double omega) {
    return (omega * (at_s - creal(periodic)) - s * cimag(periodic)) / (s * s + omega * omega);
}

/* The periodic solution, plus the start-up by the trapezoidal rule along Re s = SHIFT / t. That
 * errs by exp(-2 SHIFT). The terms alternate, and fade over the last FADE as in Euler's summation
 * (Abate and Whitt, 1995). They reach the frequency 50, past the first 17 sound waves, which are
 * all but the faintest. After t = 60 their count stops growing, as the faster waves die. */
static void oscillating_heat(const kinstab_problem *p, double omega, double x, double t,
                             double moments[KS_MOMENTS]) {
    enum { SHIFT = 9, FADE = 20 };
    int full = FADE + (int)(16 * fmin(t, 60));
    response periodic = respond(p, I * omega, x);
    double weight = 1, step = ldexp(1, -FADE);
    moments[KS_RHO] = cimag(periodic.rho * cexp(I * omega * t));
    moments[KS_TAU] = cimag(periodic.tau * cexp(I * omega * t));
    for (int n = 0; n < full + FADE; n++) {
        cplx s = (SHIFT + I * KS_PI * n) / t;
        response r = respond(p, s, x);
        if (n >= full) {
            weight -= step;
            step *= (double)(full + FADE - n) / (n - full + 1);
        }
        double factor = exp(SHIFT) / t * (n == 0 ? 0.5 : n % 2 ? -weight : weight);
        moments[KS_RHO] += factor * creal(start_up(r.rho, periodic.rho, s, omega));
        moments[KS_TAU] += factor * creal(start_up(r.tau, periodic.tau, s, omega));
    }
}

/* In steady flow the pressure is uniform, and the mass is that of the gas at rest. */
void ks_continuum_heat(const kinstab_problem *p, double omega, double x, double t,
                       double moments[KS_MOMENTS]) {
    moments[KS_RHO] = t == 0 ? 0 : (x - 0.5) / (1 + 2 * jump_length(p));
    moments[KS_TAU] = t == 0 ? 0 : 0.5 - moments[KS_RHO];
    if (t > 0 && isfinite(t))
        oscillating_heat(p, omega, x, t, moments);
}

/* The slip coefficient is that of BGK. Shakhov's is larger by 0.2%. */
double ks_continuum_ratio(const kinstab_problem *p, bool heat) {
    return KS_SQRT_PI * p->kn *
           (heat ? 1.25 / p->pr / (1 + 2 * jump_length(p)) : 1 / (1 + 2 * 1.016191 * p->kn));
}
