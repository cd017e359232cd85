#include "numerics/abi.h"

#include <string.h>

/* No struct will grow to this; a larger size was never set. */
enum { IMPLAUSIBLE = 1 << 16 };

static size_t size_of(const void *theirs) {
    return *(const size_t *)theirs;
}

const char *kinstab_version(void) {
    return KINSTAB_VERSION;
}

bool ks_abi_fits(const void *theirs, size_t oldest) {
    return theirs && size_of(theirs) >= oldest && size_of(theirs) < IMPLAUSIBLE;
}

bool ks_abi_read(void *ours, size_t size, const void *theirs, size_t oldest) {
    if (!ks_abi_fits(theirs, oldest))
        return false;
    for (size_t i = size; i < size_of(theirs); i++)
        if (((const char *)theirs)[i])
            return false;
    memset(ours, 0, size);
    memcpy(ours, theirs, size < size_of(theirs) ? size : size_of(theirs));
    *(size_t *)ours = size;
    return true;
}

void ks_abi_write(void *theirs, const void *ours, size_t size) {
    size_t shared = size < size_of(theirs) ? size : size_of(theirs);
    memcpy((size_t *)theirs + 1, (const size_t *)ours + 1, shared - sizeof(size_t));
}
