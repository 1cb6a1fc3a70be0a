/* Annotations and type definitions, as code that makes shapes. Most are constants.
 *
 * A type's skeleton is its shape with no size or delay evaluated. It is always a constant, and it
 * is what finds the actual sizes that lone names bind. */
#include "front/compile/compiler.h"
#include "front/hardware/annotation.h"
#include "front/machine/shape.h"

typedef enum Purpose { EXACT, SKELETON, BINDING } Purpose;

typedef struct Walk {
    Purpose purpose;
    bool is_hardware;
} Walk;

/* A constant, or else the newest register. */
typedef struct Computed {
    Register at;
    ShapeId shape;
} Computed;

static Computed constant_shape(ShapeId shape)
{
    return (Computed){NO_REGISTER, shape};
}

static Register in_register(Compiler *compiler, Computed shape)
{
    if (shape.at != NO_REGISTER)
        return shape.at;
    Register at = take_registers(compiler, 1);
    emit_constant(compiler, at, shape.shape);
    return at;
}

static Computed from_variable(Compiler *compiler, Variable *variable)
{
    if (!variable->owner)
        return constant_shape((ShapeId)variable->constant);
    Register at = take_registers(compiler, 1);
    load_variable(compiler, variable, at);
    return (Computed){at, HOLE_SHAPE};
}

static Computed walk_type(Compiler *compiler, const TypeExpr *type, Walk walk);

/* `generic` with `types` for its parameters; a null type is the payload that is not there. */
static Computed fill(Compiler *compiler, Computed generic, TypeExprs types, Walk walk)
{
    if (!types.count)
        return generic;
    Draft *draft = compiler->draft;
    uint32_t code_before = draft->code.count;
    bool is_constant = generic.at == NO_REGISTER;
    Register first = walk.purpose == EXACT ? in_register(compiler, generic) : NO_REGISTER;
    ShapeId *arguments = gem_alloc(compiler->context, types.count, sizeof *arguments);
    for (uint32_t i = 0; i < types.count; i++) {
        Computed argument = types.items[i] ? walk_type(compiler, types.items[i], walk)
                                           : constant_shape(EMPTY_SHAPE);
        is_constant &= argument.at == NO_REGISTER;
        arguments[i] = argument.shape;
        if (walk.purpose == EXACT)
            in_register(compiler, argument);
    }
    Computed filled = {first, HOLE_SHAPE};
    if (is_constant)
        filled = constant_shape(shape_fill(&compiler->machine->shapes, generic.shape, arguments));
    gem_free(compiler->context, arguments);
    if (walk.purpose != EXACT)
        return filled;
    if (is_constant)
        draft->code.count = code_before;
    else
        emit(compiler, OP_SHAPE_FILL, first, first, (int32_t)types.count);
    draft->free_register = first + !is_constant;
    return filled;
}

static ShapeId parameter_shape(Compiler *compiler, uint32_t number)
{
    return shape_intern(&compiler->machine->shapes, SHAPE_PARAMETER, number, NULL, 0);
}

static Computed compound(Compiler *compiler, ShapeKind kind, uint32_t number, const ShapeId *parts,
                         TypeExprs types, Walk walk)
{
    ShapeId generic = shape_intern(&compiler->machine->shapes, kind, number, parts, types.count);
    return fill(compiler, constant_shape(generic), types, walk);
}

static Computed walk_container(Compiler *compiler, ShapeKind kind, TypeExpr *operand, Walk walk)
{
    ShapeId parameter = parameter_shape(compiler, 0);
    return compound(compiler, kind, 0, &parameter, (TypeExprs){&operand, 1}, walk);
}

static Computed walk_record(Compiler *compiler, const TypeExpr *type, Walk walk)
{
    Names labels = type->record.labels;
    LabelsId sorted = sorted_labels(compiler, labels);
    ShapeId *parts = gem_alloc(compiler->context, labels.count, sizeof *parts);
    for (uint32_t i = 0; i < labels.count; i++)
        parts[field_position(compiler, sorted, labels, i)] = parameter_shape(compiler, i);
    Computed record = compound(compiler, SHAPE_RECORD, sorted, parts, type->record.fields, walk);
    gem_free(compiler->context, parts);
    return record;
}

