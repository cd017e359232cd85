cli_sources += files(
  'advice_text.c',
  'answer_fields.c',
  'answer_plot.c',
  'answer_text.c',
  'box_answer.c',
  'check.c',
  'ranking.c',
  'run_text.c',
  'wall_answer.c',
  'wording.c',
)
