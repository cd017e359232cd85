"""Logs in the layouts that programs print, with made-up numbers whose rate is known."""
import math
import random

from support import Case

ITERATIONS = range(1, 31)
STEPS = [(n, k) for n in (1, 2, 3) for k in ITERATIONS]


def res(k):
    return 0.1 * 0.8**k


def beat(k):
    return math.sqrt(0.05 + math.cos(0.9 * k)**2)


def lines(pattern, rows=ITERATIONS, head=""):
    """The pattern for each iteration k, or for each step n and iteration k."""
    rows = [row if isinstance(row, tuple) else (1, row) for row in rows]
    return head + "".join(pattern(n, k) + "\n" for n, k in rows)


def solve(solver, field, value, k):
    return (f"{solver}:  Solving for {field}, Initial residual = {value:g}, "
            f"Final residual = {value * (1 + k * 7 % 5) / 100:g}, No Iterations {2 + k * k % 7}\n")


def correctors(k):
    return "".join(solve("GAMG", "p", res(k) * 0.3**i, k + i) for i in range(3))


FOAM_BANNER = """/*---------------------------------------------------------------------------*\\
| =========                 |                                                 |
|  \\\\    /   O peration     | Version:  2312                                  |
\\*---------------------------------------------------------------------------*/
Date   : Dec 20 2026
Time   : 04:52:43
PID    : 31337
nProcs : 4
SIMPLE: convergence criteria
    field p\t tolerance 0.01
Starting time loop

"""
FLUENT = "\n  iter  continuity  x-velocity     epsilon        cl-1     time/iter\n"
SU2 = ("+---------------------------+\n|  Time_Iter|  Inner_Iter|    rms[Rho]|   rms[RhoE]|"
       "          CD|\n+---------------------------+\n")

