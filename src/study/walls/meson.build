study_sources += files('wall_poles.c', 'wall_rate.c', 'wall_search.c')
