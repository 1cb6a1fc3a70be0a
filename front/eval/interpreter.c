/* The dispatch loop. Each opcode does its common case in line, and leaves the rest to a function.
 * Calls use the machine's own stack, never C's. */
#include "front/eval/interpreter.h"

#include "front/circuit/black_box.h"
#include "front/circuit/feedback.h"
#include "front/circuit/hierarchy.h"
#include "front/circuit/survey.h"
#include "front/hardware/annotation.h"
#include "front/hardware/arrays.h"
#include "front/hardware/choice.h"
#include "front/hardware/constants.h"
#include "front/hardware/coverage.h"
#include "front/hardware/names.h"
#include "front/hardware/operators.h"
#include "front/hardware/packing.h"
#include "front/hardware/probe.h"
#include "front/hardware/scopes.h"
#include "front/hardware/selection.h"
#include "front/hardware/show.h"
#include "front/hardware/unions.h"
#include "front/hardware/unsized.h"
#include "front/hardware/values.h"
#include "front/machine/compare.h"
#include "front/machine/failure.h"
#include "front/machine/integers.h"
#include "front/machine/joining.h"
#include "front/primitives/primitives.h"

/* What a call into C is charged, in line with the time that it takes. */
enum { STEPS_IN_C = 16 };

static int32_t switch_jump(const SwitchTable *table, Value number)
{
    if (!is_small(number))
        return 1;
    int32_t key = as_int(number);
    const SwitchCase *first = table->items;
    for (uint32_t count = table->count; count > 1; count -= count / 2)
        if (first[count / 2].key <= key)
            first += count / 2;
    return first->key == key ? first->jump : 1;
}

static GEM_NOINLINE void touch_ref(Machine *machine, Value ref)
{
    if (machine->hardware->probe)
        probe_touch_ref(machine, ref);
    else
        hierarchy_touch_ref(machine, ref);
}

static uint32_t field_index(const Machine *machine, Value value, uint32_t symbol)
{
    const Object *record = as_object(value);
    LabelsId id = record->kind == OBJECT_RECORD
                      ? record->detail
                      : shape_at(&machine->shapes, record->detail)->number;
    const Labels *labels = &machine->shapes.labels.items[id];
    const Symbol *label = symbol_at(machine, symbol);
    return labels_find(labels, label);
}

static Value with_field(Machine *machine, Value record, uint32_t symbol, Value field)
{
    uint32_t index = field_index(machine, record, symbol);
    return is_kind(record, OBJECT_RECORD) ? updated_record(machine, record, index, field)
                                          : hardware_update(machine, record, index, field);
}

static inline uint32_t size_from(Machine *machine, Value size)
{
    return checked_size(machine, small_int(machine, size, "a size"));
}

static inline void copy_values(Value *to, const Value *from, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        to[i] = from[i];
}

static Value new_partial(Machine *machine, Value callee, Value argument)
{
    const Object *before = as_object(callee);
    uint32_t count = before->kind == OBJECT_PARTIAL ? before->count : 1;
    Object *partial = new_object(machine, OBJECT_PARTIAL, 0, count + 1);
    copy_values(partial->fields, before->kind == OBJECT_PARTIAL ? before->fields : &callee, count);
    partial->fields[count] = argument;
    return object_value(partial);
}

static inline uint32_t arguments_given(Value callee)
{
    return as_object(callee)->kind == OBJECT_PARTIAL ? as_object(callee)->count - 1 : 0;
}

/* Lays out a frame that holds a function value and its last argument as `routine` expects. */
static inline void spread_arguments(const Routine *routine, Value *frame)
{
    const Object *callee = as_object(frame[CLOSURE_REGISTER]);
    Value last = frame[FIRST_ARGUMENT];
    if (callee->kind == OBJECT_PARTIAL)
        frame[CLOSURE_REGISTER] = callee->fields[0];
    Value *to = frame + FIRST_ARGUMENT;
    for (uint32_t i = 0; i < routine->parameter_count; i++) {
        Value argument = i + 1 < routine->parameter_count ? callee->fields[i + 1] : last;
        uint32_t spread = routine->spreads[i];
        if (spread)
            copy_values(to, as_object(argument)->fields, spread);
        else
            *to = argument;
        to += spread ? spread : 1;
    }
}

