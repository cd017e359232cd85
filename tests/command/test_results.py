"""Tables, arrays and matrices, and the files that hold them."""
import ast
import math
import os
import pty
import resource
import signal
import struct
import subprocess
import time

from support import KINSTAB, Case, read_csv

LONG = "sweep --kn 1e-3:1e2:10000 --dt 1e-2:1e2:10000 --engine quadrature"


class Results(Case):
    def test_rate(self):
        rows = self.rows("rate --model bgk --kn 0.001 --dt 1,inf")
        self.assertEqual([row["scheme"] for row in rows[::2]], ["cis", "gsis1", "gsis2", "holo"])
        self.same_rate_as(rows[0], 0.9980034950049485)
        self.assertEqual((rows[0]["iterations"], len(rows[0]["eigenvalues"])), (11522, 8))
        self.assertEqual([rows[-1][key] for key in ("dt", "rate", "status")],
                         ["inf", None, "singular"])
        text = self.kinstab("rate --scheme cis --kn 1e-8 --dt inf").stdout
        self.assertIn("undecided", text)
        self.assertNotIn("stable", text)

    def test_csv_and_json_hold_the_same_numbers(self):
        for line in ["sweep --model bgk,shakhov --kn 1e-8:1e6:23 --dt 1e-6,3,inf --theta 0,7e5",
                     "sweep --delta 1:1e4:3001 --dt 0.1 --theta 2pi*delta"]:
            table, rows = read_csv(self.kinstab(line + " --format csv").stdout), self.rows(line)
            self.assertTrue(len(table) == len(rows) > 1000)
            for cells, row in zip(table, rows):
                self.assertEqual(list(cells), list(row))
                for name, value in row.items():
                    number = isinstance(value, (int, float))
                    self.assertEqual(float(cells[name]) if number else cells[name] or None, value)
        self.assertAlmostEqual(rows[-1]["theta"], 2e4 * math.pi, 9)

    def test_threads_change_nothing(self):
        for engine, count in [("fast", 9000), ("quadrature", 300)]:
            line = f"sweep --kn 1e-3:1e2:{count} --dt 1,15 --format csv --engine {engine} --threads"
            self.assertEqual(len({self.kinstab(line, n).stdout for n in ("1", "2", "7")}), 1)

    def test_npy(self):
        line = "sweep --model bgk,shakhov --kn 0.1:1:3 --dt inf --theta 1:2:5:lin"
        self.kinstab(line + " -o a.npy")
        data = (self.folder / "a.npy").read_bytes()
        start = 10 + struct.unpack("<H", data[8:10])[0]
        self.assertEqual((data[:8], start % 64), (b"\x93NUMPY\x01\x00", 0))
        self.assertEqual(ast.literal_eval(data[10:start].decode())["shape"], (4, 2, 3, 5))
        rates = [None if math.isnan(x) else x for x in struct.unpack("120d", data[start:])]
        self.assertEqual(rates, [row["rate"] for row in self.rows(line)])

    def test_a_long_text_table_stays_aligned(self):
        """A sweep formats its own rows, and those of `rate` go through the table."""
        for command, count in ("sweep", 400), ("rate", 40):
            lines = self.kinstab(f"{command} --kn 1e-8:1e6:{count} --dt 1,inf").stdout.splitlines()
            self.assertEqual(len(lines), 1 + 4 * count * 2)
            self.assertEqual({line.rindex("  ") for line in lines}, {lines[0].rindex("  ")})

    def test_matrix(self):
        cis, gsis = self.rows("matrix --scheme cis,gsis1 --kn 0.3 --dt 2 --direction 1,2,2")
        self.assertEqual((cis["L"], cis["R"]), (None, None))
        left, right, g = ([[complex(*z) for z in row] for row in gsis[name]] for name in "LRG")
        self.assertAlmostEqual(left[0][2], 2j / 3, 15)
        for i in range(8):
            for j in range(8):
                self.assertAlmostEqual(sum(left[i][k] * g[k][j] for k in range(8)), right[i][j],
                                       delta=gsis["error"] * sum(map(abs, left[i])))
        self.same_rate_as(gsis, abs(complex(*gsis["eigenvalues"][0])))
        steady = self.row("matrix --scheme holo --kn 1 --dt inf")
        self.assertEqual((steady["G"], steady["status"], len(steady["L"])), (None, "singular", 8))

    def test_latex_compiles(self):
        for line in ["matrix --kn 1e-3 --dt 1,inf --relax 0.9 --direction 1,1,0",
                     "explain --kn 0.1 --dt 15", "explain --kn 1e-8 --dt inf --stress full",
                     "explain --scheme gsis2 --kn 1 --dt 1 --velocity hermite:4 --dx 1 --relax 0.5 "
                     "--kinetic-stencil upwind1 --synthetic-stencil central2 --direction 1,2,0"]:
            self.kinstab(line + " -o a.tex")
            done = subprocess.run(["pdflatex", "-halt-on-error", "a.tex"], cwd=self.folder,
                                  stdin=subprocess.DEVNULL, capture_output=True, errors="replace")
            self.assertEqual(done.returncode, 0, done.stdout)

    def test_a_file_name_stays_text_in_a_document(self):
        name = r"a$b^{c}\relax`*.txt"
        self.write(name, "-1.2247449 0.1666667\n0 0.6666666\n1.2247449 0.1666667\n")
        line = "matrix --scheme cis --kn 1 --dt 1 --velocity"
        self.kinstab(line, name, "-o", "a.tex")
        subprocess.run(["pdflatex", "-halt-on-error", "a.tex"], cwd=self.folder, check=True,
                       stdin=subprocess.DEVNULL, capture_output=True)
        self.assertIn(r"a\$b\^{}\{c\}\textbackslash{}relax", self.read("a.tex"))
        self.assertIn(r"a\$b^{c}\\relax\`\*.txt",
                      self.kinstab(line, name, "--format", "markdown").stdout)

    def test_explain_quotes_the_library(self):
        point = "--scheme holo --kn 0.1 --dt 15"
        text = self.kinstab(f"explain {point} --format markdown").stdout
        self.assertEqual(text.count(f"{self.row('rate ' + point)['rate']:.10g}"), 2)
        self.assertEqual((text.count("\n## "), text.count("|--:|\n")), (11, 8))

    def test_an_interrupt_leaves_the_old_file(self):
        self.write("a.csv", "old")
        for number in (signal.SIGINT, signal.SIGTERM):
            child = subprocess.Popen([KINSTAB, *LONG.split(), "-o", "a.csv"], cwd=self.folder,
                                     preexec_fn=lambda: signal.signal(number, signal.SIG_DFL))
            while len(self.files()) < 2 and child.poll() is None:
                time.sleep(0.01)
            child.send_signal(number)
            self.assertEqual(child.wait(), -number)
            self.assertEqual((self.files(), self.read("a.csv")), (["a.csv"], "old"))

    def test_a_failed_write_leaves_the_old_file(self):
        def small_disk():
            resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))
        for name in ("a.csv", "a.json", "a.npy", "a.txt"):
            self.write(name, "old")
            done = self.kinstab(f"{LONG} -o {name}", code=3, preexec_fn=small_disk)
            self.assertIn(f"cannot write {name}: File too large", done.stderr)
            self.assertEqual(self.read(name), "old")
        self.assertEqual(len(self.files()), 4)
        self.assertIn("No space", self.kinstab("rate --kn 1 --dt 1 -o /dev/full", code=3).stderr)
        self.assertIn("no/a.csv", self.kinstab(f"{LONG} -o no/a.csv", code=3).stderr)

    def test_links_and_modes_survive(self):
        self.write("real.csv", "old").chmod(0o640)
        (self.folder / "link.csv").symlink_to("real.csv")
        self.kinstab("rate --kn 1 --dt 1 -o link.csv")
        self.assertTrue((self.folder / "link.csv").is_symlink())
        self.assertEqual((self.folder / "real.csv").stat().st_mode & 0o777, 0o640)
        self.assertEqual(len(read_csv(self.read("real.csv"))), 4)

    def test_progress_shows_on_a_terminal(self):
        ours, theirs = pty.openpty()
        child = subprocess.Popen([KINSTAB, *LONG.split(), "--quiet"], stderr=theirs)
        os.close(theirs)
        try:
            self.assertIn(b"of 400000000 points", os.read(ours, 200))
        finally:
            child.kill()
            child.wait()
            os.close(ours)
