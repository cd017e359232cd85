"""`check`: runs that once got a false STABLE, and what a verdict says of its limits."""
import json
import math
import os
import pty
import re
import subprocess

from support import KINSTAB, ROOT, Case

STENCILS = "--kinetic-stencil upwind2 --synthetic-stencil central2"
STRETCHED = "check --walls --model bgk --stress laplacian"
HOLO = ("check --scheme holo --model bgk --kn 7.07e-5 --dt 0.03 --length 1 --dx 0.01 "
        "--kinetic-stencil upwind1 --synthetic-stencil central2")
HEATED = "check --scheme gsis1 --kn 0.1 --dt 10 --points 21 --stress laplacian --walls"


class FalseStables(Case):
    def test_modes_on_narrow_ridges(self):
        """Each rate is that of a mode pi m / L; between the modes a ridge may be higher."""
        for line, rate in [
            (f"gsis1 --kn 1.7 --dt 20.8 --length 1,1 --dx 0.002,0.002 --velocity hermite:6 "
             f"{STENCILS}", 1.0144),
            (f"gsis2 --kn 3 --dt 300 --length 1,1,1 --dx 0.01,0.01,0.01 --velocity hermite:6 "
             f"--stress laplacian {STENCILS}", 1.00262),
            (f"gsis1 --kn 8 --dt 300 --length 1,1,1 --dx 0.002,0.002,0.002 --velocity hermite:8 "
             f"--stress laplacian {STENCILS}", 1.042),
            ("gsis1 --kn 0.64 --dt 10 --length 1,1 --dx 0.1,0.002 --velocity hermite:12 "
             "--synthetic-stencil central4 --stress laplacian --time be --relax 0.7", 1.042),
        ]:
            with self.subTest(line):
                row = self.row(f"check --no-advice --scheme {line}", code=1)
                self.assertIs(row["stable"], False)
                self.assertGreater(row["rate"], rate - 5e-4)

    def test_the_largest_step_agrees_with_the_verdict(self):
        line = (f"check --scheme gsis1 --kn 1.7 --length 1,1 --dx 0.002 --velocity hermite:6 "
                f"{STENCILS} --stress full --dt")
        limit = self.row(line, "20.8", code=1)["max_dt"]
        self.assertLess(limit, 20.8)
        self.kinstab(line, repr(limit), "--no-advice")
        self.kinstab(line, repr(limit * 1.001), "--no-advice", code=1)

    def test_a_uniform_mode_that_grows(self):
        row = self.row("check --scheme cis --kn 0.1 --dt 50 --length 1 --dx 0.02 "
                       "--velocity uniform:8:4 --kinetic-stencil upwind2", code=1)
        self.assertEqual((row["stable"], row["theta"]), (False, 0))
        self.assertAlmostEqual(row["rate"], 1.0099, 4)
        self.assertLess(row["max_dt"], 50)

    def test_a_pole_within_the_interval_of_kn(self):
        line = f"{STRETCHED} --scheme gsis2 --kn 0.01:1 --dt 0.09 --points 11 --no-advice"
        self.assertIs(self.row(line, code=1)["stable"], False)
        text = self.kinstab(line, code=1).stdout
        self.assertIn("too stretched", text)
        self.assertNotRegex(text, r"\binf\b")

    def test_no_advice_crosses_a_pole(self):
        line = f"{STRETCHED} --scheme gsis1 --kn 0.06 --points 15 --dt"
        limit = self.row(line, "10")["max_dt"]
        self.assertLess(limit, 0.4)
        self.kinstab(line, repr(limit), "--no-advice")
        self.kinstab(line, "0.4", "--no-advice", code=1)
        self.assertNotIn("largest stable step", self.kinstab(line, "10", "--flow", "shear").stdout)


