cli_sources = files(
  'command_table.c',
  'main.c',
  'manual.c',
)
subdir('commands')
subdir('settings')