static Computed walk_alias(Compiler *compiler, const TypeName *name, Walk walk)
{
    const Names *outer = compiler->type_parameters;
    compiler->type_parameters = &name->parameters;
    Computed generic =
        walk_type(compiler, name->alias, (Walk){walk.purpose == EXACT ? EXACT : SKELETON, false});
    compiler->type_parameters = outer;
    return generic;
}

/* An alias in a signature has no declaration that runs, so it is evaluated where it is used. */
static Computed walk_named(Compiler *compiler, const TypeExpr *type, Walk walk)
{
    const TypeName *name = type->named.definition;
    while (name && name->tag == TYPE_NAME_ABSTRACT)
        name = name->implementation;
    if (!name || (!name->variable && !name->alias))
        return constant_shape(type->named.is_bit ? BIT_SHAPE : HOLE_SHAPE);
    Computed generic = !name->variable         ? walk_alias(compiler, name, walk)
                       : walk.purpose == EXACT ? from_variable(compiler, name->variable)
                                               : constant_shape(name->variable->skeleton);
    return fill(compiler, generic, type->named.arguments, walk);
}

static Variable *new_binder(Compiler *compiler)
{
    Variable *variable = register_variable(compiler, take_registers(compiler, 1));
    emit_constant(compiler, variable->at, int_value(0)); /* for when an empty list says nothing */
    return variable;
}

static Computed walk_variable(Compiler *compiler, const Symbol *name, Walk walk)
{
    const Names *parameters = compiler->type_parameters;
    for (uint32_t i = 0; parameters && i < parameters->count; i++)
        if (parameters->items[i].symbol == name)
            return constant_shape(parameter_shape(compiler, i));
    Draft *draft = compiler->draft;
    const TypeVariable *known = draft->type_variables;
    while (known && known->name != name)
        known = known->next;
    if (known && walk.purpose == EXACT && (known->is_checked || compiler->needs_whole_shapes))
        return from_variable(compiler, known->shape);
    if (known || walk.purpose != BINDING || !walk.is_hardware || !compiler->in_parameter)
        return constant_shape(HOLE_SHAPE);
    TypeVariable *bound = GEM_NEW(compiler->context, TypeVariable);
    *bound = (TypeVariable){draft->type_variables, name, new_binder(compiler),
                            draft->routine->moment_register != 0};
    draft->type_variables = bound;
    return constant_shape(shape_intern(&compiler->machine->shapes, SHAPE_TYPE_BINDER,
                                       (uint32_t)bound->shape->at, NULL, 0));
}

/* Only such names lie after a module's moment while its header is compiled. */
static bool is_bound_in_header(const Compiler *compiler, const Expr *amount)
{
    const Routine *routine = compiler->draft->routine;
    const Variable *variable = amount->tag == EXPR_NAME ? amount->variable.binding->variable : NULL;
    return compiler->in_parameter && routine->moment_register && variable &&
           variable->owner == routine && variable->at > routine->moment_register;
}

static Computed skeleton_of_sized(Compiler *compiler, const TypeExpr *type, ShapeId operand,
                                  Walk walk)
{
    bool is_array = type->tag == TYPE_EXPR_ARRAY;
    ShapeKind kind = is_array ? SHAPE_ARRAY : SHAPE_DELAYED;
    uint32_t number = is_array ? UNKNOWN_SIZE : 0;
    if (type->sized.binds && walk.purpose == BINDING) {
        Binding *binding = type->sized.amount->variable.binding;
        if (!binding->variable)
            binding->variable = new_binder(compiler);
        kind = is_array ? SHAPE_SIZE_BINDER : SHAPE_DELAY_BINDER;
        number = (uint32_t)binding->variable->at;
    } else if (is_array && walk.purpose == BINDING &&
               is_bound_in_header(compiler, type->sized.amount)) {
        kind = SHAPE_SIZE_ECHO;
        number = (uint32_t)type->sized.amount->variable.binding->variable->at;
    }
    return constant_shape(shape_intern(&compiler->machine->shapes, kind, number, &operand, 1));
}

