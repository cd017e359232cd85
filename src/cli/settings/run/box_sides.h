/* The sides, subdomains and drive of a box. */
#ifndef BOX_SIDES_H
#define BOX_SIDES_H

#include "cli/settings/values.h"

/* For a run that has its lengths. Without --sides, the other two are refused. */
void read_sides(job *j, kinstab_run *r);

#endif
