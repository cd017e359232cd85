study_sources += files(
  'course.c',
  'history.c',
  'step_fit.c',
  'steps.c',
)
