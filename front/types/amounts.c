/* Puts sizes and delays back into a type that is about to be shown, where the source states them
 * for that very name. The result is only for printing. */
#include "front/types/print.h"

enum { LONGEST_AMOUNT = 40, DEEPEST = 32 };

static Type *copy_node(GemContext *context, Type *type)
{
    Type *copy = gem_arena_copy(context, type, sizeof *type);
    copy->parts = gem_arena_copy(context, type->parts, sizeof(Type *) * type->count);
    return copy;
}

Type *type_with_part(GemContext *context, Type *type, uint32_t index, Type *part)
{
    Type *copy = copy_node(context, type_resolve(type));
    copy->parts[index] = part;
    return copy;
}

Type *type_with_size(GemContext *context, Type *array, uint32_t size)
{
    Type *copy = copy_node(context, type_resolve(array));
    copy->suffix = gem_format(context, "[%u]", size);
    return copy;
}

/* `amount` stays `_` unless it is short and on one line. */
static Type *with_suffix(GemContext *context, Type *operand, const Expr *amount, bool is_delay)
{
    const GemSource *source = gem_source_at(context, amount->span.start);
    const char *text = source->text.bytes + (amount->span.start - source->base);
    size_t length = amount->span.end - amount->span.start;
    if (length > LONGEST_AMOUNT || memchr(text, '\n', length)) {
        text = "_";
        length = 1;
    }
    bool is_bare = amount->tag == EXPR_INTEGER || amount->tag == EXPR_NAME || *text == '(';
    Type *shown = GEM_NEW(context, Type);
    *shown = (Type){.tag = TYPE_ARRAY, .kind = KIND_HARDWARE, .count = 1};
    shown->parts = gem_arena_copy(context, &operand, sizeof(Type *));
    shown->suffix = gem_format(context,
                               !is_delay ? "[%.*s]"
                               : is_bare ? " @ %.*s"
                                         : " @ (%.*s)",
                               (int)length, text);
    return shown;
}

static Type *annotate(GemContext *context, Type *type, const TypeExpr *annotation, int depth);

static Type *annotate_part(GemContext *context, Type *type, uint32_t index,
                           const TypeExpr *annotation, int depth)
{
    return type_with_part(context, type, index,
                          annotate(context, type->parts[index], annotation, depth + 1));
}

static Type *annotate_fields(GemContext *context, Type *type, const TypeExpr *annotation, int depth)
{
    Type *copy = copy_node(context, type);
    for (uint32_t i = 0; i < annotation->record.fields.count; i++) {
        Type **field = type_field_slot(copy, annotation->record.labels.items[i].symbol);
        if (field)
            *field = annotate(context, *field, annotation->record.fields.items[i], depth + 1);
    }
    return copy;
}

static Type *annotate(GemContext *context, Type *type, const TypeExpr *annotation, int depth)
{
    type = type_resolve(type);
    if (!annotation || depth > DEEPEST)
        return type;
    switch (annotation->tag) {
    case TYPE_EXPR_ARRAY:
        return type->tag != TYPE_ARRAY ? type
                                       : with_suffix(context,
                                                     annotate(context, type->parts[0],
                                                              annotation->sized.operand, depth + 1),
                                                     annotation->sized.amount, false);
    case TYPE_EXPR_DELAYED:
        return with_suffix(context, annotate(context, type, annotation->sized.operand, depth + 1),
                           annotation->sized.amount, true);
    case TYPE_EXPR_NAMED:
        return annotation->named.definition
                   ? annotate(context, type, annotation->named.definition->alias, depth + 1)
                   : type;
    case TYPE_EXPR_RECORD:
        return type->tag == TYPE_RECORD ? annotate_fields(context, type, annotation, depth) : type;
    case TYPE_EXPR_LIST:
    case TYPE_EXPR_REF:
    case TYPE_EXPR_SW:
        return type->count == 1 ? annotate_part(context, type, 0, annotation->operand, depth)
                                : type;
    case TYPE_EXPR_FUNCTION:
    case TYPE_EXPR_MODULE:
        return type->count != 2
                   ? type
                   : annotate_part(context,
                                   annotate_part(context, type, 0, annotation->arrow.from, depth),
                                   1, annotation->arrow.to, depth);
    default: return type;
    }
}

static Type *annotate_by_pattern(GemContext *context, Type *type, const Pattern *pattern, int depth)
{
    type = type_resolve(type);
    if (pattern->tag == PATTERN_TYPED)
        return annotate(context, type, pattern->typed.annotation, depth);
    if (pattern->tag != PATTERN_RECORD || type->tag != TYPE_RECORD || depth > DEEPEST)
        return type;
    Type *copy = copy_node(context, type);
    for (uint32_t i = 0; i < pattern->record.fields.count; i++) {
        Type **field = type_field_slot(copy, pattern->record.labels.items[i].symbol);
        if (field)
            *field =
                annotate_by_pattern(context, *field, pattern->record.fields.items[i], depth + 1);
    }
    return copy;
}

static Type *annotate_by_header(GemContext *context, Type *type, const Function *function,
                                uint32_t next)
{
    type = type_resolve(type);
    if (next == function->parameters.count)
        return annotate(context, type, function->result, 0);
    if ((type->tag != TYPE_FUNCTION && type->tag != TYPE_MODULE) || next > DEEPEST)
        return type;
    Type *copy = copy_node(context, type);
    copy->parts[0] =
        annotate_by_pattern(context, type->parts[0], function->parameters.items[next], 0);
    copy->parts[1] = annotate_by_header(context, type->parts[1], function, next + 1);
    return copy;
}

Type *type_as_declared(GemContext *context, Type *type, const Binding *binding)
{
    return binding->function ? annotate_by_header(context, type, binding->function, 0)
                             : annotate(context, type, binding->annotation, 0);
}

Type *type_as_written(GemContext *context, Type *type, const TypeExpr *annotation)
{
    return annotate(context, type, annotation, 0);
}

Type *type_of_expr_as_written(GemContext *context, const Expr *expr)
{
    if (expr->tag == EXPR_NAME && expr->variable.binding)
        return type_as_declared(context, expr->type, expr->variable.binding);
    if (expr->tag == EXPR_ENCODED && expr->encoded.encoding != ENCODING_FLOAT)
        return with_suffix(context, type_part(expr->type, 0), expr->encoded.size, false);
    return expr->type;
}
