/* The lines that both kinds of BLIF have. */
#ifndef BACKENDS_BLIF_SYNTAX_H
#define BACKENDS_BLIF_SYNTAX_H

#include "backends/common/interfaces.h"
#include "backends/common/settings.h"

/* `.inputs` and `.outputs`. A two-way pin is in both. */
void write_ports(GemBuffer *output, const GemModule *module, const Interface *names);

/* Every bit of a port, or one `name[bit]=`, in a directive that has `*on_line` names so far. */
void put_port(GemBuffer *output, size_t *on_line, GemText name, uint32_t width);
void put_pin(GemBuffer *output, size_t *on_line, GemText name, uint32_t width, uint32_t bit);

/* A latch's type, after a space. */
static inline void put_edge(GemBuffer *output, uint32_t flags)
{
    gem_put_bytes(output, flags & GEM_FALLING_EDGE ? " fe" : " re", 3);
}

typedef enum Readers { FOR_YOSYS, FOR_ALL_READERS } Readers;

/* A `.param` or `.attr` line for each. */
void write_settings(GemBuffer *output, const char *directive, Settings settings, Readers readers);

#endif