static Computed walk_sized(Compiler *compiler, const TypeExpr *type, Walk walk)
{
    Machine *machine = compiler->machine;
    walk.is_hardware = true;
    Computed operand = walk_type(compiler, type->sized.operand, walk);
    if (walk.purpose != EXACT)
        return skeleton_of_sized(compiler, type, operand.shape, walk);
    const Expr *amount = type->sized.amount;
    bool is_array = type->tag == TYPE_EXPR_ARRAY;
    /* A name that only a function's type could have bound says nothing. */
    if (amount->tag == EXPR_NAME && !amount->variable.binding->variable &&
        operand.at == NO_REGISTER)
        return is_array ? constant_shape(array_shape(&machine->shapes, operand.shape, UNKNOWN_SIZE))
                        : operand;
    Value number;
    if (operand.at == NO_REGISTER && known_constant(amount, &number) &&
        number <= (is_array ? machine->limits.array_size : LAST_STAMP - 1))
        return constant_shape(is_array
                                  ? array_shape(&machine->shapes, operand.shape, (uint32_t)number)
                                  : delayed_shape(machine, operand.shape, as_int(number)));
    Register at = in_register(compiler, operand);
    const Names *parameters = compiler->type_parameters;
    bool in_parameter = compiler->in_parameter;
    compiler->type_parameters = NULL;
    compiler->in_parameter = false;
    emit_at(compiler, amount->span, is_array ? OP_SHAPE_ARRAY : OP_SHAPE_DELAY, at, at,
            compile_operand(compiler, amount));
    compiler->type_parameters = parameters;
    compiler->in_parameter = in_parameter;
    compiler->draft->free_register = at + 1;
    return (Computed){at, HOLE_SHAPE};
}

/* In the specification `bit[2 * n] ~> bit[n]` the input's size is unknown until the result is. */
static Computed walk_array(Compiler *compiler, const TypeExpr *type, Walk walk)
{
    Draft *draft = compiler->draft;
    const Function *function = draft->routine->function;
    if (!function || !function->wrapped || !compiler->in_parameter || draft->may_await_size)
        return walk_sized(compiler, type, walk);
    uint32_t code_before = draft->code.count;
    Register free_before = draft->free_register;
    bool awaited = draft->awaits_size;
    draft->awaits_size = false;
    draft->may_await_size = true;
    Computed array = walk_sized(compiler, type, walk);
    draft->may_await_size = false;
    if (draft->awaits_size) {
        draft->code.count = code_before;
        draft->free_register = free_before;
        array = constant_shape(HOLE_SHAPE);
    }
    draft->awaits_size |= awaited;
    return array;
}

static Computed walk_type(Compiler *compiler, const TypeExpr *type, Walk walk)
{
    gem_check_stack(compiler->context);
    switch (type->tag) {
    case TYPE_EXPR_VARIABLE: return walk_variable(compiler, type->variable.symbol, walk);
    case TYPE_EXPR_NAMED: return walk_named(compiler, type, walk);
    case TYPE_EXPR_LIST: return walk_container(compiler, SHAPE_LIST, type->operand, walk);
    case TYPE_EXPR_REF: return walk_container(compiler, SHAPE_REF, type->operand, walk);
    case TYPE_EXPR_SW: return walk_type(compiler, type->operand, (Walk){walk.purpose, true});
    case TYPE_EXPR_RECORD: return walk_record(compiler, type, walk);
    case TYPE_EXPR_ARRAY: return walk_array(compiler, type, walk);
    case TYPE_EXPR_DELAYED: return walk_sized(compiler, type, walk);
    default: return constant_shape(HOLE_SHAPE);
    }
}

