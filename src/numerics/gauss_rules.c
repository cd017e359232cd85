#include "numerics/gauss_rules.h"

#include <gsl/gsl_integration.h>

#include "host/lapack.h"

/* Beyond this, x^8 exp(-x^2) is below 1e-17. */
static const double TAIL = 7.5;

kinstab_status ks_rule_hermite(ks_rule *rule, size_t count) {
    rule->count = count;
    gsl_integration_fixed_workspace *gauss =
        gsl_integration_fixed_alloc(gsl_integration_fixed_hermite, count, 0, 1, 0, 0);
    if (!gauss)
        return KINSTAB_NO_MEMORY;
    const double *x = gsl_integration_fixed_nodes(gauss), *w = gsl_integration_fixed_weights(gauss);
    for (size_t i = 0; i < count; i++) {
        rule->node[i] = (x[i] - x[count - 1 - i]) / 2;
        rule->weight[i] = (w[i] + w[count - 1 - i]) / (2 * KS_SQRT_PI);
    }
    gsl_integration_fixed_free(gauss);
    return KINSTAB_OK;
}

static void add_panel(ks_rule *rule, double from, double to, size_t order) {
    /* Up to order 20 this is one of GSL's built-in tables, so nothing is allocated. */
    gsl_integration_glfixed_table *legendre = gsl_integration_glfixed_table_alloc(order);
    for (size_t i = 0; i < order; i++) {
        double x, w;
        gsl_integration_glfixed_point(from, to, i, &x, &w, legendre);
        rule->node[rule->count] = x;
        rule->weight[rule->count++] = fabs(w) * exp(-x * x) / KS_SQRT_PI;
    }
    gsl_integration_glfixed_table_free(legendre);
}

/* Each panel stays a half of its length away from the spike, and short enough for the Gaussian: the
 * error then falls tenfold or more with each node. */
static void add_side(ks_rule *rule, double spike, double sign, double width, size_t order) {
    for (double from = 0, to = fmin(fmax(width, 1e-20), 1); sign * spike + from < TAIL;) {
        add_panel(rule, spike + sign * from, spike + sign * to, order);
        from = to;
        to = fmin(3 * from, from + 1.7);
    }
}

void ks_rule_graded(ks_rule *rule, double width, size_t order) {
    rule->count = 0;
    add_side(rule, 0, 1, width, order);
}

void ks_rule_about(ks_rule *rule, double spike, double width, size_t order) {
    double nearest = fmax(-TAIL, fmin(spike, TAIL));
    rule->count = 0;
    for (int sign = -1; sign <= 1; sign += 2)
        add_side(rule, nearest, sign, fmax(width, 1e-12 * fabs(nearest)), order);
}

/* Stieltjes' procedure on a fine rule gives the recurrence of the orthonormal polynomials
 * (Gautschi, 1982). Its tridiagonal matrix gives the rule (Golub and Welsch, 1969). */
kinstab_status ks_rule_half_range(ks_rule *rule, size_t count) {
    enum { MOST = KS_MOST_HALF_RANGE, ORDER = 20, PANELS = 28, FINE = PANELS * ORDER };
    double diagonal[MOST], beside[MOST], vectors[MOST * MOST], work[2 * MOST];
    double before[FINE] = {0}, now[FINE]; /* two polynomials, times the root of the weight */
    /* The last of 32 nodes is at 8.7, and the panels go on until its polynomial's tail is lost. */
    rule->count = 0;
    for (int panel = 0; panel < PANELS; panel++)
        add_panel(rule, 0.5 * panel, 0.5 * (panel + 1), ORDER);
    for (size_t i = 0; i < rule->count; i++)
        now[i] = sqrt(2 * rule->weight[i]);
    for (size_t n = 0; n < count; n++) {
        double mean = 0, norm = 0;
        for (size_t i = 0; i < rule->count; i++)
            mean += rule->node[i] * now[i] * now[i];
        for (size_t i = 0; i < rule->count; i++) {
            double next = (rule->node[i] - mean) * now[i] - (n ? beside[n - 1] * before[i] : 0);
            before[i] = now[i];
            now[i] = next;
            norm += next * next;
        }
        diagonal[n] = mean;
        beside[n] = sqrt(norm);
        for (size_t i = 0; i < rule->count; i++)
            now[i] /= beside[n];
    }
    if (LAPACKE_dstev_work(LAPACK_COL_MAJOR, 'V', (int)count, diagonal, beside, vectors, MOST,
                           work))
        return KINSTAB_FAILED;
    rule->count = 2 * count;
    for (size_t n = 0; n < count; n++) {
        rule->node[n] = diagonal[n];
        rule->node[count + n] = -diagonal[n];
        rule->weight[n] = rule->weight[count + n] = vectors[n * MOST] * vectors[n * MOST] / 2;
    }
    return KINSTAB_OK;
}
