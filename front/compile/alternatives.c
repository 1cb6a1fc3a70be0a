/* Or-patterns. Each side binds names of its own, which are then gathered into those of the whole.
 */
#include "front/compile/compiler.h"
#include "front/hardware/choice.h"

static void load_own(Compiler *compiler, const Pattern *either, uint32_t side, uint32_t name,
                     Register to)
{
    load_variable(compiler,
                  either->either.own[(size_t)side * either->either.names.count + name]->variable,
                  to);
}

static void match_in_turn(Compiler *compiler, const Pattern *either, Register subject,
                          Register homes, Match *match)
{
    Register mark = compiler->draft->free_register;
    Jumps matched = 0;
    for (uint32_t side = 0; side < either->either.alternatives.count; side++) {
        Match own = {.condition = NO_REGISTER};
        compile_pattern(compiler, either->either.alternatives.items[side], subject, &own);
        for (uint32_t name = 0; name < either->either.names.count; name++)
            load_own(compiler, either, side, name, homes + (Register)name);
        emit_jump(compiler, &matched, OP_JUMP, 0, 0);
        land_jumps(compiler, own.misses);
        compiler->draft->free_register = mark;
    }
    emit_jump(compiler, &match->misses, OP_JUMP, 0, 0);
    land_jumps(compiler, matched);
}

/* What the sides of a hardware pattern have found so far. */
typedef struct Gathering {
    const Pattern *either;
    Register any;         /* the bit that says one of them matches */
    Register is_possible; /* the int that says some value could come through one */
    Register pairs;       /* for each name, a condition and a value from each side */
} Gathering;

static Register pair_of(const Gathering *gathering, uint32_t name, uint32_t side)
{
    return gathering->pairs +
           2 * (Register)(name * gathering->either->either.alternatives.count + side);
}

static void gather_side(Compiler *compiler, const Gathering *gathering, uint32_t side,
                        Register subject, Register awaited)
{
    const Pattern *either = gathering->either, *pattern = either->either.alternatives.items[side];
    uint32_t name_count = either->either.names.count;
    Match own = {.condition = take_registers(compiler, 1), .awaited = awaited};
    for (uint32_t name = 0; name < name_count; name++)
        emit_constant(compiler, pair_of(gathering, name, side), SKIPPED_ARM);
    emit_constant(compiler, own.condition, bit_constant(true));
    compile_pattern(compiler, pattern, subject, &own);
    emit_at(compiler, pattern->span, OP_OR, gathering->any, gathering->any, own.condition);
    emit_constant(compiler, gathering->is_possible, int_value(1));
    for (uint32_t name = 0; name < name_count; name++) {
        emit_move(compiler, pair_of(gathering, name, side), own.condition);
        load_own(compiler, either, side, name, pair_of(gathering, name, side) + 1);
    }
    land_jumps(compiler, own.misses);
    compiler->draft->free_register = own.condition;
}

static void match_at_once(Compiler *compiler, const Pattern *either, Register subject,
                          Register homes, Match *match)
{
    uint32_t side_count = either->either.alternatives.count,
             name_count = either->either.names.count;
    Register first = take_registers(compiler, 2);
    Gathering gathering = {either, first, first + 1, first + 2};
    for (uint32_t name = 0; name < name_count; name++)
        take_registers(compiler, 2 * side_count);
    emit_constant(compiler, gathering.any, bit_constant(false));
    emit_constant(compiler, gathering.is_possible, int_value(0));
    for (uint32_t side = 0; side < side_count; side++)
        gather_side(compiler, &gathering, side, subject, match->awaited);
    emit_jump(compiler, &match->misses, OP_IF_EQUAL_NUMBER, gathering.is_possible, 0);
    if (match->condition != NO_REGISTER)
        emit_at(compiler, either->span, OP_AND, match->condition, match->condition, gathering.any);
    for (uint32_t name = 0; name < name_count; name++)
        emit_at(compiler, either->span, OP_CHOOSE, homes + (Register)name,
                pair_of(&gathering, name, 0), (int32_t)side_count);
    compiler->draft->free_register = first;
}

void match_either(Compiler *compiler, const Pattern *either, Register subject, Match *match)
{
    Patterns names = either->either.names;
    Register homes = take_registers(compiler, names.count);
    (either->kind == KIND_HARDWARE ? match_at_once : match_in_turn)(compiler, either, subject,
                                                                    homes, match);
    for (uint32_t i = 0; i < names.count; i++)
        names.items[i]->variable.binding->variable =
            register_variable(compiler, homes + (Register)i);
}
