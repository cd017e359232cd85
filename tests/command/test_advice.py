"""`check`: its verdicts, and that what it prints can be typed back."""
import re

from support import Case

COARSE = "check --scheme gsis2 --model bgk --delta 1000 --dt 1 --theta 1:1e4 --velocity hermite:6"
ARGON = ("check --scheme holo --gas Ar --pressure 1mbar --temperature 26.85C --length 10mm "
         "--dx 200µm --dt 5us")
WALLS = "check --scheme holo --model bgk --delta 1000 --points 121 --walls --dt"


class Advice(Case):
    def test_the_worse_stress_form_decides(self):
        row = self.row(COARSE, code=1)
        self.assertEqual((row["stable"], row["stress"], row["theta"]), (False, "full", 1e4))
        self.assertAlmostEqual(row["rate"], 1.25874784, 8)
        self.assertIn("the forms differ", self.kinstab(COARSE, code=1).stdout)
        row = self.row(COARSE + " --stress laplacian")
        self.assertAlmostEqual(row["false_convergence"], 0.94090908 / 0.05909092, 5)
        self.assertAlmostEqual(row["stopping_tolerance"] * row["false_convergence"], 1e-10, 20)

    def test_largest_step(self):
        row = self.row("check --scheme holo --model bgk --delta 1000 --dt 1 --theta delta", code=1)
        self.assertAlmostEqual(row["max_dt"], 0.01021762, 8)
        self.assertEqual(self.row("check --scheme cis --kn 1 --dt 1 --theta 1")["max_dt"], "inf")

    def test_printed_advice_passes(self):
        for line, pieces in [(COARSE, 8), (ARGON, 7), (WALLS + " 0.004", 7)]:
            text = self.kinstab(line, code=1).stdout
            self.assertLessEqual(len(text.splitlines()), 24)
            advice = re.findall(r"(--dt \S+) is the largest", text)
            for flag, *values in re.findall(r"(--\S+) (\S+) is best.* from (\S+) to (\S+)", text):
                advice += [f"{flag} {value}" for value in values]
            advice += [f"--scheme {s}" for s in re.findall(r"(\w+) +rate .* iterations", text)]
            self.assertEqual(len(advice), pieces, text)
            for change in advice:
                self.kinstab(f"{line} {change}")

    def test_physical_values(self):
        speed = (2 * 8.314462618 * 300 / 0.039948) ** 0.5
        viscosity = 2.117e-5 * (300 / 273) ** 0.81
        row = self.row(ARGON, code=1)
        self.assertAlmostEqual(row["kn"], viscosity * speed / (100 * 0.01), 12)
        self.assertAlmostEqual(row["dt"], 5e-6 * speed / 0.01, 12)
        other = self.row(ARGON.replace("--gas Ar", f"--molar-mass 39.948g/mol --viscosity "
                                                   f"'{viscosity} Pa s'"), code=1)
        self.assertAlmostEqual(other["rate"], row["rate"], 9)
        self.assertIn("mu v / (p L)", self.kinstab(ARGON, code=1).stdout)

    def test_no_verdict_is_not_stable(self):
        row = self.row("check --scheme cis --kn 1e-8 --dt inf --theta 1", code=1)
        self.assertEqual((row["stable"], row["status"]), (None, "undecided"))
        row = self.row("check --scheme holo --kn 1 --dt inf --theta 1", code=1)
        self.assertEqual((row["stable"], row["status"]), (False, "singular"))

    def test_a_converging_scheme_may_be_inaccurate(self):
        line = "check --kn 1e-4 --dt 0.01 --length 1 --dx 0.01 --kinetic-stencil upwind1 --scheme"
        self.assertIn("viscosity is off", self.kinstab(line, "cis").stdout)
        self.assertNotIn("WARNING", self.kinstab(line, "gsis1").stdout)

    def test_walls_bracket_the_limit_of_holo(self):
        for dt, code in [(0.003, 0), (0.004, 1)]:
            row = self.row(f"{WALLS} {dt}", code=1)
            flow = self.row(f"simulate couette --scheme holo --dt {dt} --t-end {5 * dt}", code=code)
            self.assertAlmostEqual(row["wall_rate"], flow["rate_measured"], delta=1e-3)
            self.assertEqual(row["wall_rate"] > 1, bool(code))
            self.assertTrue(0.003 < row["wall_max_dt"] < 0.004)
