"""The walls' part of the answer of check."""
from support import Case

PLATES = ("--scheme gsis1 --model shakhov --kn 0.1 --dt 10 --points 21 --stress laplacian "
          "--synthetic-stencil central2")
CHECK = f"check --walls --no-advice {PLATES}"
STRETCHED = "check --walls --model bgk --stress laplacian --flow shear"


class Walls(Case):
    def text(self, line, code=0):
        return " ".join(self.kinstab(line, code=code).stdout.split())

    def test_the_flow_selects_the_block(self):
        for flow, block, code in [("", "shear", 0), ("--flow shear", "shear", 0),
                                  ("--flow heat", "heat", 1), ("--flow all", "heat", 1)]:
            row = self.row(f"{CHECK} {flow}", code=code)
            self.assertEqual(row["wall_block"], block)
            for name in ("rate", "error", "kn", "peak", "from", "to"):
                self.assertEqual(row[f"wall_{name}"], row[f"wall_{block}_{name}"])
            self.assertAlmostEqual(row["wall_rate"], {"shear": 0.562, "heat": 1.648}[block], 3)
            self.assertTrue(0 < row["wall_error"] < 1e-9)
            self.assertTrue(row["wall_from"] <= row["wall_peak"] <= row["wall_to"])
            self.assertEqual(row["wall_heat_rate"] is None, flow == "--flow shear")

    def test_simulate_measures_the_predicted_rates(self):
        for flow, case in [("shear", "couette"), ("heat", "fourier")]:
            row = self.row(f"{CHECK} --wall-closure flux --flow {flow}")
            run = self.row(f"simulate {case} {PLATES} --wall-closure flux --t-end 10")
            self.assertAlmostEqual(row["wall_rate"], run["rate_measured"], delta=1e-3)
            self.assertIsNone(row["wall_pole_dt"])

    def test_a_pole_in_the_interval_of_kn_is_unstable(self):
        line = f"{STRETCHED} --scheme gsis2 --kn 0.01:1 --dt 0.09 --points 11 --no-advice"
        row = self.row(line, code=1)
        self.assertEqual((row["stable"], row["wall_rate"]), (False, "inf"))
        self.assertAlmostEqual(row["wall_kn"], 0.0565, 4)
        text = self.text(line, code=1)
        self.assertIn("too stretched for central4", text)
        self.assertIn("Use --synthetic-stencil central2, or", text)
        self.assertNotIn("nan", text)
        self.assertNotIn("stretched", self.text(f"{line} --synthetic-stencil central2"))

    def test_advice_does_not_cross_a_peak(self):
        row = self.row(f"{STRETCHED} --scheme gsis1 --kn 0.06 --dt 10 --points 15")
        self.assertTrue(row["max_dt"] <= row["wall_max_dt"] < 0.4 < row["wall_pole_dt"] < 0.5)

    def test_a_range_of_beta_ends_above_the_ripples_near_zero(self):
        line = ("check --scheme gsis1 --kn 0.000572 --dt 1.04 --stress laplacian --flow heat "
                "--walls --points 21 --velocity hermite:6")
        row = self.row(line)
        least, most = row["relax_min"], row["relax_max"]
        self.assertAlmostEqual(least, 0.1253, delta=3e-4)
        for relax in [least * (most / least) ** (i / 12) for i in range(12)] + [most]:
            self.kinstab(f"{line} --no-advice --relax {relax!r}")
        row = self.row(f"{line} --no-advice --relax 0.01", code=1)
        self.assertAlmostEqual(row["wall_rate"], 1.005161, 6)

    def test_a_march_that_may_zigzag_is_warned_of(self):
        line = ("check --scheme gsis1 --model bgk --delta 1e4 --dt 1 --points 121 --walls "
                "--flow heat --stress laplacian --no-advice")
        self.assertRegex(self.text(line), "is STABLE.*WARNING.*zigzag.*--wall-closure flux")
        self.assertIn("zigzag", self.kinstab(line, "--format", "csv").stderr)
        self.assertIs(self.row(line)["may_zigzag"], True)
        for cure in ("--wall-closure flux", "--synthetic-flux rhie-chow", "--flow shear"):
            self.assertIs(self.row(f"{line} {cure}")["may_zigzag"], False)

    def test_the_plot_has_the_modes_and_both_closures(self):
        self.kinstab(f"{CHECK} --plot one.gp")
        self.kinstab(CHECK.replace("--kn 0.1", "--kn 0.01:0.1") + " --plot many.gp")
        for words in ("shear mode", "heat mode"):
            self.assertIn(words, self.read("one.gp"))
        for words in ("kinetic closure", "flux closure"):
            self.assertNotIn(words, self.read("one.gp"))
            self.assertIn(words, self.read("many.gp"))