class Coverage(Case):
    def test_a_periodic_mesh_holds_a_checkerboard_only_on_even_cells(self):
        line = ("check --scheme gsis1 --kn 0.01 --dt inf --length 1 --synthetic-stencil central2 "
                "--periodic --no-advice --dx")
        self.assertEqual(self.row(line, "1/24", code=1)["status"], "singular")
        row = self.row(line, "1/25")
        self.assertEqual((row["coverage"], row["ranking"], row["max_dt"]),
                         ("every mode", None, None))
        self.assertAlmostEqual(row["theta"] / (2 * math.pi), round(row["theta"] / (2 * math.pi)))
        self.assertRegex(self.kinstab(line, "1/25").stdout, rf"Every one of the {row['modes']} ")
        self.assertIn("taken as 25 cells", self.kinstab(line, "0.0402").stderr)

    def test_a_region_past_the_budget_is_undecided(self):
        line = ("check --scheme cis --kn 5 --dt 300 --length 1,1,1 --dx 1e-4 --no-advice "
                "--velocity hermite:6 --kinetic-stencil central2")
        row = self.row(line, code=1)
        self.assertLess(row["rate"], 1)
        self.assertEqual((row["stable"], row["status"], row["coverage"]),
                         (None, "undecided", "unresolved"))

    def test_a_range_that_ends_with_the_search_is_left_open(self):
        text = self.kinstab("check --scheme gsis1 --kn 0.01 --dt 0.01 --length 1 --dx 0.1 "
                            f"--periodic --relax-knudsen 4 {STENCILS}").stdout
        self.assertRegex(" ".join(text.split()), r"stable from \S+ to at least 4 ")

    def test_a_wide_interval_of_kn_names_its_assumption(self):
        line = "check --scheme gsis1 --dt 0.1 --length 1 --dx 0.1 --no-advice --kn"
        self.assertIn("does not jump", self.row(line, "0.001:0.03")["assumed"])
        self.assertIn("jumps", self.kinstab(line, "0.001:0.03").stdout)
        self.assertNotIn("jump", self.kinstab(line, "0.001:0.01").stdout)

    def test_no_line_prints_nan(self):
        for line in ["--dt inf --length 1 --dx 0.1 --walls --velocity hermite:6",
                     "--dt inf --length 1 --dx 0.1 --walls --velocity hermite:6 --flow all",
                     "--dt inf --theta 0:1",
                     "--dt 1 --theta 1 --scheme gsis1 --lagged-loss 0.9 --velocity hermite:4"]:
            with self.subTest(line):
                done = subprocess.run([KINSTAB, "check", "--kn", "0.1", *line.split()], text=True,
                                      capture_output=True)
                self.assertIn(done.returncode, (0, 1))
                self.assertNotRegex(done.stdout + done.stderr, r"(?i)\bnan\b")

    def test_progress_is_for_a_terminal(self):
        ours, theirs = pty.openpty()
        words = ("check --scheme gsis2 --kn 2 --dt 100 --length 1,1,1 --dx 1/120,1/110,1/100 "
                 f"--velocity hermite:8 --sweep-solver lusgs --periodic {STENCILS}").split()
        with subprocess.Popen([KINSTAB, *words], stdout=subprocess.DEVNULL, stderr=theirs) as job:
            os.close(theirs)
            seen = b""
            while b"%" not in seen:
                more = os.read(ours, 100)
                self.assertTrue(more, "the job ended without showing progress")
                seen += more
            job.kill()
        os.close(ours)
        self.assertRegex(seen.decode(), r"\r[-A-Z]+: searching the modes \(\d+%")

    def test_what_is_assumed_and_what_is_not_judged(self):
        line = "check --scheme gsis1 --length 1 --dx 0.1 --kinetic-stencil upwind1 --kn"
        row = self.row(line, *"0.01 --dt 0.01".split())
        self.assertEqual((row["accuracy_unjudged"], row["assumed"]),
                         (None, "linearized equations, exact inner solves, no walls or other "
                                "boundaries (not analysed without --sides)"))
        for more, reason in [("1 --dt 0.01", "rarefied"), ("0.01 --dt 0.01 --no-advice", "alone")]:
            row = self.row(f"{line} {more}")
            self.assertIsNone(row["transport_error"])
            self.assertIn(reason, row["accuracy_unjudged"])
            self.assertIn("Accuracy is not judged",
                          " ".join(self.kinstab(f"{line} {more}").stdout.split()))
        row = self.row(f"{line} 0.01 --dt 0.01 --sweep-solver jacobi --no-advice --periodic")
        self.assertRegex(row["assumed"], "inexact sweeps.*periodic")


