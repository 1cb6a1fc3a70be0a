/* What names the inlined instances of a module: see hardware/scopes.h. */
#include "front/compile/compiler.h"
#include "front/primitives/primitives.h"

void mark_call(Compiler *compiler, const Expr *call, uint32_t first_site, CallRole role)
{
    call = without_controls(call);
    CodeSite *sites = compiler->machine->code.sites.items;
    for (uint32_t site = compiler->machine->code.sites.count;
         call->tag == EXPR_APPLY && site-- > first_site;) {
        if (sites[site].expr == call) {
            sites[site].role = role;
            return;
        }
    }
}

static bool makes_registers(int32_t primitive)
{
    static const char *const names[] = {"dff",        "delay", "reg",        "stage",
                                        "ram",        "rom",   "clock_sync", "clock_sync_reset",
                                        "memory_read"};
    for (size_t i = 0; i < GEM_COUNT_OF(names); i++)
        if (!strcmp(primitives[primitive].name, names[i]))
            return true;
    return false;
}

typedef struct Contents {
    bool has_state, has_names, is_recursive;
} Contents;

static Contents contents_from(const Draft *draft, uint32_t first)
{
    Contents contents = {0};
    for (uint32_t i = first; i < draft->code.count; i++) {
        const Instruction *step = &draft->code.items[i];
        bool calls = step->op == OP_CALL || step->op == OP_CALL_LIBRARY;
        contents.is_recursive |= calls && step->routine == draft->routine;
        contents.has_state |= (calls && step->routine->has_state) || step->op == OP_FEEDBACK ||
                              (step->op == OP_PRIMITIVE && makes_registers(step->c));
        contents.has_names |= step->op == OP_NAME || step->op == OP_CLOSURE;
    }
    return contents;
}

static bool applies_own_module(const Draft *draft, const Expr *body)
{
    Opcode last = GEM_LAST(draft->code).op;
    return body->tag == EXPR_APPLY && (last == OP_CALL || last == OP_APPLY);
}

/* The library's logic goes by the names that the program gives it. */
static void drop_names(Draft *draft, uint32_t first)
{
    for (Instruction *step = draft->code.items + first;
         step < draft->code.items + draft->code.count; step++)
        if (step->op == OP_NAME || step->op == OP_SCOPE || step->op == OP_END_SCOPE)
            *step = (Instruction){.op = OP_MOVE, .a = step->a, .b = step->a};
}

/* A module that names nothing, as the smallest and commonest do, pays for no scope. */
void compile_instance(Compiler *compiler, const Expr *body, Register outer_scope, Register to)
{
    Draft *draft = compiler->draft;
    uint32_t first = draft->code.count, first_site = compiler->machine->code.sites.count;
    emit(compiler, OP_INSTANCE, outer_scope, (int32_t)draft->routine->id, 0);
    draft->names_signals = outer_scope != NO_REGISTER;
    compile_expr(compiler, body, to);
    mark_call(compiler, body, first_site, CALL_IS_BODY);
    Contents contents = contents_from(draft, first);
    draft->routine->has_state = contents.has_state;
    draft->routine->is_recursive = contents.is_recursive;
    if (compiler->in_library && !(contents.has_state && contents.has_names)) {
        drop_names(draft, first);
    } else if (outer_scope != NO_REGISTER &&
               (contents.has_state || contents.has_names || applies_own_module(draft, body))) {
        emit(compiler, OP_END_INSTANCE, outer_scope, 0, 0);
        return;
    }
    draft->code.count--;
    memmove(draft->code.items + first, draft->code.items + first + 1,
            (draft->code.count - first) * sizeof(Instruction));
}
