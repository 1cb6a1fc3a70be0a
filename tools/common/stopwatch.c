#include "tools/common/stopwatch.h"

#include "ir/support/buffer.h"
#include "ir/support/time.h"

#define QUIET_SECONDS 2.0
#define REFRESH_SECONDS 0.1
#define CLEAR_LINE "\r\033[K"

void stopwatch_start(Stopwatch *stopwatch)
{
    double time = gem_seconds_now();
    *stopwatch = (Stopwatch){time, time, .next_progress = time + QUIET_SECONDS};
}

static Stage *stage_named(Stopwatch *stopwatch, const char *name)
{
    for (unsigned i = 0; i < stopwatch->stage_count; i++)
        if (!strcmp(stopwatch->stages[i].name, name))
            return &stopwatch->stages[i];
    if (stopwatch->stage_count < MOST_STAGES)
        stopwatch->stages[stopwatch->stage_count++].name = name;
    return &stopwatch->stages[stopwatch->stage_count - 1];
}

void stopwatch_enter(Stopwatch *stopwatch, const char *name)
{
    double time = gem_seconds_now();
    if (stopwatch->current)
        stopwatch->current->seconds += time - stopwatch->stage_started;
    stopwatch->stage_started = time;
    stopwatch->current = name ? stage_named(stopwatch, name) : NULL;
}

static void write_time(GemBuffer *output, const char *name, double seconds)
{
    gem_put_format(output, "%-12s %10.2f ms\n", name, seconds * 1e3);
}

void stopwatch_write(const Stopwatch *stopwatch, GemBuffer *output)
{
    for (unsigned i = 0; i < stopwatch->stage_count; i++)
        write_time(output, stopwatch->stages[i].name, stopwatch->stages[i].seconds);
    write_time(output, "total", gem_seconds_now() - stopwatch->started);
}

void stopwatch_show_progress(Stopwatch *stopwatch, GemBuffer *terminal, const char *stage,
                             uint64_t done, const char *unit)
{
    double time = gem_seconds_now();
    if (time < stopwatch->next_progress)
        return;
    stopwatch->next_progress = time + REFRESH_SECONDS;
    stopwatch->shows_progress = true;
    gem_put_format(terminal, CLEAR_LINE "[%.0f s] %s", time - stopwatch->started, stage);
    if (unit)
        gem_put_format(terminal, ": %llu %s", (unsigned long long)done, unit);
    gem_buffer_flush(terminal);
}

void stopwatch_hide_progress(Stopwatch *stopwatch, GemBuffer *terminal)
{
    if (!stopwatch->shows_progress)
        return;
    stopwatch->shows_progress = false;
    gem_put(terminal, CLEAR_LINE);
    gem_buffer_flush(terminal);
}