class Unsaid(Case):
    def test_walls_take_a_grid_without_mirror_images(self):
        """Half of the nodes, with twice the weight, are the same grid to a flow along x1."""
        rule = [(0, 2 / 3), (1.5 ** 0.5, 1 / 6), (-1.5 ** 0.5, 1 / 6)]
        self.write("half.txt", "".join(f"{x} {y} {z} {a * b * c * (2 if z else 1)}\n"
                                       for x, a in rule for y, b in rule for z, c in rule[:2]))
        line = "check --scheme cis --kn 1 --dt 0.1 --points 11 --walls --no-advice --velocity"
        half, whole = self.row(line, "half.txt"), self.row(line, "hermite:3")
        self.assertIsNone(half["unless"])
        for field in ("wall_rate", "wall_heat_rate"):
            self.assertAlmostEqual(half[field], whole[field], 9)

    def test_two_choices_that_diverge_only_together(self):
        line = ("check --scheme holo --kn 0.0075 --dt 0.026 --length 1 --dx 0.1 --walls --strict "
                "--velocity hermite:6 --wall-closure flux")
        for said, code in [("off --flow all", 0), ("on --flow shear", 0), ("on --flow all", 1)]:
            self.kinstab(f"{line} --no-advice --consistency {said}", code=code)
        row = self.row(line, code=1)
        self.assertEqual((row["stable"], row["unless"]), (True, "consistency on, flow heat"))
        self.assertIn("consistency terms or without heat", self.kinstab(line, code=1).stdout)
        self.kinstab(f"{line} --no-advice --consistency on --flow all --dt {row['max_dt']!r}")

    def test_consistency_terms(self):
        done = self.kinstab(HOLO)
        for stream in (done.stdout, done.stderr):
            self.assertIn("HOLO is STABLE only without consistency terms", stream)
        row = self.row(HOLO + " --strict", code=1)
        self.assertEqual((row["stable"], row["unless"]), (True, "consistency on"))
        said = self.row(HOLO + " --consistency on", code=1)
        self.assertEqual((said["rate"], said["unless"]), (row["consistency_rate"], None))
        self.assertAlmostEqual(row["max_dt"], said["max_dt"], 9)
        self.assertEqual(self.kinstab(HOLO + " --consistency off --strict").stderr, "")
        self.assertIsNone(self.row(f"{HOLO} --strict --dt {row['max_dt']!r}")["unless"])

    def test_the_job_script_is_strict(self):
        keys = "".join(f"{k} = {v}\n" for k, v in re.findall(r"--(\S+) (\S+)", HOLO))
        path = f"{os.path.dirname(KINSTAB)}:{os.environ['PATH']}"
        for more, code in [("", 1), ("consistency = off\n", 0)]:
            analysis = self.write("a.ini", f"[check]\n{keys}{more}")
            done = subprocess.run([ROOT / "examples" / "job.sh", analysis, "echo", "started"],
                                  env=dict(os.environ, PATH=path), capture_output=True, text=True)
            self.assertEqual((done.returncode, done.stdout.endswith("started\n")), (code, not code))

    def test_the_heat_block(self):
        line = f"{HEATED} --synthetic-stencil central2"
        self.assertIn("--wall-closure flux is stable, with rate 0.91", self.kinstab(line).stdout)
        row = self.row(line, "--no-advice")
        self.assertEqual((row["stable"], row["unless"]), (True, "flow heat"))
        self.assertAlmostEqual(row["wall_rate"], 0.562, 3)
        self.assertAlmostEqual(row["wall_heat_rate"], 1.648, 3)
        self.kinstab(line, "--strict", "--no-advice", code=1)
        self.kinstab(line, *"--strict --no-advice --flow shear".split())
        row = self.row(line + " --flow all --no-advice", code=1)
        self.assertAlmostEqual(row["wall_rate"], 1.648, 3)


