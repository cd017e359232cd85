cli_sources += files(
  'derivation.c',
  'explain.c',
  'inexact_text.c',
  'synthetic_text.c',
)
