io_sources += files(
  'figure.c',
  'legend.c',
  'lettering.c',
  'map.c',
  'overlaps.c',
  'page.c',
  'render.c',
  'ruler.c',
  'script.c',
  'streamlines.c',
  'styles.c',
)
