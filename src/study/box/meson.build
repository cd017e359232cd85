study_sources += files(
  'drive.c',
  'faults.c',
  'rate.c',
  'run.c',
  'shape.c',
  'symmetry.c',
)
