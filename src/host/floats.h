/* The floating-point state. A host may trap exceptions, round upwards or flush tiny numbers to
 * zero, while the library computes with NaN and infinity and assumes none of that. */
#ifndef KS_FLOATS_H
#define KS_FLOATS_H

#include <fenv.h>

/* The first line of every public function that computes with or compares a double. The default
 * state holds until the function returns, and then the caller's is back, flags included. */
#define KS_GUARD_FLOATS()                                                                          \
    const fenv_t ks_callers_floats __attribute__((cleanup(ks_floats_restore), unused)) =           \
        ks_floats_reset()

/* Sets the default state, and returns the one that held. */
static inline fenv_t ks_floats_reset(void) {
    fenv_t state;
    fegetenv(&state);
    fesetenv(FE_DFL_ENV);
    return state;
}

static inline void ks_floats_restore(const fenv_t *state) {
    fesetenv(state);
}

#endif
