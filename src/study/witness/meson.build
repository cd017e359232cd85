study_sources += files(
  'flaws.c',
  'profile.c',
  'simulation.c',
  'verify.c',
)
