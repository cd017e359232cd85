fourier_sources = files(
  'blocks.c',
  'converged_step.c',
  'dissipation.c',
  'inexact.c',
  'inexact_map.c',
  'integrals.c',
  'integrals_grid.c',
  'integrals_smooth.c',
  'integrals_upwind.c',
  'passes.c',
  'quadrature.c',
  'rate.c',
  'spectrum.c',
  'synthetic.c',
)
subdir('fast')
