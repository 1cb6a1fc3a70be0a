/* Rebuilds a chain of one associative operation as a tree, in which what arrives last has least far
 * to go. Sums, differences and the rows of products count as one operation. */
#ifndef IR_PIPELINE_CHAINS_H
#define IR_PIPELINE_CHAINS_H

#include "ir/pipeline/delays.h"

/* All zeros but for the first two fields is an empty one. */
typedef struct GemChain {
    GemBuilder *builder;
    const GemDelays *delays;
    GEM_VECTOR(struct GemTerm) terms;
    GEM_VECTOR(uint64_t) arrivals; /* rough, for the builder's first so many nets */
} GemChain;

void gem_add_term(GemChain *chain, GemNet net, bool is_negative);
void gem_add_product(GemChain *chain, GemNet a, GemNet b, bool is_negative);
/* Joins the terms, of which there is at least one, by GEM_AND to GEM_ADD, and leaves none. */
GemNet gem_join_terms(GemChain *chain, GemOp op);
void gem_chain_release(GemChain *chain);

#endif
