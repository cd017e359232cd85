"""kinstab builds without root from a clone and from a release archive, and works with its source
gone. The build is unoptimised, to be quick, and stands for two kinds of cluster in turn."""
import os
import pathlib
import re
import shlex
import shutil
import subprocess

from support import ROOT, Case


def variable(package, name):
    return subprocess.check_output(["pkg-config", "--variable", name, package], text=True).strip()


class Site(Case):
    def setUp(self):
        super().setUp()
        self.environment = dict(os.environ, PATH=self.path_without("apt-get", "dpkg-query", "sudo"))
        self.environment["CCACHE_DISABLE"] = "1"  # no later build has these paths
        self.environment.pop("LD_LIBRARY_PATH", None)
        # The working tree is committed afresh, so that this tests today's files, git or no git.
        shutil.copytree(ROOT, self.folder / "origin", ignore=lambda folder, names: [
            name for name in names
            if name == ".git" or os.path.exists(os.path.join(folder, name, "build.ninja"))])
        self.shell("""
            git -C origin init -q
            git -C origin add -A
            git -C origin -c user.name=test -c user.email=test@example.org commit -qm test
            git clone -q origin clone""")

    def path_without(self, *hidden):
        commands = self.folder / "commands"
        commands.mkdir()
        for folder in filter(os.path.isdir, os.get_exec_path()):
            for name in set(os.listdir(folder)) - {*os.listdir(commands), *hidden}:
                (commands / name).symlink_to(os.path.join(folder, name))
        return str(commands)

    def shell(self, script, code=0, **variables):
        done = subprocess.run(["bash", "-ec", script], cwd=self.folder, text=True,
                              capture_output=True, env=dict(self.environment, **variables))
        self.assertEqual(done.returncode, code, done.stdout + done.stderr)
        return done.stderr if code else done.stdout

    def copy_library(self, package, stem, prefix, described=True):
        """A private copy of one of this machine's libraries, with or without a pkg-config file."""
        (prefix / "lib/pkgconfig").mkdir(parents=True, exist_ok=True)
        for path in pathlib.Path(variable(package, "libdir")).glob(f"lib{stem}.so*"):
            shutil.copy(path, prefix / "lib")
        if described:
            text = pathlib.Path(variable(package, "pcfiledir"), package + ".pc").read_text()
            (prefix / f"lib/pkgconfig/{package}.pc").write_text(text.replace(
                "-L" + variable(package, "libdir"), "-L${libdir}").replace(
                "\nName:", f"\nlibdir={prefix}/lib\nName:"))

    def loaded(self, path):
        return dict(re.findall(r"lib(\w+)\.so\S* => (.*)/", self.shell(f'ldd "{path}"')))

    def use(self, prefix, search_path):
        def shell(script):
            return self.shell(script, P=str(prefix), X=str(prefix / "share/kinstab/examples"),
                              PKG_CONFIG_PATH=f"{prefix}/lib/pkgconfig:{search_path}")

        def flags(options):
            return shlex.join(shlex.split(shell("pkg-config " + options)))

        shell('"$P/bin/kinstab" run "$P/share/kinstab/analyses/rate-vs-dt.ini"')
        self.assertIn("GSIS-II", self.read("rate-vs-dt.svg"))
        shared, bindings = flags("--cflags --libs kinstab"), flags("--variable=bindings kinstab")
        for build in [f'cc -std=c11 -Wall -Werror "$X/rate.c" {shared}',
                      f'gfortran -Wall -Werror {bindings}/kinstab.f90 "$X/rate.f90" {shared}',
                      f'cc "$X/rate.c" {flags("--cflags --libs kinstab-static")}']:
            self.assertEqual(shell(build + " -o example; ./example"), "e = 0.326829\n")
        self.assertNotIn("kinstab", self.loaded("example"))
        self.assertEqual(shell(f'PYTHONPATH={bindings} python3 -B "$X/rate.py"'),
                         "e = 0.326829\ne = 0.163588\n")
        for listing in ('nm -D --defined-only "$P/lib/libkinstab.so.0"',
                        'nm -g --defined-only "$P/lib/libkinstab.a"'):
            names = [line.split()[2] for line in shell(listing).splitlines()
                     if len(line.split()) == 3]
            self.assertIn("kinstab_check", names)
            self.assertEqual([name for name in names if not name.startswith("kinstab_")], [])
        self.assertNotRegex(shell('nm -D --undefined-only "$P/lib/libkinstab.so"'),
                            r"\b(f?printf|f?puts|exit|abort|gsl_set_error_handler\w*|GOMP\w*)\b")
        with self.subTest("docs"):
            self.read_the_docs(prefix)

    def read_the_docs(self, prefix):
        page = (prefix / "share/man/man1/kinstab.1").read_text(encoding="utf-8").replace("\\", "")
        overview = self.shell(f'"{prefix}/bin/kinstab" --help')
        for name in ("kinstab/analyses", "kinstab/examples", "doc/kinstab/docs"):
            self.assertTrue(any((prefix / "share" / name).iterdir()))
            self.assertIn(str(prefix / "share" / name), overview)
            self.assertIn(str(prefix / "share" / name), page)
        self.assertIn("stream", self.read(prefix / "share/bash-completion/completions/kinstab"))
        links = [page.parent / link for page in (prefix / "share/doc/kinstab").glob("**/*.md")
                 for link in re.findall(r"\]\((?!https?:)([^)#]+)", self.read(page))]
        self.assertGreater(len(links), 30)
        self.assertEqual([link for link in links if not link.exists()], [])


