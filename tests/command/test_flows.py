"""`verify`, `simulate` and `dissipation`."""
import json
import math
import re

from support import Case, read_csv


class Flaws(Case):
    """Each step converges, and the answer is wrong."""

    def flawed(self, line, status, *words, code=1):
        done = self.kinstab(f"simulate {line} --format json", code=code)
        row, = json.loads(done.stdout)
        self.assertEqual((row["status"], row["converged"]), (status, code == 0), line)
        for word in words:
            self.assertIn(word, done.stderr, line)
        return row

    def test_sound_grows_on_a_stretched_mesh(self):
        line = "fourier --scheme gsis2 --delta 1e3 --points 41 --t-end 70"
        self.flawed(line, "unstable in time", "feeds sound", "with --wall-closure flux")
        self.assertLess(self.row(f"simulate {line} --wall-closure flux")["distance"], 0.02)

    def test_a_zigzag_grows_as_the_square_of_the_cells(self):
        line = "fourier --scheme gsis1 --delta 1e4 --t-end 12 --fields f.csv"
        self.flawed(line, "zigzag", "with --wall-closure flux")
        cells = read_csv(self.read("f.csv"))
        x, p = [float(c["x"]) for c in cells], [float(c["rho"]) + float(c["tau"]) for c in cells]
        heights = [(p[i + 1] - p[i]) / (x[i + 1] - x[i]) ** 2 * (-1) ** i for i in (44, 51, 60)]
        self.assertLess(max(map(abs, heights)), 2 * abs(sum(heights)) / 3)
        for cure in "--wall-closure flux", "--synthetic-flux rhie-chow":
            self.assertEqual(self.row(f"simulate {line} {cure}")["status"], "ok")
            middle = read_csv(self.read("f.csv"))[60]
            self.assertAlmostEqual(float(middle["rho"]), float(middle["rho_reference"]), delta=2e-3)

    def test_every_flow_tells_an_unstable_march(self):
        for case in ("couette --points 21 --t-end 30", "crbs --t-end 0.6",
                     "taylor --points 8 --t-end 250"):
            self.flawed(f"{case} --scheme gsis2 --r 0.3 --stream-weight 0.3", "unstable in time",
                        "--time be")
        self.flawed("couette --scheme gsis1 --points 11 --delta 20 --dt 0.01 --t-end 0.5",
                    "unstable in time", "--synthetic-stencil central2")

    def test_false_convergence(self):
        for case in ("couette --steady --points 41 --delta 300 --tolerance 1e-4",
                     "couette --points 21 --t-end 10 --tolerance 1e-2",
                     "crbs --t-end 1 --tolerance 1e-2", "taylor --points 8 --tolerance 1e-3"):
            row = self.flawed(f"{case} --scheme cis", "false convergence", "--tolerance 1e-")
            self.assertGreater(row["iteration_error"], 0.1)

    def test_the_error_of_the_iteration_is_known(self):
        line = "simulate couette --steady --scheme cis --delta 20 --points 41"
        bound = self.row(f"{line} --tolerance 1e-6 --fields loose.csv")["iteration_error"]
        self.row(f"{line} --tolerance 1e-12 --fields tight.csv")
        loose, tight = ([float(cell["u2"]) for cell in read_csv(self.read(name))]
                        for name in ("loose.csv", "tight.csv"))
        # One mode is left by then, and for one mode the bound is the error.
        self.assertAlmostEqual(math.dist(loose, tight) / math.hypot(*tight) / bound, 1, delta=0.01)

    def test_a_steady_answer_that_is_off(self):
        row = self.flawed("couette --steady --scheme gsis2 --points 41 --delta 1e5", "inaccurate",
                          "2.75%", "--scheme gsis1", code=0)
        self.assertAlmostEqual(row["true_ratio"] * 1e5, math.sqrt(math.pi), delta=1e-4)
        row = self.flawed("couette --steady --scheme cis --delta 1 --velocity hermite:4",
                          "inaccurate", "--velocity", code=0)
        self.assertAlmostEqual(row["true_ratio"], 0.6007292, delta=6e-5)

    def test_the_two_sources_of_the_true_ratio_meet(self):
        for case in "couette", "fourier":
            below, above = self.rows(f"simulate {case} --steady --scheme gsis1 --model shakhov "
                                     "--points 41 --delta 19.99999,20.00001")
            self.assertAlmostEqual(below["true_ratio"] / above["true_ratio"], 1, delta=3e-4)

    def test_a_needlessly_slow_run_names_its_cure(self):
        line = "simulate fourier --steady --delta 1 --scheme gsis1"
        self.assertRegex(self.kinstab(line).stderr, r"overshoots.*--relax-knudsen 1 .* takes 3\d")
        self.assertNotIn("warning", self.kinstab(f"{line} --relax-knudsen 1").stderr)


