/* Messages about target tables and plug-ins. */
#ifndef TARGETS_MESSAGES_H
#define TARGETS_MESSAGES_H

/* The table as YAML. */
#define MSG_TABLE_UNREADABLE "table-unreadable", "cannot read this target table: %s"
#define MSG_TABLE_SYNTAX "table-syntax", "this is not valid YAML: %s"
#define MSG_TABLE_DOCUMENTS                                                                        \
    "table-documents", "a target table is one YAML document; this is another"
#define MSG_TABLE_ANCHOR "table-anchor", "there is no finished anchor `&%s` before this alias"
#define MSG_TABLE_ALIASES                                                                          \
    "table-aliases", "the aliases of this table stand for more than %llu items"
#define MSG_TABLE_NESTING "table-nesting", "this table is nested more than %llu deep"

/* Its rows. */
#define MSG_TABLE_SHAPE "table-shape", "%s must be %s, but this is %s"
#define MSG_TABLE_KEY "table-key", "%s has no key `%s`"
#define MSG_TABLE_MISSING "table-missing", "%s needs the key `%s`"
#define MSG_TABLE_REPEAT "table-repeat", "`%s` is given twice"
#define MSG_TABLE_VALUE "table-value", "%s must be %s, not `%s`"
#define MSG_TABLE_PASS "table-pass", "there is no pass `%s`"
#define MSG_TABLE_BASE "table-base", "there is no target `%s` to extend"
#define MSG_TABLE_CYCLE "table-cycle", "target `%s` extends itself, in a cycle"

/* Choosing a target. */
#define MSG_TARGET_UNKNOWN "target-unknown", "there is no target `%s`"
#define MSG_TARGET_NEEDED "target-needed", "no target is chosen"
#define MSG_TARGET_SUFFIX "target-suffix", "no target has the suffix of `%s`"
#define MSG_TARGET_OPTION "target-option", "target `%s` has no option `%s`"
#define MSG_TARGET_VALUE "target-value", "option `%s` must be %s, not `%s`"

/* Naming. */
#define MSG_PATTERN_SYNTAX "pattern-syntax", "this is not a valid pattern: %s"
#define MSG_PATTERN_WORK "pattern-work", "this pattern takes too much work on the name `%.80s`"
#define MSG_PATTERN_NO_NAME "pattern-no-name", "these rules leave no legal name for `%.80s`"
#define MSG_PATTERN_NO_SERIES                                                                      \
    "pattern-no-series", "these rules leave no legal way to number names such as `%.80s1`"

/* Plug-ins. */
#define MSG_NOT_INSTALLED "not-installed", "cannot find the bundled target table, %s"
#define MSG_PLUGIN_MISSING "plugin-missing", "cannot find the back end `%s`"
#define MSG_PLUGIN_UNLOADABLE "plugin-unloadable", "cannot load the back end `%s`"
#define MSG_PLUGIN_FOREIGN "plugin-foreign", "`%s` is not a Gemini back end: %s"
#define MSG_PLUGIN_VERSION                                                                         \
    "plugin-version", "the back end `%s` is built for version %u of the plug-in interface, and "   \
                      "this gemini-emit has version %u"
#define MSG_TARGET_REFUSES "target-refuses", "target `%s` cannot write this design: %s"
#define MSG_TARGET_WARNS "target-warns", "in target `%s`, %s"
#define MSG_LARGE_MEMORY                                                                           \
    "large-memory", "target `%s` turns this memory of %u words into %llu flip-flops"

#endif
