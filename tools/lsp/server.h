/* The language server's loop. It keeps the text of the open files, and leaves all else to child
 * processes. */
#ifndef TOOLS_LSP_SERVER_H
#define TOOLS_LSP_SERVER_H

#include "front/driver/driver.h"

/* Runs until the editor says `exit` or goes away. Returns whether it said `shutdown` first. */
bool serve(GemContext *context, const Lowering *settings);

#endif
