solver_sources = files(
  'channel.c',
  'conservation.c',
  'continuum.c',
  'crbs.c',
  'flow.c',
  'kinetic_sweep.c',
  'measure.c',
  'passes.c',
  'periodic.c',
  'plates.c',
  'stepper.c',
  'taylor.c',
  'wall_laws.c',
  'wall_sweep.c',
)
subdir('box')
