#include "cli/settings/run/units.h"

#include <string.h>
#include <strings.h>

#include "io/number.h"

typedef struct {
    dimension dimension;
    const char *name;
    double size, offset;
} unit;

static const unit UNITS[] = {
    {LENGTH, "m", 1, 0},
    {LENGTH, "cm", 1e-2, 0},
    {LENGTH, "mm", 1e-3, 0},
    {LENGTH, "um", 1e-6, 0},
    {LENGTH, "nm", 1e-9, 0},
    {TIME, "s", 1, 0},
    {TIME, "ms", 1e-3, 0},
    {TIME, "us", 1e-6, 0},
    {TIME, "ns", 1e-9, 0},
    {TIME, "ps", 1e-12, 0},
    {PRESSURE, "Pa", 1, 0},
    {PRESSURE, "mPa", 1e-3, 0},
    {PRESSURE, "hPa", 100, 0},
    {PRESSURE, "kPa", 1e3, 0},
    {PRESSURE, "MPa", 1e6, 0},
    {PRESSURE, "mbar", 100, 0},
    {PRESSURE, "bar", 1e5, 0},
    {PRESSURE, "atm", 101325, 0},
    {PRESSURE, "Torr", 101325.0 / 760, 0},
    {PRESSURE, "mTorr", 101.325 / 760, 0},
    {TEMPERATURE, "K", 1, 0},
    {TEMPERATURE, "C", 1, 273.15},
    {TEMPERATURE, "°C", 1, 273.15},
    {MOLAR_MASS, "g/mol", 1e-3, 0},
    {MOLAR_MASS, "kg/mol", 1, 0},
    {VISCOSITY, "Pa.s", 1, 0},
    {VISCOSITY, "mPa.s", 1e-3, 0},
    {VISCOSITY, "uPa.s", 1e-6, 0},
    {SPEED, "m/s", 1, 0},
    {SPEED, "km/s", 1e3, 0},
};

/* Both Greek mus stand for u, and the dot of Pa.s may be a star, a blank or nothing. */
static bool spells_unit(const char *text, size_t length, const char *name, bool any_case) {
    const char *end = text + length;
    for (; *name; name++) {
        bool is_mu = !strncmp(text, "µ", 2) || !strncmp(text, "μ", 2);
        if ((*name == 'u' && is_mu) || (*name == '.' && !strncmp(text, "·", 2)))
            text += 2;
        else if (*name == '.')
            text += text < end && strchr(".* ", *text);
        else if (text >= end || (any_case ? strncasecmp(text++, name, 1) != 0 : *text++ != *name))
            return false;
    }
    return text + strspn(text, " ") >= end;
}

/* Letter case counts only where it must, as between mPa and MPa. */
static const unit *find_unit(job *j, option_id id, dimension d, const char *text, size_t length) {
    const unit *loose = NULL;
    char known[120] = "";
    int matches = 0;
    for (const unit *u = UNITS; u < UNITS + KS_COUNT(UNITS); u++) {
        if (u->dimension != d)
            continue;
        if (spells_unit(text, length, u->name, false))
            return u;
        if (spells_unit(text, length, u->name, true) && matches++ == 0)
            loose = u;
        snprintf(known + strlen(known), sizeof known - strlen(known), "%s%s", *known ? ", " : "",
                 u->name);
    }
    if (matches != 1)
        reject(j, id, "%s; the units are %s",
               length ? "the unit is unknown or ambiguous" : "with a gas, this needs a unit",
               known);
    return matches == 1 ? loose : NULL;
}

size_t get_quantities(job *j, option_id id, dimension d, const char *separators, size_t most,
                      double *values) {
    size_t count = 0, converted = 0;
    bool bare = d == BARE || d == SIGNED;
    ks_range range = d == SIGNED || d == SPEED ? KS_RANGE(FINITE) : KS_RANGE(POSITIVE);
    for (const char *text = j->settings[id].text; text; text = *text ? text + 1 : NULL) {
        if (count == most || !(text = scan_number(text, &values[count++])))
            return reject(j, id, "this is not a number%s, or there are too many",
                          bare ? "" : " with a unit");
        text += strspn(text, " ");
        size_t length = strcspn(text, separators);
        if (bare && length > 0)
            return reject(j, id, "this is not a number; units go with a gas");
        if (bare)
            obeys(j, id, values[count - 1], range);
        bool needs_no_unit = bare || (d == TIME && isinf(values[0]));
        if (length == 0 && (*text || needs_no_unit))
            continue;
        const unit *u = find_unit(j, id, d, text, length);
        for (; u && converted < count; converted++) {
            values[converted] = values[converted] * u->size + u->offset;
            obeys(j, id, values[converted], range);
        }
        text += length;
    }
    return j->failed ? 0 : count;
}

size_t get_intervals(job *j, option_id id, dimension d, double least[3], double most[3]) {
    double values[6];
    size_t used = 0, count = 0;
    if (!get_quantities(j, id, d, ",:", KS_COUNT(values), values))
        return 0;
    for (const char *item = j->settings[id].text; item; item = next_item(item), count++) {
        const char *end = item + strcspn(item, ",:");
        bool has_two = *end == ':';
        if (count == 3 || (has_two && end[1 + strcspn(end + 1, ",:")] == ':'))
            return reject(j, id,
                          "%s takes one value, or MIN:MAX without a count, for each of up to three "
                          "directions",
                          j->command->name);
        least[count] = values[used++];
        most[count] = has_two ? values[used++] : least[count];
        if (least[count] > most[count])
            return reject(j, id, "the interval is empty: MIN must not be above MAX");
    }
    return count;
}

double length_unit(const char *name) {
    for (const unit *u = UNITS; u < UNITS + KS_COUNT(UNITS); u++)
        if (u->dimension == LENGTH && spells_unit(name, strlen(name), u->name, true))
            return u->size;
    return NAN;
}

double get_length_unit(job *j, option_id id) {
    const char *text = given(j, id) ? j->settings[id].text : "";
    const unit *u = find_unit(j, id, LENGTH, text, strlen(text));
    return u ? u->size : 1;
}