static GEM_INLINE Value gate(Machine *machine, GemOp op, Value left, Value right)
{
    /* The tag and the stamp together. An untimed bit has the least. */
    const Value untimed = TAGGED(TAG_BIT, 0) >> NET_BITS;
    Value one = left >> NET_BITS, other = right >> NET_BITS;
    Value timed = one == untimed ? other : one;
    if (GEM_UNLIKELY(timed >> STAMP_BITS != TAG_BIT || (other != timed && other != untimed))) {
        machine_spend(machine, STEPS_IN_C);
        return hardware_bitwise(machine, op, left, right);
    }
    return timed << NET_BITS | gem_build_gate(builder_of(machine), op, net_of(left), net_of(right));
}

static GEM_INLINE Value element_at(Machine *machine, Value array, Value index)
{
    if (tag_of(array) == TAG_WORD && index < gem_width(builder_of(machine), net_of(array))) {
        GemNet bit = gem_build_slice(builder_of(machine), net_of(array), (uint32_t)index, 1);
        return wire_value(TAG_BIT, bit, stamp_of(array));
    }
    return hardware_index(machine, array, index);
}

/* Whether these are all wires of one moment, which then goes to `moment`. */
static GEM_INLINE bool arrive_together(const Value *values, uint32_t count, Value *moment)
{
    Stamp shared = UNTIMED;
    for (uint32_t i = 0; i < count; i++) {
        Stamp stamp = stamp_of(values[i]);
        if (is_object(values[i]) || (stamp != shared && stamp != UNTIMED && shared != UNTIMED))
            return false;
        shared |= stamp;
    }
    *moment = shared;
    return true;
}

#define A frame[pc->a]
#define B frame[pc->b]
#define C frame[pc->c]

#if defined(__GNUC__)
#define OPCODE_LABEL(name) &&run_##name, /* NOLINT(bugprone-macro-parentheses): a list item */
#define CASE(name) run_##name:
/* NOLINTNEXTLINE(bugprone-macro-parentheses): a statement */
#define DISPATCH() goto *labels[pc->op]
#define DISPATCH_START()                                                                           \
    static const void *const labels[] = {OPCODES(OPCODE_LABEL)};                                   \
    DISPATCH();
#else
#define CASE(name) case OP_##name:
#define DISPATCH() goto dispatch
#define DISPATCH_START()                                                                           \
    dispatch:                                                                                      \
    switch ((Opcode)pc->op)
#endif

#define GO(distance)                                                                               \
    do {                                                                                           \
        pc += (distance);                                                                          \
        DISPATCH();                                                                                \
    } while (0)
#define NEXT() GO(1)
#define JUMP_IF(condition)                                                                         \
    if (condition)                                                                                 \
        GO(pc->c);                                                                                 \
    NEXT()

/* Before anything that may fail or allocate. */
#define SAVE() (machine->pc = pc, machine->frame = frame)
#define LEND_POSITION() (builder->position = pc->site ? pc->site : builder->position)
#define BUILDING() (SAVE(), LEND_POSITION())
#define IN_C() (BUILDING(), machine->fuel -= STEPS_IN_C)

#define SPEND(steps)                                                                               \
    if (GEM_UNLIKELY((machine->fuel -= (steps)) < 0))                                              \
    SAVE(), machine_pause(machine)

#define NEW_OBJECT(kind, detail, count)                                                            \
    (GEM_UNLIKELY(!heap_has_room(&machine->heap, object_words(kind, count)))                       \
         ? (SAVE(), machine_make_room(machine, object_words(kind, count)))                         \
         : (void)0,                                                                                \
     place_object(&machine->heap, kind, detail, count))

/* `expression` serves if `is_easy`, and if its value is small. */
#define INT_RESULT(is_easy, expression, op, left, right)                                           \
    if (GEM_LIKELY(is_easy) && (wide = (expression), GEM_LIKELY(wide == (int32_t)wide))) {         \
        A = int_value((int32_t)wide);                                                              \
        NEXT();                                                                                    \
    }                                                                                              \
    IN_C();                                                                                        \
    A = int_arithmetic(machine, op, left, right);                                                  \
    NEXT()

