solver_sources = files(
  'cartesian.c',
  'cartesian_matrix.c',
  'channel.c',
  'conservation.c',
  'kinetic_sweep.c',
  'measure.c',
  'periodic.c',
  'stepper.c',
)
subdir('box')
subdir('flows')
