/* What a path stands for: a file behind links, a device, or a descriptor that is already open.
 * The texts that are returned are scratch memory. */
#ifndef PATHS_H
#define PATHS_H

#include "numerics/basics.h"

/* The path without its folders. */
const char *name_of(const char *path);

/* What follows the last dot of the file's name, or "". */
const char *extension_of(const char *path);

/* That name in the path's folder. */
char *path_beside(const char *path, const char *name);

/* The file behind any symbolic links. It need not exist yet. */
char *resolve_path(const char *path);

enum { NO_DESCRIPTOR = -1, OTHERS_DESCRIPTOR = -2 };

/* The descriptor that the path names, as /dev/stderr, /dev/fd/3 or a link to one does.
 * OTHERS_DESCRIPTOR is one of another process. */
int descriptor_of(const char *path);

/* Whether the path names a descriptor, a device or a pipe, none of which may be replaced. */
bool is_written_directly(const char *path);

/* A text that is the same for all names of one file that would be replaced, even if it is yet to be
 * made. NULL for what is written directly. */
char *file_identity(const char *path);

/* Whether writing to the first path would replace the file of the other, even once that is made. */
bool same_file(const char *written, const char *other);

#endif
