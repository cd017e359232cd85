"""Whole outputs of programs, with made-up numbers: a history amid echoes, tables and maps."""
import math
import random
import re
import shlex

from support import Case
from test_log_layouts import ONE_STEP, THREE_STEPS


def rows(pattern, count=30, first=1):
    return "".join(pattern(k) + "\n" for k in range(first, first + count))


def res(k):
    return 0.1 * 0.8**k


ECHO = """ ********************************************************************
   SLAB-SN  version 2.4.1      run on 12/20/2026 at 04:52:43
 ********************************************************************
  input echo
    nx=   40   ng=   2   nang=   8
    epsi=  1.0000E-04
    error tolerance = 1.0E-06
    inner error =  1.0E-03
    inner error =  2.0E-03
    40 cells,  2 groups
    1 0.5 0.3 0.2 /
    2 1.5 0.1 /
"""
QUADRATURE = "\n  Angular quadrature\n     m        mu      weight\n" + rows(
    lambda m: f"{m:6} {math.cos(m * math.pi / 33):.8f} {math.sin(m * math.pi / 33) / 10:.8f}", 16)
BOUNDS = "\n  group   upper energy\n" + rows(lambda g: f"{g:6} {2e7 * 0.3**g:.4E}", 14)
SHIELD = "\n  Scalar flux in the slab\n" + rows(lambda i: f"{i:6} {7 * 0.7**i:.5E}", 40)
CELLS = "\n  cell   phi\n" + rows(lambda i: f"{i:6} {7 * 0.7**i:.5E}", 40)
MAP = "\n  Power by assembly\n" + rows(
    lambda j: f"{10 - j:4}" + "".join(f" {1.6 - i * j / 40:7.3f}" for i in range(10 - j)), 9)
EXACT = "\n    x      numerical    exact     error\n" + rows(
    lambda i: f"{i / 20:.3f} {math.sin(i / 7):.6f} {math.sin(i / 7):.6f} {i * i * 1e-6:.3e}", 20)
ODD = "  10,000 cells\n case: \0\0\0\0\n i x error\n" + rows(
    lambda i: f"{i} {i / 9:f} {2**i / 1e9:e}", 9)
LEGEND = "\n  1 = fuel\n  2 = water\n  3 2nd reflector\n  timing: 0.52 s  93%\n  total 1.2e-0x\n"
LATTICE = "lattice vectors\n" + rows(
    lambda i: f"{i} {i % 3 - 1} {i // 3 - 1} {1 / 9 / (1 + i % 2):f}", 9, 0)
STUDY = "   N   L2 error\n" + rows(lambda i: f"{8 * 2**i:4} {0.1 / 4**i:.4e}", 6)
SCATTER = random.Random(1)
MATRIX = "\n scattering matrix\n" + rows(
    lambda g: f"{g:3}" + "".join(f" {10**SCATTER.uniform(-6, 0):.3E}" for _ in range(3)), 20)
BEFORE = ECHO + QUADRATURE + BOUNDS + LATTICE + MATRIX + "\n"
AFTER = SHIELD + MAP + CELLS + EXACT + ODD + LEGEND


def permeability(k):
    return 3.7 * (1 - 0.8**k)


def krylov(indent, rate, count):
    return rows(lambda k: f"{indent}{k:3} KSP Residual norm {rate**k:.12e}", count, 0)


