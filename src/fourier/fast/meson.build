fourier_sources += files('engine.c', 'folded_grid.c', 'general/plan.c')
kernel_source = files('exact_kernel.c', 'general/kernel.c', 'grid_kernel.c')
