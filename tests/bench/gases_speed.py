"""The time that a search takes for a mode of each gas, over that of Shakhov's model at rest."""
import subprocess

from timing import ENGINES, ONE_THREAD, report

first = 0.0
for line in subprocess.check_output([ENGINES, "gases"], env=ONE_THREAD, text=True).splitlines():
    integrals, gas, seconds = line.split(";")
    if gas == "shakhov":
        first = float(seconds)
        report(f"{integrals}: microseconds a mode of shakhov", 1e6 * first)
    else:
        report(f"  {gas}, over that", float(seconds) / first, "at most 10",
               float(seconds) <= 10 * first)
