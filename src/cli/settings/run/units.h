/* Physical values with units. */
#ifndef UNITS_H
#define UNITS_H

#include "cli/settings/job.h"

/* BARE and SIGNED numbers have no unit. Only a SIGNED one and a SPEED may be negative or zero. */
typedef enum {
    BARE,
    LENGTH,
    TIME,
    PRESSURE,
    TEMPERATURE,
    MOLAR_MASS,
    VISCOSITY,
    SIGNED,
    SPEED
} dimension;

/* Up to `most` values between any of the `separators`, in SI units. A value without a unit
 * takes that of the next one. Returns how many. */
size_t get_quantities(job *j, option_id id, dimension d, const char *separators, size_t most,
                      double *values);

/* One value, or MIN:MAX, for each of up to three directions. Returns how many. */
size_t get_intervals(job *j, option_id id, dimension d, double least[3], double most[3]);

/* The size in metres of a unit of length, or NaN if there is none of that name. */
double length_unit(const char *name);

/* The size in metres of the unit that an option names. */
double get_length_unit(job *j, option_id id);

#endif
