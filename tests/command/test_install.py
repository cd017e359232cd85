"""An installed kinstab works with its source gone, from a clone and from a release archive."""
import os
import shlex
import shutil
import subprocess

from support import ROOT, Case


class Install(Case):
    def shell(self, script, **variables):
        done = subprocess.run(["bash", "-ec", script], cwd=self.folder, text=True,
                              capture_output=True, env=dict(os.environ, **variables))
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def test_clone_archive_and_install(self):
        # The working tree is committed afresh, so that this tests today's files, git or no git.
        shutil.copytree(ROOT, self.folder / "origin", ignore=lambda folder, names: [
            name for name in names
            if name == ".git" or os.path.exists(os.path.join(folder, name, "build.ninja"))])
        self.shell("""
            git -C origin init -q
            git -C origin add -A
            git -C origin -c user.name=test -c user.email=test@example.org commit -qm test
            git clone -q origin clone
            meson setup clone/build clone -Dtests=disabled --prefix "$PWD/from clone" --libdir lib
            meson install -C clone/build
            meson dist -C clone/build --no-tests --formats gztar
            test -z "$(git -C clone status --porcelain)"
            mkdir archive
            tar -xf clone/build/meson-dist/*.tar.gz -C archive --strip-components 1
            meson setup archive/build archive -Dtests=disabled --prefix "$PWD/dist" --libdir lib
            meson install -C archive/build
            rm -rf origin clone archive""")
        for prefix in ("from clone", "dist"):
            with self.subTest(prefix):
                self.use(self.folder / prefix)

    def use(self, prefix):
        def shell(script):
            return self.shell(script, P=str(prefix), X=str(prefix / "share/kinstab/examples"),
                              PKG_CONFIG_PATH=str(prefix / "lib/pkgconfig"))

        shell('"$P/bin/kinstab" run "$P/share/kinstab/analyses/rate-vs-kn.ini"')
        self.assertIn("GSIS-II", self.read("rate-vs-kn.svg"))
        flags = shlex.join(shlex.split(shell("pkg-config --cflags --libs kinstab")))
        static = shlex.join(shlex.split(shell("pkg-config --cflags --static --libs kinstab")))
        static = static.replace("-lkinstab", '"$P/lib/libkinstab.a"')
        for build in [f'cc -std=c11 -Wall -Werror "$X/rate.c" {flags}', f'cc "$X/rate.c" {static}',
                      f'gfortran -std=f2008 -Wall -Werror "$X/rate.f90" {flags}']:
            self.assertEqual(shell(build + " -o example; ./example"), "e = 0.326829\n")
        self.assertEqual(shell('python3 "$X/rate.py" "$P/lib/libkinstab.so"'),
                         "e = 0.326829\ne = 0.163588\n")
        for listing in ('nm -D --defined-only "$P/lib/libkinstab.so"',
                        'nm -g --defined-only "$P/lib/libkinstab.a"'):
            names = [line.split()[2] for line in shell(listing).splitlines()
                     if len(line.split()) == 3]
            self.assertIn("kinstab_check", names)
            self.assertEqual([name for name in names if not name.startswith("kinstab_")], [])
        self.assertNotRegex(shell('nm -D --undefined-only "$P/lib/libkinstab.so"'),
                            r"\b(f?printf|f?puts|exit|abort|gsl_set_error_handler\w*)\b")
        for path in ("man/man1/kinstab.1", "bash-completion/completions/kinstab"):
            self.assertIn("stream", (prefix / "share" / path).read_text(encoding="utf-8"))
