/* The ways in which a file may lay out a sheet. */
#ifndef LAYOUTS_H
#define LAYOUTS_H

#include "io/read/sheet.h"
#include "io/read/tokens.h"

/* A reader leaves a file of another layout alone, and complains about a faulty one of its own. */
typedef enum { OTHER_LAYOUT, LAID_OUT, FAULTY } layout_result;

layout_result read_npy(const raw_file *raw, sheet_hints hints, sheet *s);
layout_result read_tecplot(const text_file *file, dialect d, sheet_hints hints, sheet *s);

/* Lists that run along lines or follow one another, and Plot3D, which is such lists. */
layout_result read_lists(const text_file *file, dialect d, sheet_hints hints, sheet *s);

/* A header and rows of cells, which may be words or empty. */
layout_result read_cells(const text_file *file, char mark, sheet *s);

/* Rows under a header. It takes any file. */
layout_result read_table(const text_file *file, dialect d, sheet *s);

#endif
