#include "host/start_up.h"

#include <sched.h>
#include <stdbool.h>

/* Null unless the BLAS that was loaded is OpenBLAS. */
void openblas_set_num_threads(int count) __attribute__((weak));

#ifdef __GLIBC__
#include <malloc.h>

static cpu_set_t given_cores;
static bool narrowed;

/* While it is loaded, OpenBLAS starts a thread for each core that it sees. Each takes 136 MiB of
 * address space and spins for a tenth of a second, and one that cannot start kills the program. So
 * it is shown one core. Setting its variable would not do: glibc resets the environment later. */
static void narrow_cores(void) {
    cpu_set_t one;
    int core = sched_getcpu();
    if (core < 0 || sched_getaffinity(0, sizeof given_cores, &given_cores) != 0)
        return;
    CPU_ZERO(&one);
    CPU_SET((size_t)core, &one);
    narrowed = sched_setaffinity(0, sizeof one, &one) == 0;
}

/* The loader runs this section before any library's constructor. */
static void (*const before_libraries)(void)
    __attribute__((section(".preinit_array"), used)) = narrow_cores;
#endif

void finish_loading(void) {
    /* The matrices are small: threads belong to the sweep, and only slow the BLAS down. */
    if (openblas_set_num_threads)
        openblas_set_num_threads(1);
#ifdef __GLIBC__
    if (narrowed)
        sched_setaffinity(0, sizeof given_cores, &given_cores);
    /* A search takes and frees a few megabytes at every point. If glibc gave them back to the
     * system each time, faults on fresh pages would take a third of a check between walls. */
    mallopt(M_MMAP_THRESHOLD, 16 << 20);
    mallopt(M_TRIM_THRESHOLD, 64 << 20);
#endif
}
