#include "tools/source/source.h"

#include "front/primitives/regex.h"
#include "ir/support/buffer.h"
#include "ir/support/paths.h"
#include "tools/common/design.h"
#include "tools/common/messages.h"

static void start_stage(void *command, const char *stage)
{
    gem_buffer_flush(command_standard_output(command));
    command_report(command);
    command_stage(command, stage);
}

static void refuse_bad_patterns(Command *command, Strings patterns)
{
    GemContext *context = command_context(command);
    for (uint32_t i = 0; i < patterns.count; i++) {
        const char *fault = regex_fault(context, patterns.items[i]);
        if (!fault)
            continue;
        gem_note(gem_error(context, GEM_NO_SPAN, MSG_BAD_FLAG_VALUE, "--keep",
                           "a regular expression", patterns.items[i]),
                 GEM_NO_SPAN, "%s", fault);
        command_stop_for_usage(command);
    }
}

void command_lower(Command *command, Lowering *lowering)
{
    refuse_bad_patterns(command, lowering->front.keep_patterns);
    lowering->context = command_context(command);
    lowering->on_stage = start_stage;
    lowering->on_stage_data = command;
    if (!lower(lowering))
        gem_stop(lowering->context, lowering->context->stop);
    gem_buffer_flush(command_standard_output(command));
    command_protect(command, lowering->front.path);
    Strings others = lowering->program->dependencies;
    for (uint32_t i = 0; i < others.count; i++)
        command_protect(command, others.items[i]);
}

/* Nothing at all is what a pipe brings when gemini-lower has failed. */
static bool is_compiled(const char *path, GemText bytes)
{
    if (bytes.length >= 4 && !memcmp(bytes.bytes + 1, "GIR", 3) && (bytes.bytes[0] & 0x80))
        return true;
    return gem_has_suffix(path, ".gir") || (!bytes.length && !strcmp(path, "-"));
}

static void set_limits(GemContext *context, const Lowering *lowering)
{
    uint64_t mebibytes = lowering->front.limits.memory;
    context->byte_limit = mebibytes > SIZE_MAX >> 20 ? SIZE_MAX : (size_t)mebibytes << 20;
    context->flat_node_limit = lowering->max_flat_nodes;
}

GemDesign *command_read_design(Command *command, Lowering *lowering, uint64_t inflate_limit)
{
    GemContext *context = command_context(command);
    const char *path = lowering->front.path;
    set_limits(context, lowering);
    command_stage(command, "read");
    GemText bytes = command_read(command, path);
    if (is_compiled(path, bytes))
        return command_decode_design(command, path, bytes, inflate_limit);
    lowering->front.contents = gem_arena_copy(context, &bytes, sizeof bytes);
    command_lower(command, lowering);
    set_limits(context, lowering);
    return lowering->design;
}
