"""The rules of docs/contributing.md that a program can check."""
import collections
import graphlib
import re
import unittest

from support import ROOT

SOURCES = {path.relative_to(ROOT / "src").as_posix():
           re.sub(r"/\*.*?\*/", "", path.read_text(encoding="utf-8"), flags=re.S)
           for path in ROOT.glob("src/**/*.[ch]")}

# A file may import from its own folder and from those before it. A folder that is not listed
# counts as its parent.
LAYERS = ["host", "numerics", "kinetic", "fourier", "solver", "study", "io", "io/read", "io/write",
          "io/plot", "cli/settings", "cli/commands", "cli"]
FORBIDDEN = {("solver", "fourier"), ("io/write", "io/read"), ("io/plot", "io/read")}


def layer(name):
    return max((folder for folder in LAYERS if name.startswith(folder + "/")), key=len)


def imports(name):
    return [used for used in re.findall(r'#include "(.*)"', SOURCES[name]) if used in SOURCES]


def reach(name):
    return {name}.union(*map(reach, imports(name)))


def definitions(text):
    """The functions that a source file offers to others."""
    return re.findall(r"^(?!static|typedef)\w[\w *]*?(\w+)\([^;{}]*\) \{$", text, re.M)


class Layout(unittest.TestCase):
    def test_imports_run_one_way(self):
        self.assertEqual(set(map(layer, SOURCES)), set(LAYERS))
        for name in SOURCES:
            for used in imports(name):
                self.assertLessEqual(LAYERS.index(layer(used)), LAYERS.index(layer(name)),
                                     f"{name} imports {used}")
                self.assertNotIn((layer(name), layer(used)), FORBIDDEN, f"{name} imports {used}")

    def test_no_files_call_each_other_in_a_circle(self):
        homes = {function: name for name, text in SOURCES.items() if name.endswith(".c")
                 for function in definitions(text)}
        self.assertEqual(homes["ks_stepper_new"], "solver/stepper.c")
        calls = {name: {homes[word] for word in re.findall(r"\w+", text)
                        if homes.get(word, name) != name
                        and not re.search(rf"^static .*\b{word}\(", text, re.M)
                        and any(word in SOURCES[header] for header in reach(name) - {name})}
                 for name, text in SOURCES.items() if name.endswith(".c")}
        graphlib.TopologicalSorter(calls).prepare()

    def test_no_files_import_each_other_in_a_circle(self):
        modules = collections.defaultdict(set)
        for name in SOURCES:
            modules[name[:-2]] |= {used[:-2] for used in imports(name)} - {name[:-2]}
        graphlib.TopologicalSorter(modules).prepare()

    def test_commands_see_typed_requests_only(self):
        for name in SOURCES:
            if layer(name) == "cli/commands":
                self.assertFalse(reach(name) & {"cli/settings/job.h", "cli/settings/options.h"},
                                 name)

    def test_no_folder_is_a_heap(self):
        folders = collections.Counter(module.rpartition("/")[0]
                                      for module in {name[:-2] for name in SOURCES})
        self.assertEqual([folder for folder, count in folders.items() if count > 20], [])

    def test_the_solver_never_asks_the_analysis(self):
        forbidden = r"\b(kinstab_(rate|sweep|amplification|add_moment)|ks_(first|second)_symbol)\b"
        for name, text in SOURCES.items():
            if layer(name) == "solver":
                self.assertNotRegex(text, forbidden, name)
