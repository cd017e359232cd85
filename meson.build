project('kinstab', 'c',
  version: '0.3.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>=0.63',
  default_options: ['c_std=c11', 'buildtype=release', 'warning_level=3'],
)

cc = meson.get_compiler('c')
add_project_arguments('-D_GNU_SOURCE', '-DKINSTAB_VERSION="@0@"'.format(meson.project_version()),
  # The first spares complex products and quotients a library call. A quotient may then differ in
  # its last digits, or overflow sooner near the ends of the range, and an infinite result may be
  # NaN. The others change no result, and let loops with square roots and comparisons vectorise.
  cc.get_supported_arguments('-fcx-fortran-rules', '-fno-math-errno', '-fno-trapping-math'),
  language: 'c')
strict = cc.get_supported_arguments('-Wshadow', '-Wconversion', '-Wstrict-prototypes',
  '-Wmissing-prototypes', '-Wwrite-strings', '-Wundef', '-Wvla')

share = get_option('datadir')
data_folder = get_option('prefix') / share / 'kinstab'
doc_folder = get_option('prefix') / share / 'doc' / 'kinstab'

subdir('tools/dependencies')
subdir('src')

installed = {'install': true, 'build_rpath': run_path, 'install_rpath': run_path,
  'link_args': run_path_flags}

libkinstab = shared_library('kinstab',
  link_whole: core,
  dependencies: numerical,
  version: meson.project_version(),
  soversion: 0,
  kwargs: installed,
)

# The static library is one object whose internal symbols are local, so it too exports only
# kinstab_ names.
custom_target('static library', input: core, output: 'libkinstab.a',
  command: [find_program('tools/seal-archive'), '@INPUT@', '@OUTPUT@'],
  install: true, install_dir: get_option('libdir'))

kinstab = executable('kinstab', cli_sources, start_up_source,
  c_args: strict + ['-DDATA_FOLDER="@0@"'.format(data_folder), '-DDOC_FOLDER="@0@"'.format(doc_folder)],
  dependencies: [internals],
  kwargs: installed,
)

install_headers('include/kinstab/kinstab.h', subdir: 'kinstab')
pkgconfig = import('pkgconfig')
about = 'Fourier stability analysis of implicit gas kinetic solvers'
pkgconfig.generate(name: 'kinstab', description: about,
  libraries: ['-L${libdir}', '-lkinstab', '-lm']
    # Outside the loader's own folders, programs must be told where the library is.
    + (get_option('prefix') == '/usr' ? [] : ['-Wl,-rpath,${libdir}']),
  libraries_private: numerical,
  variables: {'bindings': '${prefix}' / share / 'kinstab/bindings'},
)
# -lkinstab takes the shared library even after `pkg-config --static`, so the archive has a file too.
pkgconfig.generate(name: 'kinstab-static', description: about,
  libraries: ['${libdir}/libkinstab.a'] + numerical + run_path_flags + run_path_arguments,
)

install_subdir('docs', install_dir: doc_folder)
install_subdir('plots/manual', install_dir: doc_folder / 'plots')
install_data('README.md', 'LICENSE', install_dir: doc_folder)
install_subdir('analyses', install_dir: data_folder)
install_subdir('examples', install_dir: data_folder)
subdir('bindings')
# The docs link to these as they lie in the source.
install_subdir('include', install_dir: doc_folder)
foreach folder : ['analyses', 'examples', 'bindings']
  install_symlink(folder, pointing_to: '../../kinstab' / folder, install_dir: doc_folder)
endforeach

subdir('tools')

if get_option('tests').allowed()
  subdir('tests')
endif
