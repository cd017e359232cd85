solver_sources = files(
  'channel.c',
  'conservation.c',
  'kinetic_sweep.c',
  'measure.c',
  'periodic.c',
  'stepper.c',
  'wall_laws.c',
  'wall_sweep.c',
)
subdir('box')
subdir('flows')
