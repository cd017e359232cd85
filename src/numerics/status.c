#include "numerics/status.h"

static const struct {
    const char *name, *message;
} STATUSES[] = {
    [KINSTAB_OK] = {"ok", "success"},
    [KINSTAB_INVALID] = {"invalid", "an argument is out of range"},
    [KINSTAB_SINGULAR] = {"singular",
                          "the synthetic equations have no unique solution (L8 is singular)"},
    [KINSTAB_FAILED] =
        {"failed", "a number left the range of double precision, or an algorithm did not converge"},
    [KINSTAB_NO_MEMORY] = {"no memory", "out of memory"},
};

const char *ks_status_name(kinstab_status status) {
    return (size_t)status < KS_COUNT(STATUSES) ? STATUSES[status].name : "unknown";
}

const char *kinstab_status_message(kinstab_status status) {
    return (size_t)status < KS_COUNT(STATUSES) ? STATUSES[status].message : "unknown status";
}