#define INT_INFIX(is_easy, expression, op)                                                         \
    INT_RESULT(is_small(B | C) && (is_easy), expression, op, B, C)
#define WIDE_B ((int64_t)as_int(B))

/* NOLINTBEGIN(bugprone-macro-parentheses): `relation` is an operator */
#define JUMP_IF_INTS(relation)                                                                     \
    if (GEM_UNLIKELY(!is_small(A | B))) {                                                          \
        SAVE();                                                                                    \
        JUMP_IF(int_order(machine, A, B) relation 0);                                              \
    }                                                                                              \
    JUMP_IF(as_int(A) relation as_int(B))

/* A large int lies beyond every small one. */
#define JUMP_IF_NUMBER(relation)                                                                   \
    if (GEM_UNLIKELY(!is_small(A))) {                                                              \
        JUMP_IF((int_is_negative(A) ? -1 : 1)relation 0);                                          \
    }                                                                                              \
    JUMP_IF(as_int(A) relation pc->b)
/* NOLINTEND(bugprone-macro-parentheses) */

#define REAL_RESULT(expression)                                                                    \
    A = real_value(expression);                                                                    \
    NEXT()

#define TOUCH_REF(ref)                                                                             \
    if (GEM_UNLIKELY(as_object(ref)->fields[1] < machine->watched_refs))                           \
    SAVE(), touch_ref(machine, ref)

/* Room for a frame of `routine` at register `base`. */
#define MAKE_FRAME(base)                                                                           \
    if (GEM_UNLIKELY((size_t)(machine->stack_end - frame) < (base) + routine->frame_size ||        \
                     machine->depth_left < 0))                                                     \
    SAVE(), machine_grow_stack(machine, (base) + routine->frame_size), frame = machine->frame

#define ENTER()                                                                                    \
    pc = routine->code;                                                                            \
    SPEND(routine->steps);                                                                         \
    DISPATCH()

