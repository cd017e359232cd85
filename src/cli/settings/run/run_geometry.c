#include "cli/settings/run/checked_run.h"

#include <string.h>

#include "cli/settings/data_files.h"
#include "cli/settings/run/units.h"
#include "io/number.h"
#include "solver/channel.h"

/* ---- Lengths and cells ---- */

/* The size of the file's unit: in metres with a gas, and otherwise 1. */
static double read_mesh_unit(job *j, const asked_run *run, const char *header) {
    double named = length_unit(header);
    if (!run->gas.name && !isnan(named))
        remark(j,
               "the mesh file says %s, but without a gas its numbers are taken in units of the "
               "length by which Kn is defined",
               header);
    if (!run->gas.name)
        return 1;
    if (!given(j, OPT_MESH_UNIT) && !isnan(named))
        return named;
    double unit = get_length_unit(j, OPT_MESH_UNIT);
    if (unit != named && !isnan(named))
        remark(j, "warning: the mesh file says %s, but --mesh-unit %s is used", header,
               j->settings[OPT_MESH_UNIT].text);
    return unit;
}

/* Returns the number of directions. */
static size_t read_mesh_file(job *j, asked_run *run, kinstab_problem *p, kinstab_run *r) {
    product_mesh mesh;
    size_t directions = get_product_mesh(j, &mesh) ? mesh.directions : 0;
    double unit = directions ? read_mesh_unit(j, run, mesh.unit) : 1;
    for (size_t d = 0, used = 0; d < directions; used += run->points[d++]) {
        const mesh_axis *axis = &mesh.axes[d];
        for (size_t i = 0; i < axis->count; i++)
            axis->points[i] *= unit;
        ks_measure_axis((ks_mesh){axis->points, axis->count}, (int)d, p, r);
        run->mesh = reallocate(run->mesh, used + axis->count, sizeof *run->mesh);
        memcpy(run->mesh + used, axis->points, axis->count * sizeof *run->mesh);
        run->points[d] = axis->count;
        run->axis_names[d] = axis->name;
    }
    snprintf(run->mesh_note, sizeof run->mesh_note, "%s", directions ? mesh.note : "");
    product_mesh_free(&mesh);
    return directions;
}

/* The tanh mesh of --points, or the even one that --walls makes of a length and a cell size. */
static void make_mesh(job *j, asked_run *run, kinstab_problem *p, kinstab_run *r) {
    bool even = !given(j, OPT_POINTS);
    double length = r->length[0] > 0 ? r->length[0] : 1;
    size_t count = even ? 1 + (size_t)fmin(fmax(1, round(length / p->dx[0])), KS_MOST_WALL_POINTS)
                        : get_count(j, OPT_POINTS, KS_FEWEST_POINTS, 1000000, KS_FEWEST_POINTS);
    if (even && r->dx_coarsest[0] > p->dx[0])
        reject(j, OPT_DX, "walls need the points of a graded mesh: give --mesh or --points");
    if (j->failed)
        return;
    run->mesh = allocate(count, sizeof(double));
    run->points[0] = count;
    if (!even)
        ks_tanh_mesh(count, run->mesh);
    for (size_t i = 0; i < count; i++)
        run->mesh[i] = even ? length * (double)i / (double)(count - 1) : length * run->mesh[i];
    ks_measure_axis((ks_mesh){run->mesh, count}, 0, p, r);
}

