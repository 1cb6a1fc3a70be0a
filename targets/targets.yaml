# The targets of gemini-emit. gemini-targets(5) is the full reference. A row has these keys:
#
#   name         what --target takes
#   description  one line, for --list-targets
#   extends      a row to start from; its options and reserved words are added to, not replaced
#   suffix       one or a list; `-o FILE` picks the first row that has the file's suffix
#   backend      a bundled plug-in by name, or a path (it has a `/`) from this table's folder
#   passes       what to run on the design first
#   options      KEY: DEFAULT, or KEY: {default: ..., description: ..., values: [...]};
#                an option whose default is true or false takes only those
#   naming
#     pattern         a PCRE2 pattern that the whole of a legal name matches
#     reserved        words that are not names: a list, or one text with spaces between them
#     case_sensitive  false if names that differ only in case are one name (default: true)
#     max_length      the most bytes in a name (default: no limit)

targets:
  - name: blif
    description: BLIF, one flat model of gates and latches, for Yosys and ABC
    suffix: .blif
    backend: blif
    passes: [flatten, gates]
    options:
      black_boxes: {default: true, description: declare the black boxes that take no parameters}
    naming:
      # `#` starts a comment, `=` joins a pin to a net, `\` continues a line, and `[` indexes a bit.
      pattern: '(?![$.])[^\x00-\x20\x7f#=\\\[\]]+'

  - name: json
    description: the Yosys JSON netlist, with words, memories and hierarchy kept
    suffix: .json
    backend: json
    options:
      black_boxes: {default: true, description: declare the black boxes that take no parameters}
      src: {default: true, description: give cells and nets their source positions}
    naming:
      # Yosys gives a leading `$` or `\` a meaning.
      pattern: '(?![$\\])[^\x00-\x20\x7f]+'

  - name: aiger
    description: binary AIGER, for ABC and model checkers
    suffix: .aig
    backend: aiger
    passes: [flatten, gates]
    options:
      clock: {default: true, description: 'keep the clock as an unused input, as Yosys does'}
    naming:
      pattern: '(?![$.])[^\x00-\x20\x7f#=\\\[\]]+'

  - name: dump
    description: the IR itself, as text to read
    suffix: .dump
    backend: dump
    options:
      positions: {default: true, description: end each line with its source position}

  - name: dot
    description: a schematic for Graphviz
    suffix: [.dot, .gv]
    backend: dot
    options:
      module: {default: '', description: 'the module to draw, if not the top'}
