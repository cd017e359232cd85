study_sources += files(
  'drive.c',
  'faults.c',
  'mirror_basis.c',
  'rate.c',
  'run.c',
  'shape.c',
  'symmetry.c',
)
