/* The options that name users' data files, read into values. */
#ifndef DATA_FILES_H
#define DATA_FILES_H

#include "cli/settings/job.h"
#include "io/read/logs/log_file.h"
#include "io/read/meshes/mesh_file.h"

/* Reads a table that an option names, whose cells may be words or empty. Call sheet_free either
 * way. */
bool get_sheet(job *j, option_id id, const char *path, sheet *result);

/* Reads --log. */
bool get_log(job *j, residual_log *log);

/* Reads --mesh. After a fault it has no directions. Call product_mesh_free either way. */
bool get_product_mesh(job *j, product_mesh *mesh);

/* The same where the mesh must have one direction, with a remark on what was read. Returns its
 * number of points, or 0 after a fault. The caller frees `x`. */
size_t get_mesh(job *j, double **x);

/* The grids of --velocity, or the usual one, which may be NULL for exact integrals. The caller
 * frees `grids`, which has an entry for each value of the axis. */
ks_axis read_grids(job *j, const char *usual, kinstab_velocity ***grids);

/* Marks the options for data files that have none to act on. */
void check_file_options(job *j);

#endif