/* clang-format off */
/* NOLINTNEXTLINE(readability-function-size,readability-function-cognitive-complexity) */
Value interpret(Machine *machine, const Instruction *pc, Value *frame)
{
    GemBuilder *builder = builder_of(machine);
    const Routine *routine;
    Object *object;
    Value value;
    int64_t wide;

    DISPATCH_START() {
    CASE(MOVE)     A = B; NEXT();
    CASE(CONSTANT) A = pc->constant; NEXT();
    CASE(GLOBAL)   A = machine->stack[pc->b]; NEXT();
    CASE(CAPTURED) A = as_object(frame[CLOSURE_REGISTER])->fields[pc->b]; NEXT();

    CASE(ADD)         INT_INFIX(true, WIDE_B + as_int(C), INT_ADD);
    CASE(ADD_NUMBER)  INT_RESULT(is_small(B), WIDE_B + pc->c, INT_ADD, B, int_value(pc->c));
    CASE(SUBTRACT)    INT_INFIX(true, WIDE_B - as_int(C), INT_SUBTRACT);
    CASE(MULTIPLY)    INT_INFIX(true, WIDE_B * as_int(C), INT_MULTIPLY);
    CASE(NEGATE)      INT_RESULT(is_small(B), -WIDE_B, INT_SUBTRACT, int_value(0), B);
    CASE(DIVIDE)      INT_INFIX(C, floor_quotient(WIDE_B, as_int(C)), INT_DIVIDE);
    CASE(MODULO)      INT_INFIX(C, floor_remainder(WIDE_B, as_int(C)), INT_MODULO);
    CASE(SHIFT_LEFT)  INT_INFIX(C < 32, WIDE_B * ((int64_t)1 << C), INT_SHIFT_LEFT);
    CASE(SHIFT_RIGHT) INT_INFIX(C < 32, WIDE_B >> C, INT_SHIFT_RIGHT);
    CASE(REAL_ADD)      REAL_RESULT(as_real(B) + as_real(C));
    CASE(REAL_SUBTRACT) REAL_RESULT(as_real(B) - as_real(C));
    CASE(REAL_MULTIPLY) REAL_RESULT(as_real(B) * as_real(C));
    CASE(REAL_DIVIDE)   REAL_RESULT(as_real(B) / as_real(C));
    CASE(REAL_NEGATE)   REAL_RESULT(-as_real(B));
    CASE(COMPARE)
        SAVE();
        A = int_value(values_compare(machine, (Operator)pc->c, B, frame[pc->b + 1]));
        NEXT();

    CASE(JUMP)               GO(pc->c);
    CASE(IF_EQUAL)           JUMP_IF_INTS(==);
    CASE(IF_UNEQUAL)         JUMP_IF_INTS(!=);
    CASE(IF_LESS)            JUMP_IF_INTS(<);
    CASE(IF_AT_MOST)         JUMP_IF_INTS(<=);
    CASE(IF_EQUAL_NUMBER)    JUMP_IF(A == int_value(pc->b));
    CASE(IF_UNEQUAL_NUMBER)  JUMP_IF(A != int_value(pc->b));
    CASE(IF_LESS_NUMBER)     JUMP_IF_NUMBER(<);
    CASE(IF_AT_MOST_NUMBER)  JUMP_IF_NUMBER(<=);
    CASE(IF_GREATER_NUMBER)  JUMP_IF_NUMBER(>);
    CASE(IF_AT_LEAST_NUMBER) JUMP_IF_NUMBER(>=);
    CASE(UNLESS_ATOM)        JUMP_IF(A != TAGGED(TAG_ATOM, (uint32_t)pc->b));
    CASE(UNLESS_VARIANT)     JUMP_IF(!is_object(A) || as_object(A)->detail != pc->b);
    CASE(UNCONS)
        value = B;
        if (value == NIL_VALUE)
            GO(pc->c);
        A = head_of(value);
        frame[pc->a + 1] = tail_of(value);
        NEXT();
    CASE(SWITCH) GO(switch_jump(pc->table, A));
    CASE(NO_MATCH)
        SAVE();
        FAIL(machine, MSG_NO_MATCH, value_summary(machine, A));

    CASE(CONS)
        object = NEW_OBJECT(OBJECT_CONS, 0, 2);
        object->fields[0] = B;
        object->fields[1] = C;
        A = object_value(object);
        NEXT();
    CASE(JOIN)    SAVE(); A = joined_sequence(machine, B, C); NEXT();
    CASE(REVERSE) A = reverse_in_place(B); NEXT();
    CASE(RECORD)
        object = NEW_OBJECT(OBJECT_RECORD, pc->c, machine->shapes.labels.items[pc->c].count);
        copy_values(object->fields, &B, object->count);
        A = object_value(object);
        NEXT();
    CASE(FIELD)       A = as_object(B)->fields[pc->c]; NEXT();
    CASE(FIELD_NAMED) A = as_object(B)->fields[field_index(machine, B, pc->c)]; NEXT();
    CASE(UPDATE)      BUILDING(); A = with_field(machine, A, pc->c, B); NEXT();
    CASE(SPREAD)      copy_values(&A, as_object(B)->fields, pc->c); NEXT();
    CASE(VARIANT)
        object = NEW_OBJECT(OBJECT_VARIANT, pc->c, 1);
        object->fields[0] = B;
        A = object_value(object);
        NEXT();
    CASE(REF)
        object = NEW_OBJECT(OBJECT_REF, 0, 2);
        object->fields[0] = B;
        object->fields[1] = ++machine->ref_serial;
        A = object_value(object);
        NEXT();
    CASE(DEREF)
        TOUCH_REF(B);
        A = as_object(B)->fields[0];
        NEXT();
    CASE(ASSIGN)
        TOUCH_REF(B);
        as_object(B)->fields[0] = C;
        A = UNIT_VALUE;
        NEXT();
    CASE(CLOSURE)
        object = NEW_OBJECT(OBJECT_CLOSURE, pc->routine->id, pc->routine->capture_count);
        memset(object->fields, 0, object->count * sizeof(Value));
        A = object_value(object);
        NEXT();
    CASE(CAPTURE) as_object(A)->fields[pc->c] = B; NEXT();

    CASE(CALL_LIBRARY)
        LEND_POSITION();
        goto call;
    CASE(CALL)
    call:
        routine = pc->routine;
        machine->depth_left--;
        MAKE_FRAME((uint32_t)pc->a);
        frame += pc->a;
        frame[RETURN_REGISTER] = (uintptr_t)(pc + 1);
        ENTER();
    CASE(TAIL_CALL)
        routine = pc->routine;
        MAKE_FRAME(0);
        copy_values(frame + CLOSURE_REGISTER, &A + CLOSURE_REGISTER, 1 + routine->argument_count);
        ENTER();
    CASE(LOOP)
        SPEND(pc->b);
        GO(pc->c);
    CASE(APPLY)
        value = frame[pc->a + CLOSURE_REGISTER];
        routine = routine_of(machine, value);
        if (arguments_given(value) + 1 < routine->parameter_count)
            goto apply_partly;
    apply:
        LEND_POSITION();
        machine->depth_left--;
        MAKE_FRAME((uint32_t)pc->a);
        frame += pc->a;
        frame[RETURN_REGISTER] = (uintptr_t)(pc + 1);
        spread_arguments(routine, frame);
        ENTER();
    apply_partly:
        SAVE();
        A = new_partial(machine, value, frame[pc->a + FIRST_ARGUMENT]);
        NEXT();
    CASE(TAIL_APPLY)
        /* A RETURN follows. The program's frame stays under the library's, to take any blame. */
        value = frame[pc->a + CLOSURE_REGISTER];
        routine = routine_of(machine, value);
        if (arguments_given(value) + 1 < routine->parameter_count)
            goto apply_partly;
        if (routine->is_library && pc->site)
            goto apply;
        MAKE_FRAME(0);
        frame[FIRST_ARGUMENT] = frame[pc->a + FIRST_ARGUMENT];
        frame[CLOSURE_REGISTER] = value;
        spread_arguments(routine, frame);
        ENTER();
    CASE(PRIMITIVE)
        IN_C();
        A = primitives[pc->c].run(machine, &B);
        NEXT();
    CASE(RETURN)
        value = A;
        pc = return_address(frame);
        frame[RETURN_REGISTER] = value;
        frame -= pc[-1].a;
        machine->depth_left++;
        DISPATCH();
    CASE(HALT) return frame[RETURN_REGISTER];

    CASE(AND)    BUILDING(); A = gate(machine, GEM_AND, B, C); NEXT();
    CASE(OR)     BUILDING(); A = gate(machine, GEM_OR, B, C); NEXT();
    CASE(XOR)    BUILDING(); A = gate(machine, GEM_XOR, B, C); NEXT();
    CASE(PREFIX) IN_C(); A = hardware_prefix(machine, (Operator)pc->c, B); NEXT();
    CASE(INFIX)  IN_C(); A = hardware_infix(machine, (Operator)pc->c, B, frame[pc->b + 1]); NEXT();
    CASE(INDEX)
        value = B;
        if (is_kind(value, OBJECT_ARRAY) && C < as_object(value)->count &&
            as_object(value)->fields[C] != NO_VALUE) {
            A = as_object(value)->fields[C];
            NEXT();
        }
        BUILDING();
        A = element_at(machine, value, C);
        NEXT();
    CASE(SLICE)   IN_C(); A = hardware_slice(machine, B, frame[pc->b + 1], frame[pc->b + 2]); NEXT();
    CASE(UNSIZED) IN_C(); A = unsized_value(machine, B, pc->c); NEXT();
    CASE(BUNDLE) SAVE(); A = new_bundle(machine, pc->c, &B); NEXT();
    CASE(ARRAY)  IN_C(); A = array_from_list(machine, B); NEXT();
    CASE(GENERATE)
        SAVE();
        A = begin_array(machine, size_from(machine, B));
        frame[pc->a + 1] = int_value(0);
        JUMP_IF(!as_object(A)->count);
    CASE(FILL)
        SAVE();
        object = as_object(A);
        set_element(machine, object, (uint32_t)frame[pc->a + 1], B);
        if (++frame[pc->a + 1] == object->count) {
            finish_array(machine, object);
            NEXT();
        }
        SPEND(steps_for((uint32_t)-pc->c));
        GO(pc->c);
    CASE(ENCODE) IN_C(); A = encode(machine, (Encoding)pc->c, B, frame[pc->b + 1]); NEXT();
    CASE(UNION)  IN_C(); A = new_union(machine, (ShapeId)B, pc->c, frame[pc->b + 1]); NEXT();
    CASE(CHOOSE) IN_C(); A = hardware_choose(machine, &B, pc->c); NEXT();
    CASE(MATCH_EQUAL) IN_C(); A = match_equal(machine, A, B, C); NEXT();
    CASE(MATCH_TAG)   IN_C(); A = match_constructor(machine, A, B, pc->c); NEXT();
    CASE(PAYLOAD)
        IN_C();
        A = union_payload(machine, A, pc->b);
        JUMP_IF(A == NO_VALUE);
    CASE(MATCH_LENGTH) IN_C(); A = match_length(machine, A, pc->b); NEXT();
    CASE(COVERAGE)     IN_C(); judge_coverage(machine, pc->match, &A); NEXT();

    CASE(SHAPE_OF)
        IN_C();
        require_sized(machine, shape_of(machine, B));
        A = shape_of(machine, B);
        NEXT();
    CASE(SHAPE_ARRAY)
        SAVE();
        A = array_shape(&machine->shapes, (ShapeId)B, size_from(machine, C));
        NEXT();
    CASE(SHAPE_DELAY) IN_C(); A = delayed_shape(machine, (ShapeId)B, clamped_int(C)); NEXT();
    CASE(SHAPE_FILL)  IN_C(); A = filled_shape(machine, &B, pc->c); NEXT();
    CASE(SAME_SIZES)  IN_C(); require_same_sizes(machine, (ShapeId)A, (ShapeId)B); NEXT();
    CASE(BIND)        IN_C(); bind_annotation(machine, A, (ShapeId)B, C); NEXT();
    CASE(CHECK)        BUILDING(); A = check_annotation(machine, A, (ShapeId)B, C); NEXT();
    CASE(CHECK_HEADER) BUILDING(); A = check_header(machine, A, (ShapeId)B, &C); NEXT();
    CASE(ARRIVE)
        if (!arrive_together(&B, pc->c, &A))
            SAVE(), A = arrive(machine, &B, pc->c);
        NEXT();
    CASE(EARLIEST)
        if (!is_plain((Stamp)A))
            SAVE(), A = earliest_moment(machine, &B, pc->c, A);
        NEXT();
    CASE(MOMENT)   IN_C(); A = enclosing_moment(machine); NEXT();
    CASE(GROUP)    SAVE(); group_step(machine, (GroupStep)pc->b, pc->c); NEXT();
    CASE(FEEDBACK) IN_C(); A = begin_feedback(machine, (ShapeId)A, pc->b, C); NEXT();
    CASE(VIEW)     IN_C(); A = feedback_view(machine, B); NEXT();
    CASE(TIE)      IN_C(); tie_feedback(machine, A, B); NEXT();
    CASE(SCOPE)
        SAVE();
        A = machine->hardware->scope;
        enter_scope(machine, pc->b);
        NEXT();
    CASE(END_SCOPE) machine->hardware->scope = (GemString)A; NEXT();
    CASE(INSTANCE)
        SAVE();
        A = machine->hardware->scope;
        enter_instance(machine, machine->code.routines.items[pc->b]);
        NEXT();
    CASE(END_INSTANCE) leave_instance(machine, (GemString)A); NEXT();
    CASE(NAME)      BUILDING(); name_value(machine, A, pc->b); NEXT();
    CASE(SURVEY)    SAVE(); survey_value(machine, A); NEXT();
    CASE(ENTER)
        IN_C();
        A = enter_module(machine, machine->code.routines.items[pc->b]);
        JUMP_IF(A != NO_VALUE);
    CASE(LEAVE) IN_C(); A = leave_module(machine, A); NEXT();
    CASE(EXTERN)
        IN_C();
        A = instantiate_extern(machine, machine->code.routines.items[pc->c], (ShapeId)B, frame[pc->b + 1]);
        NEXT();
    CASE(CONFIGURE) IN_C(); A = configure_extern(machine, B, C); NEXT();
    CASE(TESTCASE)
        SAVE();
        machine->code.testcases.items[pc->b].root = machine_keep(machine, A);
        NEXT();
    }
}
/* clang-format on */
