/* Instructions, registers, and the places where variables live. */
#include "front/compile/compiler.h"
#include "front/primitives/primitives.h"

#include <stdlib.h>

Register take_registers(Compiler *compiler, uint32_t count)
{
    Draft *draft = compiler->draft;
    Register first = draft->free_register;
    if (count > (uint32_t)(INT32_MAX / 2 - first))
        gem_stop(compiler->context, GEM_OUT_OF_MEMORY);
    draft->free_register += (Register)count;
    if ((uint32_t)draft->free_register > draft->routine->frame_size)
        draft->routine->frame_size = (uint32_t)draft->free_register;
    return first;
}

Register top_register(Compiler *compiler, Register to)
{
    return to >= 0 && to == compiler->draft->free_register - 1 ? to : take_registers(compiler, 1);
}

uint32_t new_site(Compiler *compiler, GemSpan span, const Expr *expr)
{
    if (compiler->in_library)
        return 0;
    Machine *machine = compiler->machine;
    const Draft *draft = compiler->draft;
    if (machine->code.sites.count == DETAIL_LIMIT)
        gem_stop(compiler->context, GEM_OUT_OF_MEMORY);
    GEM_PUSH(compiler->context, machine->code.sites,
             (CodeSite){span, expr, draft->routine, draft->loop, draft->loop_index,
                        compiler->in_parameter, CALL_IS_UNNAMED});
    return machine->code.sites.count - 1;
}

Instruction *emit(Compiler *compiler, Opcode op, int32_t a, int32_t b, int32_t c)
{
    Draft *draft = compiler->draft;
    GEM_PUSH(compiler->context, draft->code,
             (Instruction){.op = op, .site = draft->site, .a = a, .b = b, .c = c});
    return &GEM_LAST(draft->code);
}

Instruction *emit_at(Compiler *compiler, GemSpan span, Opcode op, int32_t a, int32_t b, int32_t c)
{
    Instruction *instruction = emit(compiler, op, a, b, c);
    instruction->site = new_site(compiler, span, NULL);
    return instruction;
}

Instruction *emit_result(Compiler *compiler, const Expr *expr, Opcode op, int32_t a, int32_t b,
                         int32_t c)
{
    Instruction *instruction = emit(compiler, op, a, b, c);
    instruction->site = new_site(compiler, expr->span, expr);
    return instruction;
}

void emit_constant(Compiler *compiler, Register to, Value constant)
{
    emit(compiler, OP_CONSTANT, to, 0, 0)->constant = constant;
}

void emit_move(Compiler *compiler, Register to, Register from)
{
    if (to == TAIL)
        emit(compiler, OP_RETURN, from, 0, 0);
    else if (to != from)
        emit(compiler, OP_MOVE, to, from, 0);
}

void add_jump(Compiler *compiler, Jumps *jumps)
{
    GEM_LAST(compiler->draft->code).c = (int32_t)*jumps;
    *jumps = compiler->draft->code.count;
}

void emit_jump(Compiler *compiler, Jumps *jumps, Opcode op, int32_t a, int32_t b)
{
    emit(compiler, op, a, b, 0);
    add_jump(compiler, jumps);
}

void land_jumps(Compiler *compiler, Jumps jumps)
{
    Draft *draft = compiler->draft;
    while (jumps) {
        Instruction *jump = &draft->code.items[jumps - 1];
        Jumps next = (Jumps)jump->c;
        jump->c = (int32_t)(draft->code.count - (jumps - 1));
        jumps = next;
    }
}

Variable *register_variable(Compiler *compiler, Register at)
{
    Variable *variable = GEM_NEW(compiler->context, Variable);
    variable->owner = compiler->draft->routine;
    variable->at = at;
    if (!compiler->draft->outer)
        GEM_PUSH(compiler->context, compiler->fresh, variable);
    return variable;
}

Variable *constant_variable(Compiler *compiler, Value constant)
{
    Variable *variable = GEM_NEW(compiler->context, Variable);
    variable->constant = constant;
    return variable;
}

Register home_register(const Compiler *compiler, const Variable *variable)
{
    return variable->owner == compiler->draft->routine ? variable->at : NO_REGISTER;
}

Register register_of(const Compiler *compiler, const Expr *expr)
{
    const Variable *variable = expr->tag == EXPR_NAME ? expr->variable.binding->variable : NULL;
    return variable ? home_register(compiler, variable) : NO_REGISTER;
}

static uint32_t capture_number(Compiler *compiler, Variable *variable)
{
    Draft *draft = compiler->draft;
    uint32_t hash = gem_hash_mix(variable->owner->id, (uint32_t)variable->at);
    GemProbe probe = gem_table_probe(&draft->capture_index, hash);
    for (uint32_t number; gem_table_next(&draft->capture_index, &probe, &number);)
        if (draft->captures.items[number] == variable)
            return number;
    gem_table_add(compiler->context, &draft->capture_index, hash, draft->captures.count);
    GEM_PUSH(compiler->context, draft->captures, variable);
    return draft->captures.count - 1;
}

void load_variable(Compiler *compiler, Variable *variable, Register to)
{
    if (variable->primitive) {
        emit(compiler, OP_PRIMITIVE, to, to, find_primitive(variable->primitive));
    } else if (!variable->owner) {
        emit_constant(compiler, to, variable->constant);
    } else if (variable->owner == compiler->draft->routine) {
        emit_move(compiler, to, variable->at);
    } else if (variable->is_global) {
        emit(compiler, OP_GLOBAL, to, variable->at, 0);
    } else if (variable->routine == compiler->draft->routine) {
        compiler->draft->reads_own_closure = true;
        emit_move(compiler, to, CLOSURE_REGISTER);
    } else {
        emit(compiler, OP_CAPTURED, to, (int32_t)capture_number(compiler, variable), 0);
    }
}

Register variable_operand(Compiler *compiler, Variable *variable)
{
    Register at = home_register(compiler, variable);
    if (at == NO_REGISTER) {
        at = take_registers(compiler, 1);
        load_variable(compiler, variable, at);
    }
    return at;
}

static int compare_labels(const void *first, const void *second)
{
    return label_compare(*(const Symbol *const *)first, *(const Symbol *const *)second);
}

LabelsId sorted_labels(Compiler *compiler, Names labels)
{
    const Symbol **symbols = gem_alloc(compiler->context, labels.count, sizeof(const Symbol *));
    for (uint32_t i = 0; i < labels.count; i++)
        symbols[i] = labels.items[i].symbol;
    qsort(symbols, labels.count, sizeof(const Symbol *), compare_labels);
    LabelsId id = labels_intern(&compiler->machine->shapes, symbols, labels.count);
    gem_free(compiler->context, symbols);
    return id;
}

uint32_t field_position(const Compiler *compiler, LabelsId sorted, Names labels, uint32_t index)
{
    const Symbol *const *symbols = compiler->machine->shapes.labels.items[sorted].symbols;
    const Symbol *label = labels.items[index].symbol;
    return symbols[index] == label ? index : label_position(symbols, labels.count, label);
}
