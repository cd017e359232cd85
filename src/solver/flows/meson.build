solver_sources += files('continuum.c', 'crbs.c', 'flow.c', 'plates.c', 'taylor.c')
