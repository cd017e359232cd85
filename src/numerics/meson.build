numerics_sources = files(
  'abi.c',
  'arnoldi.c',
  'decay.c',
  'fft.c',
  'linalg.c',
  'rules.c',
  'scan.c',
  'search.c',
  'sparse.c',
  'spectral_radius.c',
  'status.c',
)
