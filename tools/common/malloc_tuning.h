/* Sets up the C library's allocator for one short run. It changes only speed. */
#ifndef TOOLS_COMMON_MALLOC_TUNING_H
#define TOOLS_COMMON_MALLOC_TUNING_H

/* Call it before anything is allocated. Free the result, which may be null, last of all. */
void *tune_malloc(void);

#endif
