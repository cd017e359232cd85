cli_sources += files(
  'command.c',
  'diagnose.c',
  'dissipation.c',
  'matrix.c',
  'rate.c',
  'verify.c',
)
subdir('check')
subdir('common')
subdir('explain')
subdir('explore')
subdir('simulate')
subdir('sweep')
