"""Runs the program as a user would, in a folder of the test's own."""
import csv
import io
import json
import os
import pathlib
import shlex
import subprocess
import tempfile
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[2]
KINSTAB = os.path.abspath(os.environ.get("KINSTAB", ROOT / "build" / "kinstab"))


def refuse_constant(name):
    raise ValueError(f"{name} is not JSON")


def read_csv(text):
    return list(csv.DictReader(io.StringIO(text)))


class Case(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name).resolve()

    def kinstab(self, line, *more, code=0, **options):
        done = subprocess.run([KINSTAB, *shlex.split(line), *more], cwd=self.folder, text=True,
                              capture_output=True, timeout=300, errors="replace", **options)
        self.assertEqual(done.returncode, code, f"{line} {more}\n{done.stderr}")
        return done

    def rows(self, line, *more, code=0):
        text = self.kinstab(line, *more, "--format", "json", code=code).stdout
        return json.loads(text, parse_constant=refuse_constant)

    def row(self, line, *more, code=0):
        only, = self.rows(line, *more, code=code)
        return only

    def same_rate_as(self, row, expected):
        """Within the errors that the row and another row state, unless those are generous."""
        other = expected if isinstance(expected, dict) else {"rate": expected, "error": 0}
        self.assertAlmostEqual(row["rate"], other["rate"],
                               delta=min(row["error"] + other["error"], 1e-13))

    def refused(self, line, *words):
        done = self.kinstab(line, code=2)
        self.assertEqual(done.stdout, "")
        for word in words:
            self.assertIn(word, done.stderr, line)

    def write(self, name, content, encoding="utf-8"):
        path = self.folder / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    def read(self, name):
        return (self.folder / name).read_text(encoding="utf-8")

    def files(self):
        return sorted(path.name for path in self.folder.iterdir())
