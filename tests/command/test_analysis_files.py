"""`run`, and analysis files as people save them."""
import json

from support import ROOT, Case

PLAIN = "[rate]\nscheme = gsis2\npr = 2/3\nkn = 1d-3\ndt = 1\ntheta = 2pi\nformat = json\n"


class AnalysisFiles(Case):
    def test_saved_in_many_ways(self):
        expected = self.rows("rate --scheme gsis2 --kn 0.001 --dt 1 --theta 6.283185307179586")
        for content in [
            PLAIN.encode(), PLAIN.encode("utf-8-sig"), PLAIN.encode("utf-16"),
            PLAIN.encode("utf-16-be"), PLAIN.replace("\n", "\r\n").encode("utf-16-le"),
            PLAIN.replace("\n", "\r").encode(), PLAIN.upper().encode(), PLAIN.strip().encode(),
            ("; café\n# x\n\n" + PLAIN.replace("\n", " ; why\n   ")).encode("cp1252"),
            PLAIN.replace(" = ", ":\t").encode(), PLAIN.replace("2pi", '"2pi" # q').encode(),
            PLAIN.replace("[rate]", "Command = rate").encode(),
            ("#" + "x=" * 5000 + "\n" + PLAIN).encode(),
        ]:
            with self.subTest(content[:40]):
                self.write("a.ini", content)
                self.assertEqual(json.loads(self.kinstab("run a.ini").stdout), expected)

    def test_a_long_line_is_whole(self):
        values = [n / 1000 for n in range(1, 3001)]
        self.write("a.ini", f"[{'s' * 500}]\nscheme=cis\ndt=1\nkn={', '.join(map(str, values))}")
        self.assertEqual([row["kn"] for row in self.rows("run a.ini")], values)

    def test_faults_name_the_line_before_anything_runs(self):
        first = "[sweep]\nkn = 1\ndt = 1\no = first.csv\n[rate]\n"
        for rest, *words in [
            ("kn = -1\ndt = 1", "a.ini:6: kn = -1"), ("kn = 1\ndtt = 1", "a.ini:7:", "dt?"),
            ("kn = 1\nkn = 2", "a.ini:7:", "line 6"), ("kn 1", "a.ini:6:", "key = value"),
            ("kn =", "a.ini:6:", "no value"), ("kn = 1", "a.ini:5:", "--dt"),
            ("[oops", "a.ini:6:"), ("command = swep", "a.ini:6:", "sweep?"),
            ("walls = yes", "a.ini:6:", "does not take"), ("version = 2", "version 1"),
            ("kn = 1\ndt = 1\no = first.csv", "a.ini:8:", "writes that file too"),
            ("kn=1\ndt=1\n[a]\nkn=1,2\ndt=1\nplot=a.svg\n[b]\nplot=a.png", "a.ini:13:", "script"),
            ("kn = 1\ndt = 1\no = a.ini", "a.ini:8:", "overwrite"),
        ]:
            with self.subTest(rest):
                self.write("a.ini", first + rest)
                self.refused("run a.ini", *words)
                self.assertEqual(self.files(), ["a.ini"])
        self.write("a.ini", b"\x89PNG\r\n\x1a\n\0\0\0\r")
        self.refused("run a.ini", "not a text file")

    def test_format_version_1(self):
        self.kinstab(f"run {ROOT / 'tests/data/version-1.ini'} --out-dir out")
        script = self.read("out/both.gp")
        self.assertEqual(script.count("\n# Panel "), 3)
        self.assertIn("'left; #1'", script)
        rows = json.loads(self.read("out/right.json"))
        self.assertEqual([row["kn"] for row in rows], [0.1, 0.01])
        self.same_rate_as(rows[0], 0.83047703755421907)

    def test_the_worst_exit_code_wins(self):
        self.write("a.ini", "kn=1\ndt=99\ntheta=1\nquiet=yes\n[check]\n[rate]\no=a.csv")
        self.kinstab("run a.ini", code=1)
        self.assertIn("a.csv", self.files())

    def test_a_thousand_sections_in_a_new_deep_folder(self):
        head = "scheme = cis\nkn = 1,2\ndt = 1\n"
        sections = "".join(f"[s{i}]\noutput = {i}.csv\nplot = {i % 600}.gp\n" for i in range(1000))
        self.write("many.ini", head + sections)
        self.kinstab("run many.ini --out-dir x/y//z/")
        self.assertEqual(len(list(self.folder.glob("x/y/z/*"))), 1600)
        self.assertEqual([self.read(f"x/y/z/{i}.gp").count("\nplot 1 ") for i in (399, 400)],
                         [2, 1])
        self.write("many.ini", head + sections.replace("= 999.csv", "= ./7.csv"))
        self.refused("run many.ini", "many.ini:3002", "many.ini:25")
