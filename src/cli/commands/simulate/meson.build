cli_sources += files(
  'box_flow.c',
  'flow_files.c',
  'flow_plot.c',
  'simulate.c',
)
