#include "cli/settings/request.h"

#include "kinetic/grids.h"

/* Heat conduction needs degree 6, and a scheme needs its own moments of the gain term, of degree 3.
 */
int needed_degree(const request *r) {
    int degree = 6;
    for (size_t i = 0; i < ks_scheme_count(&r->sweep); i++) {
        int own = ks_schemes[ks_scheme_at(&r->sweep, i)].degree + 3;
        degree = own > degree ? own : degree;
    }
    return degree;
}

/* A grid that stays put is at its worst at an end of the range of Mach numbers. */
double grid_defect_up_to(const request *r, const kinstab_velocity *grid, int degree) {
    size_t places[KS_PARAMETERS] = {0};
    double worst = 0;
    for (int end = 0; grid && end < 2; end++) {
        kinstab_problem p = ks_sweep_at(&r->sweep, places);
        kinstab_velocity *fitted;
        p.velocity = grid;
        ks_fit_grid(&p, &fitted);
        worst = fmax(worst, ks_velocity_defect(p.velocity, degree));
        kinstab_velocity_free(fitted);
        places[KS_P_MACH] = r->sweep.axes[KS_P_MACH].count - 1;
    }
    return worst;
}

double grid_defect(const request *r, const kinstab_velocity *grid) {
    return grid_defect_up_to(r, grid, needed_degree(r));
}

grid_size largest_grid(const request *r) {
    grid_size most = {0};
    for (size_t i = 0; i < r->sweep.axes[KS_P_VELOCITY].count; i++) {
        const kinstab_velocity *grid = r->sweep.grids[i];
        most.nodes = grid && grid->count > most.nodes ? grid->count : most.nodes;
        most.planes = grid && grid->plane_count > most.planes ? grid->plane_count : most.planes;
    }
    return most;
}

void request_free(request *r) {
    ks_sweep_free(&r->sweep);
}
