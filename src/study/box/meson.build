study_sources += files('drive.c', 'faults.c', 'rate.c', 'run.c', 'symmetry.c')
