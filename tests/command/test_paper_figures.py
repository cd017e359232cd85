"""Figures for a paper: their size, type, formats and lettering, and what they must not hide."""
import itertools
import math
import os
import re
import struct
import subprocess
import xml.etree.ElementTree as xml
import zlib

from support import ROOT, Case

CURVES = "sweep --kn 1e-3:1e2:30 --dt 1,15 --quiet"
MAP = "sweep --kn 1e-2:1e2:15 --dt 0.1:1e3:15 --quiet"
CM = 72 / 2.54


class PaperFigures(Case):
    def tool(self, *words):
        done = subprocess.run(words, cwd=self.folder, text=True, capture_output=True,
                              errors="replace")
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def texts(self, name):
        return ["".join(text.itertext()).strip()
                for text in xml.parse(self.folder / name).iterfind(".//{*}text")]

    def printed(self, name):
        """The page's size, and each word with its box, as a PDF reader finds them."""
        page = xml.fromstring(self.tool("pdftotext", "-bbox", name, "-")).find(".//{*}page")
        return (float(page.get("width")), float(page.get("height")),
                [(word.text, *(float(word.get(side)) for side in ("xMin", "yMin", "xMax", "yMax")))
                 for word in page])

    def test_size_is_that_in_print_and_the_type_stays(self):
        for size, width, height in [("8.5cm", 8.5 * CM, None), ("17cmx6cm", 17 * CM, 6 * CM),
                                    ("'7 x 4 in'", 504, 288)]:
            with self.subTest(size):
                self.kinstab(f"{CURVES} --size {size} --plot a.pdf")
                across, up, words = self.printed("a.pdf")
                self.assertTrue(width - 1 < across <= width)
                self.assertTrue(height is None or height - 1 < up <= height)
                # A font's line is up to a fifth higher than its size.
                top, bottom = next(word[2::2] for word in words if word[0] == "Kn")
                self.assertTrue(8 <= bottom - top <= 9.6, bottom - top)

    def test_every_format_knows_its_size(self):
        for ending in ("svg", "png", "eps"):
            self.kinstab(f"{CURVES} --size 3inx2in --plot a.{ending}")
        self.assertEqual(xml.parse(self.folder / "a.svg").getroot().get("width"), str(3 * 96))
        self.assertIn(b"%%BoundingBox: 0 0 216 144", (self.folder / "a.eps").read_bytes())
        png = (self.folder / "a.png").read_bytes()
        pixels, (name, per_metre, _, _, checksum) = png[16:20], struct.unpack(">4sIIBI", png[37:54])
        self.assertEqual((name, checksum), (b"pHYs", zlib.crc32(png[37:50])))
        self.assertAlmostEqual(int.from_bytes(pixels, "big") / per_metre, 3 * 0.0254, 3)

    def test_ghostscript_keeps_the_fonts_of_an_eps(self):
        """Also of one that is drawn from the script, which differs in its tags and date alone."""
        def untagged(name):
            return re.sub(r"(?m)^(/FontName|%%CreationDate).*", "", self.read(name))
        self.kinstab(f"{CURVES} --plot a.eps --title", r'(é) \\ "x" \101')
        self.kinstab(f"{MAP} --scheme cis --title αβγ --plot b.eps")
        for name in "ab":
            self.tool("gnuplot", "-e", f"out='{name}2.eps'", f"{name}.gp")
            self.assertEqual(untagged(f"{name}2.eps"), untagged(f"{name}.eps"))
        for pair in ("a.eps", "b.eps"), ("a2.eps", "b2.eps"):
            self.tool("gs", "-q", "-dSAFER", "-sDEVICE=pdfwrite", "-o", "both.pdf", *pair)
            fonts = self.tool("pdffonts", "both.pdf")
            self.assertEqual((fonts.count("TrueType"), "Type 3" in fonts), (4, False), fonts)

    def test_the_colours_of_a_coarse_map_follow_the_true_contours(self):
        """Along a row of pixels, CIS changes colour where its rate passes a level."""
        self.kinstab("sweep --scheme cis --kn 1e-2:1e2:40 --dt 1e-2:1e2:40 --quiet --plot a.pdf")
        self.assertEqual(len(self.tool("pdfimages", "-list", "a.pdf").splitlines()), 2)
        self.tool("pdftoppm", "-r", "288", "-singlefile", "a.pdf", "a")
        _, size, _, pixels = (self.folder / "a.ppm").read_bytes().split(b"\n", 3)
        width, height = map(int, size.split())
        script = self.read("a.gp")
        left, right, bottom, top = (4 * float(x) for x in re.findall(r"screen ([\d.]+)/", script))
        fills = re.search(r"fills = '(.*) '", script)[1].split()
        levels = [float(x) for x in re.findall(r"set label '([\d.]+)'", script)[-len(fills):]]
        compared = 0
        for row in self.rows("sweep --scheme cis --kn 0.02:50:31 --dt 0.02:50:31"):
            x, y = ((math.log10(row[key]) + 2) / 4 for key in ("kn", "dt"))
            at = int(height - bottom - y * (top - bottom)) * width + int(left + x * (right - left))
            colour = "#" + pixels[3 * at:3 * at + 3].hex().upper()
            if colour in fills:  # and not that of a line or a name
                self.assertEqual(fills.index(colour), sum(row["rate"] > e for e in levels), row)
                compared += 1
        self.assertGreater(compared, 800)

    def test_bad_sizes(self):
        for size in ("8.5", "8.5cmx", "cm", "8cmx6", "8furlongs", "8cmx6cmx2cm"):
            self.refused(f"{CURVES} --plot a.gp --size {size}", "such as 8.5cm")
        for size in ("-8cm", "0cm", "1e9cm", "8cmx1mm"):
            self.refused(f"{CURVES} --plot a.gp --size={size}", "2cm to 50cm")
        self.refused(f"{MAP} --model both --plot a.svg --size 3cmx3cm", "no room for 8 panels")
        self.assertEqual(self.files(), [])

    def test_no_text_meets_another_or_leaves_the_page(self):
        grids = "--scheme gsis1,gsis2 --kn 0.1:10:9 --dt 100 --velocity exact,hermite:6,hermite:8"
        for line in [f"{CURVES} --model both --size 8.5cm --title '{'A long title. ' * 9}'",
                     f"sweep {grids} --y-axis velocity",
                     f"sweep {grids} --x-axis velocity --y-axis kn",
                     "sweep --scheme gsis2 --kn 20 --dt 1000 --relax 0.5,1 --delta-eff 0.1:9:9 "
                     "--stress laplacian,full --time be --size 17cmx5cm",
                     "sweep --kn 1000:1000.01:5:lin --dt 1,2 --y-range 0:0.01 --size 8.5cm",
                     f"{MAP} --size 8.5cm", "explain --kn 1 --dt 15 --size 8.5cm"]:
            with self.subTest(line):
                self.kinstab(f"{line} --quiet --plot a.pdf")
                width, height, words = self.printed("a.pdf")
                self.assertGreater(len(words), 10)
                for word, left, top, right, bottom in words:
                    self.assertTrue(0 <= left < right <= width, word)
                    self.assertTrue(0 <= top < bottom <= height, word)
                # An exponent touches its base, and the boxes of slanted names are not their own.
                for a, b in itertools.combinations([w for w in words if "hermite" not in w[0]], 2):
                    self.assertFalse(min(a[3], b[3]) - max(a[1], b[1]) > 0.5
                                     and min(a[4], b[4]) - max(a[2], b[2]) > 2, (a, b))

    def test_panels_have_letters_and_shared_axes_one_label(self):
        self.kinstab(f"{CURVES} --model both --plot a.svg")
        texts = self.texts("a.svg")
        self.assertEqual([t for t in texts if t.startswith("(")], ["(a)", "(b)", "(c)", "(d)"])
        self.assertEqual((texts.count("Kn"), texts.count("decay rate e")), (1, 1))
        self.kinstab("dissipation --kn 1e-4:0.1:4 --dt 0.1 --quiet --plot b.svg")
        self.assertEqual(sum(text.endswith("/ NSF") for text in self.texts("b.svg")), 3)
        self.kinstab("sweep --kn 1,2 --dt 1 --quiet --plot c.svg")
        self.assertNotIn("(a)", self.texts("c.svg"))

    def test_long_titles_say_once_what_they_share(self):
        self.kinstab("sweep --scheme gsis2 --kn 1:9:5 --dt 1,2 --stress full --time be --relax 0.5 "
                     "--delta-eff 3 --size 17cm --plot a.svg --quiet --kinetic-stencil upwind2 "
                     "--synthetic-stencil central2 --dx 0.1")
        texts = self.texts("a.svg")
        self.assertLessEqual({"Δt = 1", "Δt = 2"}, set(texts))
        self.assertEqual(" ".join(texts).count("full stress"), 1)

    def test_the_legend_is_true_of_every_section(self):
        def styles(*lists):
            self.write("a.ini", "command = sweep\nscheme = cis\nkn = 1:9:11\ncurves = dt\n"
                       "plot = a.svg\n" + "".join(f"[{dt}]\ndt = {dt}\n" for dt in lists))
            self.kinstab("run a.ini")
            return re.findall(r"\$panel\w+ with lines linestyle (\d+)", self.read("a.gp"))
        self.assertEqual(styles("1,2", "3,1"), ["5", "6", "7", "5"])
        self.assertEqual(len(set(styles("1:10:10:lin", "20,30"))), 10)
        self.assertLessEqual({"Δt = 1 (a)", "Δt = 20 (b)", "Δt = 3"}, set(self.texts("a.svg")))

    def test_mono_has_no_colour_and_no_two_lines_alike(self):
        for line in [MAP, f"{MAP} --show best", "explain --kn 1 --dt 15 --quiet",
                     "sweep --scheme cis --kn 1,2 --dt 1:10:10 --x-axis kn --curves dt --quiet"]:
            self.kinstab(f"{line} --style mono --plot a.gp")
            colours = re.findall(r"#(\w{6})\b", self.read("a.gp"))
            self.assertGreater(len(colours), 10)
            for colour in colours:
                self.assertEqual(colour, colour[:2] * 3, line)
        looks = re.findall(r"^set style line \d+ (.*)", self.read("a.gp"), re.M)
        self.assertEqual(len(set(looks)), 11)

    def test_latex_sets_symbols_and_keeps_users_text(self):
        title = r"[50%] & #1 \input{x} {y} <z>|"
        (self.folder / "figs").mkdir()
        self.kinstab("sweep --scheme gsis2 --kn 1e-5 --dt inf --delta-eff 0.1:9:9 --quiet "
                     "--size 8.5cm --plot figs/a.tex --title", title)
        self.kinstab(f"{MAP} --plot 'figs/b 2.0.tex' --title 'θ_1 ~ $x^2 é'")
        self.kinstab("dissipation --limits --scheme cis --kn 1e-3,1e-2 --quiet --plot c.tex")
        self.assertEqual(sorted(os.listdir(self.folder / "figs"))[:3], ["a.gp", "a.pdf", "a.tex"])
        for piece in (r"$\delta _{\mathrm{eff}}$", r"$10^{-5}$", r"$\Delta t$ = $\infty$", "$e$"):
            self.assertIn(piece, self.read("figs/a.tex"))
        self.write("paper.tex", r"\documentclass[12pt]{article}\usepackage{graphicx}"
                   r"\begin{document}\input{figs/a}\par\input{figs/b 2.0.tex}\par\input{c}"
                   r"\end{document}")
        self.tool("pdflatex", "-halt-on-error", "-interaction=nonstopmode", "paper.tex")
        self.assertIn(title, self.tool("pdftotext", "paper.pdf", "-"))

    def test_both_files_of_a_tex_are_kept_safe(self):
        self.refused(f"{CURVES} --plot a.tex -o a.pdf", "a.pdf would overwrite")
        self.refused(f"{CURVES} --plot 50%.tex", "LaTeX cannot read")
        self.write("gnuplot", "#!/bin/sh\nexit 1\n").chmod(0o755)
        for name in ("a.tex", "a.pdf"):
            self.write(name, "old")
        self.kinstab(f"{CURVES} --plot a.tex", code=3,
                     env=dict(os.environ, PATH=str(self.folder), TMPDIR=str(self.folder)))
        self.assertEqual((self.read("a.tex"), self.read("a.pdf")), ("old", "old"))
        self.assertEqual(self.files(), ["a.gp", "a.pdf", "a.tex", "gnuplot"])

    def test_subscripts_are_for_symbols_and_not_for_file_names(self):
        self.write("my_grid@2.txt", (ROOT / "examples" / "velocities.txt").read_bytes())
        self.kinstab("sweep --scheme gsis2 --kn 1 --dt 1 --delta-eff 1:9:5 --quiet --plot a.svg "
                     "--velocity exact,my_grid@2.txt --curves velocity")
        self.assertLessEqual({"δeff", "velocities my_grid@2.txt"}, set(self.texts("a.svg")))

    def test_curves_that_coincide_get_marks_in_turn(self):
        self.kinstab(f"run {ROOT / 'analyses' / 'numerical-viscosity.ini'}")
        blocks = re.findall(r"where (\S+) meets.*\n\$overlap1_\d << EOD\n([^E]*)",
                            self.read("numerical-viscosity.gp"))
        places = [x for _, points in blocks for x in points.split()[::2]]
        self.assertEqual([name for name, _ in blocks], ["CIS", "GSIS-I", "GSIS-II", "HOLO"])
        self.assertEqual(len(set(places)), len(places))
        self.kinstab("sweep --scheme cis,gsis1 --kn 1e-3:1:20 --dt 1 --quiet --plot apart.gp")
        self.assertNotIn("$overlap", self.read("apart.gp"))

    def test_maps_name_their_levels_and_regions(self):
        self.kinstab(f"{MAP} --scheme cis --plot a.svg")
        self.assertEqual(self.texts("a.svg").count("0.9"), 2)
        self.kinstab(f"{MAP} --show best --plot b.svg")
        self.assertEqual(self.texts("b.svg").count("GSIS-I"), 2)
        self.assertNotIn("none stable", self.texts("b.svg"))

    def test_run_takes_the_look_from_its_flags(self):
        self.kinstab(f"run {ROOT / 'analyses' / 'rate-vs-dt.ini'} --size 6in --style mono")
        self.assertIn("width = 432.0;", self.read("rate-vs-dt.gp"))
        self.assertNotIn("#0072B2", self.read("rate-vs-dt.gp"))

    def test_the_manual_shows_every_analysis(self):
        page = (ROOT / "docs" / "figures.md").read_text(encoding="utf-8")
        for path in ROOT.glob("analyses/*.ini"):
            question = path.read_text(encoding="utf-8").partition("\n")[0].lstrip("# ")
            for piece in (question, f"kinstab run analyses/{path.name}", f"/{path.stem}.png"):
                self.assertTrue(piece in page, piece)
