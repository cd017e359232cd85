#include "io/read/velocities/velocity_file.h"

#include <stdlib.h>
#include <string.h>

#include "io/message.h"

static const char TOO_MANY[] =
    "a velocity grid may have 2097152 nodes at most, which is 128^3. "
    "That is 131072 with one component and 524288 with two, as each missing one gets four";

/* A label is one or two words, and no header of two columns. */
static list_kind announces_list(const char *text) {
    static const char NODES[] = "v|vx|u|x|xi|xis|c|node*|absciss*|velocit*|point*|root*",
                      WEIGHTS[] = "w|weight*";
    size_t words = 0;
    const char *word = text;
    for (size_t length; (length = next_word(&word)); word += length)
        words++;
    return words <= 2 && has_word(text, NODES) != has_word(text, WEIGHTS) ? ANY_LIST : NO_LIST;
}

typedef enum { WHOLE_GRID, ONLY_NODES, ONLY_WEIGHTS } grid_part;

/* A file may have a few more rows than nodes: counts, and titles that begin with a digit. */
static bool parse_part(const raw_file *raw, char mark, grid_part part, sheet *s) {
    sheet_hints hints = {mark,
                         {KS_MAX_NODES + 8, .why = TOO_MANY},
                         announces_list,
                         .unnamed = part == WHOLE_GRID ? NO_LIST : ANY_LIST};
    if (part != ONLY_WEIGHTS) {
        size_t *by_components = hints.limit.most_narrow + (part == WHOLE_GRID);
        by_components[0] = KS_MAX_NODES / 16 + 8;
        by_components[1] = KS_MAX_NODES / 4 + 8;
    }
    return parse_sheet(raw, hints, s) && all_finite(s);
}

/* Weights, and nodes of one component, may be wrapped over lines of any length. */
static bool match_lengths(sheet *nodes, sheet *weights) {
    if (weights->columns == 2 && weights->rows > 2 && counts_rows(weights, 0)) {
        for (size_t row = 0; row < weights->rows; row++)
            weights->values[row] = sheet_at(weights, row, 1);
    } else {
        flatten_sheet(weights);
    }
    if (nodes->rows * nodes->columns == weights->rows)
        flatten_sheet(nodes);
    return nodes->rows == weights->rows ||
           complain_at(weights->path, 0, "it has %zu weights, but %s has %zu nodes", weights->rows,
                       nodes->path, nodes->rows);
}

static bool mirror(user_grid *g, char *note) {
    size_t total = 0;
    for (size_t i = 0; i < g->count; i++)
        total += mirror_images(g, &g->nodes[i]);
    if (total > KS_MAX_NODES)
        return complain_at(g->path, 0, "%s", TOO_MANY);
    g->nodes = reallocate(g->nodes, total, sizeof *g->nodes);
    for (size_t d = 0; d < g->dimensions; d++)
        for (size_t i = 0, count = g->count; g->halved >> d & 1 && i < count; i++)
            if (g->nodes[i].v[d] != 0) {
                g->nodes[g->count] = g->nodes[i];
                g->nodes[g->count++].v[d] *= -1;
            }
    if (g->halved)
        add_text(note, " of one sign%s, mirrored to %zu",
                 g->dimensions > 1 ? " in a component" : "", total);
    return true;
}

/* One rule serves all three components. The components that a file lacks otherwise get four
 * Gauss-Hermite nodes, which is exact for waves that do not run along them. */
static bool complete(const user_grid *g, kinstab_velocity **grid, char *note) {
    ks_rule fill;
    bool cubed = g->dimensions == 1 && g->count <= 128;
    if (ks_rule_hermite(&fill, 4) != KINSTAB_OK)
        present(NULL);
    for (size_t i = 0; cubed && i < g->count; fill.count = ++i) {
        fill.node[i] = g->nodes[i].v[0];
        fill.weight[i] = g->nodes[i].weight;
    }
    size_t copies = g->dimensions == 3   ? 1
                    : g->dimensions == 2 ? fill.count
                                         : fill.count * fill.count;
    if (g->count * copies > KS_MAX_NODES)
        return complain_at(g->path, 0, "%s", TOO_MANY);
    ks_node *nodes = allocate(g->count * copies, sizeof *nodes);
    for (size_t i = 0; i < g->count * copies; i++) {
        nodes[i] = g->nodes[i / copies];
        for (size_t d = g->dimensions, rest = i % copies; d < 3; d++, rest /= fill.count) {
            nodes[i].v[d] = fill.node[rest % fill.count];
            nodes[i].weight *= fill.weight[rest % fill.count];
        }
    }
    add_text(note, "%s",
             cubed        ? ", used for each component"
             : copies > 1 ? ", with exact integrals over the other components"
                          : "");
    if (ks_velocity_adopt(g->count * copies, nodes, grid) != KINSTAB_OK)
        present(NULL);
    return true;
}

bool parse_velocity(const raw_file *node_file, const raw_file *weight_file, velocity_hints hints,
                    kinstab_velocity **grid, char note[LISTING_SIZE]) {
    sheet nodes, weights = {0};
    char on_weights[LISTING_SIZE] = "";
    user_grid g = {.path = node_file->path,
                   .unit = hints.unit,
                   .scale = hints.unit == UNIT_METRES ? 1 / hints.thermal_speed
                            : hints.unit == UNIT_RT   ? sqrt(0.5)
                                                      : 1};
    *grid = NULL;
    *note = '\0';
    bool ok = parse_part(node_file, hints.mark, weight_file ? ONLY_NODES : WHOLE_GRID, &nodes) &&
              (!weight_file || (parse_part(weight_file, hints.mark, ONLY_WEIGHTS, &weights) &&
                                match_lengths(&nodes, &weights))) &&
              take_velocities(&nodes, weight_file ? &weights : NULL, hints.weights, &g, note);
    if (ok && hints.unit == UNIT_METRES)
        add_text(note, " in m/s, where sqrt(2RT) is %.5g m/s", hints.thermal_speed);
    else if (ok)
        add_text(note,
                 hints.unit == UNIT_RT
                     ? " in units of sqrt(RT)"
                     : " in units of sqrt(2RT) (assumed, unless --velocity-unit says otherwise)");
    ok = ok && understand_weights(&g, hints.weights, on_weights) && mirror(&g, note) &&
         complete(&g, grid, note);
    add_text(note, "%s", on_weights);
    sheet_free(&nodes);
    sheet_free(&weights);
    free(g.nodes);
    free(g.jacobians);
    return ok;
}
