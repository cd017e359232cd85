"""Meshes, velocity grids and logs, as they are really saved."""
import math

from support import Case

CHECK = "check --scheme holo --kn 0.01 --dt 0.01 --kinetic-stencil upwind1"
RATE = "rate --scheme gsis2 --kn 1 --dt 1 --theta 3"
MESH = [0, 0.05, 0.125, 0.5, 0.875, 0.95, 1]
STEPS = [(n, k, 0.1 * 0.8**k) for n in (1, 2, 3) for k in range(1, 31)]


def table(rows, gap=" ", number="{:.12e}".format):
    return "".join(gap.join(str(x) if isinstance(x, int) else number(x) for x in row) + "\n"
                   for row in rows)


def ways_to_save(header, rows):
    commas = ",".join(header) + "\n" + table(rows, ",")
    yield table(rows)
    yield table(rows, "\t", "{:.12E}".format).replace("E", "D").replace("\n", "\r\n")
    yield "Run 7, 20.12.2026\n\n# " + " ".join(header) + "\n" + table(rows).replace("\n", "\n\n")
    yield commas
    yield commas.replace("\n", "\n" + ",".join("[m]" for _ in header) + "\n", 1)
    yield commas.encode("utf-8-sig")
    yield commas.replace("\n", "\r\n").encode("utf-16")
    yield commas.replace(",", ";").replace(".", ",") + ";;\n"
    yield commas.replace(",", "\t").replace(".", ",")
    yield "".join('"' + line.replace(",", '","') + '"\n' for line in commas.splitlines())


