"""No option is accepted and ignored: it changes the result, or earns a warning, or is refused."""
import json
import pathlib
import re
import shlex
import subprocess
import tempfile

from support import KINSTAB, ROOT, Case

LOG = shlex.quote(str(ROOT / "examples" / "solver.log"))
ANALYSIS = shlex.quote(str(ROOT / "tests" / "data" / "version-1.ini"))
POINT = "--kn 0.3 --dt 2"
ON_MESH = "--dx 0.1 --kinetic-stencil upwind2 --synthetic-stencil central2 --velocity hermite:6"
BOX = "--scheme gsis1 --kn 0.1 --dt 0.1 --length 1 --dx 0.25 --sides wall --velocity half:4"

# Each command, in each of its ways of working.
LINES = [
    f"rate --scheme cis {POINT}",
    f"rate --scheme gsis1 {POINT} --theta 9 {ON_MESH}",
    "rate --scheme gsis2 --kn 0.3 --dt inf",
    f"rate --scheme holo --kn 0.3 --dt 0.1 --theta 9 {ON_MESH}",
    f"matrix --scheme gsis2 {POINT}",
    f"sweep --scheme holo {POINT} --theta 1,2",
    "sweep --scheme gsis2 --kn 0.1:1:3 --dt 1:2:9 -o a.npy --plot a.gp",
    "sweep --scheme gsis1,gsis2 --kn 0.1,1 --dt 1,2 --verify --plot a.gp",
    f"verify --scheme gsis2 {POINT}",
    f"verify --scheme gsis2 {POINT} --theta 9 {ON_MESH} --velocity hermite:4 --sweep-solver lusgs",
    "simulate crbs --scheme gsis2 --time be --t-end 0.03",
    "simulate taylor --scheme holo --dt 0.01 --t-end 0.02 --points 6 --velocity hermite:4",
    "simulate couette --scheme gsis1 --t-end 2 --points 21 --plot a.gp",
    "simulate couette --scheme gsis2 --steady --delta 1 --points 21",
    "simulate fourier --scheme gsis1 --t-end 2 --points 21",
    f"simulate box {BOX} --drive heat --plot a.gp",
    "dissipation --scheme gsis2 --kn 1e-3 --dt 0.1",
    "dissipation --scheme gsis2 --kn 1e-3 --limits --time be --velocity hermite:6",
    f"check --scheme cis {POINT} --theta 1:2",
    "check --scheme gsis1 --model bgk --kn 0.1 --dt 0.1 --length 1 --dx 0.125 --walls "
    "--velocity hermite:6",
    f"check {BOX} --conserve on --drive heat",
    f"diagnose {LOG}",
    f"diagnose {LOG} --scheme gsis1 --kn 20 --dt 1000",
    f"explain --scheme gsis2 {POINT}",
    f"run {ANALYSIS}",
    "manual",
]

# Values to try, by the option's name or else by the name of its value. A choice tries its words,
# the last first, as the first is mostly the default.
VALUES = {"scheme": ["gsis1", "cis"], "solver-scheme": ["cis", "holo"], "model": ["bgk", "shakhov"],
          "velocity": ["hermite:5"], "direction": ["1,2,3"], "format": ["csv", "latex", "man"],
          "show": ["best", "history"], "x-axis": ["dt", "kn"], "y-axis": ["kn"], "curves": ["dt"],
          "plot": ["b.gp"], "y-range": ["0:3"], "points": ["9"], "columns": ["1", "2"],
          "size": ["9cm"], "column": ["1"], "step-column": ["none"], "t-end": ["0.05", "3"],
          "SHARE": ["0.37", "0.9"], "COUNT": ["2", "1"], "INTEGER": ["7", "8", "9", "10"],
          "FILE": ["b.csv"], "match": ["res ="]}
ANY_VALUE = ["0.37", "5e-5"]
# These say how to get the result, which must not depend on them.
MEANS = {"threads", "engine", "decimal"}
# Fields that repeat an option under another name.
ECHOES = {"angle": "direction"}
# Exit codes. Any other is a failure or a crash.
ANSWERED, REFUSED = (0, 1), 2


def outcome(words):
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run([KINSTAB, *words], cwd=folder, capture_output=True, timeout=300)
        return done, {path.relative_to(folder): path.read_bytes()
                      for path in pathlib.Path(folder).rglob("*") if path.is_file()}


def result(done, files, option):
    """Without the field that only repeats the option."""
    try:
        rows = [{name: value for name, value in row.items()
                 if name not in (option.replace("-", "_"), ECHOES.get(option))}
                for row in json.loads(done.stdout)]
    except ValueError:
        rows = done.stdout
    return done.returncode, rows, files


