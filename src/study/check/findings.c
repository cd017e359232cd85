#include "study/check/findings.h"

#include "fourier/quadrature.h"
#include "fourier/spectrum.h"
#include "host/threads.h"

ks_findings ks_no_findings(kinstab_status status) {
    return (ks_findings){
        .fourier = {.at = {.theta = NAN, .direction = {NAN, NAN, NAN}, .kn = NAN},
                    .status = status,
                    .result = ks_no_result(),
                    .bound = INFINITY,
                    .stress_rate = {NAN, NAN}},
        .wall = {ks_no_bounded_mode(), ks_no_bounded_mode(), ks_no_bounded_mode()}};
}

typedef struct {
    const ks_case *c;
    bool locate;
    ks_budget *parts;
    ks_bounded_mode *wall;
} wall_job;

static void examine_block(void *context, size_t index, size_t worker) {
    const wall_job *job = context;
    ks_bounded_case walls = ks_walls_of(job->c, &job->parts[index]);
    (void)worker;
    if (ks_has_block(job->c, (ks_bounded_block)index))
        job->wall[index] = ks_bounded_worst(&walls, (ks_bounded_block)index, job->locate);
}

/* Each block has a budget of its own, so that the threads do not share one. */
void ks_examine_sides(const ks_case *c, bool locate, ks_budget *budget, ks_findings *f) {
    ks_budget parts[KS_BLOCKS] = {
        {.left = budget->left}, {.left = budget->left}, {.left = budget->left}};
    wall_job job = {c, locate, parts, f->wall};
    f->in_box = ks_has_box(c);
    if (c->walls.count)
        ks_parallel_for(c->run.threads, KS_WALL_BLOCKS, examine_block, &job);
    examine_block(&job, KS_WHOLE_BOX, 0);
    for (const ks_budget *part = parts; part < parts + KS_BLOCKS; part++) {
        ks_settle(budget, part);
        f->sides_work += part->spent;
    }
}

void ks_examine_modes(const ks_case *c, ks_budget *budget, ks_findings *f) {
    kinstab_status status = ks_find_worst(c, KS_THE_WORST, &f->fourier);
    budget->out_of_memory |= status == KINSTAB_NO_MEMORY;
    if (status != KINSTAB_OK)
        f->fourier = ks_no_findings(status).fourier;
    else if (!f->in_box)
        ks_spend(budget, f->modes_work = f->fourier.work);
}

ks_findings ks_examine(const ks_case *c, bool locate, ks_budget *budget) {
    ks_findings f = ks_no_findings(KINSTAB_INVALID);
    if (ks_case_fault(c, NULL))
        return f;
    if (!ks_has_box(c))
        ks_examine_modes(c, budget, &f);
    ks_examine_sides(c, locate, budget, &f);
    return f;
}

/* The codes rise from a wrong argument, through a singular iteration, to failures. */
kinstab_status ks_findings_status(const ks_findings *f) {
    kinstab_status status = f->in_box ? KINSTAB_OK : f->fourier.status;
    for (const ks_bounded_mode *w = f->wall; w < f->wall + KS_BLOCKS; w++)
        status = w->status > status ? w->status : status;
    return status;
}

double ks_findings_rate(const ks_findings *f) {
    if (f->in_box)
        return f->wall[KS_WHOLE_BOX].rate;
    return fmax(f->fourier.result.rate,
                fmax(f->wall[KS_SHEAR_BLOCK].rate, f->wall[KS_HEAT_BLOCK].rate));
}

static kinstab_stability together(kinstab_stability a, kinstab_stability b) {
    return a == KINSTAB_STABLE || b == KINSTAB_UNSTABLE ? b : a;
}

kinstab_stability ks_sides_stability(const ks_findings *f) {
    kinstab_stability stability = KINSTAB_STABLE;
    for (const ks_bounded_mode *w = f->wall; w < f->wall + KS_BLOCKS; w++)
        if (w->status != KINSTAB_OK || !isnan(w->error))
            stability = together(stability, ks_stability(w->rate, w->error));
    return stability;
}

kinstab_stability ks_findings_stability(const ks_findings *f) {
    kinstab_stability modes = f->fourier.result.stability;
    if (f->fourier.coverage == KINSTAB_UNRESOLVED)
        modes = together(modes, KINSTAB_UNDECIDED);
    return f->in_box ? ks_sides_stability(f) : together(modes, ks_sides_stability(f));
}