class Gases(Case):
    LINE = ("check --scheme holo --kn 0.05 --dt 0.5 --length 1 --dx 0.1 --consistency off "
            f"{STENCILS}")

    def test_an_interval_of_mach_numbers_holds_the_worst_of_them(self):
        line = f"{self.LINE} --dt 0.1 --no-advice --mach"
        worst = self.row(line, "0:2")
        for mach in (0, 0.5, 1, 1.5, 2):
            self.assertLessEqual(self.row(line, str(mach))["rate"], worst["rate"] * (1 + 1e-9))
        self.assertAlmostEqual(self.row(line, repr(worst["mach"]))["rate"], worst["rate"], 6)
        self.assertAlmostEqual(self.row(f"{line}=-2:0")["rate"], worst["rate"], 6)
        self.assertIn("Mach 0 to 2", self.kinstab(line, "0:2").stdout)
        self.refused(f"{line} 2:1", "empty")
        self.refused(f"{line} 300m/s", "gas")

    def test_a_mean_flow_may_be_a_speed(self):
        row = self.row("check --scheme cis --gas argon --pressure 1Pa --temperature 300K --dt 1us "
                       "--length 1cm --dx 1mm --no-advice --mach 0.3,-0.1km/s")
        sound = (5 / 3 * 8.314462618 * 300 / 0.039948) ** 0.5
        self.assertAlmostEqual(row["mach"], 300 / sound, 9)
        self.assertAlmostEqual(row["mach2"], -100 / sound, 9)

    def test_each_model_of_a_list_is_checked_as_it_is_alone(self):
        line = f"{self.LINE} --scheme cis,gsis1 --no-advice --model"
        rows = self.rows(line, "bgk,rykov,es-bgk")
        self.assertEqual([row["model"] for row in rows[::2]], ["bgk", "rykov", "es-bgk"])
        for row in rows:
            self.same_rate_as(self.row(line, row["model"], "--scheme", row["scheme"]), row)

    def test_the_answer_describes_the_gas_and_what_it_cannot_judge(self):
        for more, words in [("--model rykov", "Z = 2.667.*not judged, because .*BGK and Shakhov"),
                            ("--dt inf --frequency 2", "omega = 2.*because a frequency"),
                            ("--cfl 5 --velocity hermite:4", "pseudo-time .* 5 smallest")]:
            text = self.kinstab(f"{self.LINE} --scheme cis --advice dt {more}").stdout
            self.assertRegex(" ".join(text.split()), words)

    def test_walls_refuse_the_other_gases_by_name(self):
        for more, word in [("--model rykov", "models"), ("--components 2", "components"),
                           ("--mach 0:1", "mach"), ("--cfl 5", "cfl"),
                           ("--conserve on", "conserve"),
                           ("--dt inf --frequency 1", "frequency"), ("--flow duct", "duct")]:
            self.refused(f"{self.LINE} --walls {more}", word, "--sides")


