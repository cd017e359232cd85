cli_sources += files(
  'chart_plan.c',
  'command_requests.c',
  'data_files.c',
  'every_request.c',
  'iteration.c',
  'jobs.c',
  'options.c',
  'output_options.c',
  'overlay.c',
  'ranges.c',
  'simulate_request.c',
  'values.c',
)
subdir('run')
