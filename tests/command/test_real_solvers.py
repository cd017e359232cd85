"""The options of real solvers in `rate`, `matrix`, `explain` and `dissipation`."""
import subprocess

from support import Case

MESH = "--kn 0.1 --dt 1 --theta 20 --dx 0.05 --kinetic-stencil fromm --synthetic-stencil central2"
SMALL = f"{MESH} --velocity hermite:5"

# An option, and what the derivation must then say.
EXPLAINED = {
    "--time bdf2": "That is BDF2",
    "--synthetic-time be": "by backward Euler, whose time difference has the factor T = 1/Δt = 1",
    "--synthetic-flux rusanov": "Rusanov's adds",
    "--synthetic-flux rhie-chow": "That of Rhie and Chow",
    "--consistency on": "The consistency terms replace",
    "--relax-knudsen 1": "Here β = 0.5",
    "--sweeps 3": "times C8 on the right for each earlier sweep",
    "--flow shear": "1 set: (u₂, q₂)",
    "--lagged-loss 0.25": "P = A − F",
    "--sweep-solver upwind1 --passes 2": "A sweep is 2 passes",
    "--sweep-solver lusgs --dimensions 2": "axes, here 2",
    "--sweep-solver jacobi --correction off": "Y is left as it is",
}


def matrix(rows):
    return [[complex(*entry) for entry in row] for row in rows]


class RealSolvers(Case):
    def test_inexact_sweeps_give_one_eigenvalue(self):
        row = self.row(f"rate --scheme gsis2 {MESH} --sweep-solver lusgs")
        value, = row["eigenvalues"]
        self.assertAlmostEqual(abs(complex(*value)), row["rate"], 12)

    def test_an_error_without_moments(self):
        row = self.row("rate --scheme cis --kn 1e-3 --dt 1 --theta 0 --lagged-loss 0.75")
        self.assertEqual(row["moments"], "h")
        self.assertAlmostEqual(row["eigenvalues"][0][0], -0.75 / (1.002 - 0.75), 12)

    def test_matrix_refuses_a_larger_map_by_name(self):
        for option in ("--sweep-solver exact,lusgs", "--lagged-loss 0.5"):
            self.refused(f"matrix {SMALL} {option}", option.split()[0], "not 8 x 8")

    def test_matrix_of_repeated_sweeps(self):
        one, two = self.rows(f"matrix --scheme gsis1 {MESH} --relax 0.7 --sweeps 1,2")
        first, sweep, second = matrix(one["G"]), matrix(one["C"]), matrix(two["G"])
        for i in range(8):
            for j in range(8):
                self.assertAlmostEqual(sum(first[i][k] * sweep[k][j] for k in range(8)),
                                       second[i][j], 13)

    def test_combinations_that_have_no_meaning(self):
        self.refused(f"rate {MESH} --flow shear --angle 30", "along x1")
        self.refused(f"rate {SMALL} --flow heat --sweep-solver lusgs --dimensions 2",
                     "one dimension")
        self.refused(f"rate {SMALL} --sweep-solver lusgs --dimensions 1 --angle 30", "dimensions")

    def test_explain_derives_each_option_and_confirms_it(self):
        for option, words in EXPLAINED.items():
            with self.subTest(option):
                text = " ".join(self.kinstab(f"explain --scheme holo {SMALL} {option}")
                                .stdout.split())
                self.assertIn(words, text)
                self.assertIn("as predicted", text)
                self.assertNotRegex(text, r"\bnan\b")

    def test_explain_in_latex(self):
        for flux, solver in [("rusanov", "lusgs"), ("rhie-chow", "exact")]:
            self.kinstab(f"explain {SMALL} --time bdf2 --consistency on --relax-knudsen 1 "
                         f"--sweeps 2 --flow heat --synthetic-flux {flux} --sweep-solver {solver} "
                         "-o a.tex")
            self.assertTrue(self.read("a.tex").isascii())
            subprocess.run(["pdflatex", "-halt-on-error", "a.tex"], cwd=self.folder, check=True,
                           stdin=subprocess.DEVNULL, capture_output=True)

    def test_dissipation_refuses_what_moves_the_solution(self):
        for option in ("--sweeps 2", "--sweep-solver lusgs", "--lagged-loss 0.5"):
            self.refused(f"dissipation --scheme gsis1 {SMALL} {option}", option.split()[0])
        self.refused("dissipation --limits --scheme cis --kn 1e-3 --sweep-solver lusgs",
                     "--sweep-solver")

    def test_dissipation_warns_of_what_cannot_move_it(self):
        for line, option in [("holo --dt 0.1", "--correction off"), ("cis --limits", "--sweeps 2"),
                             ("holo --limits", "--synthetic-stencil central2")]:
            line = f"dissipation --kn 0.01 --scheme {line}"
            done = self.kinstab(f"{line} {option}")
            self.assertIn(f"{option.split()[0]} has no effect", done.stderr)
            self.assertEqual(done.stdout, self.kinstab(line).stdout)

    def test_sweeps_do_not_move_the_solution_of_cis(self):
        line = "dissipation --scheme cis --kn 1e-3 --dt 0.1 --velocity hermite:6"
        plain, swept = self.row(line), self.row(f"{line} --sweeps 2 --lagged-loss 0.25")
        self.assertEqual(plain["viscosity_ratio"], swept["viscosity_ratio"])
        self.assertLess(swept["rate"], plain["rate"])

    def test_bdf2_allows_a_longer_step_than_backward_euler(self):
        line = "dissipation --limits --scheme gsis1 --kn 1e-4 --synthetic-flux rusanov " \
               "--synthetic-stencil central2"
        steps = [self.row(f"{line} --time {time} --synthetic-time {time}")["max_dt"]
                 for time in ("be", "bdf2")]
        # Per unit time they damp sound by w^2 dt / 2 and w^4 dt^3 / 4, where w^2 = 5/6.
        allowed = 0.01 * 1e-4 * (1 / 3 + 1 / 4)
        self.assertAlmostEqual(steps[0] / (allowed * 2 / (5 / 6)), 1, 1)
        self.assertAlmostEqual(steps[1] / (allowed * 4 / (5 / 6)**2)**(1 / 3), 1, 1)
