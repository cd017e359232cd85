"""`check` on every mode of a mesh, against the same rates in batched NumPy."""
import json
import math
import os
import subprocess
import sys

from timing import KINSTAB, ONE_THREAD, in_a_folder, peak_megabytes, report, side_by_side, timed

BASELINE = os.path.join(os.path.dirname(os.path.abspath(__file__)), "baseline_modes.py")
RUN = ("check --scheme gsis2 --kn 2 --dt 100 --velocity hermite:8 --kinetic-stencil upwind2 "
       "--synthetic-stencil central2").split()
VERDICT = "--stress laplacian --periodic --no-advice".split()
CELLS = (96, 80, 64)


def mesh(*cells: int) -> list[str]:
    return ["--length", ",".join("1" for _ in cells), "--dx", ",".join(str(1 / n) for n in cells)]


def main() -> int:
    check = [*RUN, *VERDICT, *mesh(*CELLS)]
    each, modes, worst = map(float, subprocess.check_output(
        [sys.executable, BASELINE, *map(str, CELLS)], env=ONE_THREAD).split())
    rate = json.loads(subprocess.check_output([KINSTAB, *check, "--format", "json"]))[0]["rate"]
    # Turns alternate and the best counts, so that a busy moment harms no side of a ratio.
    jobs = [[*check, "--threads", "1"], [*check, "--threads", "2"], ["--version"]]
    turns = [[timed(*job) for job in jobs] + [side_by_side(jobs[0], jobs[0])] for _ in range(100)]
    one, two, start, pair = map(min, zip(*turns))
    report("NumPy, microseconds a mode", 1e6 * each)
    report("check, whole process, microseconds a mode", 1e6 * one / modes)
    report("check over NumPy, one thread", each * modes / one, "at least 50",
           each * modes >= 50 * one)
    report("  without the loading of the program", each * modes / (one - start), "200 if possible",
           each * modes >= 200 * (one - start))
    report("one thread over two", one / two, "at least 1.7", one >= 1.7 * two)
    report("two checks in turn, over side by side", 2 * one / pair, "the machine's own limit")
    report("milliseconds to load the program", 1e3 * start)
    large = [*RUN, *VERDICT, *mesh(*(3 * n for n in CELLS)), "--threads"]
    one, two = map(min, zip(*((timed(*large, "1"), timed(*large, "2")) for _ in range(10))))
    report("one thread over two, with 27 times the cells", one / two, "at least 1.7",
           one >= 1.7 * two)
    for name, cells in ("300 x 280 x 260", (300, 280, 260)), ("1,000,000,000", (10**9,)):
        peak = peak_megabytes(*RUN, *VERDICT, *mesh(*cells))
        report(f"megabytes for {name} cells", peak, "below 64", peak < 64)
    for cells in (100, 100), (100, 100, 100):
        report(f"seconds for a full answer on {' x '.join(map(str, cells))} cells",
               timed(*RUN, *mesh(*cells)))
    if not math.isclose(rate, worst, rel_tol=1e-9):
        print(f"check found {rate}, and the baseline {worst}")
        return 1
    return 0


if __name__ == "__main__":
    in_a_folder(main)
