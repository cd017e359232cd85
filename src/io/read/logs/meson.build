io_sources += files(
  'choice.c',
  'log_lines.c',
  'parse_log.c',
  'roles.c',
  'series.c',
  'series_history.c',
)
