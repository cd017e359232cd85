io_sources += files(
  'axis.c',
  'figure.c',
  'legend.c',
  'lettering.c',
  'map.c',
  'overlaps.c',
  'page.c',
  'render.c',
  'script.c',
  'streamlines.c',
  'styles.c',
)
