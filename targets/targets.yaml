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