static void refuse_contradictions(job *j) {
    exclusive(j, OPT_MESH, OPT_POINTS);
    exclusive(j, OPT_MESH, OPT_LENGTH);
    exclusive(j, OPT_POINTS, OPT_DX);
    exclusive(j, OPT_POINTS, OPT_THETA);
    exclusive(j, OPT_MESH, OPT_DX);
    exclusive(j, OPT_MESH, OPT_THETA);
    exclusive(j, OPT_SIDES, OPT_THETA);
    if (given(j, OPT_SIDES) && get_switch(j, OPT_WALLS))
        reject(j, OPT_WALLS,
               "it is the paper's discretisation, and --sides that of finite volumes; give one of "
               "them");
    if (given(j, OPT_SIDES) && get_switch(j, OPT_PERIODIC))
        reject(j, OPT_PERIODIC, "a box has its periodic directions in --sides");
    if (get_switch(j, OPT_PERIODIC) && get_switch(j, OPT_WALLS))
        reject(j, OPT_PERIODIC, "a mesh between walls is not periodic");
    if (get_switch(j, OPT_PERIODIC) && given(j, OPT_THETA))
        reject(j, OPT_PERIODIC, "it takes the modes from --length and --dx, not from --theta");
}

static void check_geometry(job *j, size_t lengths, size_t cells, size_t points) {
    bool walls = get_switch(j, OPT_WALLS);
    if (lengths > 1 && given(j, OPT_MESH) && walls)
        reject(j, OPT_WALLS,
               "walls have one direction, but the mesh has %zu. Choose one with --column", lengths);
    if (lengths > 1 && points && !given(j, OPT_MESH))
        reject(j, OPT_LENGTH, "--points and --walls have one direction. For a box, give --sides");
    if (lengths && !given(j, OPT_THETA) && !points && cells != 1 && cells != lengths)
        reject(j, cells ? OPT_DX : OPT_LENGTH,
               "give --dx as one cell size, or as one for each length");
    if (cells && !lengths && !given(j, OPT_THETA))
        reject(j, OPT_DX, "add --length, or --theta MIN:MAX, so that the longest wave is known");
    if (walls && (points < KS_FEWEST_POINTS || points > KS_MOST_WALL_POINTS))
        reject(j, OPT_WALLS,
               "it needs a mesh of %d to %d points, from --mesh, from --points, or from --length "
               "and --dx",
               KS_FEWEST_POINTS, KS_MOST_WALL_POINTS);
    option_id direction = given(j, OPT_ANGLE) ? OPT_ANGLE : OPT_DIRECTION;
    if (given(j, direction) && !given(j, OPT_THETA) && (lengths || points))
        reject(j, direction, "it goes with --theta; with a mesh, every direction is searched");
}

/* With a gas, the first length is the unit of length. */
static void scale_geometry(job *j, asked_run *run, kinstab_problem *p, kinstab_run *r) {
    run->unit_length = run->gas.name && r->length[0] > 0 ? r->length[0] : 1;
    for (int d = 0; d < 3; d++) {
        r->length[d] = given(j, OPT_THETA) ? 0 : r->length[d] / run->unit_length;
        p->dx[d] /= run->unit_length;
        r->dx_coarsest[d] /= run->unit_length;
    }
    for (size_t i = 0; i < run->points[0] + run->points[1] + run->points[2]; i++)
        run->mesh[i] /= run->unit_length;
}

void read_geometry(job *j, asked_run *run, kinstab_problem *p, kinstab_run *r) {
    dimension unit = run->gas.name ? LENGTH : BARE;
    size_t lengths = get_quantities(j, OPT_LENGTH, unit, ",", 3, r->length),
           cells = get_intervals(j, OPT_DX, unit, p->dx, r->dx_coarsest);
    refuse_contradictions(j);
    for (size_t d = 1; cells == 1 && d < lengths && !given(j, OPT_THETA); d++)
        r->dx_coarsest[d] = r->dx_coarsest[0];
    if (given(j, OPT_MESH))
        lengths = read_mesh_file(j, run, p, r);
    else if (given(j, OPT_POINTS) || (get_switch(j, OPT_WALLS) && lengths && cells))
        make_mesh(j, run, p, r);
    check_geometry(j, lengths, cells, run->points[0]);
    if (run->gas.name && !lengths)
        reject_job(j, "a gas needs --length or --mesh, by which Kn is defined");
    if (!run->gas.name && given(j, OPT_MESH_UNIT))
        reject(j, OPT_MESH_UNIT,
               "units go with a gas; without one, lengths are in units of the flow length");
    if (!run->gas.name && given(j, OPT_THETA))
        exclusive(j, OPT_THETA, OPT_LENGTH);
    idle_unless(j, OPT_MESH_UNIT, given(j, OPT_MESH), "no mesh file is read");
    scale_geometry(j, run, p, r);
}

