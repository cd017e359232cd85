cli_sources += files(
  'advice_text.c',
  'answer_fields.c',
  'answer_item.c',
  'answer_plot.c',
  'answer_text.c',
  'box_answer.c',
  'caveats.c',
  'check.c',
  'ranking.c',
  'run_text.c',
)
subdir('walls')
