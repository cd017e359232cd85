"""Any parameter can vary in a sweep, and have any role in its plot."""
import json
import re
import struct
import subprocess

from support import Case, read_csv

THREE_NODES = "-1.224744871391589 0.1666666667\n0 0.6666666667\n1.224744871391589 0.1666666667\n"
MESH = "--theta 9 --kinetic-stencil upwind1 --synthetic-stencil central2"


class Axes(Case):
    def test_each_value_gives_the_rate_that_it_gives_alone(self):
        for flag, values, more in [
            ("relax", "0.2:1.8:3", ""), ("delta-eff", "1,inf", ""), ("r", "0.5,0.7", ""),
            ("stream-weight", "0.5:1:3:lin", ""), ("stress", "full,laplacian", ""),
            ("time", "cn,be", ""), ("velocity", "exact,hermite:6,uniform:16:5", ""),
            ("dx", "0.01:0.1:3", MESH), ("angle", "0:90:4", MESH + " --dx 0.1,0.2"),
            ("kinetic-stencil", "central4,upwind2", "--dx 0.1"),
            ("synthetic-stencil", "central4,central2", "--dx 0.1"),
        ]:
            line, name = f"--scheme gsis2 --dt 2 {more}", flag.replace("-", "_")
            with self.subTest(flag):
                rows = self.rows(f"sweep {line} --kn 0.1,1 --{flag} {values}")
                self.assertTrue(len({row["rate"] for row in rows}) == len(rows) >= 4)
                for row in rows:
                    alone = self.row(f"rate {line} --kn {row['kn']} --{flag} {row[name]}")
                    self.same_rate_as(row, alone)
                for row, checked in zip(rows, self.rows(
                        f"verify {line} --kn 0.1,1 --{flag} {values}"), strict=True):
                    self.assertEqual((checked[name], checked["agrees"]), (row[name], True))

    def test_an_angle_is_a_direction(self):
        line = f"rate --scheme cis --kn 0.1 --dt 1 --dx 0.1 {MESH}"
        for angle, direction in [(90, "0,1,0"), (45, "1,1,0"), (-180, "-1,0,0")]:
            self.same_rate_as(self.row(f"{line} --angle {angle}"),
                              self.row(f"{line} --direction={direction}"))
        self.refused(f"{line} --angle 1 --direction 1,1,0", "--angle", "--direction")
        self.refused(f"{line} --flow shear --angle 0:180:3", "x1")

    def test_any_number_can_be_tied(self):
        rows = self.rows("sweep --scheme gsis2 --kn 0.1,0.5 --dt 1,2 --delta-eff 2*delta "
                         "--dx 0.1:0.2:2 --theta pi/dx --kinetic-stencil upwind1")
        self.assertEqual(len(rows), 8)
        for row in rows:
            self.assertAlmostEqual(row["delta_eff"] * row["kn"], 2)
            self.assertAlmostEqual(row["theta"] * row["dx"], 3.14159265358979)
            self.same_rate_as(row, self.row(
                "rate --scheme gsis2 --kinetic-stencil upwind1", *(
                    f"--{name}={row[name]}" for name in ("kn", "dt", "delta_eff", "dx", "theta"))
            ))
        self.refused("sweep --kn 1,3 --dt 1 --relax kn", "--relax", "at most 2")
        self.refused("sweep --kn 1 --dt 1 --theta relax", "values of its own")

    def test_new_npy_axes_come_last_and_the_fast_engine_serves_them(self):
        line = ("sweep --scheme gsis1,gsis2 --kn 0.1:9:70 --dt 1,9 --stress laplacian,full "
                "--r 0.5,0.6,1")
        self.kinstab(f"{line} --engine fast -o rates.npy")
        header, data = (self.folder / "rates.npy").read_bytes().split(b"\n", 1)
        self.assertIn(b"(2, 70, 2, 2, 3, )", header)
        rows = self.rows(f"{line} --engine quadrature")
        self.assertEqual([(row["stress"], row["r"]) for row in rows[2:4]],
                         [("laplacian", 1), ("full", 0.5)])
        for rate, row in zip(struct.unpack(f"{len(rows)}d", data), rows):
            self.assertAlmostEqual(rate, row["rate"], 11)

    def test_the_formats_hold_the_same_rows(self):
        for line in ["--scheme holo,gsis2 --kn 1e-3:1e3:60 --dt 1,inf --delta-eff 1,inf --r 0.7",
                     "--scheme cis --kn 1 --dt 1 --dx 1e-3:1:4100 --theta 1/dx --threads 2 "
                     "--kinetic-stencil central2"]:
            rows = self.rows(f"sweep {line}")
            table = read_csv(self.kinstab(f"sweep {line} --format csv").stdout)
            names, *lines = map(str.split, self.kinstab(f"sweep {line}").stdout.splitlines())
            for row, cells, words in zip(rows, table, lines, strict=True):
                self.assertEqual(list(row), list(cells))
                shown = dict(zip(names, words, strict=True))
                for name, value in row.items():
                    if isinstance(value, (int, float)):
                        self.assertEqual(json.loads(cells[name]), value)
                        last_digit = (1e-4 if name == "pr" else 5.1e-6) * abs(value)
                        self.assertAlmostEqual(float(shown.get(name, value)), value,
                                               delta=last_digit)
                    else:
                        self.assertEqual(cells[name], value or "")
                        self.assertEqual(shown.get(name, value or "-"), value or "-")

    def test_a_row_names_its_grid_and_cells(self):
        self.write("a,b.txt", THREE_NODES)
        line = "--scheme cis --kn 1 --dt 1 --kinetic-stencil upwind1 --dx 0.1,0.2,0.3 --velocity"
        for command in ("rate", "sweep", "matrix", "verify"):
            row = self.row(f"{command} {line} a,b.txt")
            self.assertEqual([row[name] for name in ("velocity", "dx", "dx2", "dx3")],
                             ["a,b.txt", 0.1, 0.2, 0.3])
        self.refused(f"sweep {line} hermite:4 --dx 1,2,3,4", "range")

    def curves(self, line):
        """Each curve's or map's panel, name and axes, as the script's data are headed."""
        self.kinstab(f"sweep --dt 1 {line} --plot a.svg --quiet")
        return re.findall(r"^# (.*)\n\$panel", self.read("a.gp"), re.M)

    def test_roles_in_a_plot(self):
        both = "--scheme gsis1,gsis2 --relax 0.1:2:20:lin --stress laplacian,full --kn 1"
        point = "Shakhov, Kn = 1, Δt = 1, θ = 1"
        self.assertEqual(self.curves(both),
                         [f"{point}, {stress} stress; {scheme}: β, decay rate e"
                          for stress in ("laplacian", "full") for scheme in ("GSIS-I", "GSIS-II")])
        self.assertEqual(self.curves(f"{both} --curves stress"),
                         [f"{scheme}, {point}; {stress} stress: β, decay rate e"
                          for scheme in ("GSIS-I", "GSIS-II") for stress in ("laplacian", "full")])
        self.curves("--kn 1 --velocity exact,hermite:6 --x-axis velocity")
        self.assertRegex(self.read("a.gp"), r"xtics .*\('exact' 0, 'hermite:6' 1\)")
        self.assertEqual(len(self.curves(f"{both} --x-axis relax --y-axis scheme")), 2)
        self.assertRegex(self.read("a.gp"), r"ytics .*\('GSIS-I' 0, 'GSIS-II' 1\)")
        only, = self.curves("--scheme gsis2 --kn 0.1:1:9 --delta-eff 0.1:10:9")
        self.assertRegex(only, "Kn.*δ_eff")

    def test_roles_that_cannot_be(self):
        for more, *words in [("--x-axis relax", "--relax has one"), ("--curves plot", "parameter"),
                             ("--x-axis kn --curves kn", "another axis"),
                             ("--dt 1:2:11 --curves dt", "10 curves"),
                             ("--dt 1,2 --show map --curves scheme", "no curves")]:
            self.refused(f"sweep --kn 1:2:20 --dt 1 {more} --plot a.gp", *words)
        self.refused("check --kn 1 --dt 1 --relax 0.5,1", "--relax", "one value")

    def test_a_name_on_an_axis_stays_text(self):
        name = "a_%s'`id`.txt"
        self.write(name, THREE_NODES)
        self.kinstab("sweep --kn 1 --dt 1 --plot a.gp --velocity",
                     f"exact,{name}")
        subprocess.run(["gnuplot", "a.gp"], cwd=self.folder, check=True)
        self.assertIn(name, self.read("a.svg"))
