"""The Fortran and Python modules mirror the header, and answer as the command does."""
import ctypes
import math
import os
import pathlib
import re
import subprocess
import sys
import warnings

import header
from support import KINSTAB, ROOT, Case

BUILD = pathlib.Path(KINSTAB).parent
os.environ["KINSTAB_LIBRARY"] = str(BUILD / "libkinstab.so")
sys.path.insert(0, str(ROOT / "bindings"))
kinstab = __import__("kinstab")

POINT = dict(scheme="gsis2", kn=0.01, dt=1)
MESH = dict(kinetic_stencil="upwind2", synthetic_stencil="central2", dx=0.1)


def flags(keywords):
    def text(value):
        return (",".join(map(text, value)) if isinstance(value, list) else
                ":".join(map(text, value)) if isinstance(value, tuple) else str(value))
    return " ".join(f"--{name.replace('_', '-')} {'' if value is True else text(value)}"
                    for name, value in keywords.items())


def documented(language):
    page = (ROOT / "docs/library.md").read_text(encoding="utf-8")
    return re.search(f"```{language}\n(.*?)```", page, re.S)[1]


class Binding(Case):
    def shell(self, script):
        done = subprocess.run(["bash", "-ec", script], cwd=self.folder, text=True,
                              capture_output=True, env=dict(os.environ, R=ROOT, B=BUILD))
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def header_layout(self):
        """Each struct's size, then each field's offset and size, as the C compiler has them."""
        lines = [f'printf("%zu ", {number});' for name, fields in header.STRUCTS.items()
                 for number in [f"sizeof(kinstab_{name})"] + [
                     number for field, _ in fields for number in (
                         f"offsetof(kinstab_{name}, {field})",
                         f"sizeof(((kinstab_{name} *)0)->{field})")]]
        self.write("layout.c", "#include <stdio.h>\n#include <kinstab/kinstab.h>\n"
                   "int main(void) {\n" + "\n".join(lines) + "}\n")
        return list(map(int, self.shell('cc layout.c -I"$R/include" -o c; ./c').split()))


