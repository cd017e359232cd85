numerics_sources = files(
  'abi.c',
  'decay.c',
  'fft.c',
  'linalg.c',
  'rules.c',
  'search.c',
  'status.c',
)