HISTORIES = {
    "a table with names": "  it   keff    flux change\n" + rows(
        lambda k: f"{k:4} {1.1 - res(k):.6f} {res(k):.4E}"),
    "a table without names": " Starting the run\n" + rows(lambda k: f"{k:4} {res(k):.4E}", 40),
    "a name that says nothing": " Outer\n" + rows(
        lambda k: f"{k:4}   dfmx= {res(k):.4E}   No. Inners= {40 - k:4}"),
    "a result beside it": rows(
        lambda k: f"step {k} perm {permeability(k):.8f} dk {res(k):.4e} MLUPS 5{k % 7}.2"),
    "a norm of the solution beside it": rows(
        lambda k: f"iter {k}: norm = {12 + res(k):.6f}, dphi = {res(k):.4e}"),
    "a map now and then": " iter  residual\n" + rows(
        lambda k: f"{k:4} {res(k):.4E}" + SHIELD * (k % 10 == 0)),
    "a legend now and then": rows(lambda k: f"{k:4} {res(k):.4E}" + LEGEND * (k % 10 == 0), 40),
    "a table of its width and level after it": rows(lambda k: f"{k} {res(k):e} {1 - res(k):f}")
    + " Results\n" + rows(lambda i: f"{i} {3 * 0.75**i:e} {6 * 0.75**i:e}", 10),
    "a symbol for the counter, after a table that counts down": rows(
        lambda j: f"{9 - j} {j / 3:f} {j / 7:f}", 8) + "k residual cpu\n" + rows(
        lambda k: f"{k} {res(k):e} {k / 5:f}"),
    "a row for each group": " outer  group  error\n" + rows(
        lambda k: "\n".join(f"{k} {g} {res(k) * (1 + g / 3):e}" for g in range(1, 5))),
    "a further column now and then": " iter  residual\n" + rows(
        lambda k: f"{k:4} {res(k):.4E}" + " 0.8" * (k % 4 == 0)),
    "a first row without its ratio": " iter  residual  ratio\n" + rows(
        lambda k: f"{k:4} {res(k):.4E}" + " 0.8" * (k > 1)),
    "a study of grids after it": rows(lambda k: f"it {k} dfmx {res(k):e}") + STUDY,
    "a summary of errors by group": rows(lambda k: f"iteration {k} eps {res(k):e}")
    + " group  error\n" + rows(lambda g: f"{g} {1e-3 / g:e}", 8),
    "a lattice Boltzmann code": rows(
        lambda k: f"[Timer] step={k}; percent={k / 0.3:.4f}; passedTime={k * 0.41:.3f}; "
        f"remTime={12.3 - k * 0.41:.2f}; MLUPs={31 + k % 3}.5\n[Statistics] step={k}; t={k / 50}; "
        f"uMax={0.05 - res(k) / 9:.6f}; avEnergy={permeability(k) / 1e4:e}; avRho=1.00001\n"
        f"[Tracer] average={permeability(k):.6f}; stdDev/average={res(k):e}"),
    "Fortran's list-directed output": rows(
        lambda k: f"{k:12}   {res(k):.16E}   {permeability(k):.16f}     "),
    "large units": rows(lambda k: f"it {k} res {1e12 * res(k):.4e}"),
    "Krylov solvers inside one another": rows(
        lambda k: "    Residual norms for inner_ solve.\n" + krylov("    ", 0.95, 12)
        + f"{k:3} KSP Residual norm {res(k):.12e}", first=0),
    "nested loops with the same words": rows(
        lambda k: rows(lambda i: f"    iter {i} res {0.3**i:e}", 5) + f"iter {k} res {res(k):e}"),
    "Fluent's XY export": '(title "Scaled Residuals")\n(labels "Iterations" "")\n' + "".join(
        f'\n((xy/key/label "{name}")\n' + rows(lambda k: f"{k}\t{rate**k:g}") + ")\n"
        for name, rate in [("x-velocity", 0.5), ("continuity", 0.8), ("energy", 0.6)]),
    "a placeholder while it is idle": " iter  res_gas  res_wall\n" + rows(
        lambda k: f"{k} {0.5**min(k, 20):e} {res(k) if k > 20 else -1:e}", 50),
    "a huge placeholder": " iter  res\n" + rows(lambda k: f"{k} {res(k) if k > 9 else 1e30:e}"),
}

