/* Patterns. A software pattern jumps away when it misses; a hardware one narrows a condition. */
#include "front/compile/compiler.h"
#include "front/machine/integers.h"
#include "ir/support/bits.h"

static void match_record(Compiler *compiler, const Pattern *pattern, Register subject, Match *match)
{
    uint32_t count = pattern->record.fields.count;
    if (!count)
        return;
    LabelsId labels = sorted_labels(compiler, pattern->record.labels);
    Register first = take_registers(compiler, count);
    emit(compiler, OP_SPREAD, first, subject, (int32_t)count);
    for (uint32_t i = 0; i < count; i++)
        compile_pattern(
            compiler, pattern->record.fields.items[i],
            first + (Register)field_position(compiler, labels, pattern->record.labels, i), match);
}

static void match_partial(Compiler *compiler, const Pattern *pattern, Register subject,
                          Match *match)
{
    for (uint32_t i = 0; i < pattern->record.fields.count; i++) {
        Register field = take_registers(compiler, 1);
        emit_field(compiler, subject, pattern->type, pattern->record.labels.items[i].symbol, field);
        compile_pattern(compiler, pattern->record.fields.items[i], field, match);
    }
}

/* Matches the head, and returns the register of the tail. */
static Register match_head(Compiler *compiler, const Pattern *head, Register list, Match *match)
{
    Register parts = take_registers(compiler, 2);
    emit_jump(compiler, &match->misses, OP_UNCONS, parts, list);
    compile_pattern(compiler, head, parts, match);
    return parts + 1;
}

static void match_list(Compiler *compiler, Patterns elements, Register subject, Match *match)
{
    for (uint32_t i = 0; i < elements.count; i++)
        subject = match_head(compiler, elements.items[i], subject, match);
    emit_jump(compiler, &match->misses, OP_UNLESS_ATOM, subject, ATOM_NIL);
}

/* For a pattern that matches only what equals one value. */
static void compile_constant(Compiler *compiler, const Pattern *pattern, Register to)
{
    switch (pattern->tag) {
    case PATTERN_INTEGER:
        emit_constant(compiler, to, int_constant(compiler->context, pattern->integer));
        break;
    case PATTERN_REAL: emit_constant(compiler, to, real_value(pattern->real)); break;
    case PATTERN_STRING:
        emit_constant(compiler, to, string_constant(compiler, pattern->string));
        break;
    case PATTERN_BIT: emit_constant(compiler, to, bit_constant(pattern->bit)); break;
    case PATTERN_ENCODED: compile_encoded(compiler, &pattern->encoded, pattern->span, to); break;
    default: compile_expr(compiler, pattern->equal, to); break;
    }
}

static void match_software_constant(Compiler *compiler, const Pattern *pattern, Register subject,
                                    Match *match)
{
    Value number;
    if (pattern->tag == PATTERN_INTEGER && small_literal(pattern->integer, &number)) {
        emit_jump(compiler, &match->misses, OP_IF_UNEQUAL_NUMBER, subject, as_int(number));
        return;
    }
    Register pair = take_registers(compiler, 2);
    emit_move(compiler, pair, subject);
    compile_constant(compiler, pattern, pair + 1);
    emit_at(compiler, pattern->span, OP_COMPARE, pair, pair, OPERATOR_EQUAL);
    emit_jump(compiler, &match->misses, OP_IF_EQUAL_NUMBER, pair, 0);
    compiler->draft->free_register = pair;
}

/* A pattern that cannot miss has no use for the condition, but its sizes are still checked. */
static Register condition_of(Compiler *compiler, const Match *match)
{
    if (match->condition != NO_REGISTER)
        return match->condition;
    Register unused = take_registers(compiler, 1);
    emit_constant(compiler, unused, bit_constant(true));
    return unused;
}

static void match_hardware_constant(Compiler *compiler, const Pattern *pattern, Register subject,
                                    const Match *match)
{
    Register constant = take_registers(compiler, 1);
    compile_constant(compiler, pattern, constant);
    emit_at(compiler, pattern->span, OP_MATCH_EQUAL, condition_of(compiler, match), subject,
            constant);
    if (pattern->awaited) {
        Register pair = match->awaited + 2 * (Register)(pattern->awaited - 1);
        emit_move(compiler, pair, subject);
        emit_move(compiler, pair + 1, constant);
    }
    compiler->draft->free_register = constant;
}

/* Into a new register, a vector with a 1 wherever the pattern has one of the `ones`. */
static Register compile_digits(Compiler *compiler, const Pattern *pattern, const char *ones)
{
    GemText digits = pattern->digits;
    uint32_t count = (uint32_t)(digits.length / 64) + 1;
    uint64_t *words = GEM_NEW_ARRAY(compiler->context, uint64_t, count);
    for (size_t i = 0; i < digits.length; i++)
        gem_set_bit(words, i, strchr(ones, digits.bytes[digits.length - 1 - i]) != NULL);
    Register pair = take_registers(compiler, 2);
    emit_constant(compiler, pair, int_value((int32_t)digits.length));
    emit_constant(compiler, pair + 1,
                  int_constant(compiler->context, (Integer){words, count, false}));
    emit_at(compiler, pattern->span, OP_ENCODE, pair, pair, ENCODING_UNSIGNED);
    return pair;
}

