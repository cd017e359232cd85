"""Every answer of a release holds in today's build, which may only add fields to it.

An answer in tests/data/release-*/answers.json may change only if it was wrong, and the commit must
say why.
"""
import json
import math
import pathlib

from release import ask, questions
from support import KINSTAB, ROOT, Case

# A rate may move by the two builds' error estimates. Other tolerances are relative. The default is
# that of check's worst rate, and leaves round-off a condition number of 1e6.
TOLERANCE = 1e-9
LOOSER = {name: tolerance for tolerance, names in [
    # A peak is flat, so its place is less sure than its height.
    (1e-3, "theta direction kn dx dx2 dx3 cell wall_kn wall_shear_kn wall_heat_kn"),
    # The resolution of the search for a limit of accuracy, and for one of stability.
    (1e-4, "max_dx"),
    (1e-6, "max_dt max_dt_seconds wall_max_dt wall_pole_dt relax_min relax_max delta_eff_min "
           "delta_eff_max relax_knudsen_min relax_knudsen_max"),
    # A best value lies in a flat valley, and need only come within 2% of the fewest iterations.
    (2e-2, "relax_best relax_best_rate delta_eff_best_rate relax_knudsen_best_rate"),
    (5e-2, "delta_eff_best"),
    # verify's own limit, and a fit to the residuals of a step.
    (1e-6, "measured"), (1e-3, "rate_measured"),
    # These divide by a small difference: 1 - e, or the damping of one step.
    (1e-6, "false_convergence stopping_tolerance transport_error"),
] for name in names.split()}
# Estimates of round-off, a basis that LAPACK chooses, sentences for people, a search's samples,
# and best values among which the work hardly differs. Only a missing one is a break.
PRESENT_ONLY = {"error", "wall_error", "wall_shear_error", "wall_heat_error", "eigenvectors",
                "assumed", "accuracy_unjudged", "mesh_read", "reading", "modes",
                "relax_knudsen_best", "sweeps_best", "sweeps_best_rate", "passes_best",
                "passes_best_rate", "kinetic_passes_best"}


def number(value):
    try:
        return None if isinstance(value, bool) else float(value)
    except (TypeError, ValueError):
        return None


def tolerances(pinned, actual):
    """The absolute tolerances that a row states of itself, by field."""
    found = {}
    for block in ("", "wall_", "wall_shear_", "wall_heat_"):
        rate, theirs, ours = (number(row.get(block + name)) for row, name in [
            (pinned, "rate"), (pinned, "error"), (actual, "error")])
        if None not in (rate, theirs, ours):
            # A growing estimate must not excuse a wrong rate, and a search ends short of its peak.
            usual = TOLERANCE * max(rate, 0.01)
            found[block + "rate"] = theirs + (usual if "stable" in pinned else min(ours, usual))
    if "rate" in found:
        found["one_minus_rate"] = found["rate"] + math.ulp(1)  # the subtraction rounds too
    if "max_dx" in pinned:
        found["max_dt"] = LOOSER["max_dx"] * (number(pinned["max_dt"]) or 0)
    return found


class Release(Case):
    def row_holds(self, pinned, actual, where):
        if "status" in pinned:
            # A script may count columns: new ones go just before the last.
            self.assertEqual(list(actual)[:len(pinned) - 1] + list(actual)[-1:], list(pinned),
                             where)
        if "stable" in pinned and pinned.get("direction"):
            # Of modes that mirror each other, a search may name any.
            pinned, actual = (dict(row, direction=sorted(map(abs, row["direction"])))
                              for row in (pinned, actual))
        stated = tolerances(pinned, actual)
        for key, value in pinned.items():
            self.assertIn(key, actual, where)
            self.holds(value, actual[key], f"{where}.{key}", key, stated.get(key))

    def holds(self, pinned, actual, where, name="", stated=None):
        if name in PRESENT_ONLY or name == "rates" and isinstance(pinned, str):
            self.assertTrue(actual is not None or pinned is None, where)
        elif name == "eigenvalues" and isinstance(pinned, list):
            # Round-off orders a conjugate pair, and splits a multiple zero by its square root.
            for ours, theirs in zip(actual, pinned, strict=True):
                self.assertEqual(ours is None or None in ours, theirs is None or None in theirs)
                if theirs and None not in theirs:
                    self.assertAlmostEqual(math.hypot(*ours), math.hypot(*theirs), 7, where)
        elif isinstance(pinned, str) and pinned.startswith("[["):  # an array in a cell of CSV
            self.holds(json.loads(pinned), json.loads(actual), where, name)
        elif isinstance(pinned, dict):
            self.row_holds(pinned, actual, where)
        elif isinstance(pinned, list):
            self.assertEqual(len(actual), len(pinned), where)
            for i, (theirs, ours) in enumerate(zip(pinned, actual)):
                # A program prints a field's name before its value.
                field = pinned[i - 1].split("[")[0] if name == "words" else name
                self.holds(theirs, ours, f"{where}[{i}] {field}", field)
        elif number(pinned) is not None and number(actual) is not None:
            self.assertIs(isinstance(actual, str), isinstance(pinned, str), where)
            limits = (dict(abs_tol=1e-11, rel_tol=LOOSER.get(name, TOLERANCE)) if stated is None
                      else dict(abs_tol=stated, rel_tol=0))
            self.assertTrue(math.isclose(number(actual), number(pinned), **limits)
                            or math.isnan(number(actual)) and math.isnan(number(pinned)),
                            f"{where}: {actual}, but the release gave {pinned}")
        else:
            self.assertEqual(actual, pinned, where)

    def replay(self, *starts):
        asked = 0
        for folder in ROOT.glob("tests/data/release-*"):
            answers = json.loads((folder / "answers.json").read_text(encoding="utf-8"))
            for question in questions(folder):
                if question.startswith(starts):
                    asked += 1
                    with self.subTest(question):
                        self.holds(answers[question],
                                   ask(question, folder, pathlib.Path(KINSTAB).parent), folder.name)
        self.assertGreater(asked, 0)

    def test_rates(self):
        self.replay("rate", "matrix", "sweep", "dissipation", "explain", "explore", "manual")

    def test_solver(self):
        self.replay("verify", "simulate")

    def test_check(self):
        self.replay("check", "run")

    def test_diagnose(self):
        self.replay("diagnose")

    def test_analysis_files(self):
        self.replay("analyses/")

    def test_example_programs(self):
        self.replay("examples/")
