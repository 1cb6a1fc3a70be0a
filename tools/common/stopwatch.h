/* Times a command's stages, and shows a line of progress once the work has proved to be long. */
#ifndef TOOLS_COMMON_STOPWATCH_H
#define TOOLS_COMMON_STOPWATCH_H

#include <gemini/base.h>

enum { MOST_STAGES = 16 };

typedef struct Stage {
    const char *name;
    double seconds;
} Stage;

typedef struct Stopwatch {
    double started, stage_started, next_progress;
    Stage stages[MOST_STAGES];
    unsigned stage_count;
    Stage *current;
    bool shows_progress; /* a line of it is on the screen now */
} Stopwatch;

void stopwatch_start(Stopwatch *stopwatch);
/* Ends the current stage. A name may come again, and its times add up; null starts no stage. */
void stopwatch_enter(Stopwatch *stopwatch, const char *name);
void stopwatch_write(const Stopwatch *stopwatch, GemBuffer *output);

/* Rewrites the line of progress, if it is time to. `unit` may be null when nothing is counted. */
void stopwatch_show_progress(Stopwatch *stopwatch, GemBuffer *terminal, const char *stage,
                             uint64_t done, const char *unit);
void stopwatch_hide_progress(Stopwatch *stopwatch, GemBuffer *terminal);

#endif
