#include "tools/source/source.h"

#include "front/primitives/regex.h"
#include "ir/support/buffer.h"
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
