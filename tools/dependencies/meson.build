# Finds the libraries, with or without pkg-config files, and the folders that they are loaded from.

# The BLAS comes first, so that it serves the CBLAS calls in place of GSL's own slow ones. Some
# vendors ship LAPACKE inside it, and others apart.
vendor = get_option('lapacke')
found = {}
providers = []
missing = []
link_flags = get_option('c_link_args')
foreach name : vendor + ['lapacke', 'gsl', 'libcerf', 'umfpack']
  if name in found or (name == 'lapacke' and name not in vendor
                       and cc.has_function('LAPACKE_zgeev', dependencies: providers))
    continue
  endif
  library = dependency(name, method: 'pkg-config', required: false)
  stem = name == 'libcerf' ? 'cerf' : name
  if not library.found()
    library = cc.find_library(stem, required: false)
  endif
  if not library.found()
    missing += name
  elif meson.is_cross_build()
    # The folders of this machine mean nothing on the other.
  elif library.type_name() == 'pkgconfig'
    flags = run_command('pkg-config', '--libs-only-L', name, check: true,
      env: {'PKG_CONFIG_PATH': ':'.join(get_option('pkg_config_path'))}).stdout()
    foreach folder : (' ' + flags.strip()).split(' -L')
      link_flags += '-L' + folder.strip().replace('\\', '')
    endforeach
  else
    # This follows LIBRARY_PATH, which a cluster's modules set.
    path = run_command(cc.cmd_array(), '-print-file-name=lib@0@.so'.format(stem), check: true).stdout()
    if path.startswith('/') and not path.startswith('/usr/lib') and not path.startswith('/lib')
      link_flags += '-L' + import('fs').parent(path.strip())
    endif
  endif
  found += {name: library}
  providers += [library]
endforeach
if missing.length() > 0
  error('Missing: @0@. docs/install.md says how to get them without root.'.format(', '.join(missing)))
endif

numerical = providers + [cc.find_library('m'), dependency('threads')]
readers = [dependency('iconv')]

assert(cc.has_header_symbol('gsl/gsl_statistics_double.h', 'gsl_stats_median', dependencies: numerical),
  'Missing: GSL 2.5 or later, with its headers.')
assert(cc.has_function('zgbtf2_', dependencies: numerical),
  'Missing: LAPACK itself. Name it after its LAPACKE, as in -Dlapacke=lapacke,lapack,blas.')

foreach header : (vendor[0].startswith('mkl') ? ['mkl_lapacke.h'] : []) + [
    vendor[0] / 'lapacke.h', 'lapacke.h', 'lapacke/lapacke.h', '']
  assert(header != '', 'Missing: lapacke.h. Name its folder with -Dc_args=-IFOLDER.')
  if cc.has_header(header, dependencies: numerical)
    add_project_arguments(header == 'lapacke.h' ? [] : '-DKS_LAPACKE_HEADER=<@0@>'.format(header),
      language: 'c')
    break
  endif
endforeach

# Debian keeps SuiteSparse's headers in a folder of their own.
assert(cc.has_header('umfpack.h', dependencies: numerical) or cc.has_header('suitesparse/umfpack.h'),
  'Missing: umfpack.h. Name its folder with -Dc_args=-IFOLDER.')

# The linker would drop the chosen BLAS, as only LAPACKE calls it.
add_project_link_arguments(cc.get_supported_link_arguments('-Wl,--no-as-needed'), language: 'c')

# What was linked is what gets loaded, without LD_LIBRARY_PATH.
run_folders = []
run_path_flags = []
run_path_arguments = []
foreach flag : link_flags
  folder = flag.substring(2)
  if flag.startswith('-L/') and folder not in run_folders
    run_folders += folder
    run_path_arguments += '-Wl,-rpath,' + folder.replace(' ', '\\ ')
    # Only the older kind of run path also serves the libraries that a private library needs.
    if not folder.startswith('/usr/lib')
      run_path_flags = cc.get_supported_link_arguments('-Wl,--disable-new-dtags')
    endif
  endif
endforeach
run_path = ':'.join(run_folders)
