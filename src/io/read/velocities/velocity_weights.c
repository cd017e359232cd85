#include "io/read/velocities/velocity_file.h"

#include "io/message.h"

typedef struct {
    bool plain;    /* the weights lack the Maxwellian */
    bool jacobian; /* they lack a polar grid's Jacobian */
    bool halves;   /* a node on a mirror has half its weight, as the end of a trapezoid rule has */
    double factor;
    double mass, square; /* the Maxwellian's density, and the mean square of a component */
} reading;

size_t mirror_images(const user_grid *g, const ks_node *node) {
    size_t images = 1;
    for (size_t d = 0; d < g->dimensions; d++)
        images *= g->halved >> d & 1 && node->v[d] != 0 ? 2 : 1;
    return images;
}

static double most_images(const user_grid *g) {
    return (double)mirror_images(g, &(ks_node){.v = {1, 1, 1}});
}

static double weight_of(const user_grid *g, size_t i, const reading *r) {
    const ks_node *node = &g->nodes[i];
    double weight = node->weight * (r->jacobian ? g->jacobians[i] : 1);
    for (size_t d = 0; r->plain && d < g->dimensions; d++)
        weight *= g->scale * exp(-node->v[d] * node->v[d]) / KS_SQRT_PI;
    return weight * r->factor * (r->halves ? most_images(g) / (double)mirror_images(g, node) : 1);
}

/* Tables print weights for exp(-v^2) without its normalisation, in their own unit or in kinstab's.
 * A code that uses a symmetry doubles the weights of the half that it keeps. */
static double usual_factor(const user_grid *g, const reading *r) {
    double power = (double)g->dimensions, best = 1;
    const double sums[] = {1, pow(KS_SQRT_PI / g->scale, power), pow(KS_SQRT_PI, power)};
    for (size_t i = 0; i < (r->plain ? 1 : KS_COUNT(sums)); i++)
        for (int doubled = 0; doubled <= r->halves; doubled++) {
            double factor = 1 / (sums[i] * (doubled ? most_images(g) : 1));
            best = fabs(r->mass * factor - 1) < fabs(r->mass * best - 1) ? factor : best;
        }
    return best;
}

/* The ways to read the weights differ by 70% or more, and a usable grid is off by far less. */
static bool near(double value, double expected) {
    return fabs(value / expected - 1) < 0.15;
}

static void weigh(const user_grid *g, reading *r) {
    for (size_t i = 0; i < g->count; i++) {
        double weight = weight_of(g, i, r) * (double)mirror_images(g, &g->nodes[i]);
        r->mass += weight;
        r->square += weight * ks_dot(g->nodes[i].v, g->nodes[i].v) / (double)g->dimensions;
    }
    r->square /= r->mass;
    double factor = usual_factor(g, r);
    r->factor = near(r->mass * factor, 1) ? factor : 1;
    r->mass *= r->factor;
}

static double misfit(const reading *r) {
    return fabs(r->mass - 1) + fabs(2 * r->square - 1);
}

static bool fits(const reading *r) {
    return near(r->mass, 1) && near(r->square, 0.5);
}

static reading best_reading(const user_grid *g, bool plain) {
    reading best = {0};
    for (int jacobian = 0; jacobian <= (g->jacobians != NULL); jacobian++)
        for (int halves = 0; halves <= (g->halved != 0); halves++) {
            reading r = {plain, jacobian, halves, 1, 0, 0};
            weigh(g, &r);
            best =
                (!jacobian && !halves) || (fits(&r) && !(misfit(&best) <= misfit(&r))) ? r : best;
        }
    return best;
}

/* Nodes beyond 30 thermal speeds have no weight, and the slowest gases have more than 30 m/s. */
static const char *likely_cause(const user_grid *g, const reading *included, const reading *plain) {
    double fastest = 0;
    for (size_t i = 0; i < g->count; i++)
        fastest = fmax(fastest, ks_length(g->nodes[i].v) / g->scale);
    if (fastest > 30 && g->unit != UNIT_METRES)
        return "Its nodes are so large that they are probably in m/s: give --velocity-unit m/s, "
               "with the gas and its temperature";
    if (fastest < 30 && g->unit == UNIT_METRES)
        return "Its nodes are so small that they are probably not in m/s: leave out "
               "--velocity-unit";
    if (fits(included) != fits(plain))
        return fits(plain) ? "Its weights fit --velocity-weights plain"
                           : "Its weights fit --velocity-weights maxwellian";
    if (g->unit == UNIT_2RT && near(included->square, 1))
        return "If the nodes are in units of sqrt(RT), add --velocity-unit rt";
    if (g->unit == UNIT_RT && near(included->square, 0.25))
        return "The nodes seem to be in units of sqrt(2RT): leave out --velocity-unit";
    return g->unit == UNIT_METRES
               ? "See that the gas and its temperature are those that the grid was made for"
               : "See that the nodes are in units of sqrt(2RT), and that the weights are the last "
                 "column or the one named w. A polar grid needs a header such as `r theta w`";
}

/* A user may insist on a poor grid, but not on one that is off by a factor of two in density, or
 * of five in temperature: rates on it say nothing about the gas. */
static bool is_usable(const reading *r) {
    return r->mass > 0.5 && r->mass < 2 && r->square > 0.1 && r->square < 0.9;
}

static double shown(double value) {
    return isnan(value) ? 0 : value;
}

bool understand_weights(user_grid *g, weight_kind kind, char *note) {
    reading included = best_reading(g, false), plain = best_reading(g, true);
    const reading *r =
        (kind == WEIGHTS_AUTO ? fits(&plain) : kind == WEIGHTS_PLAIN) ? &plain : &included;
    if (kind == WEIGHTS_AUTO && fits(&included) == fits(&plain))
        return complain_at(g->path, 0,
                           "cannot tell whether the weights include the Maxwellian: they sum to "
                           "%.6g, and to %.6g with it, where 1 is expected, and the mean square "
                           "velocity is %.3g or %.3g, where 1/2 is. %s. If the grid is only "
                           "coarse, say --velocity-weights maxwellian or plain",
                           shown(included.mass), shown(plain.mass), shown(included.square),
                           shown(plain.square), likely_cause(g, &included, &plain));
    if (!is_usable(r))
        return complain_at(
            g->path, 0,
            "this grid does not hold the Maxwellian: it gives it the density %.3g, "
            "where 1 is expected, and the mean square velocity %.3g, where 1/2 is. %s",
            shown(r->mass), shown(r->square), likely_cause(g, &included, &plain));
    for (size_t i = 0; i < g->count; i++)
        g->nodes[i].weight = weight_of(g, i, r);
    add_text(note, "; the weights %s%s%s",
             r->plain ? "do not include the Maxwellian"
             : r->factor == 1 || r->factor * most_images(g) == 1
                 ? "include the Maxwellian"
                 : "include the Maxwellian's exponential, and were normalised",
             r->jacobian ? ", and were multiplied by the Jacobian" : "",
             !fits(r) && (fits(&plain) || fits(&included))
                 ? ", as you say, but the other kind fits better"
                 : "");
    return true;
}
