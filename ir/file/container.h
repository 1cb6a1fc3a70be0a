/* The outside of a .gir file: its header, and sections that are tagged, compressed and checksummed.
 * It knows nothing of what they hold. */
#ifndef IR_FILE_CONTAINER_H
#define IR_FILE_CONTAINER_H

#include "ir/support/diagnostic.h"

#define GIR_VERSION 2 /* the latest */

typedef struct GirSection {
    const char *tag;  /* four characters */
    GemText contents; /* not compressed; `bytes` is null if the file has no such section */
} GirSection;

/* A file being read. */
typedef struct GirFile {
    GemContext *context;
    const char *path;
    size_t limit, room; /* the bytes that it may inflate to, and how many of them are left */
    uint32_t version;   /* set by unpacking */
} GirFile;

/* Leaves out the sections that are absent. */
void gem_gir_pack(GemContext *context, uint32_t version, const GirSection *sections, size_t count,
                  GemBuffer *output);

/* Fills in the sections whose tags are given, each with a block from gem_alloc(). Reports any fault
 * and gives up. */
void gem_gir_unpack(GirFile *file, GemText bytes, GirSection *sections, size_t count);

/* Counts memory against the file's limit, before it is allocated. */
void gem_gir_charge(GirFile *file, uint64_t count, size_t size);

_Noreturn void gem_gir_refuse_newer(const GirFile *file, const char *evidence);

#endif
