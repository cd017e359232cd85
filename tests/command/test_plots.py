"""gnuplot scripts and pictures."""
import os
import re
import signal
import subprocess
import xml.etree.ElementTree as xml

from support import ROOT, Case

CURVES = "sweep --kn 1e-3:1e2:30 --dt 1,15 --quiet"


class Plots(Case):
    def words(self, name):
        return "".join(xml.parse(self.folder / name).getroot().itertext())

    def test_every_format_renders(self):
        for name, start in [("a.svg", b"<?xml"), ("b.png", b"\x89PNG"), ("c.pdf", b"%PDF")]:
            self.assertEqual(self.kinstab(f"{CURVES} --plot {name}").stderr, "")
            self.assertTrue((self.folder / name).read_bytes().startswith(start))
        self.assertEqual(self.files(), ["a.gp", "a.svg", "b.gp", "b.png", "c.gp", "c.pdf"])
        self.assertIn("Shakhov, Δt = 15, θ = 1", self.words("a.svg"))
        self.assertIn("GSIS-II", self.kinstab(f"{CURVES} --plot -").stdout)

    def test_every_kind_of_panel_renders_cleanly(self):
        for line in ["sweep --kn 0.01:10:20 --dt 1:100:20", "sweep --kn 0.1,1 --dt inf",
                     "sweep --kn 0.1:1:9 --dt 1,inf --y-axis dt",
                     "sweep --scheme holo --kn 1:2:2 --dt 1e3:1e4:2 --show map",
                     "sweep --kn 1 --dt 1 --stress laplacian,full --y-range 2:3",
                     "sweep --scheme holo --kn 1:2:2 --dt inf --theta 1:2:2 --show map",
                     "sweep --kn 1:2:9:lin --dt 1:100:20 --show best",
                     "sweep --kn 1 --dt 1 --theta 0:9:10:lin --verify",
                     "sweep --kn 1 --dt 9,1,inf --pr 0.6:1:3", "verify --kn 0.1 --dt 1,inf",
                     "check --kn 0.1 --dt 1 --theta 0:100", "check --kn 1 --dt inf --theta 2",
                     "simulate taylor --scheme gsis1 --dt 100 --points 6",
                     "simulate couette --steady --delta 1", "explain --kn 1 --dt 15",
                     "dissipation --kn 1e-4:10:6 --dt 0.1",
                     f"diagnose {ROOT / 'examples' / 'solver.log'}"]:
            for target in ("a.svg", "-"):
                with self.subTest(f"{line} --plot {target}"):
                    code = int(line.startswith("check"))
                    self.write("a.svg", "")
                    done = self.kinstab(f"{line} --quiet --plot {target}", code=code)
                    self.assertEqual([x for x in done.stderr.splitlines()
                                      if not x.startswith("kinstab: HOLO cannot run")], [])
                    self.assertRegex(done.stdout if target == "-" else self.words("a.svg"), r"\d")

    def test_a_script_runs_from_any_folder(self):
        self.kinstab(f"{CURVES} --plot a.gp")
        (self.folder / "elsewhere").mkdir()
        subprocess.run(["gnuplot", "../a.gp"], cwd=self.folder / "elsewhere", check=True)
        self.assertIn("decay rate e", self.words("elsewhere/a.svg"))
        for kind, code in [("eps", 0), ("tex", 1)]:
            done = subprocess.run(["gnuplot", "-e", f"kind='{kind}'", "a.gp"], cwd=self.folder,
                                  capture_output=True)
            self.assertEqual((done.returncode, f"a.{kind}" in self.files()), (code, not code))

    def test_a_batch_job_without_a_locale_gets_no_complaint(self):
        done = self.kinstab("sweep --kn 1,2 --dt 1 --plot a.svg", env={"PATH": os.environ["PATH"]})
        self.assertEqual(done.stderr, "")

    def test_users_text_stays_text(self):
        for text in ["'`touch ran`\"; system('touch ran') #", "@a $b_c^{d} \\n \\",
                     "''x\nsystem 'touch ran'\n", "|touch ran", "-e", "é %s%n"]:
            with self.subTest(text):
                self.kinstab(CURVES, "--title", text, "--plot", f"{text}.svg")
                (self.folder / f"{text}.svg").unlink()
                subprocess.run(["gnuplot", f"./{text}.gp"], cwd=self.folder, check=True)
                for line in text.split("\n"):
                    self.assertIn(line, self.words(f"{text}.svg"))
                self.assertNotIn("ran", self.files())

    def test_without_gnuplot_the_script_is_written(self):
        bare = dict(os.environ, PATH=str(self.folder))
        self.assertIn("run it on a.gp", self.kinstab(f"{CURVES} --plot a.png", code=3,
                                                     env=bare).stderr)
        self.kinstab(f"{CURVES} --plot b.gp", env=bare)
        self.assertEqual(self.files(), ["a.gp", "b.gp"])

    def test_a_failing_gnuplot_leaves_the_old_picture(self):
        self.write("gnuplot", "#!/bin/sh\necho half a picture\nexit 1\n").chmod(0o755)
        self.write("a.svg", "old")
        self.kinstab(f"{CURVES} --plot a.svg", code=3, env=dict(os.environ, PATH=str(self.folder)))
        self.assertEqual((self.read("a.svg"), self.files()), ("old", ["a.gp", "a.svg", "gnuplot"]))

    def test_a_failure_names_the_version_found_and_the_one_needed(self):
        for version, words in [("4.6", "gnuplot 4.6 is too old"), ("5.4", "gnuplot 5.4 failed")]:
            self.write("gnuplot", f"#!/bin/sh\necho gnuplot {version} patchlevel 2\n"
                       "[ $1 = --version ]\n").chmod(0o755)
            done = self.kinstab(f"{CURVES} --plot a.png", code=3,
                                env=dict(os.environ, PATH=str(self.folder)))
            self.assertRegex(done.stderr, f"{words} .*a.gp, which needs 5.2 or later")

    def test_a_large_map_stays_small_and_keeps_its_worst_point(self):
        line = "sweep --scheme holo --kn 1e-3:1e2:700 --dt 1e-2:1e2:700"
        self.kinstab(line + " --quiet --plot a.svg")
        script = self.read("a.gp")
        self.assertLess(len(script), 200_000)
        cells = re.search(r"<< EOD\n(.*?)EOD", script, re.S)[1].split()
        worst = max(row["rate"] for row in self.rows(line.replace("1e-2:1e2:700", "100")))
        self.assertAlmostEqual(10 ** max(map(float, cells)) / worst, 1, delta=0.02)
        self.assertIn("$contour1", script)

    def test_a_launcher_that_ignores_its_children(self):
        self.kinstab(f"{CURVES} --plot a.svg",
                     preexec_fn=lambda: signal.signal(signal.SIGCHLD, signal.SIG_IGN))
        self.assertIn("decay rate e", self.words("a.svg"))

    def test_temporary_files_go_to_tmpdir(self):
        (self.folder / "scratch").mkdir()
        for target in "a.svg", "a.tex", "-":
            self.kinstab(f"{CURVES} --plot {target}", env=dict(os.environ, TMPDIR="scratch"))
            self.assertEqual(os.listdir(self.folder / "scratch"), [])
        done = self.kinstab(f"{CURVES} --plot b.svg", env=dict(os.environ, TMPDIR="gone"))
        self.assertIn("TMPDIR is gone", done.stderr)
        self.write("gnuplot", "#!/bin/sh\nreadlink /proc/$$/fd/0\n").chmod(0o755)
        self.kinstab(f"{CURVES} --plot c.svg",
                     env=dict(os.environ, TMPDIR="scratch", PATH=f".:{os.environ['PATH']}"))
        self.assertIn(f"{self.folder}/scratch/", self.read("c.svg"))

    def test_the_warnings_of_gnuplot_are_passed_on(self):
        self.write("gnuplot", "#!/bin/sh\necho a picture\necho no such font >&2\n").chmod(0o755)
        done = self.kinstab(f"{CURVES} --plot a.svg", env=dict(os.environ, PATH=str(self.folder)))
        self.assertEqual(done.stderr, "no such font\n")

    def test_animation(self):
        self.assertEqual(self.kinstab("explain --kn 0.05 --dt 15 --quiet --plot a.gif").stderr, "")
        data = (self.folder / "a.gif").read_bytes()
        self.assertEqual((data[:6], data.count(b"\x21\xf9\x04")), (b"GIF89a", 16))

    def test_an_animation_after_a_still_panel(self):
        self.write("a.ini", "command = explain\nscheme = cis\nkn = 1\ndt = 1\nplot = a.gp\n"
                   "[a]\nshow = eigenvalues\n[b]\nshow = animation\n")
        self.kinstab("run a.ini --quiet")
        subprocess.run(["gnuplot", "a.gp"], cwd=self.folder, check=True, capture_output=True)
        self.assertEqual((self.folder / "a.gif").read_bytes().count(b"\x21\xf9\x04"), 16)

    def test_the_animation_shows_a_moment_that_the_gas_has(self):
        """After one iteration of CIS near the continuum, nearly all of the bump is left."""
        for gas, symbol in [("--model rykov --velocity half:4 --conserve on", "u₂"),
                            ("--model bgk --components 1 --velocity hermite:6", "τ"),
                            ("--model isothermal --flow heat", "u₁"), ("--flow duct", "u₃")]:
            self.kinstab(f"explain --scheme cis --kn 1e-3 --dt 15 {gas} --show animation "
                         "--plot a.gp")
            self.assertIn(f"error in {symbol}", self.read("a.gp"))
            rows = re.search(r"\$panel1_2 << EOD\n(.*?)EOD", self.read("a.gp"), re.S)[1]
            start, after = map(float, rows.splitlines()[32].split()[1:3])
            self.assertAlmostEqual(after / start, 1, delta=0.01)
