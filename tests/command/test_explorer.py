"""The explorer's file, without a browser. tests/browser/ drives the page itself."""
import base64
import json
import math
import random
import re
import struct

from support import Case


class Explorer(Case):
    def test_one_small_page_holds_the_librarys_results(self):
        page = self.kinstab("explore").stdout
        self.assertLess(len(page.encode()), 4_000_000)
        self.assertNotRegex(page, r"https?:|src=|/\* kinstab \*/")
        table = json.loads(re.search(r'application/json">(.*?)</script>', page, re.S)[1])
        records, sliders = base64.b64decode(table["records"], validate=True), table["sliders"]
        self.assertEqual(len(table["layers"]), 16)
        chance = random.Random(2)
        for variant, layer in enumerate(table["layers"]):
            kn, dt, theta = (chance.randint(*sliders[name]) for name in ("kn", "dt", "theta"))
            row = self.row(f"rate --scheme {table['schemes'][variant // 4]['name']} "
                           f"--model {table['models'][variant // 2 % 2]} "
                           f"--stress {table['stresses'][variant % 2]}",
                           *(f"--{name}={10 ** (n / table['steps'])}"
                             for name, n in dict(kn=kn, dt=dt, theta=theta).items()))
            cell = ((layer * table["rows"] + theta + kn - sliders["theta"][0] - sliders["kn"][0])
                    * table["columns"] + dt - kn - sliders["dt"][0] + sliders["kn"][1])
            rate, gap, _, _, _, *parts = struct.unpack_from("<3f2B16h", records,
                                                            cell * table["recordSize"])
            with self.subTest(row):
                self.assertAlmostEqual(rate / row["rate"], 1, 6)
                self.assertAlmostEqual(gap / row["one_minus_rate"], 1, 5)
                for n, eigenvalue in enumerate(row["eigenvalues"]):
                    self.assertAlmostEqual(math.hypot(*parts[2 * n:2 * n + 2]) / 0x7fff,
                                           math.hypot(*eigenvalue) / rate, 4)
