/* Which columns of a sheet hold a mesh, and what their names say. */
#ifndef MESH_COLUMNS_H
#define MESH_COLUMNS_H

#include "io/read/sheet.h"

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

#endif
