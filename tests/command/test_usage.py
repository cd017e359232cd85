"""Help, and the refusal of bad flags."""
import os
import re
import subprocess

from support import KINSTAB, Case

COMMANDS = ("rate matrix sweep run verify simulate dissipation check diagnose explain explore "
            "manual").split()


class Usage(Case):
    def test_help_and_version(self):
        self.assertRegex(self.kinstab("--version").stdout, r"^kinstab \d+\.\d+\.\d+\n$")
        overview = self.kinstab("--help").stdout
        for command in COMMANDS:
            self.assertIn(f"  {command} ", overview)
            self.assertIn(f"Examples:\n  kinstab {command} ",
                          self.kinstab(f"{command} --help").stdout)

    def test_help_starts_with_what_most_users_need(self):
        parts = self.kinstab("check --help").stdout.split("\n\n")
        groups = {part.split(":")[0]: re.findall(r"^  --(\S+)", part, re.M) for part in parts
                  if "\n  --" in part}
        first, *others = groups.values()
        self.assertEqual(first[:3], ["scheme", "kn", "dt"])
        self.assertLess(max(map(len, groups.values())), 13)
        self.assertFalse(set(first) & set(sum(others, [])))
        self.assertIn("pressure", groups["The gas"])

    def test_bad_flags_are_named(self):
        point = "--kn 1 --dt 1"
        for line, *words in [
            ("", "Usage"),
            ("swep", "swep", "sweep?"),
            (f"rate {point} --shceme cis", "--shceme", "--scheme?"),
            (f"rate {point} --scheme gsis3", "gsis3", "Did you mean"),
            (f"rate {point} --model shakov", "shakhov?"),
            (f"rate {point} --walls", "does not take"),
            ("rate -kn 1", "--kn?"),
            ("rate --kn nan --dt 1", "--kn nan"),
            ("rate --kn -1 --dt 1", "--kn -1", "positive"),
            ("rate --kn 0 --dt 1", "--kn 0"),
            ("rate --kn inf --dt 1", "finite"),
            ("rate --kn 1 --dt 0", "--dt 0"),
            ("rate --kn 1 --dt 1e999", "1e999"),
            ("rate --kn 0.1x --dt 1", "0.1x"),
            ("rate --kn 1,,2 --dt 1", "1,,2"),
            ("rate --kn 1, --dt 1", "--kn 1,"),
            ("rate --kn 1 2 --dt 1", "'2'"),
            ("rate --kn --dt 1", "--kn needs a value"),
            ("rate --kn 1", "--dt"),
            (f"rate {point} --delta 1", "--delta", "--kn"),
            (f"rate {point} --theta -1", "--theta -1"),
            (f"rate {point} --relax 0", "--relax 0"),
            (f"rate {point} --r 0,5", "--r 0,5"),
            (f"rate {point} --direction 0,0,0", "direction"),
            (f"rate {point} --velocity hermite:0", "hermite:0", "from 2 to 128"),
            (f"rate {point} --kinetic-stencil upwind1", "--dx"),
            (f"rate {point} --dx 0.1", "no effect"),
            (f"rate {point} --threads 0", "--threads 0"),
            (f"rate {point} --format npy", "-o"),
            (f"rate {point} --format latex", "format"),
            ("check --scheme holo --kn 0.1-100 --dt 15 --theta 1", "0.1-100", "colon"),
            ("check --kn 1 --dt 1 --length 1 --dx 0.01-100", "0.01-100", "colon"),
            ("sweep --kn 1 --dt 1e-3,1.0-100", "colon"),
            ("my.ini", "kinstab run my.ini"), ("check my.ini", "kinstab run my.ini", "[check]"),
            ("run my.ini --sweeps 4", "as a key"), ("check --steady", "--dt inf"),
            ("check --cells 20", "--dx"), ("sweep -q", "--quiet"),
            (f"check {point} --length 1,1 --dx 0.1 --walls", "--sides"),
            ("sweep --kn 1:2:0 --dt 1", "1:2:0", "empty"),
            ("sweep --kn 2:1:5 --dt 1", "2:1:5", "empty"),
            ("sweep --kn 1:2 --dt 1", "FROM:TO:COUNT"),
            ("sweep --kn 1:2:3:cubic --dt 1", "cubic"),
            ("sweep --kn 1 --dt 1:inf:3", "finite"),
            (f"sweep {point} --theta 0:1:3", ":lin"),
            ("sweep --kn 1:2:1e5 --dt 1:2:1e5", "1e9"),
            ("sweep --kn 1:2:1e30 --dt 1", "1e9"),
            ("sweep --kn 1 --dt theta --theta dt", "tied"),
            ("sweep --kn 1 --dt inf --theta dt", "finite"),
            (f"sweep {point} --plot a.svg", "several values"),
            ("sweep --kn 1,2 --dt 1 --plot a.jpg", "a.jpg"),
            ("sweep --kn 1,2 --dt 1 --plot a.svg -o a.gp", "overwrite"),
            ("simulate", "crbs"),
            ("simulate taylor --steady", "does not apply"),
            ("simulate couette --points 3", "from 7"),
            ("simulate crbs --dt 1e-9", "limit"),
            ("dissipation --kn 1 --dt inf", "finite"),
            (f"check {point} --theta 5:1", "empty"),
            (f"check {point} --theta 1:1e4 --dx 0.1 --kinetic-stencil upwind1", "pi / dx"),
            (f"check {point} --walls", "mesh"),
            ("check --gas argon --pressure 1Pa --temperature 300K --length 1m --dx 1cm --dt 1",
             "--dt 1", "unit"),
            ("check --gas methane --pressure 1Pa --temperature 300K --length 1m --dx 1cm",
             "--molar-mass"),
            ("diagnose missing.log --model bgk", "--kn"),
            (f"check {point} --theta 0", "interval"),
            ("diagnose missing.log", "missing.log", "No such file"),
        ]:
            with self.subTest(line):
                self.refused(line, *words)
        self.assertEqual(self.files(), [])

    def test_a_result_with_the_name_of_a_picture_earns_a_warning(self):
        self.assertIn("--plot", self.kinstab("sweep --kn 1,2 --dt 1 -o a.pdf").stderr)
        self.assertEqual(self.kinstab("sweep --kn 1,2 --dt 1 -o a.dat").stderr, "")

    def test_spellings_of_one_point(self):
        expected = self.row("rate --scheme gsis2 --kn 0.001 --dt 2 --r 1 --stream-weight 1")
        self.assertEqual(expected, self.row(
            "rate --scheme=GSIS-II --delta 1d3 --dt 4/2 --time BE --pr 2/3 --theta 1000*kn"))

    def test_a_decimal_comma_locale_changes_nothing(self):
        subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", self.folder / "de_DE.UTF-8"],
                       check=True)
        german = dict(os.environ, LOCPATH=str(self.folder), LC_ALL="de_DE.UTF-8")
        mark = subprocess.check_output(["locale", "decimal_point"], env=german, text=True)
        self.assertEqual(mark, ",\n")
        line = "sweep --kn 0.5,1.5 --dt 0.25 --velocity uniform:24:5.5 --plot a.svg"
        plain = self.kinstab(line).stdout, self.read("a.gp"), self.read("a.svg")
        local = self.kinstab(line, env=german).stdout, self.read("a.gp"), self.read("a.svg")
        self.assertEqual(local, plain)

    def test_man_page_and_completion(self):
        self.kinstab("manual --format man -o kinstab.1")
        page = subprocess.run(["groff", "-man", "-ww", "-Tascii", "-P-cbou", "kinstab.1"],
                              cwd=self.folder, capture_output=True, text=True, check=True)
        self.assertEqual(page.stderr, "")
        self.assertIn("--stream-weight WEIGHT", page.stdout)
        self.kinstab("manual --format bash -o completion")
        for words, expected in [("sw", "sweep"), ("check --walls", "--walls"), ("rate --wal", ""),
                                ("rate --stress f", "full"), ("simulate ta", "taylor")]:
            script = (f"source completion; COMP_WORDS=({KINSTAB!r} {words}); "
                      f"COMP_CWORD={len(words.split())}; _kinstab; echo \"${{COMPREPLY[*]}}\"")
            offered = subprocess.check_output(["bash", "-c", script], cwd=self.folder, text=True)
            self.assertEqual(offered.strip(), expected)
