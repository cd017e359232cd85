foreach folder : ['host', 'numerics', 'kinetic', 'fourier', 'solver', 'study', 'io', 'cli']
  subdir(folder)
endforeach

headers = include_directories('../include', '.')

# The fast engine's loops are built once for each instruction set, and chosen at run time.
kernels = {'portable': []}
library_args = strict
if host_machine.cpu_family() == 'x86_64'
  kernels += {
    'avx2': ['-mavx2', '-mfma'],
    'avx512': ['-mavx512f', '-mavx512dq', '-mavx512vl', '-mfma', '-mprefer-vector-width=512'],
  }
  library_args += '-DKS_X86_KERNELS'
endif
kernel_objects = []
foreach name, flags : kernels
  kernel = static_library('kernel_' + name, kernel_source,
    c_args: strict + flags + ['-DKS_KERNEL=ks_kernel_' + name, '-ffp-contract=fast'],
    include_directories: headers,
    gnu_symbol_visibility: 'hidden',
  )
  kernel_objects += kernel.extract_all_objects(recursive: false)
endforeach

core = static_library('core',
  host_sources, numerics_sources, kinetic_sources, fourier_sources, solver_sources, study_sources,
  objects: kernel_objects,
  c_args: library_args,
  include_directories: headers,
  dependencies: numerical,
  gnu_symbol_visibility: 'hidden',
)

io = static_library('io', io_sources,
  c_args: strict,
  include_directories: headers,
  dependencies: numerical + readers,
)

# For the program and the unit tests, which reach past the public header.
internals = declare_dependency(
  link_with: [io, core],
  include_directories: headers,
  dependencies: numerical + readers,
)
