study_sources += files(
  'accuracy.c',
  'advice.c',
  'box_account.c',
  'checked_case.c',
  'findings.c',
  'stable_values.c',
  'trials.c',
  'unsaid.c',
  'verdict.c',
)