class Python(Binding):
    def test_structs_are_the_headers(self):
        structs = {"problem": kinstab._Problem, "run": kinstab._Run,
                   "result": kinstab._struct_of(kinstab.Rate),
                   "matrices": kinstab._struct_of(kinstab.Matrices),
                   "report": kinstab._struct_of(kinstab.Report)}
        kinds = {ctypes.c_double: "real", ctypes.c_int: "int", ctypes.c_uint: "int",
                 ctypes.c_size_t: "size", ctypes.c_void_p: "pointer"}
        layout = []
        for name, fields in header.STRUCTS.items():
            layout.append(ctypes.sizeof(structs[name]))
            for (field, kind), (ours, base) in zip(fields, structs[name]._fields_):
                while base not in kinds:
                    base = base._type_
                self.assertEqual((ours, kinds[base]), (field, kind.replace("complex", "real")))
                layout += [getattr(structs[name], field).offset, getattr(structs[name], field).size]
        self.assertEqual(layout, self.header_layout())

    def test_keywords_and_words_are_the_tables(self):
        table = (ROOT / "src/kinetic/parameter_table.h").read_text(encoding="utf-8")
        names = (ROOT / "src/kinetic/schemes.c").read_text(encoding="utf-8")
        lines = {flag.replace("-", "_"): rest
                 for flag, rest in re.findall(r'^ +X\(\w+, "(.*?)"(.*)', table, re.M)}
        self.assertEqual(set(kinstab._KEYWORDS), {*lines, "delta", "model", "engine"})
        for keyword, rest in lines.items():
            self.assertEqual(keyword in kinstab._COUNTS, "KS_COUNTER" in rest, keyword)
            if "KS_CHOICE" in rest and keyword != "scheme":
                words = re.search(re.search(r"ks_\w+_names", rest)[0] + r"\[\] = \{(.*?)\}",
                                  names, re.S)[1]
                self.assertEqual(kinstab._WORDS[keyword], re.findall('"(.*?)"', words))
        self.assertIn({f"KINSTAB_{word.upper()}": number
                       for number, word in enumerate(kinstab._WORDS["scheme"])}, header.ENUMS)

    def test_rates_are_the_commands(self):
        for keywords in [
                POINT, dict(scheme="GSIS-I", delta=30, dt=math.inf, model="bgk", stress="full"),
                dict(POINT, pr=0.7, theta=9, r=0.6, stream_weight=1, relax=0.8, delta_eff=30),
                dict(POINT, **MESH, angle=30, theta=20, time="bdf2", synthetic_time="be",
                     synthetic_flux="rhie-chow", relax_knudsen=0.05, sweeps=2),
                dict(POINT, scheme="holo", consistency="on", **MESH),
                dict(POINT, model="rykov", internal_dof=3, collision_number=5, eucken_internal=1.8,
                     eucken_translation=2.1, mach=[0.5, -1], angle=30),
                dict(POINT, model="es-bgk", pr=0.8, dt=math.inf, frequency=3),
                dict(POINT, **MESH, model="isothermal", components=2, velocity="half:4", cfl=20,
                     conserve="on", mach=-0.3),
                dict(POINT, **dict(MESH, dx=[0.1, 0.2]), direction=[1, 1, 0], velocity="hermite:4",
                     sweep_solver="lusgs", passes=2, lagged_loss=0.1, correction="off",
                     dimensions=3)]:
            with self.subTest(flags(keywords)):
                ours, row = kinstab.rate(**keywords), self.row("rate " + flags(keywords))
                self.assertAlmostEqual(ours.rate, row["rate"], 11)
                self.assertEqual((ours.stability, ours.mode, ours.iterations),
                                 (row["stability"], row["mode"], float(row["iterations"])))

    def test_matrices_are_the_commands(self):
        for keywords in (POINT, dict(POINT, model="es-bgk"), dict(POINT, components=1)):
            ours, row = kinstab.matrix(**keywords), self.row("matrix " + flags(keywords))
            self.assertEqual(ours.state, row["state"].split())
            self.assertEqual(ours.eigenvalues, [complex(*z) for z in row["eigenvalues"]])
            for name in ("C", "L", "R", "G", "eigenvectors"):
                self.assertEqual(getattr(ours, name), [[complex(*z) for z in r] for r in row[name]])

    def test_checks_are_the_commands(self):
        points = [0, 0.1, 0.2, 0.3, 0.45, 0.6, 0.7, 0.8, 0.9, 1]
        self.write("mesh.txt", "\n".join(map(str, points)))
        for keywords in [
                dict(scheme="holo", kn=1e-3, dt=1, length=1, **dict(MESH, dx=0.01)),
                dict(scheme="gsis1", delta=(10, 100), dt=1, theta=(1, 50), stress="full"),
                dict(POINT, length=[1, 2], **dict(MESH, dx=0.25), periodic=True, no_advice=True),
                dict(POINT, length=1, **dict(MESH, dx=[(0.05, 0.1)]), no_advice=True),
                dict(POINT, mesh="mesh.txt", flow="heat", no_advice=True),
                dict(POINT, mesh="mesh.txt", walls=True, velocity="hermite:6", no_advice=True)]:
            with self.subTest(flags(keywords)):
                report = kinstab.check(**dict(keywords, mesh=keywords.get("mesh") and points))
                row = self.row("check " + flags(keywords), code=0 if report else 1)
                self.assertEqual((report.stable, report.stress), (row["stable"], row["stress"]))
                for ours, name in [(report.rate, "rate"), (report.max_dt, "max_dt"),
                                   (report.wall_rate[0], "wall_rate")]:
                    self.assertEqual(f"{ours:.6g}", f"{float(row.get(name) or 'nan'):.6g}", name)

    def test_boxes_are_the_commands(self):
        edges = [[0, 0.1, 0.3, 0.6, 1], [0, 0.2, 0.5]]
        self.write("mesh.csv", "x,y\n" + "".join(f"{x},{y}\n" for y in edges[1] for x in edges[0]))
        for keywords in [dict(length=1, dx=0.125, sides="wall:0.8/mirror", drive="heat"),
                         dict(mesh="mesh.csv", sides="open,wall", subdomains=[2, 1], drive="lid")]:
            keywords.update(scheme="gsis1", kn=0.1, dt=1, no_advice=True)
            report = kinstab.check(**dict(keywords, mesh=keywords.get("mesh") and edges))
            row = self.row("check " + flags(keywords), code=0 if report else 1)
            self.assertAlmostEqual(report.box_rate, row["box_rate"], delta=2 * row["box_error"])
            self.assertEqual((report.drive_iterations, report.box_cause),
                             (row["drive_iterations"], row["box_cause"]))
        with self.assertRaisesRegex(kinstab.InvalidError, "opposite side"):
            kinstab.check(scheme="cis", kn=1, dt=1, length=1, dx=0.25, sides="periodic/wall")

    def test_sequences(self):
        def rate(**keywords):
            return kinstab.rate(**dict(POINT, **keywords)).rate
        self.assertEqual(kinstab.sweep(scheme="gsis2", delta=(100, 2), dt=1, theta=range(1, 3)),
                         [rate(), rate(kn=0.5, theta=2)])
        self.assertEqual(kinstab.sweep(scheme=["gsis1", "gsis2"], kn=0.01, dt=1, relax=[1, 0.5]),
                         [rate(scheme="gsis1"), rate(relax=0.5)])
        self.assertEqual(kinstab.sweep(**dict(POINT, kn=[])), [])
        rates, errors = kinstab.sweep(scheme="holo", kn=1, dt=[math.inf, 1], errors=True)
        self.assertTrue(math.isnan(rates[0]) and 0 < errors[1] < 1e-10)

    def test_numpy_arrays(self):
        # Debian's NumPy is for Debian's Python, which need not be this one.
        self.write("arrays.py", """if True:
            import numpy as np, kinstab
            kn, dt = np.geomspace(0.01, 1, 6)[::2], np.array([[1], [15]])
            for more in ({}, {"relax": np.ones(3)}):
                rates = kinstab.sweep(scheme="gsis2", kn=kn, dt=dt, theta=np.float32(2), **more)
                one = kinstab.rate(scheme="gsis2", kn=kn[2], dt=dt[1, 0], theta=np.array(2))
                assert rates.shape == (2, 3) and rates[1, 2] == one.rate
            x, w = np.polynomial.hermite.hermgauss(4)
            nodes = np.stack(np.meshgrid(x, x, x), -1).reshape(-1, 3)
            weights = np.einsum("i,j,k", w, w, w).ravel() / np.pi**1.5
            own, named = (kinstab.rate(scheme="cis", kn=1, dt=1, direction=np.ones(3), velocity=v)
                          for v in ((nodes, weights), "hermite:4"))
            assert abs(own.rate - named.rate) < 1e-13
            assert kinstab.check(scheme="cis", kn=np.array([1, 2]), dt=1, mesh=np.arange(9) / 8)
            """)
        self.write("documented.py", documented("python"))
        self.assertIn("e = 3.894; keep dt below 0.259", self.shell(
            'P=python3; $P -c "import numpy" || P=/usr/bin/python3; '
            'export PYTHONPATH="$R/bindings"; $P -B arrays.py; $P -B documented.py'))

    def test_inexact_sweeps_get_the_commands_grid_and_a_warning(self):
        keywords = dict(POINT, lagged_loss=0.5)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            rate = kinstab.rate(**keywords).rate
        row = self.row("rate " + flags(keywords))
        self.assertAlmostEqual(rate, row["rate"], 11)
        self.assertIn(row["velocity"], str(caught[0].message))
        self.assertEqual(caught[0].filename, __file__)

    def test_faults_are_named(self):
        invalid = kinstab.InvalidError
        for function, keywords, kind, words in [
                (kinstab.rate, dict(kn=-1), invalid, "Kn must be positive"),
                (kinstab.rate, dict(relax=0), invalid, "relax must be positive"),
                (kinstab.rate, dict(sweeps=2**32 + 1), invalid, "whole number"),
                (kinstab.rate, dict(kn=[1, 2]), invalid, "one value"),
                (kinstab.rate, dict(dx=0.1), invalid, "no effect"),
                (kinstab.rate, dict(delta=3), invalid, "not both"),
                (kinstab.rate, dict(velocity="gauss:8"), invalid, "hermite:N"),
                (kinstab.rate, dict(velocity=([[0, 0]], [1])), invalid, "three numbers"),
                (kinstab.rate, dict(scheme="gsis3"), invalid, "gsis1"),
                (kinstab.rate, dict(relx=1), TypeError, "did you mean relax"),
                (kinstab.matrix, dict(dt=None), TypeError, "give dt"),
                (kinstab.matrix, dict(scheme="holo", dt=math.inf), kinstab.SingularError, "L8"),
                (kinstab.sweep, dict(dt=[math.inf, -1], theta=0), invalid, "time step"),
                (kinstab.sweep, dict(dt=[1, 2], kn=[1]), invalid, "same length"),
                (kinstab.check, dict(theta=(2, 1)), invalid, "interval"),
                (kinstab.check, dict(theta=(1, 2), tolerance=2), invalid, "tolerance"),
                (kinstab.check, dict(length=1, dx=(0.05, 0.1)), invalid, "graded"),
                (kinstab.check, dict(mesh=[0, 2, 1]), invalid, "rising")]:
            with self.subTest(flags(keywords)), self.assertRaisesRegex(kind, words):
                function(**dict(POINT, **keywords))


