/* A gas that is given by its physical values. */
#ifndef REAL_GAS_H
#define REAL_GAS_H

#include "cli/settings/request.h"

typedef struct {
    const char *name; /* NULL if the run is given without units */
    double molar_mass, viscosity, temperature, speed;
    double pressure[2]; /* the least and the most */
} real_gas;

real_gas read_gas(job *j);

/* Whether --gas names one whose model is Rykov's. */
bool names_diatomic_gas(job *j);

/* Says which values the gas gives to its model, once the iteration is read. */
void remark_on_gas(job *j, const request *r);

/* sqrt(2RT) in m/s, for a velocity grid in that unit. */
double read_thermal_speed(job *j);

/* Marks the options of a gas that nothing uses. */
void check_gas_options(job *j);

#endif
