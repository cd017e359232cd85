kinetic_sources = files(
  'gas.c',
  'grids.c',
  'parameters.c',
  'polynomial.c',
  'problem.c',
  'schemes.c',
  'stencil.c',
  'velocity.c',
)
