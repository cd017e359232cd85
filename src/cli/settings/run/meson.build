cli_sources += files(
  'checked_run.c',
  'real_gas.c',
  'run_geometry.c',
  'units.c',
)
