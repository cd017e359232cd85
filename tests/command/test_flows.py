"""`verify`, `simulate` and `dissipation`."""
from support import Case, read_csv


class Flows(Case):
    def test_verify_agrees_and_can_fail(self):
        for row in self.rows("verify --kn 1e-4,1 --dt 15 --theta 100"):
            self.assertIs(row["agrees"], True)
            self.assertAlmostEqual(row["measured"] / row["exact"], 1, 6)
        wrong = self.row("verify --scheme gsis1 --kn 0.1 --dt 1 --solver-scheme gsis2", code=1)
        self.assertEqual((wrong["agrees"], wrong["status"]), (False, "mismatch"))
        self.assertIsNone(self.row("verify --scheme holo --kn 1 --dt inf")["agrees"])

    def test_verify_separates_the_grid_from_exact_integrals(self):
        row = self.row("verify --scheme gsis2 --model bgk --delta 1000 --dt 1 --theta 1e4 "
                       "--velocity hermite:6")
        self.assertEqual([round(row[key], 8) for key in ("exact", "predicted", "measured")],
                         [0.71014481, 0.94090908, 0.94090908])

    def test_a_sweep_measures_a_dozen_points(self):
        rows = self.rows("sweep --scheme holo --kn 1e-3:1e2:60 --dt 15 --verify")
        self.assertEqual([row["agrees"] for row in rows if row["measured"]], [True] * 12)

    def test_scattering(self):
        row = self.row("simulate crbs --scheme gsis1 --fields f.csv --history h.csv")
        self.assertEqual([round(row[key], 3) for key in ("amplitude", "amplitude_exact")],
                         [12.342, 12.355])
        self.assertEqual((row["iterations_median"], row["iterations_predicted"]), (3, 3))
        history, fields = read_csv(self.read("h.csv")), read_csv(self.read("f.csv"))
        self.assertEqual(len(history), 3000)
        self.assertAlmostEqual(max(float(cell["rho"]) for cell in fields) /
                               float(history[-1]["rho_modulus"]), 1, delta=0.01)

    def test_holo_diverges_through_the_finest_modes(self):
        line = "simulate taylor --scheme holo --perturb 1e-8 --t-end 100"
        self.assertRegex(self.kinstab(line, code=1).stderr, r"diverged in step \d+.*theta = 71.09")
        row = self.row(line, code=1)
        self.assertEqual((row["converged"], row["amplitude"]), (False, None))
        self.assertEqual((round(row["rate"], 4), round(row["rate_worst"], 3)), (0.0197, 1.263))

    def test_running_out_of_iterations(self):
        row = self.row("simulate crbs --scheme cis --max-iterations 5", code=1)
        self.assertEqual((row["status"], row["failed_step"]), ("too slow", 1))

    def test_steady_couette(self):
        *rows, holo = self.rows("simulate couette --steady --delta 10 --points 121")
        for row in rows:
            self.assertAlmostEqual(row["stress_ratio"] / 0.14731246, 1, delta=1e-4)
        self.assertEqual(holo["status"], "singular")
        self.kinstab("simulate couette --steady --scheme holo", code=1)

    def test_a_large_mesh(self):
        row = self.row("simulate couette --scheme gsis1 --points 1201 --t-end 3")
        self.assertTrue(row["converged"] and row["iterations_max"] < 60)

    def test_dissipation(self):
        rows = self.rows("dissipation --scheme gsis1,gsis2 --model bgk --delta 1e4 --dt 50 "
                         "--theta 8.885765876 --time be --t-end 200")
        self.assertEqual([round(row["amplitude"], 5) for row in rows], [0.45287, 0.50246])
        fine, coarse = self.rows("dissipation --scheme cis --limits --kn 1e-8,1e-5")
        self.assertAlmostEqual(coarse["max_dx"] / fine["max_dx"], 10, delta=0.1)
        self.assertEqual(self.row("dissipation --scheme cis --limits --kn 1")["max_dt"], None)
