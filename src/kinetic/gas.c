#include "kinetic/gas.h"

const ks_model_info ks_models[] = {
    [KINSTAB_SHAKHOV] = {"Shakhov", KS_HAS_HEAT, 2.0 / 3},
    [KINSTAB_BGK] = {"BGK", KS_HAS_HEAT, 1},
    [KINSTAB_ES_BGK] = {"ES-BGK", KS_HAS_HEAT | KS_STRESS_IN_GAIN, 2.0 / 3},
    [KINSTAB_ISOTHERMAL] = {"isothermal", 0, 1},
    [KINSTAB_RYKOV] = {"Rykov", KS_HAS_HEAT | KS_HAS_INTERNAL_ENERGY, 0},
};

double ks_model_prandtl(const kinstab_problem *p) {
    const ks_model_info *model = &ks_models[p->model];
    return model->parts & KS_HAS_INTERNAL_ENERGY ? 5 / (3 * p->eucken_translation) : model->prandtl;
}

double ks_sound_speed(const kinstab_problem *p) {
    unsigned parts = ks_models[p->model].parts;
    double freedom = p->components + (parts & KS_HAS_INTERNAL_ENERGY ? p->internal_dof : 0);
    return sqrt((parts & KS_HAS_HEAT ? (freedom + 2) / freedom : 1) / 2);
}

/* The noble gases: G. A. Bird, Molecular Gas Dynamics and the Direct Simulation of Gas Flows
 * (1994), table A1. The others: F. M. White, Viscous Fluid Flow (2006), table 1-2, with exponents
 * that are typical near room temperature. */
const ks_gas ks_gases[] = {
    {"helium", "He", 4.0026e-3, 1.865e-5, 0.66, false},
    {"neon", "Ne", 20.180e-3, 2.975e-5, 0.66, false},
    {"argon", "Ar", 39.948e-3, 2.117e-5, 0.81, false},
    {"krypton", "Kr", 83.798e-3, 2.328e-5, 0.80, false},
    {"xenon", "Xe", 131.29e-3, 2.107e-5, 0.85, false},
    {"nitrogen", "N2", 28.013e-3, 1.663e-5, 0.74, true},
    {"oxygen", "O2", 31.999e-3, 1.919e-5, 0.77, true},
    {"air", "air", 28.965e-3, 1.716e-5, 0.77, true},
    {0},
};

double ks_gas_viscosity(const ks_gas *gas, double temperature) {
    return gas->viscosity * pow(temperature / 273, gas->exponent);
}

double ks_thermal_speed(double molar_mass, double temperature) {
    return sqrt(2 * 8.314462618 * temperature / molar_mass);
}

double ks_knudsen(double viscosity, double speed, double pressure, double length) {
    return viscosity * speed / (pressure * length);
}