/* ---- The sides of a box ---- */

/* A word, or wall:ALPHA. Returns what follows it. */
static const char *read_side(job *j, const char *text, kinstab_side *side, double *alpha) {
    size_t length = strcspn(text, ",/:");
    *side = (kinstab_side)(KINSTAB_OPEN_SIDE +
                           match_word(j, OPT_SIDES, text, length, "open|mirror|wall|periodic"));
    text += length;
    *alpha = 0;
    if (*text != ':')
        return text;
    const char *rest = scan_number(text + 1, alpha);
    rest = rest ? rest + strspn(rest, " ") : NULL;
    if (*side != KINSTAB_WALL_SIDE || !rest || !strchr(",/", *rest) ||
        !(*alpha >= 0 && *alpha <= 1))
        reject(j, OPT_SIDES,
               "only a wall takes a number, its accommodation from 0 to 1, as in wall:0.8");
    /* A wall without accommodation is a mirror. To a kinstab_run, 0 would mean the default. */
    *side = *alpha == 0 ? KINSTAB_MIRROR_SIDE : *side;
    return j->failed ? "" : rest;
}

static void read_subdomains(job *j, size_t directions, kinstab_run *r) {
    double parts[3];
    size_t count = get_numbers(j, OPT_SUBDOMAINS, KS_RANGE(POSITIVE), 3, parts);
    for (size_t d = 0; d < count; d++)
        if (parts[d] != floor(parts[d]) || parts[d] > 1e6 || count < directions ||
            (d >= directions && parts[d] > 1))
            reject(j, OPT_SUBDOMAINS,
                   "give a whole number of parts for each of the mesh's %zu direction%s",
                   directions, directions > 1 ? "s" : "");
        else
            r->subdomains[d] = (int)parts[d];
}

void read_sides(job *j, kinstab_run *r) {
    size_t directions = 0, count = 0;
    const char *text = j->settings[OPT_SIDES].text;
    while (directions < 3 && r->length[directions] > 0)
        directions++;
    for (option_id id = OPT_SUBDOMAINS; !text && id <= OPT_DRIVE; id++)
        if (given(j, id))
            reject(j, id, "it belongs to a box, so give its --sides too");
    if (text && !directions)
        reject(j, OPT_SIDES,
               "a box needs its mesh: give --length and --dx, or --mesh, or --points");
    if (!text || j->failed)
        return;
    for (; text && count < 3; count++) {
        const char *rest = read_side(j, text, &r->sides[count][0], &r->accommodation[count][0]);
        rest = read_side(j, *rest == '/' ? rest + 1 : text, &r->sides[count][1],
                         &r->accommodation[count][1]);
        if (*rest == '/')
            reject(j, OPT_SIDES, "a direction has two sides, LOW/HIGH");
        text = next_item(text);
    }
    if (text || (count != 1 && count != directions))
        reject(j, OPT_SIDES,
               "the mesh has %zu direction%s. Give one entry for all, or one for each", directions,
               directions > 1 ? "s" : "");
    for (size_t d = count; d < directions; d++) {
        memcpy(r->sides[d], r->sides[0], sizeof r->sides[d]);
        memcpy(r->accommodation[d], r->accommodation[0], sizeof r->accommodation[d]);
    }
    read_subdomains(j, directions, r);
    r->drive = (kinstab_drive)(KINSTAB_LID_DRIVE + get_choice(j, OPT_DRIVE, -1));
}
