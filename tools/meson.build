# The program writes its own man page and completion.
if meson.can_run_host_binaries()
  custom_target('man page', output: 'kinstab.1', capture: true,
    command: [kinstab, 'manual', '--format', 'man'],
    install: true, install_dir: get_option('mandir') / 'man1')
  custom_target('bash completion', output: 'kinstab', capture: true,
    command: [kinstab, 'manual', '--format', 'bash'],
    install: true, install_dir: share / 'bash-completion' / 'completions')
endif
