/* Tames the BLAS for a program that owns its process. It is no part of the library, which leaves
 * the host's BLAS as it is. */
#ifndef START_UP_H
#define START_UP_H

/* Call this first in main: until then the process is held to one core. */
void finish_loading(void);

#endif
