/* Meshes, from the files that users have. docs/files.md. */
#ifndef MESH_FILE_H
#define MESH_FILE_H

#include "io/read/sheet.h"

typedef struct {
    char name;      /* 'x', 'y' or 'z' */
    size_t count;   /* two or more */
    double *points; /* rising, in the file's unit */
} mesh_axis;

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

/* The rest is shared by the stages of the reader: names, columns and points. */

/* In rising order of how exactly they give the cells. */
typedef enum { SAYS_NOTHING, SAYS_CENTRES, SAYS_WIDTHS, SAYS_POINTS } mesh_quantity;

typedef struct {
    mesh_quantity quantity;
    int axis;     /* from 0, or -1 if the name gives none */
    bool loose;   /* it has other words too, as x_wall or a sentence has */
    char unit[8]; /* in brackets, if it is one of length */
} mesh_name;

mesh_name read_mesh_name(const char *name);

/* For the hints of a sheet. */
list_kind announces_mesh_list(const char *text);

typedef struct {
    size_t count, column[3];
    mesh_name name[3]; /* with an axis and a quantity, which are assumed where it gives none */
    bool guessed;      /* several columns without names, which only a list of nodes bears out */
} mesh_columns;

/* `asked` is the user's comma list, or NULL. Complains if it fails. */
bool choose_mesh_columns(const sheet *s, const char *asked, mesh_columns *chosen);

/* The column with the right, or the left, face of each cell whose other face is in `column`. If
 * there is none, the count of the columns. */
size_t other_face(const sheet *s, size_t column, bool right);

/* Complains that the user must choose. Returns false. */
bool ask_for_columns(const sheet *s);

/* Each axis holds one coordinate of the same nodes, in any order. If they are all nodes of a
 * product mesh, each axis is left with its own points. Nodes may `repeat` where blocks meet. */
bool factor_nodes(mesh_axis *axes, size_t directions, bool repeat);

/* The axis holds widths, or rising centres, and gets the faces of those cells. */
void faces_from_widths(mesh_axis *axis);
void faces_from_centres(mesh_axis *axis);

#endif
