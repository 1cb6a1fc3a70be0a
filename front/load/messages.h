/* Messages about imports and options that name parts of a program. */
#ifndef FRONT_LOAD_MESSAGES_H
#define FRONT_LOAD_MESSAGES_H

#define MSG_IMPORT_NOT_FOUND "import-not-found", "cannot find `%s`"
#define MSG_CANNOT_IMPORT "cannot-import", "cannot import `%s`: %s"
#define MSG_IMPORT_CYCLE "import-cycle", "`%s` imports itself"
#define MSG_IMPORT_OF_EXPRESSION                                                                   \
    "import-of-expression", "`%s` holds an expression; only declarations can be imported"
#define MSG_UNKNOWN_DEFINITION "unknown-definition", "-D names `%s`, but no outermost `val` does"

#endif
