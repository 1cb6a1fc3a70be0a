/* What `=` and `<` may not be used on. A comparison waits until the outermost declaration around it
 * ends, when its operands' type is as well known as it will be. What polymorphism still hides is
 * left to the evaluator. */
#include "front/types/checker.h"

/* The part that cannot be compared, or null. Any list may be tested for equality, with `[]`. */
static Type *find_obstacle(TypeStore *store, Type *type, bool orders)
{
    type = type_resolve(type);
    if (type->mark == store->walk)
        return NULL;
    type->mark = store->walk;
    type_guard_stack(store);
    if (type->tag == TYPE_FUNCTION || type->tag == TYPE_MODULE || type->tag == TYPE_SW ||
        (orders && (type->tag == TYPE_REF || type->tag == TYPE_NAMED)))
        return type;
    if (type->tag != TYPE_RECORD && !(orders && type->tag == TYPE_LIST))
        return NULL;
    Type *obstacle = NULL;
    for (uint32_t i = 0; i < type->count && !obstacle; i++)
        obstacle = find_obstacle(store, type->parts[i], orders);
    return obstacle;
}

void await_comparison(Checker *checker, Operator op, GemSpan span, Type *type)
{
    if (type_tag(type) != TYPE_INT)
        GEM_PUSH(checker->context, checker->comparisons, (Comparison){op, span, type});
}

static void check_comparison(Checker *checker, Comparison comparison)
{
    Operator op = comparison.op;
    bool orders = op != OPERATOR_EQUAL && op != OPERATOR_NOT_EQUAL;
    checker->store.where = comparison.span;
    checker->store.walk++;
    const Type *obstacle = find_obstacle(&checker->store, comparison.type, orders);
    if (!obstacle)
        return;
    const char *type = checker_type_text(checker, comparison.type);
    GemDiagnostic *error =
        orders ? gem_error(checker->context, comparison.span, MSG_NO_ORDER, operator_text(op), type)
               : gem_error(checker->context, comparison.span, MSG_NO_EQUALITY, operator_text(op),
                           type);
    gem_note(error, GEM_NO_SPAN, "%s",
             obstacle->tag == TYPE_SW
                 ? "software cannot read a wire; compare the hardware itself, with `unsw`"
             : obstacle->tag == TYPE_FUNCTION || obstacle->tag == TYPE_MODULE
                 ? "functions and modules cannot be compared"
                 : "only ints, reals, strings, and lists and tuples of them have an order");
}

void check_comparisons(Checker *checker)
{
    for (uint32_t i = checker->file.first_comparison; i < checker->comparisons.count; i++)
        check_comparison(checker, checker->comparisons.items[i]);
    checker->comparisons.count = checker->file.first_comparison;
}
