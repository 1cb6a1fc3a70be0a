/* Memory from the system. Faulting a large array in by small pages costs more than filling it, so
 * where the system can, a large block is a mapping of its own that is made of huge pages.
 *
 * These are calloc(), malloc(), realloc() and free(), but each is told the block's size. */
#ifndef IR_SUPPORT_BLOCKS_H
#define IR_SUPPORT_BLOCKS_H

#include <stdbool.h>
#include <stddef.h>

void *gem_block_new(size_t size, bool is_zeroed);
void *gem_block_resize(void *block, size_t old_size, size_t size);
void gem_block_free(void *block, size_t size);

#endif
