/* Samples of a lattice that lie as close as y0 can change. docs/search.md, "Nets". */
#ifndef KS_NET_H
#define KS_NET_H

#include "study/search/lattice.h"

/* Whether the rate can have ridges, where a node's velocity is at right angles to the wavevector.
 */
bool ks_has_ridges(const ks_case *c);

/* Gives a lattice samples for one Knudsen number, at most `budget` of them. `looseness` is 1 for a
 * net that no ridge passes through, and is raised until the budget is met. Free the net also if
 * this fails. */
kinstab_status ks_lay_net(ks_wave_lattice *l, double kn, double budget, double *looseness);
void ks_net_free(ks_wave_lattice *l);

#endif
