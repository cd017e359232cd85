/* Meshes, from the files that users have. docs/files.md. */
#ifndef MESH_FILE_H
#define MESH_FILE_H

#include "io/read/sheet.h"
#include "numerics/basics.h"

typedef struct {
    char name;      /* 'x', 'y' or 'z' */
    size_t count;   /* two or more */
    double *points; /* rising, in the file's unit */
} mesh_axis;

/* Each axis holds one coordinate of the same nodes, in any order. If they are all nodes of a
 * product mesh, each axis is left with its own points. Nodes may `repeat` where blocks meet. */
bool factor_nodes(mesh_axis *axes, size_t directions, bool repeat);

/* The axis holds widths, or rising centres, and gets the faces of those cells. */
void faces_from_widths(mesh_axis *axis);
void faces_from_centres(mesh_axis *axis);

enum { MOST_MESH_POINTS = 1000000 }; /* along one axis */

/* A product of graded axes. Those along which the file has one point only are left out. */
typedef struct {
    size_t directions; /* one to three */
    mesh_axis axes[3];
    char unit[8];   /* as the header names it, such as "mm" in `x (mm)`; else empty */
    char note[240]; /* how the file was understood, such as "a list of cell widths" */
} product_mesh;

/* `columns` is a comma list of names or numbers, or NULL; `mark` is the decimal mark, or 0.
 * Complains if it fails. Call product_mesh_free either way. */
bool parse_mesh(const raw_file *raw, char mark, const char *columns, product_mesh *mesh);

void product_mesh_free(product_mesh *mesh);

#endif
