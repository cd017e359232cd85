cli_sources += files(
  'chart_plan.c',
  'command_requests.c',
  'data_files.c',
  'every_request.c',
  'flags_and_sections.c',
  'iteration.c',
  'job.c',
  'options.c',
  'output_options.c',
  'overlay.c',
  'ranges.c',
  'simulate_request.c',
)
subdir('run')
