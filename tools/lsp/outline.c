/* The outline of a document, from its text alone. */
#include "front/syntax/parser.h"
#include "front/types/check.h"
#include "tools/lsp/library.h"
#include "tools/lsp/requests.h"

enum {
    SYMBOL_NAMESPACE = 3,
    SYMBOL_CLASS = 5,
    SYMBOL_METHOD = 6,
    SYMBOL_ENUM = 10,
    SYMBOL_INTERFACE = 11,
    SYMBOL_FUNCTION = 12,
    SYMBOL_VARIABLE = 13,
    SYMBOL_CONSTRUCTOR = 22,
    SYMBOL_TYPE = 23,
    DEEPEST = 32
};

/* Where symbols are being added. */
typedef struct Level {
    GemContext *context;
    json_t *symbols;
    int depth;
} Level;

/* Returns the level inside it. */
static Level add_symbol(Level level, const char *name, GemSpan at, GemSpan whole, int kind)
{
    Level inner = {level.context, json_array(), level.depth + 1};
    json_array_append_new(level.symbols,
                          json_pack("{sosisososo}", "name", json_of_text(level.context, name),
                                    "kind", kind, "range", range_of_span(level.context, whole),
                                    "selectionRange", range_of_span(level.context, at), "children",
                                    inner.symbols));
    return inner;
}

static Level add_name(Level level, Name name, GemSpan whole, int kind)
{
    return add_symbol(level, name.symbol->text, name.span, whole, kind);
}

static void add_declarations(Level level, Decls declarations);

static void add_body(Level level, const Expr *body)
{
    for (; body && body->tag == EXPR_LET; body = body->let.body)
        add_declarations(level, body->let.declarations);
}

static void add_pattern(Level level, Pattern *pattern, const Decl *decl)
{
    gem_check_stack(level.context);
    if (pattern->tag == PATTERN_NAME)
        add_name(level, pattern->variable.name, decl->span, SYMBOL_VARIABLE);
    Patterns parts = pattern_parts(pattern);
    for (uint32_t i = 0; i < parts.count && (!i || pattern->tag != PATTERN_EITHER); i++)
        add_pattern(level, parts.items[i], decl);
}

/* One of a group joined by `and` reaches from its name to the end of its right side. */
static GemSpan part_of(const Decl *decl, uint32_t count, Name name, const Expr *right)
{
    return count == 1 || !right ? decl->span : gem_span_join(name.span, right->span);
}

static void add_functions(Level level, const Decl *decl)
{
    for (uint32_t i = 0; i < decl->functions.count; i++) {
        const Function *function = &decl->functions.items[i];
        add_body(add_name(level, function->name,
                          part_of(decl, decl->functions.count, function->name, function->body),
                          function->is_module ? SYMBOL_CLASS : SYMBOL_FUNCTION),
                 function->body);
    }
}

static void add_feedback(Level level, const Decl *decl)
{
    for (uint32_t i = 0; i < decl->feedback.count; i++) {
        const Feedback *name = &decl->feedback.items[i];
        add_body(add_name(level, name->name,
                          part_of(decl, decl->feedback.count, name->name, name->value),
                          SYMBOL_VARIABLE),
                 name->value);
    }
}

static void add_types(Level level, const Decl *decl)
{
    for (uint32_t i = 0; i < decl->types.count; i++) {
        const TypeDefinition *type = &decl->types.items[i];
        Level inner =
            add_name(level, type->name, decl->span, type->alias ? SYMBOL_TYPE : SYMBOL_ENUM);
        for (uint32_t k = 0; k < type->variants.count; k++)
            add_name(inner, type->variants.items[k].name, type->variants.items[k].name.span,
                     SYMBOL_CONSTRUCTOR);
    }
}

static void add_specifications(Level level, const Signature *signature)
{
    static const int kinds[] = {[SPECIFICATION_VALUE] = SYMBOL_VARIABLE,
                                [SPECIFICATION_MODULE] = SYMBOL_CLASS,
                                [SPECIFICATION_TYPE] = SYMBOL_TYPE};
    for (uint32_t i = 0; i < signature->specifications.count; i++) {
        const Specification *specification = &signature->specifications.items[i];
        add_name(level, specification->name, specification->name.span, kinds[specification->tag]);
    }
}

static void add_declaration(Level level, const Decl *decl)
{
    switch (decl->tag) {
    case DECL_VALUE: add_pattern(level, decl->value.pattern, decl); break;
    case DECL_FEEDBACK: add_feedback(level, decl); break;
    case DECL_FUNCTIONS: add_functions(level, decl); break;
    case DECL_TYPE:
    case DECL_SOFTWARE_DATATYPES:
    case DECL_HARDWARE_DATATYPES: add_types(level, decl); break;
    case DECL_STRUCTURE:
        add_declarations(add_name(level, decl->structure.name, decl->span, SYMBOL_NAMESPACE),
                         decl->structure.body);
        break;
    case DECL_SIGNATURE:
        add_specifications(add_name(level, decl->signature.name, decl->span, SYMBOL_INTERFACE),
                           decl->signature.signature);
        break;
    case DECL_TESTCASE:
        add_symbol(level, gem_format(level.context, "\"%s\"", decl->testcase.name.bytes),
                   decl->testcase.module->span, decl->span, SYMBOL_METHOD);
        break;
    case DECL_PRIMITIVE:
        add_name(level, decl->primitive.name, decl->span,
                 decl->primitive.is_module ? SYMBOL_CLASS : SYMBOL_FUNCTION);
        break;
    case DECL_ERROR:
        if (decl->broken.names.count)
            add_name(level, decl->broken.names.items[0], decl->span, SYMBOL_VARIABLE);
        break;
    default: break;
    }
}

static void add_declarations(Level level, Decls declarations)
{
    for (uint32_t i = 0; i < declarations.count && level.depth < DEEPEST; i++)
        add_declaration(level, declarations.items[i]);
}

json_t *answer_outline(Request *request)
{
    GemContext *context = request->context;
    const Document *document = request->document;
    GemSource *source = gem_source_add(context, document->path, document->text);
    source->is_library = library_structure_in(context, document->identity) != NULL;
    uint32_t nesting = checker_nesting_limit(&request->workspace->settings->front.limits);
    Level level = {context, json_array(), 0};
    if (is_interface_path(document->path)) {
        add_specifications(level, parse_interface(symbols_new(context), source, nesting));
    } else {
        const File *file = parse_file(symbols_new(context), source, nesting);
        add_declarations(level, file->declarations);
        add_body(level, file->result);
    }
    return level.symbols;
}
