/* The walls' part of the answer of `check`. A block that was not analysed has ks_no_wall_mode(). */
#ifndef WALL_ANSWER_H
#define WALL_ANSWER_H

#include "io/plot/figure.h"
#include "io/write/table.h"
#include "study/walls/wall_search.h"

/* Each block's rate and where its slowest mode lives, and whether the mesh is too stretched. */
void print_walls(FILE *stream, const ks_wall_case *c, const ks_wall_mode wall[KS_WALL_BLOCKS],
                 const ks_wall_pole pole[KS_WALL_BLOCKS]);

/* The fields of each block, and as wall_rate and its kin those of the block that the flow selects.
 */
void add_wall_fields(record *r, const ks_wall_case *c, const ks_wall_mode wall[KS_WALL_BLOCKS]);

/* Each block's slowest mode and, if Kn is an interval, its rate against Kn for both closures. */
void add_wall_panels(figure *f, const ks_wall_case *c, const ks_wall_mode wall[KS_WALL_BLOCKS]);

#endif