class EveryOption(Case):
    def lines(self):
        """A command without a line above is tried on the first example of its help."""
        commands = re.findall(r"^  ([a-z]+)  ", self.kinstab("--help").stdout, re.M)
        self.assertIn("rate", commands)
        helps = [self.kinstab(name, "--help").stdout for name in commands
                 if name not in {line.split()[0] for line in LINES}]
        return LINES + [re.search(r"Examples:\n  kinstab (.*)", text)[1] for text in helps]

    def options(self, command):
        listed = re.findall(r"^  --([a-z0-9-]+)(?: (\S+))?",
                            self.kinstab(f"{command} --help").stdout, re.M)
        self.assertTrue(listed)
        for name, value in listed:
            yield name, ([None] if not value else VALUES.get(name) or (
                value.split("|")[::-1] if "|" in value else VALUES.get(value, ANY_VALUE)))

    def fault(self, words, plain, name, values):
        """What is wrong with the option, or None."""
        refusals = 0
        # Of a choice's words, one is the default. But an arbitrary number that is out of range says
        # nothing of another that is accepted.
        enough = len(values) if values is ANY_VALUE else 1
        for value in values:
            done, files = outcome([*words, f"--{name}={value}" if value else f"--{name}"])
            if done.returncode == REFUSED and done.stderr and not done.stdout and not files:
                refusals += 1
                if refusals == enough:
                    return None
            elif done.returncode not in ANSWERED:
                return f"with {value} the exit code is {done.returncode}: {done.stderr[-200:]}"
            elif (f"--{name} has no effect".encode() in done.stderr
                  or result(done, files, name) != result(*plain, name)):
                return None
        return "it is ignored"

    def test_every_option_on_every_command(self):
        for line in self.lines():
            words = shlex.split(line)
            if words[0] not in ("explain", "manual") and "-o" not in words:
                words += ["--format", "json"]
            with self.subTest(line):
                plain = outcome(words)
                self.assertIn(plain[0].returncode, ANSWERED, plain[0].stderr)
                self.assertNotIn(b"no effect", plain[0].stderr)
                # An answer that varies by itself would make every option look heeded.
                self.assertEqual(result(*outcome(words), ""), result(*plain, ""))
                # --quiet is honoured where nothing would be printed anyway.
                exempt = MEANS | (set() if plain[0].stdout else {"quiet"})
                faults = {name: self.fault(words, plain, name, values)
                          for name, values in self.options(words[0]) if name not in exempt
                          and not (values == [None] and f"--{name}" in words)}
                self.assertFalse([f"--{name}: {fault}" for name, fault in faults.items() if fault])

    def test_a_warning_names_the_option_and_keeps_the_answer(self):
        for line, option, code in [
            (f"rate --scheme cis {POINT}", "--relax 0.5", 0),
            (f"rate --scheme gsis1 {POINT}", "--delta-eff 2", 0),
            (f"rate {POINT} --velocity hermite:8", "--velocity-unit rt", 0),
            (f"rate {POINT}", "--decimal comma", 0),
            (f"rate {POINT}", "--threads 2", 0),
            (f"sweep {POINT} --theta 1,2", "--overlay b.csv", 0),
            ("check --scheme holo --kn 0.5 --dt 15 --theta 1", "--dx 0.1", 1),
            (f"check --scheme cis {POINT} --theta 1", "--column 2", 0),
            (f"matrix {POINT}", "--engine fast", 0),
            ("dissipation --kn 1e-3 --dt 1", "--max-error 0.1", 0),
            ("simulate couette --scheme gsis1 --steady --delta 1 --points 21", "--t-end 3", 0),
        ]:
            with self.subTest(option):
                plain, done = (self.kinstab(text, code=code) for text in (line, f"{line} {option}"))
                self.assertIn(f"warning: {option.split()[0]} has no effect: ", done.stderr)
                self.assertEqual(done.stdout, plain.stdout)

    def test_one_row_with_a_use_for_it_is_enough(self):
        self.assertEqual(self.kinstab(f"rate {POINT} --delta-eff 2 --relax 0.5").stderr, "")
        self.assertEqual(self.kinstab("rate --kn 1 --dt inf,1,inf --time be").stderr, "")

    def test_keys_that_sections_share(self):
        text = "kn = 1\ndt = 1\nrelax = 0.5\ndelta-eff = 2\n[a]\nscheme = cis\nstress = full\n" \
               "[b]\nscheme = gsis1\n"
        self.write("a.ini", text)
        warnings = self.kinstab("run a.ini").stderr.splitlines()
        self.assertEqual([line.split()[2:4] for line in warnings],
                         [["a.ini:7:", "stress"], ["a.ini:4:", "delta-eff"]])

    def test_flags_of_run(self):
        self.write("a.ini", "[rate]\nkn = 1\ndt = 1\n")
        self.write("b.ini", "[check]\nkn = 1\ndt = 1\ntheta = 1\nscheme = cis\n")
        warnings = self.kinstab("run a.ini --strict --threads 1 --out-dir x --quiet").stderr
        self.assertCountEqual(re.findall(r"--(\S+) has no effect", warnings),
                              ["strict", "threads", "out-dir"])
        self.assertEqual(self.kinstab("run a.ini b.ini --threads 1 --no-advice").stderr, "")
