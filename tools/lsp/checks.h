/* Keeps the editor's messages up to date. Every open document is checked as a main file, one at a
 * time and the latest changed first. A file shows the messages that any of those checks has for it.
 */
#ifndef TOOLS_LSP_CHECKS_H
#define TOOLS_LSP_CHECKS_H

#include "tools/lsp/jobs.h"

typedef struct Checks {
    Workspace *workspace;
    Transport *transport;
    Job job;
    Document *checked; /* by that job */
    uint64_t clock;
} Checks;

/* Both give up the run that is under way, if its answer would be out of date. */
void checks_note_change(Checks *checks, Document *document);
void checks_note_change_on_disk(Checks *checks);
/* Takes back the messages that only its check gave. Call it just before closing the document. */
void checks_forget(Checks *checks, Document *document);

/* Starts the next check, if one is due and none is under way. */
void checks_start(Checks *checks);
/* Call this when the job's output can be read. */
void checks_read(Checks *checks);

#endif
