cli_sources += files(
  'chart_plan.c',
  'data_files.c',
  'figure_settings.c',
  'iteration.c',
  'jobs.c',
  'options.c',
  'overlay.c',
  'ranges.c',
  'request.c',
  'request_frame.c',
  'values.c',
  'written_files.c',
)
subdir('requests')
subdir('run')
