cli_sources += files(
  'box_sides.c',
  'checked_run.c',
  'real_gas.c',
  'run_geometry.c',
  'units.c',
)
