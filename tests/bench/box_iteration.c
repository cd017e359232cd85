/* Usage: box-iteration SCHEME CELLS GRID THREADS
 *
 * Prints the seconds of a steady iteration in a square cavity, and of a memcpy of the distribution
 * that it sweeps: the two reduced ones of a plane flow. They take turns, and the best counts. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "study/box/run.h"

enum { TURNS = 30, IN_A_ROW = 4 };

/* One thread is timed by its processor time, which other processes disturb less. */
static double now(const ks_box_run *run) {
    struct timespec t;
    clock_gettime(run->effort.threads > 1 ? CLOCK_MONOTONIC : CLOCK_THREAD_CPUTIME_ID, &t);
    return (double)t.tv_sec + 1e-9 * (double)t.tv_nsec;
}

static int measure(ks_box_run *run) {
    size_t bytes = (size_t)ks_box_values(&run->problem, &run->box) * sizeof(double);
    char *from = malloc(2 * bytes);
    void *(*volatile copy)(void *, const void *, size_t) = memcpy;
    double best[2] = {INFINITY, INFINITY};
    if (!from)
        return 1;
    memset(from, 1, 2 * bytes);
    ks_begin_step(&run->stepper, 0, 1);
    for (int turn = 0; turn < 2 * TURNS; turn++) {
        double start = now(run);
        for (int i = 0; i < IN_A_ROW; i++)
            if (turn % 2)
                copy(from + bytes, from, bytes);
            else
                ks_box_iterate(run);
        best[turn % 2] = fmin(best[turn % 2], (now(run) - start) / IN_A_ROW);
    }
    printf("%g %g\n", best[0], best[1]);
    free(from);
    return 0;
}

int main(int count, char **words) {
    kinstab_problem p, given = KINSTAB_PROBLEM(.kn = 0.1, .dt = INFINITY, .dx = {1},
                                               .synthetic_stencil = KINSTAB_CENTRAL2,
                                               .synthetic_flux = KINSTAB_RHIE_CHOW,
                                               .wall_closure = KINSTAB_FLUX_CLOSURE);
    kinstab_velocity *grid;
    if (count != 5 || kinstab_velocity_named(words[3], &grid) != KINSTAB_OK)
        return 2;
    while (given.scheme < KINSTAB_HOLO && strcmp(ks_schemes[given.scheme].name, words[1]) != 0)
        given.scheme++;
    given.velocity = grid;
    ks_problem_complete(&p, &given);
    size_t n = strtoul(words[2], NULL, 10);
    ks_box box = {
        2,
        {n, n},
        .length = {1, 1},
        .accommodation = {{1, 1}, {1, 1}},
        .side = {{KINSTAB_WALL_SIDE, KINSTAB_WALL_SIDE}, {KINSTAB_WALL_SIDE, KINSTAB_WALL_SIDE}},
        .drive = KINSTAB_LID_DRIVE};
    ks_box_run run;
    int failed =
        ks_box_run_new(&run, &p, &box, (ks_box_effort){.threads = strtoul(words[4], NULL, 10)}) ||
        ks_box_enter(&run, 0) || measure(&run);
    ks_box_run_free(&run);
    kinstab_velocity_free(grid);
    return failed;
}
