/* Slices and concatenations of any width. Each word of the result starts as its constant bits, and
 * takes an instruction for each run of bits that comes from one word elsewhere. */
#include "sim/interpreter/compiler.h"

#include "ir/support/bits.h"

typedef struct Word {
    SimCompiler *compiler;
    SimSlot slot;
    uint32_t filled; /* bits */
    uint64_t constant;
    uint32_t first_instruction;
    SimSlot low_value; /* a whole value that is the word's lowest bits, or 0 */
} Word;

static void finish_word(Word *word)
{
    SimCompiler *compiler = word->compiler;
    SimCode *code = &compiler->code;
    bool is_empty = code->count == word->first_instruction;
    /* With no constant bits, the other instructions can start from the low value itself. */
    SimSlot start = word->low_value;
    if (start && (word->constant || is_empty)) {
        SIM_EMIT(compiler, SIM_OR, .to = word->slot, .a = word->slot, .b = word->low_value);
        start = 0;
    }
    if (code->count == word->first_instruction)
        gem_sim_preset(compiler, word->slot, word->constant);
    else
        code->items[word->first_instruction].a =
            start ? start : gem_sim_constant(compiler, word->constant);
    *word = (Word){compiler, word->slot + 1, .first_instruction = code->count};
}

static void advance(Word *word, uint32_t count)
{
    word->filled += count;
    if (word->filled == 64)
        finish_word(word);
}

static void add_constant(Word *word, const uint64_t *words, uint32_t width)
{
    for (uint32_t from = 0, count; from < width; from += count) {
        count = gem_lesser(width - from, 64 - word->filled);
        word->constant |= gem_bits_field(words, from, count) << word->filled;
        advance(word, count);
    }
}

static void add_bits(Word *word, GemNet source, uint32_t from, uint32_t width)
{
    SimCompiler *compiler = word->compiler;
    SimSlot slot = gem_sim_read(compiler, source);
    uint32_t source_width = sim_node(compiler, source)->width;
    for (uint32_t end = from + width, count; from < end; from += count) {
        count = gem_lesser(gem_lesser(end - from, 64 - word->filled), 64 - from % 64);
        if (!word->filled && count == source_width)
            word->low_value = slot;
        else
            SIM_EMIT(compiler, SIM_INSERT, .shift_b = (word->filled - from) % 64, .to = word->slot,
                     .a = word->slot, .b = slot + from / 64,
                     .mask = gem_low_mask(count) << word->filled);
        advance(word, count);
    }
}

static void add_copies(Word *word, GemNet bit, uint32_t copies)
{
    SimField field = gem_sim_read_field(word->compiler, bit);
    for (uint32_t count; copies; copies -= count) {
        count = gem_lesser(copies, 64 - word->filled);
        SIM_EMIT(word->compiler, SIM_FILL, .shift_b = field.shift, .to = word->slot,
                 .a = word->slot, .b = field.slot, .mask = gem_low_mask(count) << word->filled);
        advance(word, count);
    }
}

/* Adds the first of `count` parts, or a run of them. Returns how many. */
static uint32_t add_parts(Word *word, const GemNet *parts, uint32_t count)
{
    const GemNode *part = sim_node(word->compiler, parts[0]);
    uint32_t run = 1;
    while (part->width == 1 && part->op != GEM_CONST && run < count && parts[run] == parts[0])
        run++;
    if (run > 1)
        add_copies(word, parts[0], run);
    else if (part->op == GEM_CONST)
        add_constant(word, sim_constant_words(word->compiler->machine, parts[0]), part->width);
    else if (part->op == GEM_SLICE)
        add_bits(word, part->a, part->b, part->width);
    else
        add_bits(word, parts[0], 0, part->width);
    return run;
}

void gem_sim_compile_wiring(SimCompiler *compiler, GemNet net)
{
    const GemNode *node = sim_node(compiler, net);
    Word word = {compiler, compiler->program.slots[net], .first_instruction = compiler->code.count};
    if (node->op == GEM_SLICE)
        add_bits(&word, node->a, node->b, node->width);
    for (uint32_t i = 0; node->op == GEM_CONCAT && i < node->b;)
        i += add_parts(&word, compiler->machine->lists.items + node->a + i, node->b - i);
    if (word.filled)
        finish_word(&word);
}