NO_RESIDUAL = {
    "echoes and maps": BEFORE + AFTER,
    "a quadrature": QUADRATURE,
    "bare cosines": rows(lambda m: f"{m} {math.cos(m * math.pi / 33):.8f}", 16),
    "signed cosines": rows(lambda m: f"{m} {math.cos(m * math.pi / 17):.8f}", 16),
    "a flux profile": SHIELD,
    "a comparison with the exact solution": EXACT,
    "a comparison by index": "i u exact error\n" + rows(
        lambda i: f"{i} {math.sin(i / 9):f} {math.sin(i / 9):f} {1e-4 * math.sin(i / 11):e}"),
    "a permeability": LATTICE + rows(lambda k: f"step {k} K = {3.7 * (1 - 0.99**k):.6e}", 400),
    "a bare result": rows(lambda k: f"{k} {2 + res(k) * 9:.8f}"),
    "a negative energy": rows(lambda k: f"iter {k} E = {-75 + 40 * res(k):.8f}"),
    "a clock": rows(lambda k: f"{k} {100 + k * 0.37:.2f}"),
    "a matrix": MATRIX,
    "bounds without a caption": ECHO + rows(lambda g: f"{g:6} {2e7 * 0.3**g:.4E}", 14) + LEGEND,
    "a stretched mesh": ECHO + rows(lambda i: f"{i:6} {1e-3 * 1.3**i:.4E}", 25) + LATTICE,
    "a study of grids": STUDY,
    "a study of evenly spaced grids": rows(lambda i: f"N = {10 * i} error = {0.1 / i**2:e}", 5),
    "a study of orders": "order error\n" + rows(lambda i: f"{2 * i} {0.1 / i**3:e}", 8),
    "a Monte Carlo tally": "nps mean error\n" + rows(
        lambda i: f"{8000 * i} {1 + i % 3 / 99:e} {0.1 / i**0.5:.4f}", 13),
    "a permeability that falls": rows(lambda k: f"step {k} permeability {2 + 9e3 * res(k):e}", 60),
    "an array by its index": ECHO + rows(lambda i: f"phi[{i}] = {0.9 * 0.7**i:e}"),
    "doses by detector": ECHO + rows(lambda i: f"detector {i} dose {0.9 * 0.7**i:e}"),
    "fluxes under their groups": ECHO + rows(
        lambda g: f" Group {g}\n" + rows(lambda i: f"{i} {0.9 * 0.7**i / g:e}", 20), 3),
    "cross sections by energy": "energy sigma\n" + rows(lambda i: f"{2**i / 9:e} {0.7**i:e}"),
    "a table under any other caption": ECHO + "Zone averages\n" + rows(
        lambda i: f"{i} {0.7**i:e} {0.8**i:e}") + LATTICE,
    "a spectrum": "Eigenvalues\n" + rows(lambda i: f"{i} {0.7**i:e}"),
    "a study in words": rows(lambda i: f"h = {0.5**i} error = {0.1 / 4**i:e}", 6),
    "a study of time steps": "dt error\n" + rows(lambda i: f"{0.5**i} {0.1 / 4**i:e}", 6),
    "a result that falls thirtyfold": rows(lambda k: f"iter {k} Q = {1 + 40 * 0.8**k:f}", 16, 0),
}


