"""An iteration in a box against a copy of its distribution, and the verdict on a cavity."""
import os
import subprocess

from timing import ENGINES, ONE_THREAD, in_a_folder, peak_megabytes, report, timed

ITERATION = os.path.join(os.path.dirname(ENGINES), "box-iteration")
CAVITY = ["check", "--scheme", "gsis1", "--dt", "inf", "--length", "1,1", "--dx", "1/64",
          "--velocity", "half:8", "--kinetic-stencil", "upwind2", "--synthetic-stencil", "central2",
          "--synthetic-flux", "rhie-chow", "--stress", "full", "--sides", "wall", "--no-advice",
          "--threads", "1"]


def seconds(scheme: str, cells: int, grid: str = "half:8", threads: int = 1) -> list[float]:
    """Of an iteration, and of the copy."""
    words = subprocess.check_output([ITERATION, scheme, str(cells), grid, str(threads)],
                                    env=ONE_THREAD).split()
    return [float(word) for word in words]


def main() -> int:
    for grid in ("half:8", "half:16"):
        iteration, copy = seconds("cis", 64, grid)
        report(f"box: a CIS iteration on 64 x 64 cells, {grid}, in copies", iteration / copy,
               "at most 8, and 4 if possible", iteration <= 8 * copy)
    for scheme in ("cis", "gsis1"):
        small, large = seconds(scheme, 64), seconds(scheme, 202)
        report(f"box: an iteration of {scheme} there, half:8, milliseconds", 1e3 * small[0])
        report("box: its time on ten times the cells, over that", large[0] / small[0], "about 10")
    report("box: the same for the copy", large[1] / small[1])
    report("box: one thread's time over two, CIS on 202 x 202 cells",
           seconds("cis", 202)[0] / seconds("cis", 202, threads=2)[0])
    for kn in ("1", "0.01"):
        report(f"box: the GSIS-I verdict on 64 x 64 cells at Kn = {kn}, seconds",
               timed(*CAVITY, "--kn", kn))
    megabytes = peak_megabytes(*CAVITY, "--kn", "1")
    report("box: that verdict, MB", megabytes, "under 1 GB", megabytes < 1024)
    return 0


if __name__ == "__main__":
    in_a_folder(main)
