/* What fits under a cap on memory (ulimit -v or -d).
 *
 * OpenBLAS maps a large buffer for each thread that is inside it. If that fails it tries again for
 * ever, or exits, according to its version. So the room has to be known beforehand. */
#ifndef KS_MEMORY_H
#define KS_MEMORY_H

#include <stdbool.h>
#include <stddef.h>

/* Whether the calling thread can enter LAPACK. If so, its buffer is mapped at once, before other
 * data can take the room, and the answer stays yes. */
bool ks_room_for_lapack(void);

/* How many more threads with such a stack can work beside the calling one. */
size_t ks_room_for_threads(size_t stack_bytes);

#endif