ONE_STEP = {
    "correctors of one field": lines(
        lambda n, k: f"Time = {k}s\n\n{correctors(k)}ExecutionTime = {k / 7:.2f} s  "
        f"ClockTime = {k // 7} s\n", head=FOAM_BANNER),
    "a time that is no whole number": lines(
        lambda n, k: f"Courant Number mean: {0.1 + k / 99:g} max: {0.8 + k % 3 / 9:g}\n"
        f"deltaT = {0.01 + k / 1e4:g}\nTime = {k / 200:g}\nPIMPLE: iteration 1\n"
        + solve("diagonal", "rho", 0, 0) + solve("PBiCG", "Ux", res(k), k) + correctors(k)),
    "correctors with plain names": lines(
        lambda n, k: f"Time = {k}\n" + "".join(f"p residual {res(k) * 0.3**i:g}\n"
                                               for i in range(3))),
    "numbered correctors": lines(lambda n, k: f"Iteration {k}\n" + "".join(
        f"  corrector {i} residual = {res(k) * 0.3**i:g}\n" for i in (1, 2, 3))),
    "columns of words": lines(
        lambda n, k: f"{k}\t{'GAMG' if k % 4 else 'PCG'}\t{res(k):e}\t{res(k) / (9 + k % 4):e}\t"
        f"{3 + k % 5}\t{'true' if k > 20 else 'false'}",
        head="# Solver information\n# Time\tp_solver\tp_initial\tp_final\tp_iters\tp_converged\n"
        "0\tN/A\tN/A\tN/A\tN/A\tN/A\n"),
    "a status in a CSV": lines(lambda n, k: f"{k},{'ok' if k % 3 else 'slow'},{res(k):e}",
                               head="iter,status,residual\n"),
    "a date in a CSV": lines(lambda n, k: f"2026-12-20 04:52:{k:02},{k},{res(k):e}",
                             head="date,iter,residual\n"),
    "a clock under a header": lines(lambda n, k: f"12:{k // 9:02}:00 {k} {res(k):e}",
                                    head="clock iter res\n"),
    "Python's logging": lines(
        lambda n, k: f"2026-12-20 04:52:{k:02},{k * 31 % 999:03} - solver - INFO - it {k}: "
        f"res={res(k):.4e}"),
    "a date over midnight": lines(
        lambda n, k: f"{'Sun Dec 20 23' if k < 9 else 'Mon Dec 21 00'}:00:{k:02} 2026 "
        f"it {k} res {res(k):e}"),
    "every rank prints": lines(lambda n, k: "\n".join(
        f"[{rank}] {k} KSP Residual norm {res(k):e}" for rank in range(4))),
    "srun's labels": lines(lambda n, k: "\n".join(
        f"{rank}: iter {k} res {res(k):e}" for rank in range(4))),
    "mpirun's tags": lines(lambda n, k: f"[1,0]<stdout>: {k} {res(k):e}"),
    "an iteration in brackets": lines(lambda n, k: f"[{k:3}] res = {res(k):e}"),
    "a counter with a sign": lines(lambda n, k: f"Iteration #{k}: residual {res(k):e}."),
    "a counter run into its word": lines(lambda n, k: f"iter{k} |r| = {res(k):e} t={k / 9:.2f}s"),
    "a counter below": lines(lambda n, k: f"res = {res(k):e}\nend of iteration {k}"),
    "a wall clock in seconds": lines(lambda n, k: f"{k} {k // 6} {res(k):e}"),
    "a wall clock named time": lines(lambda n, k: f"iter {k} time {k // 6} res {res(k):e}"),
    "a wall clock without a name": lines(lambda n, k: f"{k} {k * 0.37:.2f} {res(k):e}"),
    "a tolerance and a rate": lines(
        lambda n, k: f"iter {k} res {res(k):e} (res tol 1e-9) convergence rate {0.8 + k / 1e3}"),
    "remarks as long as the rows": lines(
        lambda n, k: f"{k} {res(k):e}" + "\nIteration saved" * (k % 7 == 0), head="iter res\n"),
    "a remark under the header": lines(lambda n, k: f"{k} {res(k):e} {2**k / 3:e}",
                                       head="iter res work\nStarting the solver\n"),
    "tables before and after": lines(lambda n, k: f"{k} {res(k):e}",
                                     head="level cells\n0 4000\n1 1000\n2 250\n\niter res\n")
    + "\nx u\n0.1 0.3\n0.2 0.5\n0.3 0.9\n",
    "names with blanks": lines(lambda n, k: f"{k}   {res(k):e}   {k / 3:.1f}",
                               head="Iter   Res norm   Time (s)\n"),
    "variables on several lines": lines(
        lambda n, k: f"{k}, {k / 3:.1f}, {res(k):e}",
        head='TITLE = "run 2"\nVARIABLES = "Iter"\n"CPU time"\n"L2 error"\nZONE T="all"\n'),
    "a variable on each line": lines(
        lambda n, k: f"{k} {1.1**k:e} 1 2 3 4 {res(k):e}",
        head='VARIABLES = "it"\n"work"\n"a"\n"b"\n"c"\n"d"\n"res"\nZONE\nDATAPACKING=POINT\n'),
    "a named logarithm": lines(lambda n, k: f"{k} {math.log10(res(k)) + 9:.6f}",
                               head="iter log10(res)\n"),
    "a natural logarithm": lines(lambda n, k: f"{k} {math.log(res(k)):.6f}", head="it ln(res)\n"),
    "a logarithm without a name": lines(lambda n, k: f"{k} {math.log10(res(k)) + 2:.6f}"),
    "a torn last line": lines(lambda n, k: f"iter {k} res {res(k):e}") + "iter 31 res 9.9",
    "true and preconditioned norms": lines(
        lambda n, k: f"{k:3} KSP preconditioned resid norm {res(k):e} true resid norm "
        f"{3 * res(k):e} ||r(i)||/||b|| {10 * res(k):e}", head="  Residual norms for u_ solve.\n"),
    "equations under a header": lines(
        lambda n, k: f" OUTER LOOP ITERATION = {k:4}        CPU SECONDS = {k * 2.1:.3E}\n"
        " |  Equation  | Rate | RMS Res | Max Res |  Linear Solution |\n +------------+\n"
        + "".join(f" | {name} | 0.80 | {res(k):.4E} | {9 * res(k):.4E} |  5.8E-04  OK|\n"
                  for name in ("U-Mom", "P-Mass"))),
    "a vector of residuals": lines(lambda n, k: f"it {k} residuals: {res(k)**2:e} {res(k):e}"),
    "names before their numbers": lines(
        lambda n, k: f"  iter,sim_time,dt: {10 * k:8} {k / 7:.7E} {1 / 70:.7E}\n"
        f"  res: {res(k)**20:.7E} {res(k)**10:.7E} {res(k)**12:.7E}"),
    "a wall clock and no counter": lines(lambda n, k: f"time {k // 5} s res {res(k):e}", range(30)),
    "a fast wall clock": lines(lambda n, k: f"res {res(k):e} time {k // 3} s", range(30)),
    "milliseconds": lines(lambda n, k: f"time {k * 150 + k * k % 7} ms res {res(k):e}"),
    "numbered species": lines(lambda n, k: f"it {k}\n species 1 residual {res(k)**2:e}\n"
                              f" species 2 residual {res(k):e}"),
    "numbered components": lines(lambda n, k: f"it {k} res(1) = {res(k)**2:e} res(2) = {res(k):e}"),
    "a number of iterations": lines(
        lambda n, k: f"No. of iterations = {10 * k} error = {res(k)**10:e}"),
    "a monitor beside Fluent's residuals": lines(
        lambda n, k: f"{k} {res(k):.4e} {0.02 - res(k) / 99:.4e}", head="iter continuity m_out\n"),
    "a factor that settles at once": lines(
        lambda n, k: f"Cycle {k} {res(k):e} {0.8 if k > 1 else 0.5:f}"),
    "a total as the counter": lines(lambda n, k: f"error {res(k)**10:e} after {10 * k} iterations"),
    "regions with the same field": lines(
        lambda n, k: f"Time = {k}\n\nSolving for solid region a\n" + solve("PCG", "h", 0.5**k, k)
        + "\nSolving for solid region wall\n" + solve("PCG", "h", res(k), k)),
    "a largest residual as a logarithm": lines(
        lambda n, k: f"{k},{math.log10(res(k)) + 9:.6f},{k * math.log10(0.5):.6f}",
        head='"Inner_Iter","max[RhoE]","rms[Rho]"\n'),
    "what the linear solver leaves": lines(
        lambda n, k: f"{k},{math.log10(res(k)):.6f},{-3 - k * k % 7 / 9:.4f}",
        head='"Inner_Iter","rms[Rho]","Linear_Solver_Residual"\n'),
    "labelled rows under a header": lines(
        lambda n, k: f" INSTANT {k / 10:.9E}   TIME STEP NUMBER {k}\n"
        "   Variable    Rhs norm      N_iter  Norm. residual      Drift  Time residual\n"
        + "".join(f"c  {name}  {res(k):.5E}  {9 + k * k % 7}  {1 + k * k % 7}.1E-06  "
                  f"{res(k)**2:.5E} {res(k):.5E}\n" for name in ("Velocity", "Pressure"))),
    "T in a header": lines(lambda n, k: f"{k} {0.5**k:e} {res(k):e}", head="iter rho T\n"),
    "T as the time": lines(lambda n, k: f"{k} {k / 10} {res(k):e}", head="iter T rho\n"),
    "one caption for several": lines(
        lambda n, k: f"iter {k} residuals: rho {0.5**k:e} u {0.6**k:e} T {res(k):e}"),
    "a cycle run into its word": lines(lambda n, k: f"cycle{10 * k}\nres {res(k)**10:e}"),
    "an infinity from Windows": lines(
        lambda n, k: f"iter {k} res " + {1: "-1.#IND", 2: "1.#INF00e+000"}.get(k, f"{res(k):e}")),
    "a list in a remark": lines(lambda n, k: f"iter {k} res {res(k):e}", head="groups = 1,2\n"),
}

