/* Measuring time. */
#ifndef IR_SUPPORT_TIME_H
#define IR_SUPPORT_TIME_H

#include <stdint.h>
#include <time.h>

static inline uint64_t gem_microseconds(clockid_t clock)
{
    struct timespec now = {0};
    clock_gettime(clock, &now);
    return (uint64_t)now.tv_sec * 1000000 + (uint64_t)now.tv_nsec / 1000;
}

/* Of real time, from no set moment. */
static inline double gem_seconds_now(void)
{
    return (double)gem_microseconds(CLOCK_MONOTONIC) * 1e-6;
}

#endif
