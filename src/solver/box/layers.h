/* The components of the velocity that do not stream are reduced away, for any model.
 *
 * A sweep treats alike all populations that share the streaming components. If the grid is a
 * product of those and of the others, such a group of populations receives only the shapes of the
 * gain term and of the Maxwellian. These span a few layers: 1 and c3^2 in a plane flow of Shakhov's
 * model, which are the two reduced distributions of plane codes. The sweep works on the
 * coefficients of an orthonormal basis of that span, and no result changes. This is the reduction
 * of Chu (1965), with its shapes found from the table.
 *
 * For example, hermite:4 on a plane has groups of 4 nodes. Shakhov's model needs 2 layers of those
 * for its even block. tests/unit/solver_examples.c runs that. */
#ifndef KS_BOX_LAYERS_H
#define KS_BOX_LAYERS_H

#include "solver/state.h"

/* The nodes in a group. They follow one another in the grid. It is 1 if the grid is no product. */
size_t ks_group_size(const kinstab_velocity *grid, int dimensions);

typedef struct {
    size_t group, members; /* the nodes of a group, and its populations */
    size_t count;
    double *share; /* [members]: a population's part of the weight of its group's nodes */
    double *basis; /* [count][members] */
} ks_layers;

/* Free `share` also if this fails. */
kinstab_status ks_find_layers(const ks_stepper *s, int dimensions, ks_layers *layers);

/* What one layer of one group has of a column of the stepper's tables, whose rows have `columns`
 * numbers: the coefficient of a shape, or else the weight in a moment. */
double ks_in_layer(const ks_stepper *s, const ks_layers *layers, size_t group, size_t layer,
                   const double *column, int columns, bool is_shape);

#endif
