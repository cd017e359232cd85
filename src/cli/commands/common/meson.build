cli_sources += files(
  'box_plot.c',
  'chart.c',
  'matrix_text.c',
  'phrases.c',
  'row_fields.c',
  'stretched_mesh.c',
)