static Computed walk_datatype(Compiler *compiler, const TypeName *name, uint32_t first_atom,
                              Walk walk)
{
    uint32_t count = name->constructors.count;
    TypeExprs payloads = {GEM_NEW_ARRAY(compiler->context, TypeExpr *, count), count};
    ShapeId *parts = GEM_NEW_ARRAY(compiler->context, ShapeId, count);
    for (uint32_t i = 0; i < count; i++) {
        payloads.items[i] = name->constructors.items[i].payload;
        parts[i] = parameter_shape(compiler, i);
    }
    compiler->type_parameters = &name->parameters;
    Computed generic = compound(compiler, SHAPE_UNION, first_atom, parts, payloads, walk);
    compiler->type_parameters = NULL;
    return generic;
}

static void define_type(Compiler *compiler, TypeName *name);

/* A hardware datatype may hold one that is written after it in the same `and` group. */
static void define_types_used(Compiler *compiler, const TypeExpr *type)
{
    gem_check_stack(compiler->context);
    if (type->tag == TYPE_EXPR_ARRAY || type->tag == TYPE_EXPR_DELAYED)
        define_types_used(compiler, type->sized.operand);
    if (type->tag != TYPE_EXPR_NAMED && type->tag != TYPE_EXPR_RECORD)
        return;
    TypeExprs parts = type->tag == TYPE_EXPR_NAMED ? type->named.arguments : type->record.fields;
    for (uint32_t i = 0; i < parts.count; i++)
        define_types_used(compiler, parts.items[i]);
    TypeName *name = type->tag == TYPE_EXPR_NAMED ? type->named.definition : NULL;
    if (name && name->tag == TYPE_NAME_HARDWARE_DATATYPE)
        define_type(compiler, name);
}

/* A software datatype has no variable while its payloads are walked, so there it is a hole. */
static void define_type(Compiler *compiler, TypeName *name)
{
    if (name->variable)
        return;
    Machine *machine = compiler->machine;
    uint32_t count = name->constructors.count;
    for (uint32_t i = 0; name->tag == TYPE_NAME_HARDWARE_DATATYPE && i < count; i++)
        if (name->constructors.items[i].payload)
            define_types_used(compiler, name->constructors.items[i].payload);
    uint32_t first_atom = FIRST_CONSTRUCTOR_ATOM + machine->code.constructors.count;
    if (count > DETAIL_LIMIT - first_atom)
        gem_stop(compiler->context, GEM_OUT_OF_MEMORY);
    for (uint32_t i = 0; i < count; i++)
        GEM_PUSH(compiler->context, machine->code.constructors, &name->constructors.items[i]);
    Computed shapes[2];
    for (Purpose purpose = EXACT; purpose <= SKELETON; purpose++)
        shapes[purpose] = count ? walk_datatype(compiler, name, first_atom, (Walk){purpose, false})
                                : walk_alias(compiler, name, (Walk){purpose, false});
    name->variable = shapes[EXACT].at == NO_REGISTER
                         ? constant_variable(compiler, shapes[EXACT].shape)
                         : register_variable(compiler, shapes[EXACT].at);
    name->variable->skeleton = shapes[SKELETON].shape;
    name->variable->first_atom = first_atom;
}

void define_types(Compiler *compiler, const Decl *declaration)
{
    for (uint32_t i = 0; i < declaration->types.count; i++)
        define_type(compiler, declaration->types.items[i].defined);
}

Register compile_shape(Compiler *compiler, const TypeExpr *type, bool is_whole)
{
    bool outer = compiler->needs_whole_shapes;
    compiler->needs_whole_shapes = is_whole;
    Register at = in_register(compiler, walk_type(compiler, type, (Walk){EXACT, false}));
    compiler->needs_whole_shapes = outer;
    return at;
}

static Register compile_generic_shape(Compiler *compiler, TypeName *name)
{
    TypeExpr named = {.tag = TYPE_EXPR_NAMED, .named.definition = name};
    return compile_shape(compiler, &named, false);
}

