/* A line for each check, in the order of the checks, as soon as it and those before it are known.
 */
#ifndef TOOLS_PROVE_VERDICTS_H
#define TOOLS_PROVE_VERDICTS_H

#include "prove/problem.h"
#include "tools/common/command.h"

typedef struct Verdicts {
    Command *command;
    GemBuffer *output;
    GEM_VECTOR(Problem *) problems;
    const char *against; /* the file that the top is compared with, or null */

    uint32_t next_problem, next_goal;
    const Problem *first_failed; /* null while nothing has failed */
    Trace first_failure;
} Verdicts;

/* Takes a Verdicts. */
void print_known_verdicts(void *data);
/* What is not known by now is UNKNOWN. */
void print_remaining_verdicts(Verdicts *verdicts);
/* When time ran out while the other file was being read. */
void print_unstarted_comparison(const Verdicts *verdicts, const GemDesign *design);

#endif
