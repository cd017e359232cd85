#include "cli/settings/run/real_gas.h"

#include <string.h>
#include <strings.h>

#include "cli/settings/run/units.h"
#include "kinetic/gas.h"

static const real_gas NO_GAS = {
    .molar_mass = 1, .viscosity = 1, .temperature = 1, .pressure = {1, 1}};

static const ks_gas *find_gas(job *j) {
    const char *text = j->settings[OPT_GAS].text;
    for (const ks_gas *gas = ks_gases; text && gas->name; gas++)
        if (!strcasecmp(text, gas->name) || !strcasecmp(text, gas->symbol))
            return gas;
    if (text)
        reject(j, OPT_GAS,
               "the gases are helium, neon, argon, krypton, xenon, nitrogen, oxygen and air. For "
               "another, give --molar-mass and --viscosity, and --model rykov if it is polyatomic");
    return NULL;
}

bool names_diatomic_gas(job *j) {
    const ks_gas *gas = find_gas(j);
    return gas && gas->diatomic;
}

void remark_on_gas(job *j, const request *r) {
    const ks_gas *gas = find_gas(j);
    const ks_axis *models = &r->sweep.axes[KS_P_MODEL];
    char values[200] = "";
    bool polyatomic = false;
    for (size_t i = 0; i < models->count; i++)
        polyatomic = polyatomic || models->values[i] == KINSTAB_RYKOV;
    for (ks_parameter id = 0; id < KS_PARAMETERS; id++)
        if (ks_parameters[id].needs & KS_POLYATOMIC && !given(j, (option_id)id))
            snprintf(values + strlen(values), sizeof values - strlen(values), " --%s %g",
                     ks_parameters[id].name, ks_get(&r->sweep.base, id));
    if (gas && polyatomic && !gas->diatomic)
        reject(j, OPT_GAS, "%s has no internal energy, so its model is not rykov", gas->name);
    else if (gas && gas->diatomic && !polyatomic)
        remark(j, "the model that you gave leaves out the internal energy of %s", gas->name);
    else if (gas && polyatomic && *values)
        remark(j,
               "%s takes the model rykov with%s, values that are typical of a diatomic gas at "
               "room temperature",
               gas->name, values);
}

static bool scales_velocities(const job *j) {
    return given(j, OPT_VELOCITY_UNIT) && !strcasecmp(j->settings[OPT_VELOCITY_UNIT].text, "m/s");
}

/* Whether the run is given in physical units. Only `check` and `simulate box` convert a whole run,
 * and a velocity grid in m/s needs no pressure. A diatomic gas may stand alone, for its model. */
static bool gives_units(job *j) {
    bool named = (given(j, OPT_GAS) && !names_diatomic_gas(j)) || given(j, OPT_MOLAR_MASS) ||
                 given(j, OPT_TEMPERATURE);
    return given(j, OPT_PRESSURE) || given(j, OPT_VISCOSITY) ||
           (named && (j->command->bit == CHECK || given(j, OPT_DRIVE)) && !scales_velocities(j));
}

/* All but the pressure. What is not given stays 1. */
static real_gas read_species(job *j) {
    const ks_gas *known = find_gas(j);
    real_gas g = NO_GAS;
    g.name = known ? known->name : "the gas";
    get_quantities(j, OPT_TEMPERATURE, TEMPERATURE, "", 1, &g.temperature);
    if (known) {
        g.molar_mass = known->molar_mass;
        g.viscosity = ks_gas_viscosity(known, g.temperature);
    }
    get_quantities(j, OPT_MOLAR_MASS, MOLAR_MASS, "", 1, &g.molar_mass);
    get_quantities(j, OPT_VISCOSITY, VISCOSITY, "", 1, &g.viscosity);
    g.speed = ks_thermal_speed(g.molar_mass, g.temperature);
    return g;
}

real_gas read_gas(job *j) {
    if (!gives_units(j))
        return NO_GAS;
    real_gas g = read_species(j);
    if (get_quantities(j, OPT_PRESSURE, PRESSURE, ":", 2, g.pressure) == 1)
        g.pressure[1] = g.pressure[0];
    if (g.pressure[0] > g.pressure[1])
        reject(j, OPT_PRESSURE, "the interval is empty: MIN must not be above MAX");
    if (!given(j, OPT_PRESSURE) || !given(j, OPT_TEMPERATURE) ||
        !(given(j, OPT_GAS) || (given(j, OPT_MOLAR_MASS) && given(j, OPT_VISCOSITY))))
        reject_job(j, "physical values need --pressure, --temperature, and either --gas or both "
                      "--molar-mass and --viscosity");
    return g;
}

double read_thermal_speed(job *j) {
    if (!given(j, OPT_TEMPERATURE) || !(given(j, OPT_GAS) || given(j, OPT_MOLAR_MASS)))
        reject(j, OPT_VELOCITY_UNIT,
               "speeds in m/s need --temperature, and either --gas or --molar-mass");
    return read_species(j).speed;
}

void check_gas_options(job *j) {
    static const option_id SPECIES[] = {OPT_GAS, OPT_MOLAR_MASS, OPT_TEMPERATURE};
    bool chooses_model = names_diatomic_gas(j) && !given(j, OPT_MODEL) && !given(j, OPT_PR);
    for (size_t i = 0; i < KS_COUNT(SPECIES); i++)
        idle_unless(
            j, SPECIES[i],
            gives_units(j) || scales_velocities(j) || (SPECIES[i] == OPT_GAS && chooses_model),
            "here a gas serves --velocity-unit m/s alone, or chooses a model that is not given; "
            "`kinstab check` converts a run");
}