class Flows(Case):
    def test_verify_agrees_and_can_fail(self):
        for row in self.rows("verify --kn 1e-4,1 --dt 15 --theta 100"):
            self.assertIs(row["agrees"], True)
            self.assertAlmostEqual(row["measured"] / row["exact"], 1, 6)
        wrong = self.row("verify --scheme gsis1 --kn 0.1 --dt 1 --solver-scheme gsis2", code=1)
        self.assertEqual((wrong["agrees"], wrong["status"]), (False, "mismatch"))
        self.assertIsNone(self.row("verify --scheme holo --kn 1 --dt inf")["agrees"])

    def test_a_rate_is_measured_among_crowded_eigenvalues(self):
        row = self.row("simulate fourier --scheme cis --delta 1000 --points 215 --t-end 1 "
                       "--velocity hermite:8 --max-iterations 3", code=1)
        self.assertAlmostEqual(row["rate_measured"], row["rate"], delta=1e-4)

    def test_verify_separates_the_grid_from_exact_integrals(self):
        row = self.row("verify --scheme gsis2 --model bgk --delta 1000 --dt 1 --theta 1e4 "
                       "--velocity hermite:6")
        for key, rate in ("exact", 0.71014481), ("predicted", 0.94090908), ("measured", 0.94090908):
            self.assertAlmostEqual(row[key], rate, delta=1e-8)

    def test_verify_with_inexact_sweeps(self):
        for row in self.rows("verify --scheme gsis2 --kn 0.1 --dt 1 --theta 20 --angle 30 --dx 0.1 "
                             "--kinetic-stencil fromm --velocity hermite:4 "
                             "--sweep-solver upwind1,lusgs,jacobi"):
            self.assertEqual((row["exact"], row["agrees"]), (None, True))

    def test_a_sweep_measures_a_dozen_points(self):
        rows = self.rows("sweep --scheme holo --kn 1e-3:1e2:60 --dt 15 --verify")
        self.assertEqual([row["agrees"] for row in rows if row["measured"]], [True] * 12)

    def test_scattering(self):
        row = self.row("simulate crbs --scheme gsis1 --fields f.csv --history h.csv")
        self.assertAlmostEqual(row["amplitude"], 12.342, delta=1e-3)
        self.assertAlmostEqual(row["amplitude_exact"], 12.355, delta=1e-3)
        self.assertEqual((row["iterations_median"], row["iterations_predicted"]), (3, 3))
        history, fields = read_csv(self.read("h.csv")), read_csv(self.read("f.csv"))
        self.assertEqual(len(history), 3000)
        self.assertAlmostEqual(max(float(cell["rho"]) for cell in fields) /
                               float(history[-1]["rho_modulus"]), 1, delta=0.01)

    def test_runs_on_several_waves_are_told_apart(self):
        line = "simulate crbs --scheme gsis1 --theta 3,6 --t-end 0.1 --show history"
        self.assertIn("theta", self.kinstab(f"{line} --history h.csv --plot a.gp").stdout)
        self.assertEqual([step["theta"] for step in read_csv(self.read("h.csv"))],
                         ["3"] * 10 + ["6"] * 10)
        script = self.read("a.gp")
        self.assertIn("θ = 6", script)
        self.assertEqual(script.count("<< EOD"), 4)  # each wave and its own reference

    def test_holo_diverges_through_the_finest_modes(self):
        line = "simulate taylor --scheme holo --perturb 1e-8 --t-end 100"
        self.assertRegex(self.kinstab(line, code=1).stderr, r"diverged in step \d+.*theta = 71.09")
        row = self.row(line, code=1)
        self.assertEqual((row["converged"], row["amplitude"]), (False, None))
        self.assertAlmostEqual(row["rate"], 0.0197, delta=1e-4)
        self.assertAlmostEqual(row["rate_worst"], 1.263, delta=1e-3)

    def test_running_out_of_iterations(self):
        row = self.row("simulate crbs --scheme cis --max-iterations 5", code=1)
        self.assertEqual((row["status"], row["failed_step"]), ("too slow", 1))

    def test_steady_couette(self):
        *rows, holo = self.rows("simulate couette --steady --delta 10 --points 121")
        self.assertEqual(len(rows), 3)
        for row in rows:
            self.assertAlmostEqual(row["stress_ratio"] / 0.14731246, 1, delta=1e-4)
        self.assertEqual(holo["status"], "singular")
        self.kinstab("simulate couette --steady --scheme holo", code=1)

    def test_published_heat_fluxes(self):
        """Thomas, Chang and Siewert (1973) for BGK, and Scherer et al. (2009) for Shakhov."""
        for gas, ratio in [("--delta 0.1", 0.935159), ("--delta 1", 0.640853),
                           ("--delta 10", 0.175788), ("--delta 7.5 --model shakhov", 0.2915091)]:
            first, second = self.rows(f"simulate fourier --steady --scheme gsis1,gsis2 {gas}")
            for row in first, second:
                self.assertAlmostEqual(row["true_ratio"] / ratio, 1, delta=1e-4)
                self.assertAlmostEqual(row["heat_flux_ratio"] / ratio, 1, delta=1e-4)
                self.assertAlmostEqual(row["rate_measured"], row["rate"], delta=1e-3)
                self.assertEqual((row["synthetic_stencil"], row["synthetic_flux"]),
                                 ("central2", "rhie-chow"))

    def test_a_spurious_flow_across_the_gap_is_told(self):
        line = "simulate fourier --steady --delta 1e5 --scheme"
        self.assertIn("may be wrong", self.kinstab(f"{line} gsis2").stderr)
        self.assertNotIn("may be wrong", self.kinstab(f"{line} gsis1 --wall-closure flux").stderr)

    def test_heat_transfer_in_time(self):
        self.kinstab("simulate fourier --scheme gsis1 --points 41 --t-end 8 --fields f.csv "
                     "--history h.csv --plot a.gp")
        cells = read_csv(self.read("f.csv"))
        self.assertEqual(len(cells), 41)
        for cell in cells:
            for name in "tau", "rho":
                self.assertAlmostEqual(float(cell[name]), float(cell[f"{name}_reference"]),
                                       delta=0.04)
        last = read_csv(self.read("h.csv"))[-1]
        self.assertAlmostEqual(float(last["tau_at_05"]) / float(last["tau_at_05_reference"]), 1,
                               delta=0.03)
        self.assertIn("with jump", self.read("a.gp"))

    def test_the_closure_decides_whether_heat_converges(self):
        line = ("simulate fourier --scheme gsis1 --model shakhov --kn 0.1 --dt 10 --t-end 10 "
                "--points 21 --wall-closure kinetic,flux")
        self.assertEqual([(row["status"], round(row["rate"], 3), round(row["rate_measured"], 3))
                          for row in self.rows(line, code=1)],
                         [("diverged", 1.648, 1.648), ("ok", 0.915, 0.915)])

    def test_three_point_differences_replace_only_the_default(self):
        line = "simulate couette --scheme gsis1 --points 21 --t-end 1"
        self.assertIn("central2", self.kinstab(f"{line} --wall-closure flux").stderr)
        self.assertEqual(self.kinstab(line).stderr, "")
        self.refused(f"{line} --wall-closure flux --synthetic-stencil central4", "central4")

    def test_what_a_case_cannot_run_is_refused_by_name(self):
        for line, word in [("fourier --synthetic-stencil central4", "central4"),
                           ("fourier --steady --synthetic-flux central", "rhie-chow"),
                           ("fourier --synthetic-flux rusanov", "rusanov"),
                           ("fourier --flow shear", "--flow"), ("couette --flow all", "--flow"),
                           ("crbs --flow shear", "--flow"), ("taylor --flow heat", "--flow"),
                           ("taylor --dimensions 1", "--dimensions"),
                           ("crbs --sweep-solver lusgs", "--sweep-solver"),
                           ("crbs --synthetic-flux rusanov", "--synthetic-flux"),
                           ("couette --kinetic-stencil fromm", "kinetic stencil"),
                           ("couette --sweep-solver lusgs", "sweep solver"),
                           ("couette --lagged-loss 0.5", "lagged loss")]:
            self.refused(f"simulate {line}", word)

    def test_the_flows_of_the_paper_refuse_other_gases_by_name(self):
        for case in "crbs", "taylor --kinetic-stencil upwind1", "couette", "fourier":
            for option, word in [("--model es-bgk", "bgk and shakhov"), ("--gas air", "shakhov"),
                                 ("--model bgk,isothermal", "bgk and shakhov"),
                                 ("--components 2", "components"), ("--mach 0.5", "mean flow"),
                                 ("--cfl 5", "cfl"), ("--conserve on", "conserve")]:
                self.refused(f"simulate {case} {option}", word)

    def test_the_rates_have_the_consistency_terms(self):
        self.write("mesh.txt", "".join(f"{i / 100}\n" for i in range(101)))
        line = ("simulate couette --scheme holo --kn 7.07e-5 --dt 0.03 --mesh mesh.txt "
                "--kinetic-stencil upwind1 --synthetic-stencil central2 --t-end 0.06")
        for option, code, rate in ("off", 0, 0.495), ("on", 1, 1.664):
            row = self.row(line, "--consistency", option, code=code)
            self.assertAlmostEqual(row["rate"], rate, delta=1e-3)
            self.assertAlmostEqual(row["rate_measured"], row["rate"], delta=1e-3)

    def test_a_divergence_names_a_stretched_mesh(self):
        line = "simulate couette --model shakhov --dt 0.4 --t-end 0.4 --kn 0.06 --points 15"
        self.assertIn("too stretched", self.kinstab(f"{line} --scheme gsis1", code=1).stderr)
        self.kinstab(f"{line} --scheme gsis1 --synthetic-stencil central2")
        self.assertNotIn("stretched", self.kinstab("simulate couette --scheme holo", code=1).stderr)

    def test_a_long_run_plots_peaks_and_mean_counts(self):
        for t_end, long in (1, False), (15, True):
            self.kinstab(f"simulate crbs --scheme gsis2 --t-end {t_end} --plot a.gp")
            for words in "peaks of", "mean iterations":
                self.assertEqual(words in self.read("a.gp"), long)

    def test_a_short_record_prints_no_nan(self):
        for count in 1, 2, 5:
            done = self.kinstab(f"simulate couette --points 21 --max-iterations {count}", code=1)
            self.assertNotIn("nan", (done.stdout + done.stderr).lower())

    def test_a_large_mesh(self):
        row = self.row("simulate couette --scheme gsis1 --points 1201 --t-end 3")
        self.assertTrue(row["converged"] and row["iterations_max"] < 60)

    def test_dissipation(self):
        rows = self.rows("dissipation --scheme gsis1,gsis2 --model bgk --delta 1e4 --dt 50 "
                         "--theta 8.885765876 --time be --t-end 200")
        self.assertEqual(len(rows), 2)
        for row, amplitude in zip(rows, (0.45287, 0.50246)):
            self.assertAlmostEqual(row["amplitude"], amplitude, delta=1e-5)
        fine, coarse = self.rows("dissipation --scheme cis --limits --kn 1e-8,1e-5")
        self.assertAlmostEqual(coarse["max_dx"] / fine["max_dx"], 10, delta=0.1)
        self.assertEqual(self.row("dissipation --scheme cis --limits --kn 1")["max_dt"], None)


