solver_sources += files(
  'layers.c',
)
kernel_source += files('kernel.c')
