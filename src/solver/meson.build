solver_sources = files(
  'conservation.c',
  'couette.c',
  'crbs.c',
  'flow.c',
  'gsis1.c',
  'gsis2.c',
  'measure.c',
  'periodic.c',
  'stepper.c',
  'sweep.c',
  'taylor.c',
  'walls.c',
)