class WholeOutputs(Case):
    def test_the_history_is_found_amid_all_else(self):
        for name, history in HISTORIES.items():
            for content in history, BEFORE + history + AFTER:
                with self.subTest(name, whole=content != history):
                    self.write("a.out", content)
                    row = self.row("diagnose a.out")
                    self.assertAlmostEqual(row["rate"], 0.8, 3, row)
                    self.assertEqual((row["steps"], row["status"]), (1, "ok"), row)
                    line = content.splitlines()[row["sample_line"] - 1]
                    self.assertIn(row["sample"].strip("."), line.replace("\t", " "))
                    self.assertIn(row["sample_value"], line)

    def test_each_layout_is_read_alike_amid_all_else(self):
        for name, content in {**ONE_STEP, **THREE_STEPS}.items():
            if name not in ("a torn last line", "a logarithm without a name"):
                with self.subTest(name):
                    self.write("a.out", BEFORE + content + AFTER)
                    row = self.row("diagnose a.out")
                    self.assertEqual((round(row["rate"], 3), row["steps"], row["status"]),
                                     (0.8, 3 if name in THREE_STEPS else 1, "ok"), row)

    def test_a_history_goes_on_after_a_map_of_its_width(self):
        for table in SHIELD, SHIELD.rstrip(), CELLS:
            for gap in "\n", "\n\n":
                self.write("a.out", (" iter  residual\n" + rows(
                    lambda k: f"{k} {res(min(k, 10)) * 1.1**max(0, k - 10):e}"
                    + table * (k % 10 == 0), 40)).replace("\n", gap))
                row = self.row("diagnose a.out")
                self.assertEqual((round(row["rate"], 4), row["iterations_median"]), (1.1, 40))

    def test_a_history_is_read_to_its_end(self):
        """Whatever comes between or is added, the rise of its second half is seen."""
        def table(first, last, mark="{}"):
            return rows(lambda k: mark.format(
                f"{k} {1 + res(k):f} {res(min(k, 10)) * 1.1**max(0, k - 10):e}"),
                last - first + 1, first)
        for second_half in [
            *(remark + "\n" + table(11, 30) for remark in (
                "WARNING: negative flux set to zero", "residual increased", "no error found")),
            "Rolling back\n" + table(9, 30), "Printing less often\n" + table(90, 110),
            table(11, 30, "{} (3 negative fluxes fixed)"), table(11, 30, "* {}"),
            table(11, 30, "{} 0.5"),
        ]:
            with self.subTest(second_half[:40]):
                self.write("a.out", "Itr k-eff Error\n" + table(1, 10) + second_half)
                row = self.row("diagnose a.out")
                self.assertEqual((row["column"], row["diverging"]), ("Error", True))
        self.write("a.out", "Itr k-eff Error\n" + table(1, 10) + "Density\n" + rows(
            lambda j: f"{12 - j} 9.5 7.5", 11))
        row = self.row("diagnose a.out")
        self.assertEqual((row["iterations_median"], row["status"]), (10, "ok"))

    def test_a_word_that_changes_does_not_split_a_history(self):
        for early, late in ("(CIS)", "(GSIS)"), ("cpu 9 s", "cpu 1.1 min"), ("group 1", "group 2"):
            self.write("a.out", rows(
                lambda k: f"iter {k} {early if k < 9 else late} res = {res(k):e}"))
            row = self.row("diagnose a.out")
            self.assertEqual((round(row["rate"], 5), row["iterations_median"]), (0.8, 30), early)

    def test_no_divergence_hides_behind_a_better_name(self):
        inner = rows(lambda j: f"  GMRES iter {j} residual = {0.1**j:e}", 4)
        for line in ("it {k} change = {r:e} mass error = {tiny:e}",
                     "it {k} change = {r:e} L2 error = {flat:e}",
                     "ITERATION {k}\nResult Norm : {flat:f}\nRelative Change : {r:e}",
                     inner + "Iteration {k} relative change = {r:e}",
                     inner + "GSIS step {k} error = {r:e}"):
            with self.subTest(line[-40:]):
                self.write("a.out", rows(lambda k: line.format(
                    k=k, r=1e-3 * 1.2**k, tiny=1e-15 * (1 + k * k % 7), flat=2 + res(k)), 12))
                row = self.row("diagnose a.out")
                self.assertEqual((round(row["rate"], 4), row["diverging"]), (1.2, True))

    def test_a_balance_at_round_off_is_no_residual(self):
        self.write("a.out", rows(
            lambda k: f"it {k} change = {0.98**k:e} mass error = {1e-15 * (1 + k * k % 7):e}"))
        self.assertEqual(self.row("diagnose a.out")["rates"], "change: 0.98")

    def test_a_blow_up_at_the_end_is_seen(self):
        fall = rows(lambda k: f"iter {k} res = {res(k):f} k = {1 + res(k):f}", 20)
        for ending, flags in [
            ("iter 21 res = 3.2e+25 k = 1.0\n", ""), ("iter 21 res = inf", ""),
            ("iter 21 res = NaNQ k = 1.0\n", ""),
            (rows(lambda k: f"iter {k} res = 0.{k * k % 5 + 4} k = 1.0", 8, 21), ""),
            *((rows(lambda k: f"iter {k} res = ******** k = 1.{k}", 3, 21), f"--match '{pattern}'")
              for pattern in ("res =", "res = ([^ ]+)")),
        ]:
            with self.subTest(ending + flags):
                self.write("a.out", fall + ending)
                self.assertTrue(self.row("diagnose a.out " + flags)["diverging"])

    def test_without_evidence_each_candidate_has_a_flag_that_selects_it(self):
        for name, content in NO_RESIDUAL.items():
            with self.subTest(name):
                self.write("a.out", content)
                message = self.kinstab("diagnose a.out", code=2).stderr
                self.assertIn("no series shows that it is a residual", message)
                offers = re.findall(r":(\d+): (--column \S+) takes .* such as (\S+) in", message)
                self.assertTrue(offers)
                for line, flag, value in offers:
                    row = self.row("diagnose a.out --log10", *shlex.split(flag))
                    self.assertEqual((row["sample_line"], row["sample_value"]), (int(line), value))

    def test_a_file_of_one_series_needs_no_other_evidence(self):
        for pattern in "{r:e}", "{k} {r:e}", "du = {r:e}":
            self.write("a.out", rows(lambda k: pattern.format(k=k, r=0.998**k)))
            self.assertAlmostEqual(self.row("diagnose a.out")["rate"], 0.998, 6)
        self.write("a.out", rows(lambda k: f"{k} {1e-3 + 1e-5 * (k * k % 7):e}"))
        self.assertTrue(self.row("diagnose a.out")["stalled"])

    def test_a_residual_that_is_no_number_is_named_as_the_cause(self):
        for ending in "%", "3" * 600:
            self.write("a.out", rows(lambda k: f"it {k} error {res(k):.8f}{ending}"))
            self.refused("diagnose a.out", 'a.out:29: "error" is damaged, too long or has a unit')
            row = self.row("diagnose a.out --match", "error (0[.][0-9]{8})")
            self.assertAlmostEqual(row["rate"], 0.8, 3)

    def test_the_answer_marks_the_number(self):
        self.write("a.out", "é\n" + rows(lambda k: f"  Δ {k}\tres {res(k):.3e} ok"))
        self.assertIn("  line 2: Δ 1 res 8.000e-02 ok\n" + " " * 18 + "^" * 9 + "\n",
                      self.kinstab("diagnose a.out").stdout)

    def test_match_selects_outright(self):
        self.write("a.out", BEFORE + rows(
            lambda k: f"#<{2 * k}>q{res(2 * k):e}/7 a {0.5**k:e} 9\nres {0.1**k:e}"))
        for pattern, rate in [("q([^/]+)", 0.64), ("<([0-9]+)>q([0-9]+(\\.[0-9]+)?e-[0-9]+)", 0.8),
                              ("/7 a", 0.5), (" a [0-9.e-]+", 0.5), ("^(res|err) ", 0.1)]:
            with self.subTest(pattern):
                self.assertAlmostEqual(self.row("diagnose a.out --match", pattern)["rate"], rate, 5)
        self.refused("diagnose a.out --match 'res ('", "no extended regular expression")
        self.refused("diagnose a.out --match nothing", "no line has a number")
        self.refused("diagnose a.out --match res --column 2", "--column")

    def test_match_keeps_the_counters_and_passes_a_damaged_row(self):
        content = "".join(f"step {n} iter {10 * k} res {res(10 * k):e}\n"
                          for n in (1, 2, 3) for k in range(9))
        self.write("a.out", content.replace("e-03", "e-0x", 1))
        row = self.row("diagnose a.out --match", "res (.*e-[0-9]+)$")
        self.assertEqual((round(row["rate"], 4), row["step_column"]), (0.8, "step"))

    def test_each_curve_of_an_xy_export_is_a_residual(self):
        self.write("a.out", HISTORIES["Fluent's XY export"] + '\n((xy/key/label "k")\n'
                   + rows(lambda k: f"{k}\t{1e-3 * 1.05**k:g}") + ")\n")
        row = self.row("diagnose a.out")
        self.assertEqual((row["column"], row["diverging"]), ("k", True))

    def test_an_inner_solver_can_be_chosen(self):
        self.write("a.out", HISTORIES["Krylov solvers inside one another"])
        self.assertIn("KSP Residual norm (2@2)", self.row("diagnose a.out")["reading"])
        row = self.row("diagnose a.out --column 2@2")
        self.assertEqual((round(row["rate"], 5), row["steps"]), (0.95, 30))

    def test_jumps_alone_are_weak_evidence(self):
        for period, height, rate in (2, 3, 1.08), (3, 10, 0.9), (5, 200, 0.93), (12, 20, 0.95):
            with self.subTest(period):
                self.write("a.out", rows(
                    lambda k: f"iter {k} res {rate**k * (1 + height * 0.3**(k % period)):e}", 200))
                row = self.row("diagnose a.out")
                self.assertAlmostEqual(math.log(row["rate"]) / math.log(rate), 1, 1)
                self.assertEqual((row["steps"], row["diverging"]), (1, rate > 1))
                other = self.row("diagnose a.out --step-column jumps")
                self.assertEqual(f"jumps) its rate would be {other['rate']:.6g}" in row["reading"],
                                 period > 3)
        self.write("a.out", rows(lambda k: f"iter {k} res {0.01**(k % 4):e}", 40, 0))
        row = self.row("diagnose a.out")
        self.assertEqual((round(row["rate"], 6), row["steps"]), (0.01, 10))
        self.assertIn("--step-column none", row["reading"])
        self.write("a.out", rows(lambda k: f"error {0.9**(k % 6):e}", 18, 0))
        self.assertEqual(self.row("diagnose a.out")["steps"], 3)

    def test_the_prediction_takes_other_gases(self):
        self.write("a.out", HISTORIES["large units"])
        rates = set()
        for gas in ("", "--model es-bgk", "--model isothermal", "--model rykov", "--components 1",
                    "--mach 0.5", "--frequency 2 --dt inf",
                    "--cfl 5 --dt inf --dx 0.1 --kinetic-stencil upwind1"):
            flags = f"--scheme gsis1 --kn 0.3 --theta 3 {gas}" + " --dt 2" * ("--dt" not in gas)
            predicted = self.row("diagnose a.out " + flags)["predicted"]
            self.assertAlmostEqual(predicted, self.row("rate " + flags)["rate"], 7, gas)
            rates.add(round(predicted, 6))
        self.assertEqual(len(rates), 8)

    def test_the_order_of_columns_decides_no_tie(self):
        for order in ("u", "v"), ("v", "u"):
            self.write("a.out", "it " + " ".join(f"res_{name}" for name in order) + "\n" + rows(
                lambda k: f"{k} " + " ".join(f"{res(k) * (9 if name == 'v' else 1):e}"
                                             for name in order)))
            self.assertEqual(self.row("diagnose a.out")["column"], "res_u")
            self.write("a.out", self.read("a.out").partition("\n")[2])
            self.assertAlmostEqual(self.row("diagnose a.out")["residual"] / res(30), 9, 4)

    def test_a_residual_that_may_diverge_is_worse_than_a_stall(self):
        self.write("a.out", "it res_u res_p\n" + rows(
            lambda k: f"{k} {1e-4 * (1 + 0.3**k):e} {2 + 0.3 * 0.9**k:e}"))
        row = self.row("diagnose a.out")
        self.assertEqual((row["column"], row["may_diverge"]), ("res_p", True))

    def test_the_error_and_its_factor_agree(self):
        self.write("a.out", "".join(f"step {n} iter {k} res {rate**k:e}\n"
                                    for n, rate in enumerate([0.95, 0.95, 0.99])
                                    for k in range(50)))
        row = self.row("diagnose a.out")
        self.assertAlmostEqual(row["remaining_error"] / row["residual"], row["error_factor"])
        self.assertIn("the error is 99 times", self.kinstab("diagnose a.out").stdout)

    def test_a_header_that_is_one_name_short(self):
        for header in "iter resA resB", "resA resB resC", '"iter","resA","resB"':
            content = rows(lambda k: f"{k} {res(k):e} {0.5**k:e} {0.6**k:e}")
            self.write("a.out", header + "\n" + content.replace(" ", "," if "," in header else " "))
            row = self.row("diagnose a.out --column resA")
            self.assertAlmostEqual(row["rate"], 0.8, 5)
            self.assertIn("one name too few", row["reading"])
