study_sources += files(
  'case.c',
  'climb.c',
  'lattice.c',
  'modes.c',
  'net.c',
  'rater.c',
  'region.c',
  'scan.c',
  'worst.c',
)
