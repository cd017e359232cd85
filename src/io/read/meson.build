io_sources += files(
  'analysis.c',
  'column_names.c',
  'dialect.c',
  'sheet.c',
  'text_file.c',
  'tokens.c',
)
subdir('layouts')
subdir('logs')
subdir('meshes')
subdir('velocities')