void compile_same_sizes(Compiler *compiler, const Decl *declaration)
{
    Register specified = compile_generic_shape(compiler, declaration->same_sizes.specified);
    Register actual = compile_generic_shape(compiler, declaration->same_sizes.actual);
    emit_at(compiler, declaration->span, OP_SAME_SIZES, specified, actual, 0);
    compiler->draft->free_register = specified;
}

ShapeId declare_binders(Compiler *compiler, const TypeExpr *type, bool is_hardware)
{
    return walk_type(compiler, type, (Walk){BINDING, is_hardware}).shape;
}

Register moment_operand(Compiler *compiler, bool is_needed)
{
    Variable *moment = compiler->draft->moment;
    if (moment && (is_needed || home_register(compiler, moment) != NO_REGISTER))
        return variable_operand(compiler, moment);
    Register at = take_registers(compiler, 1);
    if (is_needed)
        emit(compiler, OP_MOMENT, at, 0, 0);
    else
        emit_constant(compiler, at, NO_MOMENT);
    return at;
}

void emit_binders(Compiler *compiler, ShapeId binders, GemSpan span, Register value)
{
    const Shape *shape = shape_at(&compiler->machine->shapes, binders);
    if (!shape->has_binders)
        return;
    Register at = in_register(compiler, constant_shape(binders));
    emit_at(compiler, span, OP_BIND, value, at, moment_operand(compiler, shape->has_delays));
    compiler->draft->free_register = at;
}

/* Stage one has checked all that an annotation without sizes, delays or unions can say. */
static void emit_shape_check(Compiler *compiler, Computed annotation, ShapeId skeleton,
                             GemSpan span, Register value)
{
    const Shape *outline = shape_at(&compiler->machine->shapes, skeleton);
    if (annotation.at == NO_REGISTER && !outline->has_sizes && !outline->has_delays &&
        !outline->has_unions)
        return;
    Register at = in_register(compiler, annotation);
    emit_at(compiler, span, OP_CHECK, value, at, moment_operand(compiler, outline->has_delays));
    compiler->draft->free_register = at;
}

void emit_check(Compiler *compiler, const TypeExpr *type, Register value)
{
    ShapeId skeleton = walk_type(compiler, type, (Walk){SKELETON, false}).shape;
    emit_shape_check(compiler, walk_type(compiler, type, (Walk){EXACT, false}), skeleton,
                     type->span, value);
}

void emit_header_check(Compiler *compiler, const TypeExpr *type, Register value)
{
    Register at = compile_shape(compiler, type, false);
    emit_at(compiler, type->span, OP_CHECK_HEADER, value, at,
            compiler->draft->routine->moment_register);
    compiler->draft->free_register = at;
}

void check_constructed(Compiler *compiler, const Constructor *constructor, GemSpan span,
                       Register value)
{
    Shapes *shapes = &compiler->machine->shapes;
    Variable *datatype = constructor->datatype->variable;
    const Shape *payload =
        shape_at(shapes, shape_at(shapes, datatype->skeleton)->parts[constructor->tag]);
    if (!payload->has_sizes && !payload->has_delays)
        return;
    TypeExpr hole = {.tag = TYPE_EXPR_ERROR};
    uint32_t count = constructor->datatype->parameters.count;
    TypeExprs holes = {GEM_NEW_ARRAY(compiler->context, TypeExpr *, count), count};
    for (uint32_t i = 0; i < count; i++)
        holes.items[i] = &hole;
    Computed shape = fill(compiler, from_variable(compiler, datatype), holes, (Walk){EXACT, false});
    emit_shape_check(compiler, shape, datatype->skeleton, span, value);
}

void compile_annotation(Compiler *compiler, const TypeExpr *type, Register value)
{
    emit_binders(compiler, declare_binders(compiler, type, false), type->span, value);
    emit_check(compiler, type, value);
}
