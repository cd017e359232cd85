cli_sources += files(
  'derivation.c',
  'explain.c',
  'gas_text.c',
  'inexact_text.c',
  'pictures.c',
  'synthetic_text.c',
)