static void match_masked(Compiler *compiler, const Pattern *pattern, Register subject,
                         const Match *match)
{
    Register masked = take_registers(compiler, 1);
    emit_move(compiler, masked, subject);
    emit_at(compiler, pattern->span, OP_MATCH_LENGTH, masked, (int32_t)pattern->digits.length, 0);
    emit_at(compiler, pattern->span, OP_AND, masked, masked,
            compile_digits(compiler, pattern, "01"));
    Register wanted = compile_digits(compiler, pattern, "1");
    emit_at(compiler, pattern->span, OP_MATCH_EQUAL, condition_of(compiler, match), masked, wanted);
    compiler->draft->free_register = masked;
}

static void match_array(Compiler *compiler, const Pattern *pattern, Register subject, Match *match)
{
    Register array = take_registers(compiler, 1);
    emit_move(compiler, array, subject);
    emit_at(compiler, pattern->span, OP_MATCH_LENGTH, array, (int32_t)pattern->elements.count, 0);
    for (uint32_t i = 0; i < pattern->elements.count; i++) {
        Register element = take_registers(compiler, 1);
        emit_constant(compiler, element, int_value((int32_t)i));
        emit_at(compiler, pattern->span, OP_INDEX, element, array, element);
        compile_pattern(compiler, pattern->elements.items[i], element, match);
    }
}

static void match_constructed(Compiler *compiler, const Pattern *pattern, Register subject,
                              Match *match)
{
    const Constructor *constructor = pattern->constructed.constructor;
    const Pattern *argument = pattern->constructed.argument;
    bool is_hardware = constructor->datatype->tag == TYPE_NAME_HARDWARE_DATATYPE;
    int32_t tag = (int32_t)constructor->tag;
    if (is_hardware)
        emit_at(compiler, pattern->span, OP_MATCH_TAG, condition_of(compiler, match), subject, tag);
    else
        emit_jump(compiler, &match->misses, argument ? OP_UNLESS_VARIANT : OP_UNLESS_ATOM, subject,
                  (int32_t)constructor->datatype->variable->first_atom + tag);
    if (!argument)
        return;
    Register payload = take_registers(compiler, 1);
    if (is_hardware) {
        emit_move(compiler, payload, subject);
        emit_at(compiler, pattern->span, OP_PAYLOAD, payload, tag, 0);
        add_jump(compiler, &match->misses);
    } else {
        emit(compiler, OP_FIELD, payload, subject, 0);
    }
    compile_pattern(compiler, argument, payload, match);
}

/* The check may fill holes, which must not change the subject for its other users. */
static void match_typed(Compiler *compiler, const Pattern *pattern, Register subject, Match *match)
{
    Register own = take_registers(compiler, 1);
    uint32_t before = compiler->draft->code.count;
    emit_move(compiler, own, subject);
    compile_annotation(compiler, pattern->typed.annotation, own);
    if (compiler->draft->code.count == before + 1) {
        compiler->draft->code.count = before;
        own = subject;
    }
    compile_pattern(compiler, pattern->typed.pattern, own, match);
}

bool is_surveyed(const Compiler *compiler, const Binding *binding)
{
    if (!compiler->machine->program->options->survey || compiler->in_library)
        return false;
    return type_has_wires(binding->type) ||
           type_view(compiler->context, binding->type).tag == TYPE_INT;
}

void emit_survey(Compiler *compiler, const Binding *binding)
{
    if (is_surveyed(compiler, binding))
        emit_at(compiler, binding->name.span, OP_SURVEY, binding->variable->at, 0, 0);
}

void compile_pattern(Compiler *compiler, const Pattern *pattern, Register subject, Match *match)
{
    gem_check_stack(compiler->context);
    switch (pattern->tag) {
    case PATTERN_ERROR:
    case PATTERN_WILDCARD: break;
    case PATTERN_NAME:
        pattern->variable.binding->variable = register_variable(compiler, subject);
        emit_survey(compiler, pattern->variable.binding);
        break;
    case PATTERN_CONSTRUCTOR: match_constructed(compiler, pattern, subject, match); break;
    case PATTERN_INTEGER:
    case PATTERN_REAL:
    case PATTERN_STRING:
    case PATTERN_BIT:
    case PATTERN_ENCODED:
    case PATTERN_EQUAL:
        if (pattern->kind == KIND_HARDWARE)
            match_hardware_constant(compiler, pattern, subject, match);
        else
            match_software_constant(compiler, pattern, subject, match);
        break;
    case PATTERN_MASKED: match_masked(compiler, pattern, subject, match); break;
    case PATTERN_EITHER: match_either(compiler, pattern, subject, match); break;
    case PATTERN_PARTIAL: match_partial(compiler, pattern, subject, match); break;
    case PATTERN_RECORD: match_record(compiler, pattern, subject, match); break;
    case PATTERN_LIST: match_list(compiler, pattern->elements, subject, match); break;
    case PATTERN_CONS:
        compile_pattern(compiler, pattern->cons.tail,
                        match_head(compiler, pattern->cons.head, subject, match), match);
        break;
    case PATTERN_ARRAY: match_array(compiler, pattern, subject, match); break;
    case PATTERN_TYPED: match_typed(compiler, pattern, subject, match); break;
    }
}

void compile_sole_pattern(Compiler *compiler, const Pattern *pattern, Register subject)
{
    Match match = {.condition = NO_REGISTER};
    compile_pattern(compiler, pattern, subject, &match);
    if (!match.misses)
        return;
    Jumps matched = 0;
    emit_jump(compiler, &matched, OP_JUMP, 0, 0);
    land_jumps(compiler, match.misses);
    emit_at(compiler, pattern->span, OP_NO_MATCH, subject, 0, 0);
    land_jumps(compiler, matched);
}
