/* The file is a run of blocks of whole rows, each after its length. */
#include "tools/sim/spool.h"

#include "ir/support/diagnostic.h"
#include "ir/support/paths.h"
#include "tools/common/messages.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

enum { BLOCK_SIZE = 4 << 20 };

static void close_file(void *data)
{
    Spool *spool = data;
    if (spool->file)
        (void)fclose(spool->file);
}

Spool *gem_spool_new(GemContext *context)
{
    Spool *spool = GEM_NEW(context, Spool);
    spool->block.context = context;
    gem_defer(context, close_file, spool);
    return spool;
}

static FILE *open_nameless(GemContext *context)
{
    int descriptor = gem_open_nameless(context, false);
    if (descriptor < 0)
        return NULL;
    FILE *file = fdopen(descriptor, "w+");
    if (!file)
        close(descriptor);
    return file;
}

static void require(const Spool *spool, bool has_worked)
{
    if (has_worked)
        return;
    GemDiagnostic *error = gem_error(spool->block.context, GEM_NO_SPAN, MSG_CANNOT_WRITE,
                                     "a temporary file", strerror(errno));
    gem_note(error, GEM_NO_SPAN, "long vectors wait in the folder that TMPDIR names");
    gem_give_up(spool->block.context);
}

static void write_block(Spool *spool)
{
    size_t length = gem_buffer_length(&spool->block);
    require(spool, fwrite(&length, sizeof length, 1, spool->file) &&
                       fwrite(spool->block.start, 1, length, spool->file) == length);
    spool->block.next = spool->block.start;
}

void gem_spool_end_row(Spool *spool)
{
    if (gem_buffer_length(&spool->block) < BLOCK_SIZE)
        return;
    if (!spool->has_tried_file)
        spool->file = open_nameless(spool->block.context);
    spool->has_tried_file = true;
    if (spool->file)
        write_block(spool);
}

void gem_spool_rewind(Spool *spool)
{
    if (spool->file) {
        write_block(spool);
        require(spool, !fseek(spool->file, 0, SEEK_SET));
    }
    spool->next = spool->block.start;
}

bool gem_spool_has_row(Spool *spool)
{
    size_t length;
    if (spool->next != spool->block.next || !spool->file)
        return spool->next != spool->block.next;
    if (!fread(&length, sizeof length, 1, spool->file)) {
        require(spool, !ferror(spool->file));
        return false;
    }
    require(spool, fread(spool->block.start, 1, length, spool->file) == length);
    spool->next = spool->block.start;
    spool->block.next = spool->block.start + length;
    return length;
}
