/* The parameters of an iteration, by number: what parameter_table.h says of each, and its value in
 * a problem. */
#ifndef KS_PARAMETERS_H
#define KS_PARAMETERS_H

#include <stdint.h>

#include "kinetic/gas.h"
#include "kinetic/parameter_table.h"
#include "kinetic/schemes.h"

#define KS_PARAMETER_ID(id, ...) KS_P_##id,
typedef enum { KS_PARAMETER_TABLE(KS_PARAMETER_ID) KS_PARAMETERS } ks_parameter;

typedef uint64_t ks_parameter_set;
#define KS_ONLY(parameter) ((ks_parameter_set)1 << (parameter))
#define KS_EVERY_PARAMETER (KS_ONLY(KS_PARAMETERS) - 1)
/* The scheme, Pr, Kn, dt and theta. */
#define KS_POINT_PARAMETERS (KS_ONLY(KS_P_THETA + 1) - 1 - KS_ONLY(KS_P_MODEL))

/* A range is its name, the value that it lies above, its largest value, and its description. */
#define KS_RANGE_POSITIVE(X) X(0, DBL_MAX, "positive and finite")
#define KS_RANGE_POSITIVE_OR_INFINITE(X) X(0, INFINITY, "positive")
#define KS_RANGE_NOT_NEGATIVE(X) X(-DBL_TRUE_MIN, DBL_MAX, "finite and not negative")
#define KS_RANGE_FRACTION(X) X(0, 1 - DBL_EPSILON, "above 0 and below 1")
#define KS_RANGE_BELOW_ONE(X) X(-DBL_TRUE_MIN, 1 - DBL_EPSILON, "at least 0 and below 1")
#define KS_RANGE_UP_TO_ONE(X) X(0, 1, "above 0 and at most 1")
#define KS_RANGE_UP_TO_TWO(X) X(0, 2, "above 0 and at most 2")
#define KS_RANGE_FINITE(X) X(-INFINITY, DBL_MAX, "finite")
#define KS_RANGE_FROM_ONE(X) X(1 - DBL_EPSILON / 2, DBL_MAX, "at least 1 and finite")
#define KS_RANGE_MACH(X) X(-100.00000000000001, 100, "between -100 and 100")
#define KS_RANGE_REPEATS(X) X(0, 1000, "a whole number from 1 to 1000")
#define KS_RANGE_AXES(X) X(0, 3, "1, 2 or 3")
#define KS_RANGE_FIELDS(above, most, text) above, most, text
#define KS_RANGE(name) ((ks_range){KS_RANGE_##name(KS_RANGE_FIELDS)})

typedef struct {
    double above, most;
    const char *text;
} ks_range;

static inline bool ks_in_range(double x, ks_range range) {
    return x > range.above && x <= range.most;
}

typedef enum {
    KS_REAL,    /* a double, or one for each direction */
    KS_WHOLE,   /* an int */
    KS_WORD,    /* an enum */
    KS_GRID,    /* its value is 1 if there is one */
    KS_VECTOR,  /* it has no single value */
    KS_DEGREES, /* a view of a vector */
} ks_kind;

/* What can be true of a problem, or of the use that it is put to. */
typedef enum {
    KS_ALWAYS = 0,
    KS_SYNTHETIC = 1 << 0,
    KS_VISCOUS = 1 << 1, /* the synthetic equations have an implicit stress */
    KS_IS_GSIS2 = 1 << 2,
    KS_UNSTEADY = 1 << 3,
    KS_ON_MESH = 1 << 4,  /* a stencil is in use */
    KS_DIRECTED = 1 << 5, /* the rate depends on the direction of the wavevector */
    KS_IS_HOLO = 1 << 6,
    KS_INEXACT = 1 << 7,
    KS_BY_CELLS = 1 << 8, /* the sweep solver, or the relaxation, looks at each axis's cells */
    KS_KEEPS_H = 1 << 9,  /* h lasts from one iteration or step to the next */
    KS_WALLED = 1 << 10,
    KS_POLYATOMIC = 1 << 11,
    KS_ON_GRID = 1 << 12,
} ks_fact;

typedef struct {
    const char *name, *symbol, *noun;
    ks_kind kind;
    unsigned needs;      /* ks_facts */
    size_t offset, size; /* of the field */
    ks_range range;
    double fallback;
    const char *const *words; /* by the field's enum, ended by NULL; "" is no choice here */
    const char *fault;        /* of a value that is out of range */
} ks_parameter_info;

extern const ks_parameter_info ks_parameters[KS_PARAMETERS];

/* A choice counts from 0. NaN where the problem has no such value, as for the time scheme of
 * weights that none has. A mean flow off the first axis gives its length. */
double ks_get(const kinstab_problem *p, ks_parameter id);

/* Not for grids and vectors. It sets what follows from the value too, as r and s do from a time
 * scheme, and Pr from a model. */
void ks_set(kinstab_problem *p, ks_parameter id, double value);

/* The word of a choice, or the name of a grid. NULL for other kinds, or if there is none. */
const char *ks_get_word(const kinstab_problem *p, ks_parameter id);

/* What is wrong with the parameter's field, or NULL. */
const char *ks_parameter_fault(const kinstab_problem *p, ks_parameter id);

/* The weight of the new time in a time scheme. */
static inline double ks_time_weight(kinstab_time time) {
    return time == KINSTAB_BE ? 1 : time == KINSTAB_BDF2 ? 2.0 / 3 : 0.5;
}

#endif
