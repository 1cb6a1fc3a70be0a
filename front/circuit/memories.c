#include "front/circuit/memories.h"

#include "front/circuit/attributes.h"
#include "front/circuit/branches.h"
#include "front/circuit/controls.h"
#include "front/circuit/state.h"
#include "front/hardware/annotation.h"
#include "front/hardware/names.h"
#include "front/hardware/packing.h"
#include "front/hardware/unsized.h"
#include "ir/support/bits.h"

static Memory describe(Machine *machine, Value sample, uint32_t depth)
{
    ShapeId word = shape_of(machine, sample);
    require_no_unsized(machine, sample);
    require_sized(machine, word);
    checked_width(machine, shape_width(machine, word));
    return (Memory){GEM_NONE, builder_of(machine)->owner,
                    depth,    builder_of(machine)->position,
                    word,     .arm_serial = machine->circuit->arm_serial};
}

typedef uint32_t BuildMemory(GemBuilder *builder, GemMemory description, const uint64_t *contents);

/* Frees the contents, which may be null. */
static void build(Machine *machine, Memory *memory, BuildMemory *how, const char *name,
                  uint64_t *contents)
{
    GemMemory description = {scoped_name(machine, name), memory->position,
                             shape_width(machine, memory->word), .depth = memory->depth};
    machine_spend(machine, 64);
    if (description.width && description.depth)
        memory->index = how(builder_of(machine), description, contents);
    gem_free(machine->context, contents);
}

static uint64_t *new_contents(Machine *machine, const Memory *memory)
{
    size_t stride = gem_word_count(shape_width(machine, memory->word));
    machine_spend(machine, (uint64_t)memory->depth * stride / 4);
    return gem_alloc(machine->context, memory->depth, stride * sizeof(uint64_t));
}

static void set_word(Machine *machine, const Memory *memory, uint64_t *contents, uint32_t address,
                     const uint64_t *bits)
{
    size_t stride = gem_word_count(shape_width(machine, memory->word));
    if (stride)
        memcpy(contents + address * stride, bits, stride * sizeof *bits);
}

/* `what` names a word in the error. */
static Memory build_from_array(Machine *machine, Value words, BuildMemory *how, const char *name,
                               const char *what)
{
    const Object *table = as_object(words);
    Memory memory = describe(machine, table->fields[0], table->count);
    uint64_t *contents = new_contents(machine, &memory);
    for (uint32_t i = 0; i < table->count; i++)
        set_word(machine, &memory, contents, i, constant_bits(machine, table->fields[i], what));
    build(machine, &memory, how, name, contents);
    return memory;
}

static uint32_t keep_memory(Machine *machine, Memory memory)
{
    GEM_PUSH(machine->context, machine->circuit->memories, memory);
    return machine->circuit->memories.count - 1;
}

uint32_t make_memory(Machine *machine, int32_t depth, Value word)
{
    Memory memory = describe(machine, word, checked_size(machine, depth));
    if (!memory.depth)
        FAIL(machine, MSG_EMPTY_MEMORY);
    const uint64_t *bits = constant_bits(machine, word, "a memory's first word");
    uint64_t *contents = NULL;
    if (bits && !gem_bits_are_zero(bits, shape_width(machine, memory.word)))
        contents = new_contents(machine, &memory);
    for (uint32_t i = 0; contents && i < memory.depth; i++)
        set_word(machine, &memory, contents, i, bits);
    build(machine, &memory, gem_build_ram, "memory", contents);
    return keep_memory(machine, memory);
}

uint32_t load_memory(Machine *machine, Value words)
{
    if (words == NIL_VALUE)
        FAIL(machine, MSG_EMPTY_MEMORY);
    return keep_memory(machine, build_from_array(machine, array_from_list(machine, words),
                                                 gem_build_ram, "memory", "each word of a memory"));
}

Memory *memory_in(const Machine *machine, Value value)
{
    if (!is_kind(value, OBJECT_VARIANT) ||
        !is_library_constructor(machine, as_object(value)->detail, "_Memory"))
        return NULL;
    Value number = as_object(as_object(value)->fields[0])->fields[0];
    return &machine->circuit->memories.items[as_int(number)];
}

void name_memory(Machine *machine, Value value, uint32_t symbol)
{
    Memory *memory = memory_in(machine, value);
    if (!memory || memory->is_named || memory->index == GEM_NONE || machine->hardware->probe)
        return;
    memory->is_named = true;
    builder_of(machine)->module.memories.items[memory->index].name =
        scoped_name(machine, symbol_at(machine, symbol)->text);
}

static Memory own_memory(Machine *machine, Value value)
{
    Memory memory = *memory_in(machine, value);
    if (memory.owner == builder_of(machine)->owner || machine->hardware->probe)
        return memory;
    GemDiagnostic *error = ERROR_HERE(machine, MSG_FOREIGN_MEMORY);
    gem_note(error, site_span(machine, memory.position),
             "the memory is made here; pass addresses and words across instead");
    fail_with(machine, error);
}

/* An int takes the size that reaches every word. */
static GemNet address_net(Machine *machine, const Memory *memory, Value address)
{
    if (value_shape(machine, address)->has_numbers) {
        uint32_t width = gem_bits_length(&(uint64_t){gem_greater(memory->depth, 2) - 1}, 32);
        address = refine(machine, address, array_shape(&machine->shapes, BIT_SHAPE, width));
    }
    GemNet net = pack(machine, address);
    return net == GEM_NONE ? GEM_ZERO : net;
}

