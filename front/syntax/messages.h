/* Messages about tokens and grammar. */
#ifndef FRONT_SYNTAX_MESSAGES_H
#define FRONT_SYNTAX_MESSAGES_H

#define MSG_STRAY_CHARACTER "stray-character", "stray %s (U+%04X) outside a string or comment"
#define MSG_UNCLOSED_COMMENT "unclosed-comment", "this comment is never closed"
#define MSG_UNOPENED_COMMENT "unopened-comment", "this `*)` closes no comment"
#define MSG_UNCLOSED_STRING "unclosed-string", "this string is not closed on its line"
#define MSG_BAD_ESCAPE "bad-escape", "`%.*s` is not an escape that a string can hold"
#define MSG_BAD_NAME                                                                               \
    "bad-name", "`%s` cannot be a name: names hold only ASCII letters, digits and `_`"
#define MSG_BAD_NUMBER "bad-number", "`%.*s` is not a number: %s"
#define MSG_BAD_BIT "bad-bit", "a bit is `'b:0` or `'b:1`"
#define MSG_BAD_FIELD_NUMBER                                                                       \
    "bad-field-number", "a tuple has no such field: they are numbered from 1"
#define MSG_REAL_TOO_LARGE "real-too-large", "this overflows a `real`, which reaches about 1.8e308"
#define MSG_DECIMAL_TOO_LONG                                                                       \
    "decimal-too-long", "a number of more than %d digits must be written in hexadecimal"
#define MSG_EXPECTED "syntax", "expected %s, but found %s"
#define MSG_TOO_DEEP "too-deep", "this is nested more than %u deep; --max-nesting raises the limit"
#define MSG_KEYWORD_AS_NAME "keyword-as-name", "`%s` is a keyword, so it cannot be a name"
#define MSG_WRONG_PUNCTUATION "wrong-token", "write `%s` here, not `%s`"
#define MSG_TRAILING_SEPARATOR "trailing-separator", "nothing follows this `%s`; leave it out"
#define MSG_LEADING_BAR "leading-bar", "`|:` stands only between alternatives; leave this out"
#define MSG_TUPLE_TYPE "tuple-type", "the type of a tuple is written with `*`, as in `bit * bit`"
#define MSG_STRAY_WILDCARD                                                                         \
    "stray-wildcard", "a number with `?` in it is a whole pattern, not a value"
#define MSG_STRAY_ATTRIBUTE                                                                        \
    "stray-attribute", "an attribute can stand only before `val`, its `and`, or a module"
#define MSG_LATE_IMPORT "late-import", "an `import` must come before everything else in its file"

/* Habits from other languages. */
#define MSG_FOREIGN_COMMENT                                                                        \
    "foreign-comment", "a comment is written `(* like this *)`, not with `%.*s`"
#define MSG_FOREIGN_OPERATOR "foreign-operator", "this operator is written `%s`, not `%s`"
#define MSG_FOREIGN_NUMBER "foreign-number", "this number is written `%s`, not `%.*s`"
#define MSG_SINGLE_QUOTES "single-quotes", "a string is written in double quotes: `\"%.*s\"`"
#define MSG_MINUS_SIGN "minus-sign", "`-` only subtracts; negate with `~`, as in `~1`"
#define MSG_FOREIGN_SLICE "foreign-slice", "a range of elements is written `a[:high:low:]`"
#define MSG_FOREIGN_RANGE                                                                          \
    "foreign-range", "a type gives a size, not a range: bits 7 to 0 are `bit[8]`"
#define MSG_FOREIGN_CASE "foreign-case", "a choice by value is written `case %s of`, with no `with`"
#define MSG_FOREIGN_DATATYPE                                                                       \
    "foreign-datatype", "write `sdatatype` for software or `hdatatype` for hardware, not "         \
                        "`datatype`"
#define MSG_FUNCTION_CLAUSES                                                                       \
    "function-clauses", "a function has only one clause; choose between patterns with `case`"

#endif
