/* Other programs. They read and write files that have no names, as /dev/fd/3 and up, so nothing is
 * left to remove, and no name need be in a command to ABC or Yosys. No shell is involved. */
#ifndef PROVE_PROCESS_H
#define PROVE_PROCESS_H

#include "ir/support/signals.h"
#include "ir/support/vector.h"

#include <sys/types.h>

enum { MOST_FILES_GIVEN = 4 };

/* Freeing the context, or a fatal signal, ends every process. The first also closes every file. */
typedef struct Workshop Workshop;

typedef struct Process {
    pid_t id;       /* 0 once it has ended */
    int pipe;       /* from its standard error, and its standard output unless that is a file */
    GemBuffer said; /* what has come so far; the owner may empty it */
    bool succeeded;
    GemLastAct on_signal;
} Process;

typedef struct Launch {
    const char *const *words; /* the program's path first, and null last */
    int files[MOST_FILES_GIVEN];
    uint32_t file_count;
    int output;         /* a file for standard output, or 0 */
    const char *folder; /* to run in; if null, one in which no file can be made */
} Launch;

/* `seconds` is the time allowed for all the work, or 0 for no limit. */
Workshop *workshop_new(GemContext *context, uint64_t seconds);
bool is_out_of_time(const Workshop *workshop);

/* The path of the first of these programs that is on PATH. Reports and gives up if none is. */
const char *find_program(GemContext *context, const char *const *names, const char *title,
                         const char *package);

/* These report a failure of the system, and give up. */
int new_file(Workshop *workshop, GemText contents);
/* The contents come from gem_alloc(). */
GemText read_whole(const Workshop *workshop, int file);
void close_file(Workshop *workshop, int file);
Process *start_process(Workshop *workshop, const Launch *launch);

void pause_process(const Process *process, bool is_paused);
/* Ends it if it has not ended, and frees it. */
void free_process(Workshop *workshop, Process *process);

/* Starts one and waits for its end. Null if time ran out. */
Process *run_process(Workshop *workshop, const Launch *launch);

/* Waits a moment at most for any process to say more or to end. */
void attend_processes(Workshop *workshop);

#endif
