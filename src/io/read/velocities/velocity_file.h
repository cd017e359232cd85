/* Velocity grids, from the files that users have. docs/files.md. */
#ifndef VELOCITY_FILE_H
#define VELOCITY_FILE_H

#include "io/read/text_file.h"
#include "io/read/velocities/user_grid.h"

typedef struct {
    char mark; /* the decimal mark, or 0 */
    weight_kind weights;
    speed_unit unit;
    double thermal_speed; /* sqrt(2RT) in m/s, for that unit */
} velocity_hints;

/* `weights` is NULL if the nodes' file has them. `note` says how the files were understood.
 * Complains if it fails. */
bool parse_velocity(const raw_file *nodes, const raw_file *weights, velocity_hints hints,
                    kinstab_velocity **grid, char note[LISTING_SIZE]);

#endif
