/* `explain` and its pictures. derivation.c writes its text. */
#include "cli/commands/command.h"

#include "cli/commands/explain/derivation.h"
#include "cli/settings/command_requests.h"
#include "fourier/quadrature.h"
#include "kinetic/velocity.h"
#include "study/witness/profile.h"

/* Inexact sweeps have no matrices, and give their slowest eigenvalue alone. */
static void add_eigenvalues(series *s, const kinstab_problem *p) {
    ks_matrices m;
    kinstab_result result;
    if (ks_quadrature_matrices(p, &m) == KINSTAB_OK) {
        for (int i = 0; i < m.n; i++)
            add_point(s, creal(m.part[KINSTAB_EIGENVALUES][i]),
                      cimag(m.part[KINSTAB_EIGENVALUES][i]));
    } else if (ks_quadrature_rate(p, &result) == KINSTAB_OK) {
        bool has_conjugate =
            p->velocity && p->velocity->mirrored && ks_is_at_rest(p) && p->frequency == 0;
        add_point(s, creal(result.eigenvalues[0]), cimag(result.eigenvalues[0]));
        if (has_conjugate)
            add_point(s, creal(result.eigenvalues[0]), -cimag(result.eigenvalues[0]));
    }
}

/* The view holds the circle and this point's eigenvalues; paths may leave it. */
static double view_radius(const request *asked) {
    double most = 1.1;
    for (size_t i = 0; i < asked->rows; i++) {
        kinstab_problem p = ks_sweep_problem(&asked->sweep, i);
        kinstab_result result;
        ks_quadrature_rate(&p, &result);
        most = fmax(most, 1.1 * result.rate);
    }
    return most;
}

static void plot_eigenvalues(figure *f, const request *asked, bool paths) {
    enum { SAMPLES = 240 };
    double edge = view_radius(asked), kn = ks_sweep_problem(&asked->sweep, 0).kn,
           from = fmin(1e-3, kn), to = fmax(1e2, kn);
    scale x = {"Re λ", false, -1.36 * edge, 1.36 * edge, NULL},
          y = {"Im λ", false, -edge, edge, NULL};
    const char *what = ks_is_inexact(&asked->sweep.base) ? "slowest eigenvalue" : "eigenvalues";
    panel *into = paths ? add_panel(f, PANEL_CIRCLE, x, y, "paths from Kn = %g to %g", from, to)
                        : add_panel(f, PANEL_CIRCLE, x, y, "%s at Kn = %g", what, kn);
    for (size_t i = 0; i < asked->rows; i++) {
        kinstab_problem p = ks_sweep_problem(&asked->sweep, i), along = p;
        series *path = paths ? add_series(into, (int)p.scheme, DRAW_DOTS, "%s", "") : NULL;
        for (int n = 0; path && n <= SAMPLES; n++) {
            along.kn = ks_log_between(from, to, (double)n / SAMPLES);
            add_eigenvalues(path, &along);
        }
        add_eigenvalues(
            add_series(into, (int)p.scheme, DRAW_POINTS, "%s", ks_schemes[p.scheme].label), &p);
    }
}

static void add_frames(series *s, const double *values, size_t frames, bool still) {
    s->frames = frames;
    s->count = KS_PROFILE_CELLS;
    s->points = allocate(s->count, (frames + 1) * sizeof(double));
    for (size_t i = 0; i < s->count; i++) {
        s->points[i * (frames + 1)] = (double)i / (KS_PROFILE_CELLS - 1);
        /* gnuplot clips a line badly if its end is very far outside. */
        for (size_t frame = 0; frame < frames; frame++)
            s->points[i * (frames + 1) + 1 + frame] =
                fmax(-100, fmin(100, values[(still ? 0 : frame) * KS_PROFILE_CELLS + i]));
    }
}

static kinstab_status animate_decay(figure *f, const request *asked) {
    enum { FRAMES = 16 };
    double values[FRAMES * KS_PROFILE_CELLS];
    for (size_t i = 0; i < asked->rows; i++) {
        kinstab_problem p = ks_sweep_problem(&asked->sweep, i);
        kinstab_status status = ks_error_profile(&p, FRAMES, values);
        if (status == KINSTAB_SINGULAR)
            continue;
        KS_TRY(status);
        const char *symbol;
        char label[32];
        ks_profile_moment(&p, &symbol);
        snprintf(label, sizeof label, "error in %s", symbol);
        panel *into = add_panel(f, PANEL_CURVES, (scale){"x / wavelength", false, 0, 1, NULL},
                                (scale){label, false, -1.5, 1.5, NULL}, "%s, Kn = %g, Δt = %g",
                                ks_schemes[p.scheme].label, p.kn, p.dt);
        add_frames(add_series(into, STYLE_REFERENCE, DRAW_LINE, "at the start"), values, FRAMES,
                   true);
        add_frames(add_series(into, (int)p.scheme, DRAW_LINE, "%s", ""), values, FRAMES, false);
    }
    return KINSTAB_OK;
}

static exit_code explain(const request *asked, table *t, void *own) {
    const explain_request *wanted = own;
    document d = {t->out.stream, t->format};
    exit_code code = EXIT_DONE;
    begin_document(&d, "How the decay rate is derived");
    for (size_t i = 0; i < asked->rows; i++) {
        kinstab_problem p = ks_sweep_problem(&asked->sweep, i);
        code = worse(code, failure_of(derive(&d, &p, asked->tolerance, wanted->seed)));
    }
    end_document(&d);
    if (asked->figure && wanted->show & EIGENVALUES)
        plot_eigenvalues(asked->figure, asked, false);
    if (asked->figure && wanted->show & PATHS)
        plot_eigenvalues(asked->figure, asked, true);
    if (asked->figure && wanted->show & ANIMATION)
        code = worse(code, failure_of(animate_decay(asked->figure, asked)));
    return finish_table(t, true, code);
}

exit_code explain_command(job *j) {
    explain_request asked;
    read_explain_request(j, &asked);
    return with_table(&asked.common, explain, &asked);
}
