cli_sources += files('explore.c')

# The scripts share one scope, and run in this order.
page_texts = {
  'markup': files('page/page.html'),
  'style': files('page/page.css'),
  'script': files('page/table.js', 'page/lessons.js', 'page/address.js', 'page/words.js',
    'page/drawing.js', 'page/charts.js', 'page/main.js'),
}
embed_text = find_program(meson.project_source_root() / 'tools/embed-text')
foreach name, texts : page_texts
  cli_sources += custom_target('explorer ' + name, input: texts, output: name + '.c', capture: true,
    command: [embed_text, 'explorer_' + name, '@INPUT@'])
endforeach
