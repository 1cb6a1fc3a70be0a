#include "front/hardware/mismatch.h"

#include "front/hardware/show.h"
#include "front/machine/integers.h"

const Expr *operand_expr(const CodeSite *site, uint32_t operand)
{
    const Expr *expr = site ? site->expr : NULL;
    switch (expr ? expr->tag : EXPR_ERROR) {
    case EXPR_INFIX: return operand ? expr->infix.right : expr->infix.left;
    case EXPR_PREFIX: return expr->prefix.operand;
    case EXPR_INDEX: return operand ? expr->index.array : expr->index.index;
    case EXPR_ARRAY: return expr->elements.items[operand];
    case EXPR_IF:
        return !operand       ? expr->choice.guard
               : operand == 1 ? expr->choice.then
                              : expr->choice.otherwise;
    case EXPR_CASE: return operand ? expr->match.arms.items[operand - 1].body : expr->match.subject;
    default: return NULL;
    }
}

bool label_operands(const CodeSite *site, GemDiagnostic *error, uint32_t one, const char *one_text,
                    uint32_t other, const char *other_text)
{
    const Expr *first = operand_expr(site, one), *second = operand_expr(site, other);
    if (!first || !second || first == second)
        return false;
    gem_label(error, first->span, "%s", one_text);
    gem_label(error, second->span, "%s", other_text);
    return true;
}

void fail_on_shapes(Machine *machine, ShapeId one, uint32_t one_operand, ShapeId other,
                    uint32_t other_operand)
{
    const char *one_text = shape_text(machine, one), *other_text = shape_text(machine, other);
    GemDiagnostic *error = ERROR_HERE(machine, MSG_SIZES_DIFFER, one_text, other_text);
    label_operands(current_site(machine), error, one_operand, one_text, other_operand, other_text);
    if (is_vector_shape(shape_at(&machine->shapes, one)))
        gem_note(error, GEM_NO_SPAN,
                 "widen one with `BitArray.zeroExtend` or `signExtend`, or cut one with "
                 "`a[:high:low:]`");
    fail_with(machine, error);
}

void fail_on_elements(Machine *machine, ShapeId earlier, ShapeId element, uint32_t index)
{
    const char *earlier_text = shape_text(machine, earlier), *text = shape_text(machine, element);
    GemDiagnostic *error = ERROR_HERE(machine, MSG_ELEMENTS_DIFFER, index, text, earlier_text);
    label_operands(current_site(machine), error, 0, earlier_text, index, text);
    fail_with(machine, error);
}

void fail_on_index(Machine *machine, Value index, const char *what, uint32_t count)
{
    FAIL(machine, MSG_INDEX_OUT_OF_RANGE, int_text(machine, index), what, count,
         count == 1 ? "" : "s");
}

void note_written_type(const CodeSite *site, GemDiagnostic *error, GemSpan blamed)
{
    if (site && site->span.start != blamed.start)
        gem_note(error, site->span, "the parameter's type is written here");
}
