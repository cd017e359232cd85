#include "host/memory.h"

#include <fcntl.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#include "host/lapack.h"

/* Null unless the BLAS that was loaded is OpenBLAS. */
char *openblas_get_config(void) __attribute__((weak));

/* OpenBLAS's buffer is 128 MiB and a few pages on x86-64. To make a thread's heap, glibc maps
 * 128 MiB and gives half of it back. */
enum { BUFFER_BYTES = 129 << 20, HEAP_BYTES = 128 << 20 };

/* The columns of /proc/self/statm that the two caps count. */
enum { ALL_PAGES = 0, DATA_PAGES = 5 };

static size_t bytes_in_use(int column) {
    char line[160] = "", *rest = line;
    size_t pages = 0;
    int file = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return 0;
    if (read(file, line, sizeof line - 1) > 0)
        for (int i = 0; i <= column; i++)
            pages = strtoul(rest, &rest, 10);
    close(file);
    return pages * (size_t)sysconf(_SC_PAGESIZE);
}

static size_t spare_under(rlim_t cap, int column) {
    if (cap == RLIM_INFINITY)
        return SIZE_MAX;
    size_t used = bytes_in_use(column);
    return cap > used ? (size_t)(cap - used) : 0;
}

static size_t spare_bytes(void) {
    struct rlimit all, data;
    if (getrlimit(RLIMIT_AS, &all) != 0 || getrlimit(RLIMIT_DATA, &data) != 0)
        return SIZE_MAX;
    size_t of_all = spare_under(all.rlim_cur, ALL_PAGES);
    size_t of_data = spare_under(data.rlim_cur, DATA_PAGES);
    return of_all < of_data ? of_all : of_data;
}

static size_t buffer_bytes(void) {
    return openblas_get_config ? BUFFER_BYTES : 0;
}

/* OpenBLAS never gives a buffer back, and cannot be asked whether it has one. So each thread makes
 * it take one, and remembers that. */
bool ks_room_for_lapack(void) {
    static _Thread_local bool has_buffer;
    double one = 1;
    lapack_int pivot;
    if (!has_buffer && spare_bytes() >= buffer_bytes())
        has_buffer = LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, 1, 1, &one, 1, &pivot) == 0;
    return has_buffer;
}

size_t ks_room_for_threads(size_t stack_bytes) {
    return ks_room_for_lapack() ? spare_bytes() / (stack_bytes + HEAP_BYTES + buffer_bytes()) : 0;
}
