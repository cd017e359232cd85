io_sources += files(
  'choice.c',
  'counters.c',
  'evidence.c',
  'log_lines.c',
  'parse_log.c',
  'series.c',
  'vocabulary.c',
)
