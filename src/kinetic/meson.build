kinetic_sources = files(
  'gas.c',
  'grids.c',
  'model.c',
  'parameters.c',
  'polynomial.c',
  'problem.c',
  'rules.c',
  'schemes.c',
  'stencil.c',
  'velocity.c',
)
