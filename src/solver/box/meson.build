solver_sources += files(
  'iteration.c',
  'lanes.c',
  'laws.c',
  'layers.c',
  'sides.c',
  'sweep.c',
)
kernel_source += files('kernel.c')
