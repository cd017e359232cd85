/* Sets up the BLAS and the heap for a program that owns its process. It is no part of the library,
 * which leaves its host's as they are. */
#ifndef START_UP_H
#define START_UP_H

/* Call this first in main: until then the process is held to one core. */
void finish_loading(void);

#endif
