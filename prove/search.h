/* Settles goals, by sharing the processors among runs of ABC. */
#ifndef PROVE_SEARCH_H
#define PROVE_SEARCH_H

#include "prove/problem.h"
#include "prove/process.h"

typedef struct SearchPlan {
    Workshop *workshop;
    const char *abc;
    Problem *const *problems;
    uint32_t problem_count;
    void (*on_news)(void *data); /* called when goals have been settled */
    void *data;
} SearchPlan;

/* Returns when all is settled, time is up, or every engine has given up. */
void search(GemContext *context, const SearchPlan *plan);

#endif
