/* The kinds of gas: the collision models, and real gases. */
#ifndef KS_GAS_H
#define KS_GAS_H

#include "numerics/basics.h"

/* What a model is made of, from which model.c builds its table of moments. Every model has a
 * density, a velocity and a stress. */
enum {
    KS_HAS_HEAT = 1,            /* a temperature and a heat flux */
    KS_HAS_INTERNAL_ENERGY = 2, /* the same of an internal energy, in a second distribution */
    KS_STRESS_IN_GAIN = 4       /* nu is Pr, so the gain term holds the stress and not q */
};

typedef struct {
    const char *label;
    unsigned parts;
    double prandtl; /* with an internal energy it follows from the Eucken factor */
} ks_model_info;

extern const ks_model_info ks_models[]; /* by kinstab_model */

/* The Prandtl number that the problem's model has unless another is given. */
double ks_model_prandtl(const kinstab_problem *p);

/* nu, the collision frequency over delta. */
static inline double ks_collision_rate(const kinstab_problem *p) {
    return ks_models[p->model].parts & KS_STRESS_IN_GAIN ? p->pr : 1;
}

/* In units of sqrt(2RT). */
double ks_sound_speed(const kinstab_problem *p);

/* ---- From a real gas to the dimensionless numbers. Everything here is in SI units. ---- */

typedef struct {
    const char *name, *symbol;
    double molar_mass;
    double viscosity, exponent; /* at 273 K, and its power of the temperature */
    bool diatomic;              /* it takes Rykov's model, whose defaults are typical of these */
} ks_gas;

/* Ended by an entry without a name. */
extern const ks_gas ks_gases[];

double ks_gas_viscosity(const ks_gas *gas, double temperature);

/* sqrt(2RT), the unit of speed. */
double ks_thermal_speed(double molar_mass, double temperature);

/* Kn = 1 / delta = viscosity * speed / (pressure * length). */
double ks_knudsen(double viscosity, double speed, double pressure, double length);

#endif
