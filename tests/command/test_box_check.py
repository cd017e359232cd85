"""`check --sides`: the box's verdict, what the answer says of it, and what is refused."""
import re
import shlex

from support import ROOT, Case, read_csv

METHOD = "--kinetic-stencil upwind2 --synthetic-stencil central2"
CAVITY = (f"check --scheme gsis1 --kn 1 --dt inf --length 1,1 --dx 1/12 --velocity half:8 {METHOD} "
          "--synthetic-flux rhie-chow --stress full")
SMALL = CAVITY.replace("1/12", "1/6").replace("half:8", "half:4 --conserve on") + " --sides wall"
LINE = "check --scheme cis --dt inf --length 1 --dx 0.1 --velocity half:6 --no-advice"


class Box(Case):
    def text(self, line, code=0):
        return " ".join(self.kinstab(line, code=code).stdout.split())

    def test_the_reference_table_through_the_flags(self):
        """Every fourth row; tests/unit holds them all to the library."""
        folder = ROOT / "tests" / "data" / "box"
        rows = read_csv((folder / "box.csv").read_text(encoding="utf-8"))[::4]
        self.assertEqual(len(rows), 40)
        for row in rows:
            rate, count = float(row.pop("box_rate")), row.pop("drive_iterations")
            row["mesh"] = row["mesh"] and shlex.quote(str(folder / row["mesh"]))
            line = "check --no-advice " + " ".join(f"--{k} {v}" for k, v in row.items() if v)
            with self.subTest(line):
                found = self.row(line, code=int(rate > 1))
                self.assertAlmostEqual(found["box_rate"], rate, delta=1e-6 * rate)
                self.assertLess(found["box_error"], 1e-6 * rate)
                if count:
                    self.assertAlmostEqual(found["drive_iterations"], int(count),
                                           delta=max(1, int(count) / 100))

    def test_the_cavity_diverges_by_its_lagged_walls(self):
        self.assertIn("Boundaries were not analysed", self.text(f"{CAVITY} --no-advice"))
        line = f"{CAVITY} --sides wall --advice sweeps"
        row = self.row(line, code=1)
        self.assertEqual((row["stable"], row["box_cause"], row["wall_closure"], row["sides"]),
                         (False, "lagged side", "flux", "wall,wall"))
        self.assertAlmostEqual(row["box_rate"], 3.619, delta=5e-4)
        self.assertAlmostEqual(row["rate"], 0.869, delta=5e-4)
        self.assertLessEqual(row["sweeps_min"], 3)
        for cure, rate in [("passes 12", 0.793), ("sweeps 3", 0.432), ("relax-knudsen 1", 0.453)]:
            row = self.row(f"{CAVITY} --sides wall --no-advice --{cure}")
            self.assertAlmostEqual(row["box_rate"], rate, delta=5e-4)

    def test_advice_has_been_tried_on_the_box(self):
        row = self.row(SMALL, "--advice", "all", code=1)
        for name in ("sweeps", "passes", "relax", "relax_knudsen", "cfl"):
            flag = f"{SMALL} --no-advice --{name.replace('_', '-')}"
            best = self.row(flag, repr(row[f"{name}_best"]))
            self.assertAlmostEqual(best["box_rate"], row[f"{name}_best_rate"], 6)
            self.kinstab(flag, repr(row[f"{name}_min"]))
            self.kinstab(flag, repr(row.get(f"{name}_max", row[f"{name}_best"])))
        self.kinstab(f"{SMALL} --no-advice --dt {row['max_dt']!r}")
        self.kinstab(f"{SMALL} --no-advice --dt {1.01 * row['max_dt']!r}", code=1)
        other = row["rate_kinetic_closure"]
        found = self.row(f"{SMALL} --no-advice --wall-closure kinetic", code=int(other > 1))
        self.assertAlmostEqual(found["box_rate"], other, 6)

    def test_what_makes_it_slow(self):
        for more, cause in [("--kn 0.05 --sides wall", "interior"),
                            ("--kn 10 --sides wall --cfl 1", "pseudo-time"),
                            ("--kn 10 --sides open --subdomains 5", "lagged side")]:
            with self.subTest(more):
                self.assertEqual(self.row(f"{LINE} {more}")["box_cause"], cause)
                self.assertRegex(self.text(f"{LINE} {more}").lower(),
                                 f"peaks at x.* cause .*{cause}")

    def test_modes_that_grow_may_leave(self):
        line = (f"{LINE} --kn 1 --dx 0.05 --sides open --mach 2 --velocity hermite:4 --cfl 2 "
                "--kinetic-stencil fromm --sweep-solver jacobi")
        row = self.row(line)
        self.assertTrue(row["box_rate"] < 1 < row["rate"] and row["box_growth"] > 1)
        self.assertIn(f"grows {row['box_growth']:.3g}-fold", self.text(line))

    def test_the_worst_knudsen_number_and_stress_form_count(self):
        line = SMALL.replace("--stress full", "--no-advice --sweeps 3")
        worst = self.row(line, "--kn", "0.1:1")
        rates = [self.row(line, "--kn", kn, "--stress", form)["box_rate"]
                 for kn in ("0.1", "0.3", "1", repr(worst["box_kn"]))
                 for form in ("laplacian", "full")]
        self.assertAlmostEqual(worst["box_rate"], max(rates), 6)

    def test_defaults_are_named(self):
        done = self.kinstab("check --scheme gsis2 --kn 0.1 --dt 1 --length 1 --dx 0.11 "
                            "--sides mirror/wall:0.5 --no-advice")
        for words in ("--velocity half:8", "upwind2", "central2", "taken as 9 cells"):
            self.assertIn(words, done.stderr)
        self.assertIn("9 cells; sides mirror/wall:0.5, flux closure", done.stdout)
        self.assertNotRegex(done.stdout, r"Boundaries were not|\bnan\b")

    def test_diagnose_predicts_as_check_does(self):
        log = shlex.quote(str(ROOT / "examples" / "solver.log"))
        run = "--scheme gsis1 --kn 0.1 --dt 1 --length 1 --dx 0.1 --velocity half:6 --stress full"
        row = self.row(f"check {run} --sides wall/mirror --no-advice")
        self.assertAlmostEqual(self.row(f"diagnose {log} {run} --sides wall/mirror")["predicted"],
                               row["box_rate"], delta=2 * row["box_error"])
        row = self.row(f"check {run} --walls --flow all --no-advice")
        self.assertAlmostEqual(self.row(f"diagnose {log} {run} --walls --flow all")["predicted"],
                               max(row["rate"], row["wall_rate"]), 9)
        self.refused(f"diagnose {log} --sides wall", "--kn")

    def test_the_plot_has_the_slowest_mode(self):
        self.kinstab(f"{SMALL} --no-advice --plot mode.gp", code=1)
        self.assertIn("slowest mode", self.read("mode.gp"))

    def test_refusals_name_their_cause(self):
        rule = [(0, 2 / 3), (1.5 ** 0.5, 1 / 6), (-1.5 ** 0.5, 1 / 6)]
        self.write("lopsided.txt", "".join(f"{x + 0.01} {y} {z} {a * b * c}\n"
                                           for x, a in rule for y, b in rule for z, c in rule))
        for more, words in [
            ("--sides periodic/wall", "opposite side"), ("--sides wall --mach 0.5", "runs into"),
            ("--sides mirror --velocity lopsided.txt", "mirror image"),
            ("--sides wall --length 1,1,1 --dx 1e-3", "1000000000 cells.*fewer cells"),
            ("--sides wall,wall", "one for each"), ("--sides door", "mirror"),
            ("--sides wall:1.5", "accommodation"), ("--sides open:0.5", "only a wall"),
            ("--sides wall/wall/wall", "LOW/HIGH"), ("--sides wall --walls", "one of them"),
            ("--sides wall --periodic", "--sides"), ("--drive lid", "--sides"),
            ("--sides wall --subdomains 11", "more subdomains"),
            ("--sides wall --subdomains 1.5", "whole"), ("--sides wall --drive pressure", "open"),
            ("--sides wall --dx 0.1:0.2", "--mesh"), ("--sides wall --velocity exact", "grid"),
            ("--sides open --mach 0:1", "one mean flow"),
        ]:
            with self.subTest(more):
                done = self.kinstab(f"{LINE} --kn 1 {more}", code=2)
                self.assertTrue(re.search(words, done.stderr), done.stderr)
