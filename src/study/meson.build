study_sources = files(
  'limits.c',
  'parameter_sweep.c',
)
subdir('box')
subdir('check')
subdir('logs')
subdir('search')
subdir('walls')
subdir('witness')
