/* The highest mode on a smooth peak. A climb over whole modes can stall on a crest that runs
 * obliquely through them, as the shell of one wavelength does. */
#ifndef KS_FLOOD_H
#define KS_FLOOD_H

#include "study/search/lattice.h"
#include "study/search/rater.h"

/* Visits all the modes that join a climb's top by way of others nearly as high, and moves `top` to
 * the highest. The lattice has even cells, and takes a bit of memory a mode. */
kinstab_status ks_follow_crest(ks_rater *rater, const ks_wave_lattice *l, ks_run_point *top);

#endif
