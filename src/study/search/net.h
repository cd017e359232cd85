/* A net is a set of samples of a lattice that lie so close that no peak of the rate fits between
 * them. The rate depends on the wavevector through the stencils' symbols, and mostly through the
 * sweep's response y0, whose denominator at the node v is
 *
 *     a + (s Kn / r) sum over d of (damping_d |v_d| + i slope_d v_d).
 *
 * Where the imaginary parts cancel, the rate has a ridge that is as wide as the real part is large.
 * So along each axis, neighbouring samples differ in the imaginary part by no more than the real
 * part. The resonances of the synthetic equations are treated alike. In all else the rate is smooth
 * on a log scale. docs/search.md, "Nets". */
#ifndef KS_NET_H
#define KS_NET_H

#include "study/search/lattice.h"

/* Whether the rate can have peaks that samples on a log scale step over: ridges, where a node's
 * velocity is at right angles to the wavevector, or a resonance of the synthetic equations. */
bool ks_has_narrow_peaks(const ks_case *c);

/* How far apart neighbouring samples may lie. */
typedef struct {
    double narrow; /* in widths of a narrow peak: 1 for a net that none passes through */
    double smooth; /* in the logarithm of a symbol */
} ks_net_steps;

/* Numbers of samples, past each of which a net is thinned further. */
typedef struct {
    double wanted;   /* fewer samples of what is smooth */
    double bearable; /* the fewest that still show every peak */
    double most;     /* narrow peaks may be lost; this one counts as ks_lattice_samples does */
} ks_net_budget;

/* Gives a lattice samples for one Knudsen number, and widens `steps` as far as the budget needs.
 * Free the net also if this fails. */
kinstab_status ks_lay_net(ks_wave_lattice *l, double kn, ks_net_budget budget, ks_net_steps *steps);
void ks_net_free(ks_wave_lattice *l);

#endif
