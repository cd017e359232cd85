solver_sources += files(
  'iteration.c',
  'lanes.c',
  'layers.c',
  'sides.c',
  'sweep.c',
)
kernel_source += files('kernel.c')