class Boxes(Case):
    """`simulate box`."""
    GSIS = "simulate box --scheme gsis1 --steady --synthetic-flux rhie-chow --relax-knudsen 1"
    CAVITY = f"{GSIS} --kn 0.3 --length 1,1 --dx 1/10 --sides wall --velocity half:4"

    def columns(self, name):
        cells = json.loads(self.read(name))
        return {key: [cell[key] for cell in cells] for key in cells[0]}

    def curves(self, name):
        """The lines of the script's first block of data, as lists of points."""
        block = re.search(r"\$panel1_1 << EOD\n(.*?)EOD", self.read(name), re.S)[1]
        return [[tuple(map(float, point.split())) for point in line.splitlines()]
                for line in block.split("NaN NaN\n") if line]

    def test_plane_flows_with_accommodation(self):
        """The values are those of analytical discrete ordinates, which validation.md lists."""
        for drive, key, value in [("lid", "stress_ratio", 0.4586045),
                                  ("heat", "heat_flux_ratio", 0.4815181),
                                  ("force", "flow_rate", 2.0018669)]:
            row = self.row(f"{self.GSIS} --model bgk --delta 1 --points 61 --velocity cubic:32 "
                           f"--sides wall:0.8 --drive {drive}")
            self.assertAlmostEqual(row[key] / value, 1, delta=2e-3)
            self.assertEqual([name for name in ("stress_ratio", "heat_flux_ratio", "flow_rate")
                              if row[name] is not None], [key])

    def test_the_rate_and_the_count_are_those_of_check(self):
        flags = ("--scheme cis --kn 0.3 --dt inf --length 2,1 --dx 1/6 --velocity half:4 "
                 "--sides open,wall --subdomains 2,1 --drive pressure")
        row, checked = self.row(f"simulate box {flags}"), self.row(f"check {flags} --no-advice")
        self.assertAlmostEqual(row["rate"], checked["box_rate"],
                               delta=row["rate_error"] + checked["box_error"] + 1e-12)
        self.assertEqual((row["drive_iterations"], row["cells"]), (checked["drive_iterations"], 72))
        self.assertAlmostEqual(row["rate_measured"], row["rate"], delta=0.01)

    def test_couette_flow_does_not_excite_the_slowest_mode(self):
        line = ("simulate box --scheme cis --model bgk --kn 100 --steady --length 1 --dx 1/20 "
                "--sides wall --format json --drive")
        for drive, excited in ("lid", False), ("heat", True):
            done = self.kinstab(line, drive)
            row, = json.loads(done.stdout)
            self.assertEqual((abs(row["rate_measured"] - row["rate"]) < 1e-4,
                              "too faint" not in done.stderr), (excited, excited))

    def test_the_cavity_turns_with_its_lid(self):
        row = self.row(f"{self.CAVITY} --drive lid --fields f.json --history h.json --plot a.gp")
        f, history = self.columns("f.json"), self.columns("h.json")
        self.assertEqual((len(f["x"]), len(history["residual"])), (100, row["drive_iterations"]))
        self.assertTrue(history["residual"][-1] < 1e-10 <= history["residual"][-2])
        self.assertTrue(f["x"][1] > f["x"][0] and f["u1"][95] > 0.3 and f["u1"][35] < 0)
        for i in range(100):
            mirrored = i + 9 - 2 * (i % 10)
            self.assertAlmostEqual(f["u1"][i], f["u1"][mirrored], delta=1e-8)
            self.assertAlmostEqual(f["tau"][i], -f["tau"][mirrored], delta=1e-8)
        loops = [line for line in self.curves("a.gp") if line[0] == line[-1]]
        self.assertGreater(len(loops), 1)
        for loop in loops:
            clockwise = sum(a[1] * b[0] - a[0] * b[1] for a, b in zip(loop, loop[1:]))
            self.assertGreater(clockwise, 0)

    def test_fields_have_the_moments_of_every_model(self):
        self.kinstab("simulate box --scheme cis --model isothermal,rykov --kn 1 --dt inf "
                     "--frequency 2 --length 1 --dx 1/4 --sides wall --drive lid --fields f.json")
        f = self.columns("f.json")
        self.assertEqual([value is None for value in f["tau"]], [True] * 4 + [False] * 4)
        self.assertTrue(all(abs(value) > 1e-3 for value in f["u2_imag"]))

    def test_every_box_draws(self):
        self.write("graded.txt", "x y\n0 0\n0.1 0.3\n0.3 0.6\n0.6 0.8\n1 1\n")
        for box, panels in [("--length 1 --dx 1/8 --sides wall --drive heat", 2),
                            ("--length 1,1 --dx 1/8,1 --sides wall,mirror --drive heat", 2),
                            ("--mesh graded.txt --sides wall --drive heat", 3),
                            ("--length 1,1 --dx 1/4 --sides wall --flow duct --drive force", 2),
                            ("--length 9,1 --dx 1,1/4 --sides open,wall --drive pressure", 3),
                            ("--length 1,1,1 --dx 1/4 --sides wall --drive lid", 4),
                            ("--length 1,1 --dx 1/4 --sides wall --drive lid --show profile", 2)]:
            line = f"simulate box --scheme cis --kn 1 --steady --velocity half:4 {box} --plot"
            for target in "a.svg", "-":
                self.assertNotRegex(self.kinstab(line, target).stderr, r"line \d+")
            self.assertEqual(self.read("a.gp").count("# Panel"), panels, box)

    def test_a_run_that_fails_says_how(self):
        line = ("simulate box --steady --length 1,1 --dx 1/8 --sides wall --drive lid "
                "--velocity half:4")
        for flags, status in [("--scheme gsis1 --kn 3 --synthetic-flux rhie-chow", "diverged"),
                              ("--scheme cis --kn 1 --max-iterations 3", "too slow"),
                              ("--scheme cis --kn 0.03 --tolerance 0.02", "false convergence"),
                              ("--scheme holo --kn 1", "singular")]:
            row = self.row(f"{line} {flags}", code=1)
            self.assertEqual((row["status"], row["converged"]), (status, False))

    def test_a_drive_that_sends_nothing_in_leaves_the_gas_at_rest(self):
        flags = ("--scheme cis --kn 1 --dt inf --length 1,1 --dx 1/4 --sides open --drive pressure "
                 "--mach -5 --velocity hermite:4")
        row = self.row(f"simulate box {flags} --fields f.json --plot a.svg")
        self.assertEqual((row["status"], row["drive_iterations"]), ("ok", 1))
        self.assertEqual(set(self.columns("f.json")["rho"]), {0})
        self.assertEqual(self.row(f"check {flags} --no-advice")["drive_iterations"], 1)

    def test_what_does_not_suit_a_box_is_refused_by_name(self):
        line = "simulate box --steady --length 1 --dx 0.1 --sides wall"
        for flags, word in [("--kn 1", "--drive"), ("--kn 1:2 --drive lid", "interval"),
                            ("--kn 1 --drive lid --t-end 3", "--t-end"),
                            ("--kn 1 --drive lid --dt 1", "--steady"),
                            ("--kn 1 --drive lid --show contour", "--show"),
                            ("--kn 1 --drive pressure", "open")]:
            self.refused(f"{line} {flags}", word)
        for flag in "--sides wall", "--drive lid", "--length 2", "--dx 0.1", "--subdomains 2":
            self.refused(f"simulate couette {flag}", flag.split()[0])
