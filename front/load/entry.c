/* Where a program starts, and the options that change it: -D and --top. */
#include "front/load/loader.h"
#include "front/load/messages.h"
#include "front/syntax/parser.h"
#include "ir/support/buffer.h"
#include "ir/support/files.h"

/* A `let` that is the body of the outermost one holds outermost declarations too. */
static void flatten_lets(GemContext *context, File *file)
{
    if (!file->result || file->result->tag != EXPR_LET)
        return;
    GEM_VECTOR(Decl *) all = {0};
    Decls next = file->declarations;
    for (;;) {
        for (uint32_t i = 0; i < next.count; i++)
            GEM_PUSH(context, all, next.items[i]);
        if (file->result->tag != EXPR_LET)
            break;
        next = file->result->let.declarations;
        file->result = file->result->let.body;
    }
    file->declarations = (Decls){all.items, all.count};
}

static GemSource *option_source(GemContext *context, const char *title, const char *text)
{
    return gem_source_add(context, title, gem_decode_text(context, gem_text_of(text)));
}

/* Null unless the declaration is `val NAME` or `val NAME : T`. */
static const Name *value_name(const Decl *decl)
{
    if (decl->tag != DECL_VALUE)
        return NULL;
    const Pattern *pattern = decl->value.pattern;
    pattern = pattern->tag == PATTERN_TYPED ? pattern->typed.pattern : pattern;
    return pattern->tag == PATTERN_NAME ? &pattern->variable.name : NULL;
}

static const Decl *find_value(const File *file, const char *wanted)
{
    for (uint32_t i = 0; i < file->declarations.count; i++) {
        const Name *name = value_name(file->declarations.items[i]);
        if (name && !strcmp(name->symbol->text, wanted))
            return file->declarations.items[i];
    }
    return NULL;
}

static void report_unknown_definition(GemContext *context, const File *file, const char *wanted)
{
    GemDiagnostic *error =
        gem_error_in(context, (GemPlace){file->source->path, 0, 0}, MSG_UNKNOWN_DEFINITION, wanted);
    GemSuggestion suggestion = {.wrong = wanted};
    for (uint32_t i = 0; i < file->declarations.count; i++) {
        const Name *name = value_name(file->declarations.items[i]);
        if (name)
            gem_suggestion_offer(&suggestion, name->symbol->text);
    }
    gem_note_suggestion(error, &suggestion);
}

static void add_override(Program *program, Unit *unit, const char *definition)
{
    GemContext *context = program->context;
    definition += strspn(definition, " ");
    size_t length = strcspn(definition, "=");
    const char *text = definition + length + (definition[length] == '=');
    while (length && definition[length - 1] == ' ')
        length--;
    const char *name = gem_arena_text(context, definition, length);
    Override override = {find_value(unit->file, name),
                         option_source(context, gem_format(context, "<-D %s>", name), text), name};
    if (override.declaration)
        GEM_PUSH(context, unit->overrides, override);
    else if (!unit->has_syntax_errors)
        report_unknown_definition(context, unit->file, name);
}

void prepare_entry(Program *program, Unit *unit)
{
    const FrontOptions *options = program->options;
    flatten_lets(program->context, unit->file);
    for (uint32_t i = 0; i < options->definitions.count; i++)
        add_override(program, unit, options->definitions.items[i]);
    if (options->top)
        unit->top = parse_expression(program->symbols,
                                     option_source(program->context, "<--top>", options->top),
                                     checker_nesting_limit(&options->limits));
}

static Binding *declared_module(const Decl *decl)
{
    const Function *function = decl->tag == DECL_FUNCTIONS ? decl->functions.items : NULL;
    return function && function->is_module && !function->is_extern ? function->binding : NULL;
}

static Binding *named_module(const Decl *decl)
{
    if (!value_name(decl) || !type_is_module(decl->value.pattern->type))
        return NULL;
    const Pattern *pattern = decl->value.pattern;
    return (pattern->tag == PATTERN_TYPED ? pattern->typed.pattern : pattern)->variable.binding;
}

/* A `val` that a testcase uses is there for the test, unless no whole module comes before it. */
static Binding *last_module(Decls declarations)
{
    Binding *tested = NULL;
    for (uint32_t i = declarations.count; i-- > 0;) {
        Binding *named = named_module(declarations.items[i]);
        Binding *declared = declared_module(declarations.items[i]);
        if (declared)
            return tested && declared->function->parameters.count > 1 ? tested : declared;
        if (named && !named->is_used)
            return named;
        tested = tested ? tested : named;
    }
    return tested;
}

Expr *find_result(Checker *checker, const Unit *unit)
{
    if (unit->top || unit->file->result)
        return unit->top ? unit->top : unit->file->result;
    Binding *module = last_module(unit->file->declarations);
    return module ? checker_mention(checker, module) : NULL;
}
