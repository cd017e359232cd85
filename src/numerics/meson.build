numerics_sources = files(
  'abi.c',
  'arnoldi.c',
  'decay.c',
  'fft.c',
  'gauss_rules.c',
  'linalg.c',
  'mirror_basis.c',
  'search.c',
  'sparse.c',
  'spectral_radius.c',
  'status.c',
  'walk.c',
)
