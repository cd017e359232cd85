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

/* In samples. A net is thinned towards the first, and to the least that still shows every peak
 * towards the second. Only to keep to the third, in which one sign counts, may it lose narrow
 * peaks.
 */
typedef struct {
    double wanted, bearable, most;
} ks_net_budget;

/* Gives a lattice samples for one Knudsen number, and widens `steps` as far as the budget needs.
 * Free the net also if this fails. */
kinstab_status ks_lay_net(ks_wave_lattice *l, double kn, ks_net_budget budget, ks_net_steps *steps);
void ks_net_free(ks_wave_lattice *l);

#endif
