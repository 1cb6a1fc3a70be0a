/* A testcase's right side: a table of cycles, a bench, or `Sim.anyInput`. */
#include "front/types/checker.h"

static bool is_library_type(Checker *checker, Type *type, const char *name)
{
    type = type_resolve(type);
    return type->tag == TYPE_NAMED && !strcmp(type->name->full_name, name) &&
           gem_source_at(checker->context, type->name->name.span.start)->is_library;
}

/* In a test, a pin's input is its level. */
static Type *with_levels_for_pins(Checker *checker, Type *type)
{
    TypeStore *store = &checker->store;
    type = type_resolve(type);
    if (is_library_type(checker, type, "Port.pin"))
        return type_basic(store, TYPE_BIT, type->origin);
    type_guard_stack(store);
    bool is_compound = type->tag == TYPE_ARRAY || (type->tag == TYPE_RECORD && !type->is_open);
    Type *changed = type;
    for (uint32_t i = 0; is_compound && i < type->count; i++) {
        Type *part = with_levels_for_pins(checker, type->parts[i]);
        if (part == type_part(type, i))
            continue;
        if (changed == type)
            changed = type_with_part(checker->context, type, i, part);
        changed->parts[i] = part;
    }
    return changed;
}

static Type *type_of_table(Checker *checker, Type *ports[2], GemSpan origin)
{
    TypeStore *store = &checker->store;
    Type *cycle = type_tuple(store, checker->symbols, KIND_SOFTWARE, 2, origin);
    for (uint32_t i = 0; i < 2; i++)
        cycle->parts[i] = type_around(store, TYPE_SW, ports[i], origin);
    return type_around(store, TYPE_LIST, type_refresh(store, cycle), origin);
}

static Type *type_of_dut(Checker *checker, Type *ports[2])
{
    const Structure *sim = checker_library(checker, "Sim");
    const Symbol *name = symbol_of(checker->symbols, "dut");
    const Entry *dut = sim ? structure_find(sim, SPACE_TYPE, name) : NULL;
    return dut ? type_apply_name(&checker->store, dut->type_name, ports) : NULL;
}

/* A bench learns the types of the ports first, so that an int beside one means what it would in a
 * module. */
static TestcaseKind check_right_side(Checker *checker, Expr *right, Type *ports[2], GemSpan origin)
{
    TypeStore *store = &checker->store;
    if (right->tag == EXPR_FN && !right->function->is_module) {
        right->type = infer_fn(checker, right, type_of_dut(checker, ports));
        right->kind = KIND_SOFTWARE;
    }
    Type *type = infer_expr(checker, right);
    if (is_library_type(checker, type, "Sim.inputs"))
        return TESTCASE_ANY_INPUT;
    Type *dut = type->tag == TYPE_FUNCTION ? type_of_dut(checker, ports) : NULL;
    if (!dut) {
        require_expr(checker, (Demand){.what = "the list of cycles"}, right,
                     type_of_table(checker, ports, origin));
        return TESTCASE_TABLE;
    }
    Type *result = type_variable(store, KIND_SOFTWARE, origin);
    require_expr(checker, (Demand){.what = "this bench"}, right,
                 type_arrow(store, TYPE_FUNCTION, dut, result, origin));
    return TESTCASE_BENCH;
}

void check_testcase(Checker *checker, Decl *decl)
{
    TypeStore *store = &checker->store;
    Expr *module = decl->testcase.module;
    uint32_t first_type_variable = declaration_begin(checker);
    infer_expr(checker, module);
    Type *ports[] = {type_variable(store, KIND_HARDWARE, GEM_NO_SPAN),
                     type_variable(store, KIND_HARDWARE, GEM_NO_SPAN)};
    if (require_expr(checker, (Demand){.what = "what a `testcase` tests"}, module,
                     type_arrow(store, TYPE_MODULE, ports[0], ports[1], GEM_NO_SPAN))) {
        ports[0] = with_levels_for_pins(checker, ports[0]);
        decl->testcase.kind = check_right_side(checker, decl->testcase.cycles, ports, module->span);
    } else {
        infer_expr(checker, decl->testcase.cycles);
    }
    declaration_leave_level(checker);
    declaration_end(checker, first_type_variable);
}
