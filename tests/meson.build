cmocka = dependency('cmocka', required: get_option('tests'), disabler: true)
python = find_program('python3')
# Tests run side by side, so idle threads must not spin.
shared_cores = {'OPENBLAS_NUM_THREADS': '1', 'OMP_WAIT_POLICY': 'passive'}

# Every file in unit/ and every test_*.py in command/ is a test, so none can be forgotten. A new
# one is seen after `meson setup --reconfigure`.
matching = [python, '-c', 'import glob, sys; print(*sorted(glob.glob(sys.argv[1])))']

# As an archive, so that a test takes what it calls of the program, and not its main.
program = static_library('program', objects: kinstab.extract_all_objects(recursive: false))

foreach path : run_command(matching, 'unit/*.c', check: true).stdout().split()
  name = import('fs').stem(path)
  test(name, executable(name, path, link_with: program, dependencies: [internals, cmocka]),
    suite: 'unit', workdir: meson.current_source_dir(), timeout: 900, env: shared_cores)
endforeach

replay = executable('replay', 'fuzz/replay.c', 'fuzz/readers.c', dependencies: internals)
test('fuzz inputs', find_program('sh'), suite: 'unit', timeout: 900,
  args: ['-c', 'gzip -dc "$0" | "$1"', files('data/fuzz-corpus.tar.gz'), replay])
if get_option('fuzz')
  executable('fuzz-readers', 'fuzz/readers.c', dependencies: internals, link_args: '-fsanitize=fuzzer')
endif

# The suite `product` builds and installs programs of its own, which the sanitizers cannot follow.
# It holds the tests whose names begin with these words.
product = ['release', 'docs', 'install', 'layout']
# These start first, so that no core waits for one of them at the end.
longest = ['install', 'docs', 'every_option', 'release']
foreach path : run_command(matching, 'command/test_*.py', check: true).stdout().split()
  name = import('fs').stem(path).substring(5)
  test(name, python, args: ['-B', '-m', 'unittest', 'test_' + name],
    suite: name.split('_')[0] in product ? 'product' : 'command',
    workdir: meson.current_source_dir() / 'command', timeout: 900,
    priority: name in longest ? 1 : 0, env: {'KINSTAB': kinstab.full_path()} + shared_cores,
    depends: [kinstab, libkinstab])
endforeach

executable('box-iteration', 'bench/box_iteration.c', dependencies: internals)
engines = executable('engines', 'bench/engines.c', dependencies: internals)
foreach path : run_command(matching, 'bench/*_speed.py', check: true).stdout().split()
  benchmark(import('fs').stem(path), python, args: ['-B', files(path), kinstab, engines],
    timeout: 900, verbose: true)
endforeach
