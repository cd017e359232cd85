#include "cli/command_table.h"

#include "cli/commands/command.h"
#include "cli/manual.h"

static exit_code manual_command(job *j) {
    return write_manual(j, commands);
}

const command commands[] = {
    {"rate",
     rate_command,
     RATE,
     NO_OPERAND,
     "kn dt theta scheme model",
     "--kn VALUES --dt VALUES",
     "How fast does the error decay here?",
     "Gives the decay rate e of the inner iteration, with its error, the verdict, the slowest mode "
     "and the iterations that a tolerance needs. JSON and CSV also hold the eigenvalues.",
     {"kinstab rate --kn 0.01 --dt 1",
      "kinstab rate --scheme gsis2 --model bgk --kn 20 --dt 1000 --stress full --format json"}},
    {"matrix",
     matrix_command,
     MATRIX,
     NO_OPERAND,
     "scheme kn dt theta format",
     "--kn VALUES --dt VALUES",
     "What are C8, L8, R8, G and the eigenpairs?",
     "Rows and columns are rho, u1, u2, u3, tau, q1, q2, q3.",
     {"kinstab matrix --scheme gsis1 --kn 0.1 --dt 1",
      "kinstab matrix --scheme cis --kn 0.1 --dt 1 --direction 1,1,0 -o c8.tex"}},
    {"sweep",
     sweep_command,
     SWEEP,
     NO_OPERAND,
     "kn dt theta scheme model plot output",
     "--kn VALUES --dt VALUES",
     "How does the rate vary with Kn, dt, theta or any other parameter?",
     "Covers the product of all the values, up to 1e9 points. A plot shows curves, or heat maps if "
     "two parameters are ranges of more than eight values.",
     {"kinstab sweep --model bgk --kn 1e-3:1e2:61 --dt 1,15 --plot rates.svg --quiet",
      "kinstab sweep --scheme gsis2 --kn 20 --dt 1000 --relax 0.05:2:40:lin --stress "
      "laplacian,full --curves stress --plot relax.svg --quiet",
      "kinstab sweep --delta 1:1e4:41 --theta 2pi*delta --dt 0.01 -o rates.csv",
      "kinstab sweep --kn 1e-3:1e2:100 --dt 1e-2:1e2:100 -o map.npy --plot map.png"}},
    {"run",
     NULL,
     RUN,
     NO_OPERAND,
     "out-dir",
     "FILE.ini...",
     "Run commands that are saved in analysis files.",
     "Each section is one command, and its keys are the flags' names. Keys above the first section "
     "apply to all. Sections with the same plot become panels of one figure. Every file is checked "
     "before anything runs.",
     {"kinstab run analyses/rate-vs-kn.ini --out-dir figures",
      "kinstab run analyses/rate-vs-dt.ini --size 17cmx6cm --style mono"}},
    {"verify",
     verify_command,
     VERIFY,
     NO_OPERAND,
     "kn dt theta scheme plot",
     "--kn VALUES --dt VALUES",
     "Does a real iteration decay as predicted?",
     "Runs the inner iteration of a discrete-velocity solver on each Fourier mode, and compares "
     "its decay with the prediction. Exits 1 if they differ by more than 1e-6, or 1e-4 with "
     "inexact sweeps.",
     {"kinstab verify --kn 0.01,1 --dt 15 --plot histories.svg",
      "kinstab verify --kn 0.1 --dt 1 --theta 20 --kinetic-stencil upwind2 --synthetic-stencil "
      "central4 --dx 0.05"}},
    {"simulate",
     simulate_command,
     SIMULATE,
     OPT_CASE,
     "scheme delta dt t-end plot",
     "crbs|taylor|couette|fourier|box",
     "What happens in a real flow?",
     "Runs coherent Rayleigh-Brillouin scattering (delta 1000, dt 0.01), the Taylor vortex (delta "
     "1e4, dt 10), Couette flow (delta 1000, dt 1) or heat transfer between plates (fourier: delta "
     "10, dt 1). Or runs a box, with the flags of check --sides and a --drive. Exits 1 if a step "
     "does not converge, or if the answer is unsound.",
     {"kinstab simulate crbs --scheme gsis1,holo --time be --plot crbs.svg",
      "kinstab simulate taylor --scheme gsis1 --dt 50 --fields vortex.csv",
      "kinstab simulate couette --steady --delta 10",
      ("kinstab simulate box --scheme cis --kn 1 --steady --length 1,1 --dx 1/16 --sides wall "
       "--drive lid --plot cavity.svg"),
      "kinstab simulate fourier --steady --scheme gsis1 --plot heat.svg"}},
    {"dissipation",
     dissipation_command,
     DISSIPATION,
     NO_OPERAND,
     "kn dt dx kinetic-stencil limits plot",
     "--kn VALUES --dt VALUES",
     "Does the converged scheme keep the Navier-Stokes-Fourier limit?",
     "Gives the amplification of shear, heat and sound waves in one step, and their damping over "
     "the Navier-Stokes-Fourier value.",
     {"kinstab dissipation --kn 1e-4 --dt 0.01 --kinetic-stencil upwind2 --dx 0.1",
      "kinstab dissipation --limits --kn 1e-6:1e-2:5 --time be --plot limits.svg"}},
    {"check",
     check_command,
     CHECK,
     NO_OPERAND,
     "scheme kn dt length dx kinetic-stencil synthetic-stencil velocity walls",
     "--kn KN --dt DT --length L --dx DX",
     "Will my run converge, and what should I change?",
     "Finds the worst decay rate among the waves that your mesh holds, and with --walls between "
     "two plates too. Give the waves as --length and --dx, as --mesh, or as --theta MIN:MAX. It "
     "says whether the iteration is stable, how many iterations a step takes, and what to change: "
     "the time step, the relaxation, the sweeps, the face flux, the wall closure or the scheme. It "
     "also tries common choices that you left unsaid, such as HOLO's consistency terms. The exit "
     "code is 0 only if every scheme asked for is stable; with --strict, only if those choices are "
     "stable too.",
     {"kinstab check --scheme gsis1 --kn 1e-3 --dt 1 --length 1 --dx 0.01 --kinetic-stencil "
      "upwind2 --synthetic-stencil central2",
      "kinstab check --scheme gsis2 --gas argon --pressure 100Pa --temperature 300K --length 1cm "
      "--dx 0.2mm --dt 5us",
      "kinstab check --scheme gsis1 --model bgk --delta 1000 --dt 1 --points 61 --walls",
      "kinstab check --scheme gsis2 --kn 2 --dt 100 --length 1,1 --dx 0.02 --periodic --velocity "
      "hermite:8 --kinetic-stencil upwind2 --synthetic-stencil central2 --no-advice"}},
    {"diagnose",
     diagnose_command,
     DIAGNOSE,
     OPT_LOG,
     "column match plot",
     "LOG",
     "What does my solver's residual history say?",
     "Finds the residuals, iterations and time steps in a log as your solver prints it, fits the "
     "decay rate, and estimates the error that remains. Of several residuals the worst decides, "
     "unless --column or --match chooses one. With --scheme, --kn and --dt it compares with the "
     "prediction; --theta may then be MIN:MAX.",
     {"kinstab diagnose examples/solver.log", "kinstab diagnose examples/solver.log --scheme cis "
                                              "--model bgk --kn 0.01 --dt 1 --plot log.svg"}},
    {"explain",
     explain_command,
     EXPLAIN,
     NO_OPERAND,
     "scheme kn dt theta plot",
     "--scheme NAME --kn KN --dt DT",
     "How is this number derived?",
     "Walks through the derivation with your numbers, as text, Markdown or LaTeX. It plots the "
     "eigenvalues and their paths as Kn varies, or animates the decay of an error.",
     {"kinstab explain --scheme gsis2 --kn 0.01 --dt 1",
      "kinstab explain --scheme holo --kn 0.1 --dt 15 -o holo.tex --plot holo.svg",
      "kinstab explain --kn 0.05 --dt 15 --plot decay.gif --quiet"}},
    {"explore",
     explore_command,
     EXPLORE,
     NO_OPERAND,
     "output",
     "-o FILE.html",
     "What changes as I move Kn, dt and theta? A page for a browser.",
     "Writes one page that works offline. Its sliders move the rates, the eigenvalues, the errors "
     "and the place on the universal chart together, and it has presets for the lessons.",
     {"kinstab explore -o explorer.html"}},
    {"manual",
     manual_command,
     MANUAL,
     NO_OPERAND,
     "format output",
     "",
     "Print the man page, bash completion, or the reference in Markdown.",
     "All three are made from the table that the flags are read by.",
     {"kinstab manual --format man -o kinstab.1"}},
    {0},
};
