"""`check`: its verdicts, and that what it prints can be typed back."""
import re
import subprocess

from support import KINSTAB, ROOT, Case

COARSE = "check --scheme gsis2 --model bgk --delta 1000 --dt 1 --theta 1:1e4 --velocity hermite:6"
ARGON = ("check --scheme holo --gas Ar --pressure 1mbar --temperature 26.85C --length 10mm "
         "--dx 200µm --dt 5us")
WALLS = "check --scheme holo --model bgk --delta 1000 --points 121 --walls --dt"
CHECKERBOARD = ("check --scheme gsis2 --kn 0.01 --dt inf --length 1 --dx 0.05 "
                "--synthetic-stencil central2")
INEXACT = ("check --scheme gsis2 --kn 0.3 --dt 10 --length 1 --dx 0.05 --periodic --stress full "
           "--velocity hermite:6 --kinetic-stencil fromm --synthetic-stencil central2 "
           "--synthetic-flux rhie-chow --sweep-solver upwind1")
HEATED = ("check --scheme gsis1 --kn 0.1 --dt 10 --points 21 --stress laplacian --walls --flow all "
          "--velocity hermite:8")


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

    def advice_in(self, text):
        """Every change that the text offers, as flags."""
        text = " ".join(text.split())
        advice = re.findall(r"((?:--\S+ \S+ )+)is (?:the|stable)", text)
        for flag, *values in re.findall(r"(--\S+) (\S+) is best.*? from (\S+) to (\S+)", text):
            advice += [f"{flag} {value}" for value in values]
        advice += [f"--scheme {s}" for s in re.findall(r"(\w+) rate \S+ \d+ iterations", text)]
        return advice + [f"--scheme {scheme} {sweeps}" for scheme, sweeps in re.findall(
            r"(\w+) \d+ kinetic passes a step, with (--sweeps \d+)", text)]

    def test_printed_advice_passes(self):
        for line, flags in [
            (COARSE, "dt relax delta-eff scheme"), (ARGON, "dt relax scheme"),
            (WALLS + " 0.1 --points 31 --velocity hermite:8", "dt relax scheme"),
            (CHECKERBOARD, "dt synthetic-flux scheme"),
            (INEXACT, "dt relax relax-knudsen sweeps passes scheme"),
            (HEATED, "dt relax wall-closure"),
        ]:
            advice = self.advice_in(self.kinstab(line, code=1).stdout)
            self.assertLessEqual({f"--{flag}" for flag in flags.split()},
                                 {change.split()[0] for change in advice}, line)
            for change in advice:
                self.kinstab(f"{line} {change} --no-advice")

    def test_a_range_reaches_its_edge_when_the_worst_cell_moves_with_it(self):
        line = ("check --scheme gsis1 --kn 1e-3 --dt 1 --flow heat --stress full --length 1 "
                "--dx 1.83767e-5:0.0133391 --velocity cubic:32 --kinetic-stencil upwind2 "
                "--synthetic-stencil central2")
        most = self.row(line, code=1)["relax_knudsen_max"]
        self.kinstab(f"{line} --no-advice --relax-knudsen {most!r}")
        self.kinstab(f"{line} --no-advice --relax-knudsen {1.01 * most!r}", code=1)

    def test_strict_advice_passes_strictly(self):
        line = HEATED.replace("--flow all", "--strict")
        advice = [change for change in self.advice_in(self.kinstab(line, code=1).stdout)
                  if "--scheme" not in change]
        self.assertGreater(len(advice), 3)
        for change in advice:
            self.kinstab(f"{line} {change} --no-advice")

    def test_the_fewest_sweeps_and_the_cheapest(self):
        row = self.row(INEXACT, code=1)
        for name in ("sweeps", "passes"):
            fewest = row[f"{name}_min"]
            self.kinstab(f"{INEXACT} --no-advice --{name} {fewest - 1}", code=1)
            work = {count: self.row(f"{INEXACT} --no-advice --{name} {count}")["kinetic_passes"]
                    for count in range(fewest, 2 * row[f"{name}_best"])}
            self.assertLessEqual(work[row[f"{name}_best"]], 1.1 * min(work.values()))
        own, = [place for place in row["ranking"] if place["scheme"] == "gsis2"]
        self.assertEqual(own["sweeps_best"], row["sweeps_best"])

    def test_advice_that_does_not_fit_is_named_and_can_be_asked_for(self):
        line = ("check --scheme gsis2 --model bgk --kn 3e-4:6e-4 --dt inf --length 1 --dx 0.005 "
                "--walls --flow shear --synthetic-stencil central2 --relax 0.3")
        row = self.row(line, "--threads", "1")
        self.assertIn("relax", row["advice_left_out"].split(","))
        self.assertEqual(self.row(line, "--threads", "2"), row)
        for end in ("min", "max"):
            self.kinstab(f"{line} --no-advice --relax {row['relax_' + end]!r}")
        row = self.row(COARSE, "--advice", "relax", code=1)
        self.assertEqual((row["advice_left_out"], row["max_dt"], row["ranking"]), (None,) * 3)
        self.assertEqual(row["relax_max"], self.row(COARSE, code=1)["relax_max"])
        self.refused(f"{COARSE} --advice theta", "relax", "ranking")
        self.refused(f"{COARSE} --advice all --no-advice", "--no-advice")

    def test_the_verdict_does_not_wait_for_the_advice(self):
        words = ("check --scheme gsis2 --model bgk --kn 3e-4:3e-3 --dt inf --length 1 --dx 0.002 "
                 "--walls --flow shear --advice all").split()
        with subprocess.Popen([KINSTAB, *words], stdout=subprocess.PIPE, bufsize=0) as job:
            seen = b""
            while b"STABLE" not in seen and (more := job.stdout.read(65536)):
                seen += more
            job.kill()
        self.assertIn(b"GSIS-II is STABLE", seen)
        self.assertNotIn(b"Schemes", seen)

    def test_a_slower_mode_that_the_advice_meets_is_reported(self):
        """The verdict's own search finds 3.0635 here."""
        line = ("check --scheme holo --consistency off --kn 3 --dt 21 --length 1,2 --dx 1/6 "
                "--velocity hermite:5 --kinetic-stencil upwind3 --synthetic-stencil central2 "
                "--advice dt")
        rate = self.row(line, code=1)["rate"]
        self.assertGreater(rate, 3.08)
        self.assertIn(f" {rate:.8g} at theta", " ".join(self.kinstab(line, code=1).stdout.split()))

    def test_a_checkerboard_is_offered_both_fluxes(self):
        row = self.row(CHECKERBOARD, code=1)
        self.assertEqual((row["status"], row["rate_central_flux"]), ("singular", None))
        for flux in ("rhie-chow", "rusanov"):
            self.assertEqual(row[f"rate_{flux.replace('-', '_')}"],
                             self.row(f"{CHECKERBOARD} --synthetic-flux {flux}")["rate"])

    def test_the_best_value_counts_the_walls(self):
        line = "check --scheme gsis1 --model bgk --delta 1000 --dt 1 --points 31 --walls"
        row = self.row(line)
        best = self.row(f"{line} --no-advice --relax {row['relax_best']}")
        self.assertEqual(max(best["rate"], best["wall_rate"]), row["relax_best_rate"])
        self.assertLessEqual(row["relax_best_rate"], row["wall_rate"])

    def test_the_sweep_solver_has_the_dimensions_of_the_mesh(self):
        row = self.row("check --scheme cis --kn 1 --dt 1 --length 1,1 --dx 0.25 --periodic "
                       "--kinetic-stencil upwind1 --sweep-solver jacobi --no-advice")
        self.assertEqual(row["dimensions"], 2)

    def test_the_ready_solvers_are_stable(self):
        paths = sorted(ROOT.glob("examples/solvers/*.ini"))
        self.assertEqual(len(paths), 6)
        for path in paths:
            self.assertEqual(self.kinstab("run --strict --no-advice", path).stderr, "")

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
            row = self.row(f"{WALLS} {dt}" + " --no-advice" * (1 - code), code=1)
            flow = self.row(f"simulate couette --scheme holo --dt {dt} --t-end {5 * dt}", code=code)
            self.assertAlmostEqual(row["wall_rate"], flow["rate_measured"], delta=1e-3)
            self.assertEqual(row["wall_rate"] > 1, bool(code))
        self.assertTrue(0.003 < row["wall_max_dt"] < 0.004)