THREE_STEPS = {
    "a transcript whose count runs on": "".join(
        "Updating solution at time level N...\n" + FLUENT + lines(
            lambda _, k: f"{29 * (n - 1) + k:6}  {res(k if k > 1 or n == 1 else 30):.4e}  "
            f"{res(k) / 2:.4e}  {res(k) / 3:.4e}  {0.5 + res(k):.4e}  0:00:{30 - k:02} {30 - k:4}"
            + "\n reversed flow in 12 faces on pressure-outlet 5." * (k % 4 == 0))
        + f"! {29 * n + 1} solution is converged\nFlow time = {n / 10}s, time step = {n}\n"
        for n in (1, 2, 3)),
    "a table between bars": lines(
        lambda n, k: SU2 * (k % 20 == 1) + f"|{n:12}|{k:12}|{math.log10(res(k)):12.6f}|"
        f"{math.log10(res(k)) + 6:12.6f}|{0.02 + res(k):12.6f}|", STEPS,
        "| MG Level| CVs| Aggl. Rate| CFL| Ratio|\n"
        "| 0| 14576| 1| 10| 2|\n| 1| 3701| 3.9| 7.5| 2|\n"),
    "a field that is solved once a step": lines(
        lambda n, k: f"Time = {n / 10}\n" * (k == 1) + f"PIMPLE: iteration {k}\n" + correctors(k)
        + solve("PBiCG", "k", 0.01 * 1.5**n, k) * (k == 30), STEPS),
    "a count of each step's iterations": lines(
        lambda n, k: f"res {res(k):e}" + f"\nconverged at iteration {29 + n}" * (k == 30), STEPS),
    "a summary of each step": lines(
        lambda n, k: f"  iter {k} res {res(k):e}"
        + f"\nstep {n} took 30 iterations, residual {res(k) * (1 + n / 99):e}" * (k == 30), STEPS),
    "steps that are only announced": lines(
        lambda n, k: "New time step\n" * (k == 1) + f"error {res(k):e}", STEPS),
    "iterations that are called steps": lines(
        lambda n, k: f"step {30 * n + k} res {res(k):e}", STEPS),
    "steps in comments": lines(lambda n, k: f"# step {n}\n" * (k == 1) + f"{res(k):e}", STEPS),
    "three levels": lines(
        lambda n, k: f"{n} TS dt 0.1 time {n / 10}\n  0 SNES Function norm 1.0\n" * (k == 1)
        + f"    {k} KSP Residual norm {res(k):e}"
        + "\n  1 SNES Function norm 1e-5\n  Linear solve converged, iterations 30" * (k == 30),
        STEPS),
    "a count that runs on beside a time": lines(
        lambda n, k: f"{n / 10} {30 * n + k} {res(k):e}", STEPS),
    "an infinity in each step": lines(
        lambda n, k: f"t = {n / 10} iter {k} change {res(k) if k > 1 else math.inf:e}", STEPS),
}


