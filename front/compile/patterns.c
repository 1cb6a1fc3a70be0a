/* Patterns. A software pattern jumps away when it misses; a hardware one narrows a condition. */
#include "front/compile/compiler.h"
#include "front/machine/integers.h"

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

static void match_equal_value(Compiler *compiler, Value constant, Register subject, Match *match)
{
    if (tag_of(constant) == TAG_INT) {
        emit_jump(compiler, &match->misses, OP_IF_UNEQUAL_NUMBER, subject, as_int(constant));
        return;
    }
    Register pair = take_registers(compiler, 2);
    emit_move(compiler, pair, subject);
    emit_constant(compiler, pair + 1, constant);
    emit(compiler, OP_COMPARE, pair, pair, OPERATOR_EQUAL);
    emit_jump(compiler, &match->misses, OP_IF_EQUAL_NUMBER, pair, 0);
    compiler->draft->free_register = pair;
}

/* A pattern that cannot miss has no use for the condition, but its sizes are still checked. */
static Register condition_of(Compiler *compiler, const Match *match)
{
    if (match->condition != NO_REGISTER)
        return match->condition;
    Register unused = take_registers(compiler, 1);
    emit_constant(compiler, unused, wire_value(TAG_BIT, GEM_ONE, UNTIMED));
    return unused;
}

static void match_hardware_constant(Compiler *compiler, const Pattern *pattern, Register subject,
                                    const Match *match)
{
    Register constant = take_registers(compiler, 1);
    if (pattern->tag == PATTERN_BIT)
        emit_constant(compiler, constant,
                      wire_value(TAG_BIT, pattern->bit ? GEM_ONE : GEM_ZERO, UNTIMED));
    else
        compile_encoded(compiler, &pattern->encoded, pattern->span, constant);
    emit_at(compiler, pattern->span, OP_MATCH_EQUAL, condition_of(compiler, match), subject,
            constant);
    compiler->draft->free_register = constant;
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

void compile_pattern(Compiler *compiler, const Pattern *pattern, Register subject, Match *match)
{
    gem_check_stack(compiler->context);
    switch (pattern->tag) {
    case PATTERN_ERROR:
    case PATTERN_WILDCARD: break;
    case PATTERN_NAME:
        pattern->variable.binding->variable = register_variable(compiler, subject);
        break;
    case PATTERN_CONSTRUCTOR: match_constructed(compiler, pattern, subject, match); break;
    case PATTERN_INTEGER:
        match_equal_value(compiler, int_constant(compiler->context, pattern->integer), subject,
                          match);
        break;
    case PATTERN_REAL:
        match_equal_value(compiler, real_value(pattern->real), subject, match);
        break;
    case PATTERN_STRING:
        match_equal_value(compiler, string_constant(compiler, pattern->string), subject, match);
        break;
    case PATTERN_BIT:
    case PATTERN_ENCODED: match_hardware_constant(compiler, pattern, subject, match); break;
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

static bool any_has_computed_constant(Compiler *compiler, Patterns patterns)
{
    for (uint32_t i = 0; i < patterns.count; i++)
        if (has_computed_constant(compiler, patterns.items[i]))
            return true;
    return false;
}

bool has_computed_constant(Compiler *compiler, const Pattern *pattern)
{
    gem_check_stack(compiler->context);
    switch (pattern->tag) {
    case PATTERN_ENCODED:
        return pattern->encoded.size->tag != EXPR_INTEGER ||
               pattern->encoded.value->tag != EXPR_INTEGER;
    case PATTERN_RECORD: return any_has_computed_constant(compiler, pattern->record.fields);
    case PATTERN_ARRAY: return any_has_computed_constant(compiler, pattern->elements);
    case PATTERN_TYPED: return has_computed_constant(compiler, pattern->typed.pattern);
    case PATTERN_CONSTRUCTOR:
        return pattern->constructed.argument &&
               has_computed_constant(compiler, pattern->constructed.argument);
    default: return false;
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
