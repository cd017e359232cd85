"""Puts a pinned release's questions to a build: commands, analysis files and example programs."""
import csv
import json
import os
import pathlib
import re
import shlex
import struct
import subprocess
import tempfile

MOST_ROWS = 24


def questions(folder):
    lines = (folder / "questions.txt").read_text(encoding="utf-8").splitlines()
    return ([line for line in lines if line and not line.startswith("#")]
            + [f"analyses/{path.name}" for path in sorted(folder.glob("analyses/*.ini"))]
            + [f"examples/{path.name}" for path in sorted(folder.glob("examples/*"))
               if path.suffix in (".c", ".f90", ".py")])


def thinned(rows):
    return {"count": len(rows), "sample": rows[::1 + len(rows) // MOST_ROWS]}


def tables(text):
    """The JSON arrays of an output, one after another."""
    return [thinned(json.loads(table)) for table in re.findall(r"^\[$.*?^\]$", text, re.M | re.S)]


def content(path):
    if path.suffix == ".json":
        return tables(path.read_text(encoding="utf-8"))
    if path.suffix == ".csv":
        return thinned(list(csv.DictReader(path.read_text(encoding="utf-8").splitlines())))
    if path.suffix != ".npy":
        return None
    header, data = path.read_bytes().split(b"\n", 1)
    return {"shape": re.search(rb"\(.*\)", header)[0].decode(),
            "rates": thinned(list(struct.unpack(f"{len(data) // 8}d", data)))}


def run_example(source, build, work):
    """With the header and the bindings of its own release. Those of 0.1.0 were in the programs."""
    release = source.parents[1]
    command = ["python3", "-B", source, build / "libkinstab.so"]
    if source.suffix != ".py":
        modules = release.glob("bindings/*.f90")
        compiler = ["cc"] if source.suffix == ".c" else ["gfortran", *modules]
        subprocess.run([*compiler, source, "-o", "example", f"-I{release / 'include'}",
                        f"-L{build}", "-lkinstab", "-lm"], cwd=work, check=True)
        command = [work / "example"]
    done = subprocess.run(command, text=True, capture_output=True, env=dict(
        os.environ, LD_LIBRARY_PATH=build, KINSTAB_LIBRARY=build / "libkinstab.so",
        PYTHONPATH=release / "bindings"))
    return {"exit": done.returncode, "words": done.stdout.split()}


def flags(help_text):
    """Each flag, with the words of a choice."""
    return {name: dict.fromkeys(value.split("|") if "|" in value else [])
            for name, value in re.findall(r"^  --([a-z0-9-]+) ?(\S*)", help_text, re.M)}


def ask(question, folder, build):
    with tempfile.TemporaryDirectory() as name:
        work = pathlib.Path(name)
        if question.startswith("examples/"):
            return run_example(folder / question, build, work)
        if question.startswith("analyses/"):
            # The rows that the file keeps quiet are what its figure shows.
            question = f"run {shlex.quote(str(folder / question))} --quiet=no --format json"
        words = [str(folder / word) if word.startswith("examples/") else word
                 for word in shlex.split(question)]
        done = subprocess.run([build / "kinstab", *words], cwd=work, text=True, capture_output=True)
        if "--help" in words:
            return {"exit": done.returncode, "flags": flags(done.stdout)}
        return {"exit": done.returncode, "tables": tables(done.stdout.replace(f"{folder}/", "")),
                "files": {path.name: content(path) for path in sorted(work.iterdir())}}
