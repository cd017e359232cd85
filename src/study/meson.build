study_sources = files(
  'advice.c',
  'axis.c',
  'check.c',
  'history.c',
  'limits.c',
  'profile.c',
  'region.c',
  'simulation.c',
  'sweep.c',
  'verify.c',
  'walls.c',
  'worst.c',
)
