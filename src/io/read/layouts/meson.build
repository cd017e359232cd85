io_sources += files(
  'list_layout.c',
  'npy_layout.c',
  'sheet_reader.c',
  'table_layout.c',
  'tecplot_layout.c',
)
