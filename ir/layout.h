/* How unions and testcases lie in bits. */
#ifndef IR_LAYOUT_H
#define IR_LAYOUT_H

#include <gemini/ir.h>

/* The bits that number a union's `count` members. */
static inline uint32_t gem_tag_width(uint32_t count)
{
    uint32_t width = 0;
    while (((uint64_t)1 << width) < count)
        width++;
    return width;
}

/* The words of all the outputs, which is also one cycle of a GemTestDetail's `cares`. */
static inline uint64_t gem_output_words(const GemModule *module)
{
    uint64_t words = 0;
    for (uint32_t i = 0; i < module->outputs.count; i++)
        words += gem_word_count(module->outputs.items[i].width);
    return words;
}

/* The words in one cycle of a testcase of this module. */
static inline uint64_t gem_row_words(const GemModule *module)
{
    uint64_t words = 0;
    for (uint32_t i = 0; i < module->inputs.count; i++)
        if (gem_role_has_value(module->inputs.items[i].role))
            words += gem_word_count(module->inputs.items[i].width);
    return words + gem_output_words(module);
}

/* The inputs that are clocks or resets. */
static inline uint32_t gem_control_count(const GemModule *module)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < module->inputs.count; i++)
        count += !gem_role_has_value(module->inputs.items[i].role);
    return count;
}

/* The words in one cycle of a GemTestDetail's `controls`. */
static inline uint32_t gem_control_words(const GemModule *module)
{
    return gem_word_count(gem_control_count(module));
}

#endif
