project('kinstab', 'c',
  version: '0.1.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>=0.63',
  default_options: ['c_std=c11', 'buildtype=release', 'warning_level=3'],
)

cc = meson.get_compiler('c')
add_project_arguments('-D_GNU_SOURCE', '-DKINSTAB_VERSION="@0@"'.format(meson.project_version()),
  # None of these changes a finite result. They spare complex products a library call, and let
  # loops with square roots and comparisons vectorise.
  cc.get_supported_arguments('-fcx-fortran-rules', '-fno-math-errno', '-fno-trapping-math'),
  language: 'c')
strict = cc.get_supported_arguments('-Wshadow', '-Wconversion', '-Wstrict-prototypes',
  '-Wmissing-prototypes', '-Wwrite-strings', '-Wundef', '-Wvla')

# OpenBLAS comes first, so that it serves the CBLAS calls in place of GSL's own slow ones.
openblas = dependency('openblas')
lapacke = dependency('lapacke', required: false)
if not lapacke.found()
  lapacke = cc.find_library('lapacke', required: not cc.has_function('LAPACKE_zgeev', dependencies: openblas))
endif
numerical = [openblas, lapacke, dependency('gsl'), dependency('libcerf'), cc.find_library('m')]
openmp = declare_dependency(dependencies: [dependency('openmp'), dependency('threads')])
inih = dependency('inih')

subdir('src')

libkinstab = shared_library('kinstab',
  link_whole: core,
  dependencies: numerical + [openmp],
  version: meson.project_version(),
  install: true,
)

# The static library is one object whose internal symbols are local, so it too exports only
# kinstab_ names.
custom_target('static library', input: core, output: 'libkinstab.a',
  command: [find_program('tools/seal-archive'), '@INPUT@', '@OUTPUT@'],
  install: true, install_dir: get_option('libdir'))

kinstab = executable('kinstab', cli_sources,
  c_args: strict,
  dependencies: [internals],
  install: true,
)

install_headers('include/kinstab/kinstab.h', subdir: 'kinstab')
import('pkgconfig').generate(
  name: 'kinstab',
  description: 'Fourier stability analysis of implicit gas kinetic solvers',
  libraries: ['-L${libdir}', '-lkinstab', '-lm']
    # Outside the loader's own folders, programs must be told where the library is.
    + (get_option('prefix') == '/usr' ? [] : ['-Wl,-rpath,${libdir}']),
  libraries_private: numerical + ['-fopenmp'],
)

share = get_option('datadir')
install_subdir('analyses', install_dir: share / 'kinstab')
install_subdir('examples', install_dir: share / 'kinstab')
install_subdir('docs', install_dir: share / 'doc' / 'kinstab')
install_subdir('plots/manual', install_dir: share / 'doc' / 'kinstab' / 'plots')
install_data('README.md', 'LICENSE', install_dir: share / 'doc' / 'kinstab')

subdir('tools')

if get_option('tests').allowed()
  subdir('tests')
endif
