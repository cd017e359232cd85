"""The rules of docs/contributing.md that a program can check."""
import re
import unittest

from support import ROOT

LAYERS = ["numerics", "kinetic", "fourier", "solver", "study", "io", "cli"]


class Layout(unittest.TestCase):
    def test_imports_run_one_way(self):
        files = list(ROOT.glob("src/*/*.[ch]"))
        self.assertEqual({path.parent.name for path in files}, set(LAYERS))
        for path in files:
            allowed = set(LAYERS[:LAYERS.index(path.parent.name) + 1])
            if path.parent.name == "solver":
                allowed.remove("fourier")
            used = set(re.findall(r'#include "(\w+)/', path.read_text(encoding="utf-8")))
            self.assertLessEqual(used, allowed, path)

    def test_the_solver_never_asks_the_analysis(self):
        forbidden = r"\b(kinstab_(rate|sweep|amplification|add_moment)|ks_(first|second)_symbol)\b"
        for path in ROOT.glob("src/solver/*"):
            self.assertNotRegex(path.read_text(encoding="utf-8"), forbidden, path)