class DataFiles(Case):
    def test_meshes(self):
        self.write("m.txt", "\n".join(map(str, MESH)))
        expected = self.row(CHECK + " --mesh m.txt")
        self.assertAlmostEqual(expected["dx"], 0.05)
        rows = [(i + 1, float(x)) for i, x in enumerate(MESH)]
        for content in [*ways_to_save(["i", "x"], rows), " ".join(map(str, MESH)),
                        "7\n" + "\n".join(map(str, MESH)), "\n".join(map(str, MESH[::-1])),
                        "x\n" + "\n".join(map(str, MESH)).replace(".", ",")]:
            with self.subTest(content[:50]):
                self.write("m.txt", content)
                self.assertEqual(self.row(CHECK + " --mesh m.txt"), expected)

    def test_bad_meshes(self):
        for content, *words in [
            ("0\n0.5\n0.5\n1", "m.txt:3:", "repeated"), ("0\n0.6\n0.5\n1", "m.txt:3:", "order"),
            ("0\n0.5x\n0.7\n1", "m.txt:2:", "'0.5x'"), ("0\nn/a\n0.7\n1", "m.txt:2:"),
            ("0\nNaN\n1", "m.txt:2:", "finite"), ("0,1\n0,5\n1,5", "m.txt:1:", "--decimal"),
            ("0 0\n0.5 0.2\n1 1.5", "--column"), ("0;1\n0,5;2\n0.7;3", "m.txt:2:", "line 3"),
            ("1 0.1\n2\n3 0.3\n4 0.5", "m.txt:2:", "2 numbers"), ("", "no numbers"),
            ("0.5", "two points"), ("i,x\n1,\n2,\n3,", "counts the rows"),
            ("x,y\nn/a,0\n1,1\n2,2", "m.txt:2:"), ("x,y\n#VALUE!,0\n1,1\n2,2", "m.txt:2:"),
            ("x,y\nca. 0,0\n1,1\n2,2", "m.txt:2:"), ("x,y\n0,0\n1,1\nn/a,2", "m.txt:4:"),
            ("0.05\n0.1\n0.2\n0.25\n0.4", "`dx`", "`x`"),
            (table([(0.01 * 1.1**i,) for i in range(20)]), "`dx`", "`x`"),
            (table([(0.5 * (i + 3)**2 / 645,) for i in range(10)]), "`dx`", "`x`"),
            ("0 .1\n.1 .3\n.4 .2\n.6 .1\n.7 .3\n1 .2", "--column"),
            ("0\n0." + "3" * 500 + "\n1", "m.txt:2:", "too long"),
            ("1,n/a\n2,0.2\n3,0.3\n4,0.5", "m.txt:1:"),
        ]:
            with self.subTest(content):
                self.write("m.txt", content)
                self.refused(CHECK + " --mesh m.txt", *words)

    def test_points_that_may_be_widths_earn_a_remark(self):
        for head, doubted in ("", True), ("x\n", False):
            self.write("m.txt", head + "0.1\n0.2\n0.4\n0.8\n1.6")
            self.assertEqual("`dx`" in self.kinstab(CHECK + " --mesh m.txt").stdout, doubted)

    def test_meshes_that_are_refused_by_name(self):
        for content, name in [
            ("% a comment\nNDIME= 2\nNELEM= 1\n9 0 1 2 3\n", "SU2"),
            ("# vtk DataFile Version 3.0\ngrid\nASCII\n", "VTK"),
            ('<?xml version="1.0"?><VTKFile type="UnstructuredGrid">', "VTK"),
            ("/* banner */\nFoamFile\n{\n object points;\n}\n2((0 0 0)(1 0 0))", "OpenFOAM"),
            (b"$MeshFormat\n4.1 1 8\n\1\0\0\0", "Gmsh"), (b"\x89HDF\r\n\x1a\n\0", "CGNS"),
            ("        CONTROL INFO 2.4.6\n** NEUTRAL FILE\n  NUMNP  NELEM\n 4 1\n", "Gambit"),
            ("5 4\n1 0. 0.\n2 1. 0.\n3 1. 1.\n4 0. 1.\n5 .5 .5\n1 2 5\n2 3 1\n3 4 2\n4 1 3\n",
             "unstructured: these rows"),
            ("2 2\n0.0 1.0 0.1 1.1\n0.0 0.0 1.0 1.0\n", "curvilinear"),
            ("x y\n0 0\n1 0.1\n0.3 1\n0.8 0.7\n0.5 0.4\n", "unstructured"),
        ]:
            self.write("m.txt", content)
            self.refused(CHECK + " --mesh m.txt", name, "--length X,Y --dx MIN:MAX")

    def test_limits_are_counted_before_anything_is_read(self):
        self.write("v.txt", "0 x\n" * 129**3)
        self.refused(RATE + " --velocity v.txt", "128^3")
        for row, count in ("0 1x\n", 132000), ("0 0 1x\n", 525000):
            self.write("v.txt", row * count)
            self.refused(RATE + " --velocity v.txt", "128^3")

    def test_a_huge_file_is_refused_unread(self):
        with open(self.folder / "huge.log", "wb") as file:
            file.truncate(1 << 32)
        self.refused("diagnose huge.log", "256 MiB")

    def test_velocity_weights_are_detected(self):
        expected = self.row(RATE + " --velocity uniform:25:6")["rate"]
        nodes = [i / 2 for i in range(-12, 13)]
        for weight, said in [
            (lambda v: 0.5, "do not include"),
            (lambda v: 0.5 * math.exp(-v * v) / math.sqrt(math.pi), "include the Maxwellian\n"),
            (lambda v: 0.5 * math.exp(-v * v), "normalised"),
        ]:
            for content in ways_to_save(["v", "weight"], [(v, weight(v)) for v in nodes]):
                with self.subTest(content[:50]):
                    self.write("v.txt", content)
                    rate = self.row(RATE + " --velocity v.txt")["rate"]
                    self.assertAlmostEqual(rate, expected, 9)
            for words in said, "sqrt(2RT) (assumed":
                self.assertIn(words, self.kinstab(RATE + " --velocity v.txt").stderr)

    def test_three_components_in_lattice_units(self):
        rule = [(-3**0.5, 1 / 6), (0.0, 2 / 3), (3**0.5, 1 / 6)]
        self.write("v.txt", "w cx cy cz\n" + table(
            [(a * b * c, x, y, z) for x, a in rule for y, b in rule for z, c in rule]))
        self.refused(RATE + " --velocity v.txt", "--velocity-unit rt")
        line = RATE + " --velocity v.txt --velocity-unit rt"
        self.assertAlmostEqual(self.row(line)["rate"],
                               self.row(RATE + " --velocity hermite:3")["rate"], 9)
        self.assertRegex(self.kinstab(line).stderr, r"(?s)units of sqrt\(RT\).*from degree 6 on")
        self.write("v.txt", "1 5\n2 5\n")
        self.refused(RATE + " --velocity v.txt", "--velocity-weights")

    def test_logs(self):
        for content in [
            *ways_to_save(["step", "iter", "residual"], STEPS),
            table([row[2:] for row in STEPS]), table([row[1:] for row in STEPS], ","),
            "".join(f"iter {k} res = {r:.4e}\n" for _, k, r in STEPS),
            "".join(f"iter {k} res = {r:.4e}\n" for _, k, r in STEPS).replace(".", ","),
            "".join(f"Time step {n}, t = {n / 10}\n" * (k == 1) + f"  err: {r:.4e} (cpu 0.{k}s)\n"
                    for n, k, r in STEPS),
            "".join(f"[12:00:{k:02}] it={k}/500, res={r:.4e}, mass=1.0\n" for _, k, r in STEPS),
            table(STEPS, number=lambda r: f"{r * 1e-100:.5e}".replace("e", "")),
            table(STEPS) + "3 3",
        ]:
            with self.subTest(content[:60]):
                self.write("a.log", content)
                row = self.row("diagnose a.log")
                self.assertAlmostEqual(row["rate"], 0.8, 4)
                self.assertEqual((row["steps"], row["iterations_median"]), (3, 30))
                self.assertAlmostEqual(row["remaining_error"] / row["residual"], 4, 2)

    def test_columns_and_squares(self):
        rows = [(k, 0.5**k, 0.81**k) for k in range(30)]
        self.write("a.log", "it,res_u,res_T\n" + table(rows, ","))
        self.assertEqual(self.row("diagnose a.log")["rates"], "res_u: 0.5; res_T: 0.81")
        self.refused("diagnose a.log --column p", "no column 'p'", "2 res_u, 3 res_T")
        self.refused("diagnose a.log --column 2 -o a.log", "overwrite")
        self.assertAlmostEqual(self.row("diagnose a.log --column 2")["rate"], 0.5, 9)
        self.assertAlmostEqual(self.row("diagnose a.log --column RES_T --squared")["rate"], 0.9, 9)

    def test_what_a_log_shows(self):
        for residuals, field in [
            ([0.99**k for k in range(200)], "false_convergence"),
            ([0.5**k + 1e-4 for k in range(60)], "stalled"),
            ([0.5**k + 1e-16 * (1 + k % 3) for k in range(90)], "floor"),
            ([1e100**k for k in range(3)] + [math.inf, math.nan], "diverging"),
            ([0.9**k * abs(math.cos(0.7 * k)) for k in range(90)], "oscillating"),
        ]:
            row = self.row("diagnose", str(self.write("a.log", table(enumerate(residuals)))))
            self.assertEqual([name for name, value in row.items() if value is True], [field])
        self.write("a.log", "res = 1e-2\nres = 1e-3\nres = *****\nres = 1e-5\nres = 1e-6\n")
        self.assertAlmostEqual(self.row("diagnose a.log")["rate"], 0.1)
