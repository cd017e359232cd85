cli_sources += files(
  'chart_plan.c',
  'command_requests.c',
  'data_files.c',
  'figure_settings.c',
  'iteration.c',
  'jobs.c',
  'options.c',
  'overlay.c',
  'ranges.c',
  'request.c',
  'request_frame.c',
  'simulate_request.c',
  'values.c',
  'written_files.c',
)
subdir('run')
