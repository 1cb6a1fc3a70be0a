#include "tools/common/design.h"

#include "ir/file/file.h"
#include "ir/support/paths.h"

GemDesign *command_decode_design(Command *command, const char *path, GemText bytes,
                                 uint64_t inflate_limit)
{
    GemContext *context = command_context(command);
    size_t limit = inflate_limit < SIZE_MAX ? (size_t)inflate_limit : SIZE_MAX;
    GemDesign *design = gem_design_read(context, gem_input_name(path), bytes, limit);
    if (!design)
        gem_give_up(context);
    gem_free(context, (void *)bytes.bytes);
    return design;
}