static GemNet build_read(Machine *machine, const Memory *memory, Value address)
{
    if (memory->index == GEM_NONE)
        return net_zeros(machine, shape_width(machine, memory->word));
    return gem_build_read(builder_of(machine), memory->index,
                          address_net(machine, memory, address));
}

Value read_memory(Machine *machine, Value value, Value address)
{
    Memory memory = own_memory(machine, value);
    Stamp stamp = sole_stamp(machine, address);
    return unpack(machine, memory.word, build_read(machine, &memory, address),
                  stamp == UNTIMED ? own_stamp(machine, GRADE_STRICT) : stamp);
}

static void build_write(Machine *machine, const Memory *memory, MemoryWrite write, Meeting meeting)
{
    GemBuilder *builder = builder_of(machine);
    meet(machine, &meeting, write.address, WRITE_ADDRESS);
    meet(machine, &meeting, write.data, WRITE_DATA);
    meet(machine, &meeting, write.enable, WRITE_ENABLE);
    GemNet allowed = gem_build_gate(builder, GEM_AND, machine->circuit->controls.enable,
                                    guard_since(machine, memory->arm_serial, &meeting));
    note_state_use(machine, (StateUse){.clock = BUILT_ON});
    if (memory->index == GEM_NONE || machine->hardware->probe)
        return;
    GemWrite made = {memory->index, builder->position, .clock = machine->circuit->controls.clock};
    made.enable = write.has_lanes ? pack(machine, write.enable) : bit_net(machine, write.enable);
    made.address = address_net(machine, memory, write.address);
    made.data = pack(machine, write.data);
    uint32_t lanes = gem_width(builder, made.enable);
    made.enable = lanes == 1
                      ? gem_build_gate(builder, GEM_AND, allowed, made.enable)
                      : gem_build_mux(builder, allowed, made.enable, net_zeros(machine, lanes));
    machine_spend(machine, 64);
    if (machine->circuit->is_in_top || is_kept_apart(machine))
        gem_build_write(builder, made);
    else
        GEM_PUSH(machine->context, machine->circuit->shared_writes, made);
}

static Value as_shape(Machine *machine, Value value, ShapeId shape)
{
    return check_annotation(machine, value, shape, NO_MOMENT);
}

void write_memory(Machine *machine, Value value, MemoryWrite write)
{
    Memory memory = own_memory(machine, value);
    write.data = as_shape(machine, write.data, memory.word);
    if (write.has_lanes) {
        uint32_t elements = shape_at(&machine->shapes, memory.word)->number;
        write.enable =
            as_shape(machine, write.enable, array_shape(&machine->shapes, BIT_SHAPE, elements));
    }
    build_write(machine, &memory, write, (Meeting){.kind = MEETING_OF_WRITE, .is_strict = true});
}

/* Returns the stamp of the word. */
static Stamp begin_clocked_read(Machine *machine, Value address)
{
    Stamp stamp = sole_stamp(machine, address);
    note_state_use(machine, (StateUse){.clock = BUILT_ON});
    return stamp == UNTIMED ? own_stamp(machine, GRADE_LAX) : later_stamp(machine, stamp, 1);
}

/* The register straight after the read is what lets synthesis use block RAM. */
static Value read_a_cycle_later(Machine *machine, const Memory *memory, Value address, Stamp stamp)
{
    if (memory->index == GEM_NONE)
        return zeros_value(machine, memory->word, stamp);
    GemNet read = build_read(machine, memory, address);
    GemNet held = build_enabled_register(
        machine, net_zeros(machine, shape_width(machine, memory->word)), read);
    Value word = unpack(machine, memory->word, held, stamp);
    offer_to_attributes(machine, GEM_SUBJECT_MEMORY, memory->index, word);
    return word;
}

Value new_ram(Machine *machine, int32_t depth, Value read_address, MemoryWrite write)
{
    Memory memory = describe(machine, write.data, checked_size(machine, depth));
    build(machine, &memory, gem_build_ram, "ram", NULL);
    build_write(machine, &memory, write, (Meeting){.kind = MEETING_OF_WRITE, .is_lax = true});
    return read_a_cycle_later(machine, &memory, read_address,
                              begin_clocked_read(machine, read_address));
}

static Value build_rom(Machine *machine, Value table, Value address, Stamp stamp)
{
    Memory memory = build_from_array(machine, table, gem_build_rom, "rom", "each word of a ROM");
    return read_a_cycle_later(machine, &memory, address, stamp);
}

static Value finish_rom(Machine *machine, const Work *work, Value *operands, uint32_t count,
                        ShapeId word)
{
    (void)work, (void)count;
    ShapeId table = array_shape(&machine->shapes, word, part_count(machine, operands[0]));
    return build_rom(machine, refine(machine, operands[0], table), operands[1], UNTIMED);
}

Value new_rom(Machine *machine, Value words, Value address)
{
    if (words == NIL_VALUE)
        FAIL(machine, MSG_EMPTY_ROM);
    Value table = array_from_list(machine, words);
    Stamp stamp = begin_clocked_read(machine, address);
    if (value_shape(machine, table)->parts[0] != NUMBER_SHAPE)
        return build_rom(machine, table, address, stamp);
    return await_size(machine, &(Work){.finish = finish_rom}, (Value[]){table, address}, 2,
                      NUMBER_SHAPE, stamp);
}