class Install(Site):
    def test_a_clone_beside_private_libraries_and_then_the_reference_lapack(self):
        """Compiling takes most of the time, so the second site only links the same objects anew."""
        private, module, prefix = (self.folder / name for name in ("own", "module", "a prefix"))
        for stem in ("gsl", "gslcblas"):
            self.copy_library("gsl", stem, private)
        self.copy_library("libcerf", "cerf", module, described=False)
        # OpenBLAS is then found without pkg-config too.
        self.environment["PKG_CONFIG_LIBDIR"] = str(private / "lib/pkgconfig")
        self.shell(f"""
            find clone/analyses -type f ! -name rate-vs-dt.ini -printf '%P\\n' >spare
            git -C clone rm -q $(sed 's|^|analyses/|' spare)
            clone/quickstart -Doptimization=0 -Dtests=disabled --prefix "{prefix}" --libdir lib
            grep -q GSIS-II clone/plots/rate-vs-dt.svg
            test -s clone/plots/explorer.html
            git -C clone reset -q --hard
            meson install -C clone/build
            test -z "$(git -C clone status --porcelain)"
            rm -rf origin; mv clone away""", LIBRARY_PATH=str(module / "lib"))
        for path in ("bin/kinstab", "lib/libkinstab.so"):
            loaded = self.loaded(prefix / path)
            self.assertIn("openblas", loaded)
            self.assertEqual({loaded["gsl"], loaded["gslcblas"]}, {str(private / "lib")})
            self.assertEqual(os.path.realpath(loaded["cerf"]), str(module / "lib"))
        self.use(prefix, private / "lib/pkgconfig")
        del self.environment["PKG_CONFIG_LIBDIR"]
        self.shell(f'rm -rf own module "{prefix}"; mv away clone')
        self.install_an_archive_with_the_reference_lapack(prefix)

    def install_an_archive_with_the_reference_lapack(self, prefix):
        system, headers = (variable("lapack-netlib", name) for name in ("libdir", "includedir"))
        # The archive takes the clone's place. With old files and the same flags, the objects stay.
        self.shell(f"""
            meson dist -C clone/build --no-tests --formats gztar
            mkdir archive
            tar -xf clone/build/meson-dist/*.tar.gz -C archive --strip-components 1
            (cd archive; find . -type f -exec touch -d 2000-01-01 {{}} +)
            mv clone/build archive; rm -rf clone; mv archive clone
            rm -r clone/build/meson-private
            meson setup clone/build clone -Doptimization=0 -Dtests=disabled --libdir lib \\
                --prefix "{prefix}" -Dlapacke=lapacke,lapack,blas
            meson install -C clone/build
            rm -rf clone""", LDFLAGS=f"-L{system}/lapack -L{system}/blas",
                   PKG_CONFIG_SYSTEM_INCLUDE_PATH="/usr/include:" + headers)
        for path in ("bin/kinstab", "lib/libkinstab.so"):
            self.assertNotIn("openblas", self.loaded(prefix / path))
        self.use(prefix, "")
        self.shell(f"cd '{ROOT}/tests/command'; "
                   "python3 -B -m unittest test_release.Release.test_rates",
                   KINSTAB=str(prefix / "bin/kinstab"))

    def test_quickstart_names_only_what_is_missing(self):
        for package in ("gsl", "openblas", "lapacke", "lapack"):
            shutil.copy(pathlib.Path(variable(package, "pcfiledir"), package + ".pc"), self.folder)
        self.write("cc", '#!/bin/sh\ncase "$*" in *-lcerf*) exit 1 ;; esac\nexec cc "$@"\n')
        (self.folder / "commands/meson").unlink()
        message = self.shell("chmod +x cc; clone/quickstart", code=1, CC=str(self.folder / "cc"),
                             PKG_CONFIG_LIBDIR=str(self.folder))
        self.assertIn(": meson libcerf-dev\n", message)
