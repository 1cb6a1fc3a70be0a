/* Messages about the command line and output files. */
#ifndef TOOLS_COMMON_MESSAGES_H
#define TOOLS_COMMON_MESSAGES_H

#define MSG_UNKNOWN_FLAG "unknown-flag", "there is no option `%s`"
#define MSG_FLAG_NEEDS_VALUE "flag-needs-value", "`%s` needs a value: %s"
#define MSG_FLAG_TAKES_NO_VALUE "flag-takes-no-value", "`%s` takes no value"
#define MSG_BAD_FLAG_VALUE "bad-flag-value", "`%s` takes %s, not `%s`"
#define MSG_FLAGS_CONFLICT "flags-conflict", "`%s` cannot be used with `%s`"
#define MSG_MISSING_OPERAND "missing-operand", "name %s, or `-` for standard input"
#define MSG_NO_OPERAND "takes-no-file", "this command takes no file, but is given `%s`"
#define MSG_EXTRA_OPERAND "extra-operand", "only one file is read, but `%s` follows `%s`"

#define MSG_CANNOT_WRITE "cannot-write", "cannot write to %s: %s"
#define MSG_OUTPUT_IS_INPUT "output-is-input", "writing to %s would overwrite the input `%s`"
#define MSG_OUTPUT_TWICE "output-twice", "two outputs would both be written to %s"

#endif
