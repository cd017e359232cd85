host_sources = files(
  'cores.c',
  'memory.c',
  'threads.c',
)
start_up_source = files('start_up.c')
