cli_sources += files(
  'advice_text.c',
  'answer_fields.c',
  'answer_plot.c',
  'answer_text.c',
  'check.c',
  'ranking.c',
  'run_text.c',
  'sides_text.c',
  'wording.c',
)
