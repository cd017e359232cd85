#!/usr/bin/env python3
"""Records what a release answers, for tests/command/test_release.py to replay.

Usage: pin_release.py FOLDER BUILD

FOLDER holds questions.txt, and the release's analyses/, examples/, include/ and bindings/.
BUILD is the release's own build folder. The answers go to FOLDER/answers.json.
"""
import json
import pathlib
import sys

sys.path.insert(0, str(pathlib.Path(__file__).resolve().parents[1] / "tests" / "command"))
from release import ask, questions  # noqa: E402


def main(folder: pathlib.Path, build: pathlib.Path) -> None:
    lines = [f"{json.dumps(question)}: {json.dumps(ask(question, folder, build))}"
             for question in questions(folder)]
    (folder / "answers.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(pathlib.Path(sys.argv[1]).resolve(), pathlib.Path(sys.argv[2]).resolve())
