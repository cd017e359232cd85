"""Files in the layouts of real programs give the answers of tests/data/user-files/expected.json."""
import json
import math
import shlex
import subprocess
import unittest

from support import KINSTAB, ROOT

FOLDER = ROOT / "tests" / "data" / "user-files"


def run(command, *more):
    return subprocess.run([KINSTAB, *shlex.split(command), *more], cwd=FOLDER, text=True,
                          capture_output=True, timeout=300)


class UserFiles(unittest.TestCase):
    rows = {}

    def row(self, command):
        if command not in self.rows:
            done = run(command, "--format", "json", *["--no-advice"] * command.startswith("check"))
            self.assertIn(done.returncode, (0, 1), done.stderr)
            self.rows[command], = json.loads(done.stdout)
        return self.rows[command]

    def expect(self, command, field, value):
        if field == "says":
            done = run(command)
            self.assertEqual(done.returncode, 2 if "--mesh" in command else 0)
            self.assertIn(value, (done.stdout + done.stderr).lower())
        elif field == "never_stable":
            done = run(command)
            self.assertEqual(done.returncode, 2)
            self.assertRegex(done.stderr, "does not hold the Maxwellian|no series shows")
        elif field == "same_as":
            self.assertAlmostEqual(self.row(command)["rate"] / self.row(value)["rate"], 1, 6)
        elif field == "rate":
            self.assertLess(abs(math.log(self.row(command)["rate"]) / math.log(value) - 1), 0.1)
        elif field == "residual":
            self.assertAlmostEqual(self.row(command)[field] / value, 1, 5)
        else:
            self.assertEqual(self.row(command)[field], value)

    def test_expected_answers(self):
        for case in json.loads((FOLDER / "expected.json").read_text(encoding="utf-8")):
            command = case.pop("command")
            for field, value in case.items():
                with self.subTest(command, field=field):
                    self.expect(command, field, value)
