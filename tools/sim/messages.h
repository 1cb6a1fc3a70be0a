/* Messages about testcases and vectors. */
#ifndef TOOLS_SIM_MESSAGES_H
#define TOOLS_SIM_MESSAGES_H

#define MSG_TESTCASE_FAILS "testcase-fails", "testcase \"%s\" fails in cycle %u"
#define MSG_UNKNOWN_TESTCASE "unknown-testcase", "no testcase is named \"%s\""
#define MSG_NO_INPUT_FOUND                                                                         \
    "no-input-found", "testcase \"%s\" tests nothing: no input was found that meets its "          \
                      "assumptions"
#define MSG_UNKNOWN_OUTPUT "unknown-output", "`%s` has no output `%s`"
#define MSG_NEVER_ARRIVES "never-arrives", "`%s` is still 0 after %llu cycles"
#define MSG_BOTH_FROM_STDIN                                                                        \
    "both-from-stdin", "the design and the vectors cannot both come from standard input"

#define MSG_CSV_NO_HEADER "csv-no-header", "this file is empty; it needs a header of port names"
#define MSG_CSV_OPEN_QUOTE "csv-open-quote", "this quotation mark is never closed"
#define MSG_CSV_UNKNOWN_COLUMN "csv-unknown-column", "unknown column `%s`: `%s` has no such port"
#define MSG_CSV_COLUMN_TWICE "csv-column-twice", "there is already a column for `%s`"
#define MSG_CSV_MISSING_COLUMN "csv-missing-column", "the column for the input `%s` is missing"
#define MSG_CSV_EXTRA_VALUE "csv-extra-value", "this value is in column %u, which has no heading"
#define MSG_CSV_MISSING_VALUE "csv-missing-value", "the value for the input `%s` is missing"
#define MSG_CSV_NOT_A_NUMBER "csv-not-a-number", "`%s`, for `%s`, is not a whole number"
#define MSG_CSV_ROUNDED                                                                            \
    "csv-rounded", "`%s`, for `%s`, is in scientific notation and may have lost digits"
#define MSG_CSV_TOO_WIDE "csv-too-wide", "`%s` is too wide for `%s`, which has %u bit%s"
#define MSG_VECTOR_MISMATCH "vector-mismatch", "in cycle %llu, `%s` is %s but %s was expected"
#define MSG_MORE_MISMATCHES "more-mismatches", "%llu values differ in all; the first %d are above"

#endif
