fourier_sources += files('engine.c', 'general/plan.c', 'grid/folded_grid.c')
kernel_source = files('closed_forms/kernel.c', 'general/kernel.c', 'grid/kernel.c')