class Logs(Case):
    def read_log(self, content, options=""):
        self.write("a.log", content)
        return self.row("diagnose a.log " + options)

    def test_layouts(self):
        for steps, layouts in (1, ONE_STEP), (3, THREE_STEPS):
            for name, content in layouts.items():
                with self.subTest(name):
                    row = self.read_log(content)
                    self.assertAlmostEqual(row["rate"], 0.8, 3, row)
                    self.assertEqual((row["steps"], row["status"]), (steps, "ok"), row)

    def test_the_worst_residual_decides(self):
        content = lines(lambda n, k: f"{k} {0.5**k:e} {1.1**k:e} {0.9**k:e} {1 + 1 / k:e}",
                        head="it u v w mass\n")
        row = self.read_log(content)
        self.assertEqual((row["column"], row["iteration_column"], row["diverging"]),
                         ("v", "it", True))
        self.assertEqual(row["rates"], "u: 0.5; v: 1.1 (diverging); w: 0.9")
        text = self.kinstab("diagnose a.log").stdout
        for words in "  w: 0.9\n", 'The residual is "v"', 'iteration is "it"', "mass":
            self.assertIn(words, text)

    def test_what_is_passed_over_is_named(self):
        row = self.read_log(lines(lambda n, k: f"{k} {1.1**k:e} {res(k):e}", head="it flux eps\n"))
        self.assertEqual(row["column"], "eps")
        self.assertIn("flux", row["reading"])

    def test_a_huge_first_value_hides_no_stall(self):
        row = self.read_log(lines(lambda n, k: f"iter {k} res {0.7**k + 1e-3 if k else 1e30:e}",
                                  range(100)))
        self.assertEqual((row["stalled"], row["floor"]), (True, False))

    def test_oscillations_keep_their_steps_and_rates(self):
        for pattern in "t {t} iter {i}", "n {i}":
            row = self.read_log(lines(
                lambda n, k: pattern.format(t=n / 10, i=60 * n + k)
                + f" res {0.97**k * beat(k):e}", [(n, k) for n in range(3) for k in range(60)]))
            self.assertEqual((row["steps"], round(row["rate"], 3)), (3, 0.97), pattern)
        row = self.read_log(lines(
            lambda n, k: f"it {k} res {1.05**k * math.sqrt(0.05 + math.cos(0.23 * k)**2):e}",
            range(30)))
        self.assertAlmostEqual(row["rate"], 1.05, 2)

    def test_block_packing_is_refused(self):
        self.write("a.log", 'VARIABLES = it res\nZONE I=6, F=BLOCK\n1 2 3\n4 5 6\n'
                   '.9 .8 .7\n.6 .5 .4\n')
        self.refused("diagnose a.log", "a.log:2:", "POINT")

    def test_parts_of_names(self):
        self.write("a.log", lines(lambda n, k: f"Time = {k}\n" + solve("PCG", "Ux", 0.5**k, k)
                                  + solve("PCG", "Uy", 0.6**k, k) + solve("PCG", "p", 0.7**k, k)
                                  + solve("PCG", "p_rgh", 0.9**k, k)))
        for name, rate in ("ux", 0.5), ("Uy", 0.6), ("p", 0.7), ("rgh", 0.9):
            self.assertAlmostEqual(self.row("diagnose a.log --column", name)["rate"], rate, 4)
        self.assertEqual(self.row("diagnose a.log --column", "Uy Final")["column"],
                         "PCG Solving for Uy Final residual")
        self.refused("diagnose a.log --column U", "more than one", "Ux", "Uy")

    def test_logarithms_can_be_told(self):
        content = lines(lambda n, k: f"{k} {math.log10(res(k)) + 6:.6f}")
        self.assertIn("--log10", self.read_log(content)["reading"])
        self.assertAlmostEqual(self.read_log(content, "--log10")["rate"], 0.8, 5)
        content = lines(lambda n, k: f"{k} {9 * 0.99**k:.6f}", head="it rms[u]\n")
        self.assertAlmostEqual(self.read_log(content, "--log10=no")["rate"], 0.99, 5)
        for ratio in 0.8, -0.8:
            self.write("a.log", lines(lambda n, k: f"it {k} res {-8 * ratio**k:e}"))
            self.refused("diagnose a.log", "negative", "--log10")

    def test_a_damaged_row_is_left_out(self):
        for pattern, damaged in [
            ("iter {} res {:e}", ["iter 9 res 1.2e-0x", "iter 9 res", "iter *** res 1.44115e-3",
                                  "iter 9 res l.2e-3"]),
            ("{} {:e}", ["9", "9 1.2e-3 4", "9 ********", "9 abc"]),
        ]:
            for line in damaged:
                with self.subTest(line):
                    row = self.read_log(lines(
                        lambda n, k: pattern.format(k, res(k))
                        if k != 19 else line.replace("9", "19")))
                    self.assertEqual((round(row["rate"], 5), row["status"]), (0.8, "ok"))
                    self.assertEqual("in line 19" in row["reading"], "0x" in line)

    def test_many_damaged_rows_stop_the_reader(self):
        self.write("a.log", lines(lambda n, k: f"{k} {res(k):e}" + "1.5" * (k > 20),
                                  head="iter res\n"))
        self.refused("diagnose a.log", "a.log:30:", "9 lines", "--match")

    def test_the_steps_of_gsis_are_iterations(self):
        row = self.read_log(lines(lambda n, k: lines(
            lambda _, j: f"  macro iter {j} res = {0.1**j:e}", range(4))
            + f"GSIS step {k} error = {res(k):e}"))
        self.assertEqual(row["rates"], "res: 0.1; error: 0.8")

    def test_stars_hide_no_divergence(self):
        for pattern in (lambda n, k: f"it {k} res " + (f"{res(k):e}" if k < 30 else "*******"),
                        lambda n, k: f"{k} {1 + res(k):f}"
                        + (f" {res(k):f}" if k < 28 else "*" * 9),
                        lambda n, k: f"it {k if k < 20 else '**' * 2} res {res(min(k, 40 - k)):e}"):
            self.assertTrue(self.read_log(lines(pattern))["diverging"])

    def test_a_short_row_under_a_header_is_left_out(self):
        row = self.read_log(lines(lambda n, k: f"{k},{res(k):e}" + ",0.5" * (k != 19),
                                  head="iter,res,drag\n"))
        self.assertEqual((row["rates"], row["steps"]), ("res: 0.8", 1))

    def test_a_run_that_grows_from_step_to_step(self):
        row = self.read_log(lines(lambda n, k: f"step {n} iter {k} res {res(k) * 2**n:e}",
                                  [(n, k) for n in range(9) for k in range(6)]))
        self.assertEqual((row["diverging"], row["may_diverge"]), (False, True))

    def test_noise_is_one_step_without_alarms(self):
        for seed in range(10):
            noise = random.Random(seed)
            row = self.read_log(lines(
                lambda n, k: f"iter {k} res {0.93**k * math.exp(noise.gauss(0, 0.1)):e}",
                range(80)))
            self.assertEqual((row["steps"], row["status"], row["oscillating"]), (1, "ok", False))