class Walls(Case):
    def test_central4_gives_way_only_as_a_default(self):
        for choice in ("--flow heat", "--flow all", "--wall-closure flux"):
            line = f"{HEATED} --dt 0.1 --no-advice --format json {choice}"
            done = self.kinstab(line)
            self.assertEqual(json.loads(done.stdout)[0]["synthetic_stencil"], "central2")
            self.assertIn("central2, not the usual central4", done.stderr)
            self.refused(line + " --synthetic-stencil central4", "central4")
        row = self.row(f"{HEATED} --synthetic-stencil central4 --no-advice")
        self.assertEqual(row["synthetic_stencil"], "central4")
        self.assertAlmostEqual(row["wall_heat_rate"], 1.648, 3)

    def test_steady_couette_flow_has_an_answer(self):
        line = "--scheme gsis1 --model bgk --kn 0.01 --points 61"
        row = self.row(f"check {line} --dt inf --walls --flow shear --no-advice")
        flow = self.row(f"simulate couette {line} --steady")
        self.assertAlmostEqual(row["iterations"], flow["iterations_max"], delta=3)


class Meshes(Case):
    LINE = f"check --scheme holo --kn 1e-3 --dt 0.2 {STENCILS} --no-advice"

    def test_a_file_and_its_intervals_agree(self):
        xs, ys = [0, 0.2, 0.5, 1], [0, 0.004, 0.1, 0.5]
        self.write("m.csv", "x,y\n" + "".join(f"{x},{y}\n" for y in ys for x in xs))
        read = self.row(f"{self.LINE} --mesh m.csv", code=1)
        typed = self.row(f"{self.LINE} --length 1,0.5 --dx 0.2:0.5,0.004:0.4", code=1)
        self.assertEqual((read["mesh_points"], typed["mesh_points"]), ([4, 4, 0], None))
        self.assertAlmostEqual(read["rate"], typed["rate"], 7)
        for row in (read, typed):
            self.assertEqual(row["dx_finest"] + row["dx_coarsest"], [0.2, 0.004, 0, 0.5, 0.4, 0])
        self.assertIn("along y     4 points, length 0.5, finest cell 0.004, coarsest 0.4\n",
                      self.kinstab(f"{self.LINE} --mesh m.csv", code=1).stdout)
        self.refused(f"{self.LINE} --mesh m.csv --walls", "one direction")

    def test_intervals_with_units(self):
        line = ("check --scheme cis --gas argon --pressure 1Pa --temperature 300K --dt 1us "
                "--no-advice")
        row = self.row(line, *"--length 1cm,5mm --dx 0.5:1mm,100um:0.2cm".split())
        for got, wanted in zip(row["dx_finest"] + row["dx_coarsest"], [0.05, 0.01, 0, 0.1, 0.2, 0]):
            self.assertAlmostEqual(got, wanted, 14)
        self.write("m.csv", "x (mm)\n0\n1\n4\n10\n")
        self.assertAlmostEqual(self.row(line, "--mesh", "m.csv")["kn"], row["kn"], 12)
        self.assertIn("says mm", self.kinstab(line, *"--mesh m.csv --mesh-unit m".split()).stderr)

    def test_one_interval_serves_every_direction(self):
        row = self.row(f"{self.LINE} --length 1,1 --dx 0.1:0.2")
        self.assertEqual(row["dx_finest"] + row["dx_coarsest"], [0.1, 0.1, 0, 0.2, 0.2, 0])

    def test_contradictions_are_refused(self):
        for more, word in [("--length 1 --dx 0.2:0.1", "empty"),
                           ("--length 1 --dx 0.1:0.2:5", "without a count"),
                           ("--length 1 --dx 0.1:", "not a number"),
                           ("--length 1 --dx 0.1,0.1,0.1,0.1", "three"),
                           ("--length 1 --dx 1mm", "gas"),
                           ("--length 1 --dx 0.01:0.1 --walls", "points"),
                           ("--length 1 --dx 0.01:0.1 --periodic", "periodic"),
                           ("--length 1 --dx 0.1 --periodic --walls", "periodic"),
                           ("--theta 1:2 --dx 0.1 --periodic", "--theta"),
                           ("--length 1,1 --dx 0.1 --flow shear", "x1 alone"),
                           ("--length 1,1 --dx 0.1 --sweep-solver lusgs --dimensions 1",
                            "dimensions")]:
            with self.subTest(more):
                self.refused(f"{self.LINE} {more}", word)
