"""Other models, a mean flow and a frequency, as the commands take them."""
import math

from support import Case, read_csv

POINT = "--scheme gsis2 --kn 0.1 --dt 1"
MESH = "--kinetic-stencil upwind2 --synthetic-stencil central2 --dx 0.1"
NEW = ["--model rykov", "--model es-bgk", "--model isothermal", "--components 2", "--mach 0.5",
       f"{MESH} --velocity half:4 --cfl 20", "--velocity half:4 --conserve on"]


class Gases(Case):
    def test_a_diatomic_gas_chooses_rykov_and_says_its_values(self):
        for gas in ("nitrogen", "O2", "air"):
            done = self.kinstab(f"rate {POINT} --gas {gas} --collision-number 5")
            self.assertIn("rykov with --internal-dof 2 --eucken-translation 2.365", done.stderr)
            self.assertNotIn("no effect", done.stderr)
            self.same_rate_as(self.row(f"rate {POINT} --gas {gas}"),
                              self.row(f"rate {POINT} --model rykov"))
        self.assertIn("leaves out the internal energy",
                      self.kinstab(f"rate {POINT} --gas air --model bgk").stderr)

    def test_nitrogen_in_si_units(self):
        row = self.row("check --scheme cis --gas nitrogen --pressure 10Pa --temperature 273K "
                       "--length 1mm --dx 0.25mm --dt 1us --no-advice")
        speed = math.sqrt(2 * 8.314462618 * 273 / 28.013e-3)
        self.assertAlmostEqual(row["kn"], 1.663e-5 * speed / (10 * 1e-3), 12)
        self.assertEqual(row["model"], "rykov")

    def test_the_engines_find_the_same_worst_mode_of_each_flow(self):
        for flow, length in [("shear", "1"), ("heat", "1"), ("plane", "1,1"), ("duct", "1,1")]:
            run = (f"check --scheme gsis2 --kn 1 --dt 100 {MESH} --length {length} --flow {flow} "
                   "--velocity hermite:8 --stress laplacian --no-advice --engine")
            self.assertAlmostEqual(self.row(f"{run} fast")["rate"],
                                   self.row(f"{run} quadrature")["rate"], 9, flow)

    def test_combinations_without_meaning_name_their_cause(self):
        for flags, cause in [
                ("--model rykov --components 1", "all three components"),
                ("--model es-bgk --components 2,3", "three components"),
                ("--model isothermal --pr 0.7", "isothermal gas has none"),
                ("--model bgk,es-bgk --pr 0.7", "es-bgk alone"),
                ("--components 1 --direction 1,1,0", "the wavevector has a component"),
                ("--components 2 --mach 0,0,1", "the mean flow has a component"),
                ("--components 1 --flow shear", "lacks the component"),
                ("--flow shear --mach 0,1", "symmetric"),
                ("--frequency 2", "dt = inf"),
                ("--cfl 10", "kinetic stencil"),
                ("--collision-number 0.5", "at least 1"),
                ("--velocity half:5", "even N"),
                ("--mach 0,1,2,3", "give a range"),
                ("--gas argon --model rykov", "no internal energy")]:
            self.refused(f"rate {POINT} {flags}", cause)

    def test_dissipation_and_walls_refuse_by_name(self):
        for flags in NEW:
            name = flags.split("--")[-1].split()[0]
            self.refused(f"dissipation {POINT} {flags}", name)
            self.refused(f"check {POINT} --walls --length 1 --dx 0.1 {flags}", name)

    def test_each_parameter_goes_on_an_axis(self):
        for fixed, name, values in [
                ("", "model", "bgk,es-bgk,rykov"), ("", "components", "1,2"),
                ("--model rykov", "internal-dof", "2,3"),
                ("--model rykov", "collision-number", "2,9"),
                ("--model rykov", "eucken-translation", "2,2.4"),
                ("--model rykov", "eucken-internal", "1.3,2"), ("", "mach", "-1:2:3"),
                ("--dt inf", "frequency", "0,3"), (f"{MESH} --velocity half:4", "cfl", "1,9"),
                ("--velocity half:4", "conserve", "off,on")]:
            line = f"--scheme gsis2 --kn 1 {'' if 'dt' in fixed else '--dt 1'} {fixed} --{name}"
            rows = read_csv(self.kinstab(f"sweep {line} {values} --format csv --plot a.gp").stdout)
            self.assertEqual(len({row["rate"] for row in rows}), len(rows), name)
            for row in rows:
                single = self.row(f"rate {line} {row[name.replace('-', '_')]}")
                self.same_rate_as(single, float(row["rate"]))
                self.assertAlmostEqual(single["pr"], float(row["pr"]), 14)

    def test_a_list_of_the_papers_models_keeps_its_columns(self):
        plain, both = (self.kinstab(f"sweep {POINT} {more} --format csv").stdout.split("\n")[0]
                       for more in ("", "--model bgk,shakhov"))
        self.assertEqual(plain, both)

    def test_a_section_gives_a_shared_model_its_prandtl_number(self):
        self.write("a.ini", "model = es-bgk\nformat = csv\n[rate]\nkn = 1\ndt = 1\npr = 0.8\n")
        row = read_csv(self.kinstab("run a.ini").stdout)[0]
        self.assertEqual((row["model"], row["pr"]), ("es-bgk", "0.8"))

    def test_a_fixed_grid_is_poor_for_a_fast_flow(self):
        line = f"rate {POINT} --velocity uniform:24:5.5 --mach"
        self.assertEqual(self.kinstab(f"{line} 0.1").stderr, "")
        self.assertIn("fails to integrate", self.kinstab(f"{line} 0:4:3").stderr)
        self.assertEqual(self.kinstab(f"rate {POINT} --velocity hermite:6 --mach 4").stderr, "")

    def test_matrix_has_a_row_for_each_moment(self):
        for flags, state in [("--components 1", "rho u1 tau q1"),
                             ("--model isothermal", "rho u1 u2 u3"),
                             ("--gas air", "rho u1 u2 u3 tau q1 q2 q3 tau_r r1 r2 r3")]:
            row = self.row(f"matrix {POINT} {flags}")
            self.assertEqual(row["state"], state)
            self.assertEqual({len(row["G"]), len(row["L"][0]), len(row["eigenvalues"])},
                             {len(state.split())})

    def test_explain_derives_each(self):
        for flags in [f"{POINT} {flags}" for flags in NEW] + ["--kn 1 --dt inf --frequency 2"]:
            text = " ".join(self.kinstab(f"explain {flags} --plot a.gp").stdout.split())
            self.assertIn("as predicted", text, flags)
            self.assertIn(f"e = {self.rows('rate ' + flags)[0]['rate']:.10g}", text)
            latex = self.kinstab(f"explain {flags} --format latex").stdout
            self.assertTrue(latex.isascii(), flags)

    def test_holo_has_a_second_peak_at_mach_one(self):
        rates = [row["rate"] for row in
                 self.rows("sweep --scheme holo --model bgk --kn 1 --dt 15 --mach 0:2:41")]
        self.assertEqual([i for i in range(1, 40) if rates[i - 1] < rates[i] > rates[i + 1]], [20])
        self.assertGreater(rates[20], 1)
