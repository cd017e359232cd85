/* Samples of a lattice that lie as close as y0 can change. docs/search.md, "Nets". */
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

/* Gives a lattice samples for one Knudsen number. The smooth step is widened, by a little, towards
 * `wanted` samples of all signs. Then both steps are, until there are at most `most` of one sign.
 * Free the net also if this fails. */
kinstab_status ks_lay_net(ks_wave_lattice *l, double kn, double wanted, double most,
                          ks_net_steps *steps);
void ks_net_free(ks_wave_lattice *l);

#endif
