/* Runs of declarations, the scope of written type variables, and the smaller declarations.
 *
 * A written type variable belongs to the declaration in which it first appears. If that one cannot
 * generalise it, because it has met a type from outside, it passes to the enclosing declaration. */
#include "front/types/checker.h"

uint32_t declaration_begin(Checker *checker)
{
    checker->store.level++;
    return checker->type_variables.count;
}

void declaration_leave_level(Checker *checker)
{
    checker->store.level--;
}

void declaration_end(Checker *checker, uint32_t first_type_variable)
{
    uint32_t kept = first_type_variable, level = checker->store.level;
    for (uint32_t i = kept; i < checker->type_variables.count && level > LEVEL_OUTERMOST; i++)
        if (checker->type_variables.items[i]->level <= level)
            checker->type_variables.items[kept++] = checker->type_variables.items[i];
    checker->type_variables.count = kept;
}

static void declare_broken(Checker *checker, const Decl *decl)
{
    Names names = decl->broken.names, doubtful = decl->broken.doubtful;
    checker->silent_mistakes++;
    checker->file.is_incomplete |= decl->broken.opens;
    for (uint32_t i = 0; i < doubtful.count; i++)
        excuse_name(checker, doubtful.items[i].symbol);
    for (uint32_t i = 0; i < names.count; i++)
        for (int space = 0; space < SPACE_COUNT; space++)
            scope_declare(&checker->scope,
                          (Entry){.symbol = names.items[i].symbol, .space = (uint8_t)space});
}

static void check_open(Checker *checker, const Decl *decl)
{
    const Structure *structure = checker_resolve(checker, SPACE_STRUCTURE, &decl->opened).structure;
    if (structure)
        checker_open(checker, structure);
    else
        checker->file.is_incomplete = true;
}

static void check_primitive(Checker *checker, Decl *decl)
{
    uint32_t first_type_variable = declaration_begin(checker);
    Type *type = check_specified_type(checker, decl->primitive.type);
    type_settle_kind(type, KIND_SOFTWARE);
    declaration_leave_level(checker);
    type_generalise(&checker->store, type);
    declaration_end(checker, first_type_variable);
    decl->primitive.binding = checker_new_binding(checker, decl->primitive.name, type);
    decl->primitive.binding->annotation = decl->primitive.type;
    decl->primitive.binding->is_parameterised = decl->primitive.is_module;
    decl->primitive.binding->is_monomorphic =
        !strcmp(decl->primitive.implementation.bytes, "sim_any");
    checker_declare(checker, decl->primitive.binding);
}

static void check_declaration(Checker *checker, Decl *decl)
{
    checker_enter(checker, decl->span);
    switch (decl->tag) {
    case DECL_ERROR: declare_broken(checker, decl); break;
    case DECL_VALUE: check_value(checker, decl); break;
    case DECL_FEEDBACK: check_feedback(checker, decl); break;
    case DECL_FUNCTIONS: check_functions(checker, decl); break;
    case DECL_TYPE: check_aliases(checker, decl); break;
    case DECL_SOFTWARE_DATATYPES: check_datatypes(checker, decl, KIND_SOFTWARE); break;
    case DECL_HARDWARE_DATATYPES: check_datatypes(checker, decl, KIND_HARDWARE); break;
    case DECL_STRUCTURE: check_structure(checker, decl); break;
    case DECL_SIGNATURE: check_signature(checker, decl); break;
    case DECL_OPEN: check_open(checker, decl); break;
    case DECL_TESTCASE: check_testcase(checker, decl); break;
    case DECL_SAME_SIZES: break;
    case DECL_PRIMITIVE: check_primitive(checker, decl); break;
    }
    if (checker->store.level == LEVEL_OUTERMOST)
        check_comparisons(checker);
}

/* Inside another, a structure is listed only the first time, since it may have many names. */
static bool needs_summary(const Structure *structure, bool is_outermost)
{
    bool is_needed = !structure->is_library && (is_outermost || !structure->is_summarised);
    ((Structure *)structure)->is_summarised = true;
    return is_needed;
}

static void summarise(Checker *checker, Summary *summary, const char *prefix, Entries entries)
{
    gem_check_stack(checker->context);
    for (uint32_t i = 0; i < entries.count; i++) {
        const Entry *entry = &entries.items[i];
        if (!entry->meaning || entry->is_constructor || entry->is_later)
            continue;
        const char *name = *prefix
                               ? gem_format(checker->context, "%s.%s", prefix, entry->symbol->text)
                               : entry->symbol->text;
        if (entry->space == SPACE_VALUE)
            GEM_PUSH(checker->context, *summary, (Declared){name, entry->binding, entry->type});
        else if (entry->space == SPACE_STRUCTURE && needs_summary(entry->structure, !*prefix))
            summarise(checker, summary, name, entry->structure->members);
    }
}

void check_block(Checker *checker, Decls declarations, Purpose purpose, Summary *summary)
{
    Block block = {checker->file.block, declarations, 0, purpose};
    checker->file.block = &block;
    for (; block.current < declarations.count; block.current++) {
        Decl *decl = declarations.items[block.current];
        uint32_t mark = scope_mark(&checker->scope);
        check_declaration(checker, decl);
        uint32_t count = scope_mark(&checker->scope) - mark;
        if (summary && count && decl->tag != DECL_OPEN)
            summarise(checker, summary, "", (Entries){checker->scope.log.items + mark, count});
    }
    checker->file.block = block.outer;
}
