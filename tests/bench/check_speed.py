"""The 60 ordinary commands of `check` with their advice, beside release 0.2.0, on one thread.

The release is built from the history. It is stopped after a minute on any one command, so its time
in all, and the ratio, are lower bounds. Where it answers, the verdict and the rate must be its own,
and the coverage no weaker.
"""
import json
import math
import os
import pathlib
import resource
import shlex
import subprocess
from typing import Any

from timing import KINSTAB, ONE_THREAD, in_a_folder, report

ROOT = pathlib.Path(__file__).resolve().parents[2]
RELEASE = "cbcb345"
MOST_SECONDS = int(os.environ.get("MOST_SECONDS", "60"))
COVERAGES = ["unresolved", "searched", "every mode"]


def build_release() -> str | None:
    """None if the history does not hold it, as in a release archive."""
    source = subprocess.run(["git", "-C", ROOT, "archive", RELEASE], capture_output=True)
    if source.returncode != 0:
        return None
    subprocess.run(["tar", "x"], input=source.stdout, check=True)
    for step in "meson setup build -Dtests=disabled", "ninja -C build kinstab":
        subprocess.run(step.split(), check=True, stdout=subprocess.DEVNULL)
    return os.path.abspath("build/kinstab")


def answer(program: str, command: str) -> tuple[float, dict[str, Any] | None]:
    """The seconds of processor time, and the row of the scheme that was asked, if it came."""
    with open("answer.json", "w+", encoding="utf-8") as output:
        child = subprocess.Popen(
            [program, *shlex.split(command), "--threads", "1", "--format", "json"], stdout=output,
            stderr=subprocess.DEVNULL, env=ONE_THREAD,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (MOST_SECONDS,) * 2))
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        row = json.load(output)[0] if child.returncode in (0, 1) else None
    return usage.ru_utime + usage.ru_stime, row


def agrees(ours: dict[str, Any], theirs: dict[str, Any]) -> bool:
    """A rate that the release left in doubt may have been mended since."""
    if theirs["stable"] is None:
        return True
    slack = 1e-8 * max(1, theirs["rate"] or 0) + (theirs["error"] or 0)
    return (ours["stable"] == theirs["stable"]
            and COVERAGES.index(ours["coverage"]) >= COVERAGES.index(theirs["coverage"])
            and (ours["rate"] == theirs["rate"]
                 or math.isclose(ours["rate"], theirs["rate"], abs_tol=slack)))


def main() -> int:
    release = build_release()
    commands = (ROOT / "tests/data/ordinary-checks.txt").read_text(encoding="utf-8").splitlines()
    times, release_times, stopped, wrong = [], [], 0, 0
    for line, command in enumerate(commands, 1):
        seconds, ours = answer(KINSTAB, command)
        release_seconds, theirs = answer(release, command) if release else (math.nan, None)
        times.append(seconds)
        release_times.append(release_seconds)
        stopped += theirs is None
        if ours is None or (theirs is not None and not agrees(ours, theirs)):
            print(f"line {line} has no answer, or not that of the release: {command}")
            wrong += 1
    report(f"seconds for the {len(commands)} answers", sum(times))
    report("  the median", sorted(times)[len(times) // 2])
    report(f"  the slowest, line {times.index(max(times)) + 1}", max(times), "about 10 at most",
           max(times) < 11)
    if release:
        report(f"the release, which was stopped on {stopped}", sum(release_times))
        report("its time over today's, at least", sum(release_times) / sum(times), "at least 5",
               sum(release_times) >= 5 * sum(times))
    return 1 if wrong else 0


if __name__ == "__main__":
    in_a_folder(main)
