/* From a real gas to the dimensionless numbers. Everything is in SI units. */
#ifndef KS_GAS_H
#define KS_GAS_H

#include "numerics/basics.h"

typedef struct {
    const char *name, *symbol;
    double molar_mass;
    double viscosity, exponent; /* at 273 K, and its power of the temperature */
} ks_gas;

/* Ended by an entry without a name. */
extern const ks_gas ks_gases[];

double ks_gas_viscosity(const ks_gas *gas, double temperature);

/* sqrt(2RT), the unit of speed. */
double ks_thermal_speed(double molar_mass, double temperature);

/* Kn = 1 / delta = viscosity * speed / (pressure * length). */
double ks_knudsen(double viscosity, double speed, double pressure, double length);

#endif
