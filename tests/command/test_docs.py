"""Runs every command in the README and docs/, and compares the figures that they quote.

In a `console` block, each `$ command` is run and the lines below it must come in its output, in
order. Each line of an `sh` block that starts with kinstab must run. So must a `kinstab ... --flag`
in running text. A number in bold must come, to its digits, in the output of the commands of its
own paragraph or table row, or else of the last block.
"""
import os
import pathlib
import re
import signal
import subprocess
from decimal import Decimal

from support import KINSTAB, ROOT, Case

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
CUT_SHORT = 128 + signal.SIGPIPE  # by `head`
NUMBER = r"(-?\d+\.?\d*(?:e[-+]?\d+)?)"


def rounds_to(actual, quoted):
    unit = Decimal(1).scaleb(Decimal(quoted).as_tuple().exponent)
    return abs(Decimal(actual) - Decimal(quoted)) <= unit * Decimal("0.51")


def same_line(actual, quoted):
    """Numbers may differ in their last digits between machines, and error bounds altogether. A peak
    is flat, so a height that is found to 1e-9 gives its theta only to the root of that."""
    ours, theirs = (re.split(NUMBER, " ".join(line.split())) for line in (actual, quoted))
    return len(ours) == len(theirs) and ours[::2] == theirs[::2] and all(
        abs(float(a) - float(b))
        <= (1e-4 if before.endswith("at theta = ") else 1e-6) * abs(float(b)) + 1e-12
        for before, a, b in zip(ours[::2], ours[1::2], theirs[1::2]))


class Docs(Case):
    def setUp(self):
        super().setUp()
        self.outputs = {}
        for name in ("analyses", "bindings", "examples", "include"):
            (self.folder / name).symlink_to(ROOT / name)
        (self.folder / "build").symlink_to(pathlib.Path(KINSTAB).parent)

    def shell(self, command):
        if command in self.outputs:
            return self.outputs[command]
        variables = dict(os.environ, PATH=f"{self.folder / 'build'}:{os.environ['PATH']}")
        done = subprocess.run(["bash", "-o", "pipefail", "-c", command], cwd=self.folder, text=True,
                              env=variables, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        self.assertIn(done.returncode, (0, 1, CUT_SHORT), f"{command}\n{done.stdout}")
        return self.outputs.setdefault(command, done.stdout)

    def run_block(self, language, text):
        text, outputs = text.replace("\\\n", ""), ""
        for command in re.findall(r"^(?:build/)?kinstab .*", text * (language == "sh"), re.M):
            outputs += self.shell(command)
        for piece in re.split(r"^\$ ", text * (language == "console"), flags=re.M)[1:]:
            command, *quoted = piece.splitlines()
            outputs += self.shell(command)
            actual = iter(self.shell(command).splitlines())
            for line in quoted:
                if line.strip() not in ("", "..."):
                    self.assertTrue(any(same_line(a, line) for a in actual),
                                    f"{command}\nlacks: {line}\nin:\n{self.shell(command)}")
        return outputs

    def check_prose(self, text, recent):
        for paragraph in re.split(r"\n\n|\n(?=\||\d\. |- )", text):
            commands = re.findall(r"`(kinstab \w+ [^`]*--(?!help)[^`]*)`", paragraph)
            output = "".join(self.shell(" ".join(c.split())) for c in commands) or recent
            for quoted in re.findall(rf"\*\*{NUMBER}\*\*", paragraph):
                self.assertTrue(any(rounds_to(n, quoted) for n in re.findall(NUMBER, output)),
                                f"{quoted} is not in the output for:\n{paragraph}\n{output}")

    def draw_every_analysis(self):
        """In silence, so the pages that run one of them need not do so again."""
        self.assertEqual(self.shell("kinstab run analyses/*.ini"), "")
        for path in ROOT.glob("analyses/*.ini"):
            self.assertIn("</svg>", self.read(f"{path.stem}.svg"))
            self.outputs[f"kinstab run analyses/{path.name}"] = ""

    def test_commands_and_figures(self):
        with self.subTest("analyses"):
            self.draw_every_analysis()
        for page in PAGES:
            with self.subTest(page.name):
                parts = re.split(r"^```(\w*)\n(.*?)^```$", page.read_text(encoding="utf-8"),
                                 flags=re.M | re.S)
                recent = ""
                self.check_prose(parts[0], recent)
                for language, block, prose in zip(parts[1::3], parts[2::3], parts[3::3]):
                    recent = self.run_block(language, block) or recent
                    self.check_prose(prose, recent)

    def test_links_lead_somewhere(self):
        for page in PAGES:
            for link in re.findall(r"\]\((?!https://)([^)#]+)", page.read_text(encoding="utf-8")):
                self.assertTrue((page.parent / link).exists(), f"{page.name}: {link}")

    def test_copies_are_current(self):
        def text(name):
            return (ROOT / name).read_text(encoding="utf-8")
        self.assertEqual(self.shell("kinstab manual"), text("docs/commands.md"))
        self.assertIn(text("examples/job.sh"), text("docs/check.md"))
        self.assertIn(text("examples/channel.ini"), text("docs/check.md"))
        self.assertEqual(self.shell("examples/shear_wave.py"), text("examples/solver.log"))