class Fortran(Binding):
    def run_program(self, text):
        self.write("main.f90", f"use iso_c_binding\nuse kinstab\nimplicit none\n{text}\nend\n")
        return self.shell("""
            gfortran -c -std=f2008 -Wall -Wextra -Werror -fcheck=all "$R/bindings/kinstab.f90"
            gfortran -ffree-line-length-none -ffpe-trap=invalid,zero,overflow main.f90 kinstab.o \\
                -L"$B" -lkinstab -Wl,-rpath,"$B" -o f; ./f""")

    def test_types_constants_and_functions_are_the_headers(self):
        lines = [f"type(kinstab_{name}), target :: {name}" for name in header.STRUCTS]
        constants = {name: value for enum in header.ENUMS for name, value in enum.items()}
        for name, fields in header.STRUCTS.items():
            lines.append(f"print *, c_sizeof({name})")
            for field, kind in fields:
                lines.append(f"print *, loc({name}%{field}) - loc({name}), sizeof({name}%{field})")
                # Each of these compiles for one type only.
                probe = {"real": "erf", "complex": "aimag", "int": "not", "size": "not"}.get(kind)
                lines += [f"if (kind({probe}({name}%{field})) < 0) stop 1"] * bool(probe)
        lines += [f"print *, {name}" for name in constants]
        self.assertEqual(list(map(int, self.run_program("\n".join(lines)).split())),
                         self.header_layout() + list(constants.values()))
        bound = re.findall(r"name='kinstab_(\w+)'", (ROOT / "bindings/kinstab.f90").read_text())
        self.assertEqual({*bound, "add_moment"}, set(header.FUNCTIONS))
        self.assertEqual(set(kinstab._SIGNATURES), set(bound))

    def test_the_documented_check_refuses_its_run(self):
        self.assertIn("will not converge", self.run_program(
            "type(kinstab_problem) problem; type(kinstab_run) run; type(kinstab_report) report\n"
            "integer status\n" + documented("fortran").replace(
                "error stop", "print *,")
            + "if (status /= kinstab_ok) error stop"))

    def test_answers_under_traps(self):
        numbers, *texts = self.run_program("""
            type(kinstab_problem) :: p
            type(kinstab_result) :: result
            type(kinstab_matrices) :: m
            type(kinstab_report) :: report, walled
            type(kinstab_run) :: run
            type(c_ptr) :: own
            real(c_double) :: kn(4) = [0.01d0, -1d0, 1d0, -1d0], rates(2), errors(2)
            complex(c_double_complex), allocatable :: g(:, :)
            integer :: i
            real(c_double) :: x(9) = [(i / 8d0, i = 0, 8)]
            p = kinstab_problem(scheme=kinstab_gsis2, kn=0.01d0, dt=1d0, theta=1d0)
            if (kinstab_rate(p, result) /= kinstab_ok) stop 1
            if (kinstab_sweep(p, rates, kn=kn) /= kinstab_invalid) stop 2
            if (kinstab_sweep(p, rates, kn=kn(::2), errors=errors) /= kinstab_ok) stop 3
            if (kinstab_amplification(p, m) /= kinstab_ok) stop 4
            associate (v => m%eigenvectors(:, 1))
                if (any(abs(matmul(m%G, v) - m%eigenvalues(1) * v) > 1d-12)) stop 5
            end associate
            if (kinstab_matrix(p, kinstab_g_matrix, g) /= kinstab_ok) stop 10
            if (any(abs(g - m%G) > 0) .or. kinstab_moment_name(p, 5) /= 'tau') stop 11
            run = kinstab_run(theta_min=1d0, theta_max=50d0, threads=2)
            if (kinstab_check(p, run, report) /= kinstab_ok) stop 6
            if (kinstab_velocity_named('hermite:6  ', p%velocity) /= kinstab_ok) stop 7
            if (kinstab_check(p, kinstab_run(skip_advice=1), walled, walls=x) /= kinstab_ok) stop 8
            call kinstab_velocity_free(p%velocity)
            if (kinstab_velocity_new(reshape(kn(:3), [3, 1]), [1d0], own) /= kinstab_ok) stop 9
            print *, result%rate, kinstab_iterations(result, 1d-10), rates(2), errors(2), &
                m%G(1, 5)%re, report%rate, walled%wall_rate(1)
            print '(a)', kinstab_problem_fault(p), kinstab_version(), kinstab_status_message(4), &
                kinstab_run_fault(kinstab_problem(kn=-1d0, dt=1d0), run)
            """).splitlines()
        first, second = kinstab.rate(**POINT), kinstab.rate(**dict(POINT, kn=1))
        walled = kinstab.check(**POINT, velocity="hermite:6", mesh=[i / 8 for i in range(9)],
                               walls=True, no_advice=True)
        self.assertEqual(list(map(float, numbers.split())), [
            first.rate, first.iterations, second.rate, second.error,
            kinstab.matrix(**POINT).G[0][4].real, kinstab.check(**POINT, theta=(1, 50)).rate,
            walled.wall_rate[0]])
        self.assertEqual(texts[:3], ["", kinstab.version(), "out of memory"])
        self.assertIn("Kn must be positive", texts[3])
