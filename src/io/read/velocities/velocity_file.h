/* Velocity grids, from the files that users have. docs/files.md. The reader finds which columns are
 * the components and the weight, and then tries the weights on the Maxwellian to see what they are.
 */
#ifndef VELOCITY_FILE_H
#define VELOCITY_FILE_H

#include "io/read/sheet.h"
#include "kinetic/velocity.h"

/* Both in the order of their options' words. */
typedef enum { WEIGHTS_AUTO, WEIGHTS_MAXWELLIAN, WEIGHTS_PLAIN } weight_kind;
typedef enum { UNIT_2RT, UNIT_RT, UNIT_METRES } speed_unit;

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

/* A grid while it is read. */
typedef struct {
    const char *path;
    size_t count, dimensions;
    ks_node *nodes;    /* velocities in units of sqrt(2RT), and weights as the file has them */
    double *jacobians; /* of a polar grid, in the file's unit; else NULL */
    unsigned halved;   /* as bits, the components that have one sign only */
    speed_unit unit;
    double scale; /* of that unit, in units of sqrt(2RT) */
} user_grid;

/* How many nodes one stands for, once the halved components are mirrored. */
size_t mirror_images(const user_grid *g, const ks_node *node);

/* Gives the nodes weights that include the Maxwellian, and that each mirror image will have too.
 * Adds to the note what it found. Complains if they cannot be right. */
bool understand_weights(user_grid *g, weight_kind kind, char *note);

/* Fills a grid whose path and unit are set, and adds to the note. `weights` is one column, or NULL
 * if the nodes' sheet has them. Complains if it fails. The caller frees the grid's arrays. */
bool take_velocities(const sheet *nodes, const sheet *weights, weight_kind kind, user_grid *g,
                     char *note);

#endif
