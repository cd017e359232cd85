/* A gas and SI units, in place of Kn. options.h says what a line holds. */
#ifndef GAS_OPTIONS_H
#define GAS_OPTIONS_H

/* clang-format off */
#define GAS_OPTIONS(X) \
    X(GAS, "gas", ANALYSES, "NAME", "helium, neon, argon, krypton or xenon; or nitrogen, oxygen or air, which choose --model rykov. With --pressure in check or simulate box, --dt, --length and --dx carry units") \
    X(MOLAR_MASS, "molar-mass", ANALYSES, "MASS", "of another gas, such as 39.948g/mol") \
    X(VISCOSITY, "viscosity", CHECK | SIMULATE, "VISCOSITY", "at the gas's temperature, such as 22.7uPa.s") \
    X(PRESSURE, "pressure", CHECK | SIMULATE, "PRESSURE", "such as 10Pa, or an interval 1Pa:2mbar") \
    X(TEMPERATURE, "temperature", ANALYSES, "TEMPERATURE", "such as 300K or 20C") \
    X(MESH_UNIT, "mesh-unit", CHECK | SIMULATE, "UNIT", "the unit of the points of --mesh, such as mm, when a gas is given")
/* clang-format on */

#endif
