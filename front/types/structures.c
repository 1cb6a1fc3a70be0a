/* Structures and named signatures. Neither exists at run time: a structure is a table of what its
 * body declared.
 *
 * Each use of a signature needs a tree of its own, since the checks of its sizes and delays become
 * part of the structure. So a named signature keeps its text and the outer names that it mentions,
 * and each use parses and checks it again. */
#include "front/syntax/parser.h"
#include "front/types/checker.h"

struct NamedSignature {
    GemSource inside; /* between `sig` and `end`, at its own offsets */
    Entries mentioned;
};

static const NamedSignature *describe_signature(Checker *checker, const Signature *signature,
                                                uint32_t first_found)
{
    enum { KEYWORD_LENGTH = 3 }; /* of `sig`, and of `end` */
    Scope *scope = &checker->scope;
    NamedSignature *named = GEM_NEW(checker->context, NamedSignature);
    const GemSource *source = gem_source_at(checker->context, signature->span.start);
    uint32_t base = signature->span.start + KEYWORD_LENGTH;
    size_t length = signature->span.end - KEYWORD_LENGTH - base;
    const char *text = gem_span_text(checker->context, (GemSpan){base, base + (uint32_t)length});
    named->inside =
        (GemSource){source->path, {text, length}, base, .is_library = source->is_library};
    named->mentioned.items =
        GEM_NEW_ARRAY(checker->context, Entry, scope->found.count - first_found);
    for (uint32_t i = first_found; i < scope->found.count; i++)
        if (scope->found.items[i] < scope_mark(scope))
            named->mentioned.items[named->mentioned.count++] =
                scope->log.items[scope->found.items[i]];
    return named;
}

/* Null if it has a mistake. */
static const NamedSignature *check_written_signature(Checker *checker, Signature *signature)
{
    Scope *scope = &checker->scope;
    uint32_t first_found = scope->found.count, mistakes = checker_mistakes(checker);
    scope->watchers++;
    check_specifications(checker, signature);
    bool is_sound = mistakes == checker_mistakes(checker) && !checker->file.unit->has_syntax_errors;
    const NamedSignature *named =
        is_sound ? describe_signature(checker, signature, first_found) : NULL;
    if (!--scope->watchers)
        scope->found.count = 0;
    return named;
}

void check_signature(Checker *checker, Decl *decl)
{
    Signature *signature = decl->signature.signature;
    const NamedSignature *named =
        signature->path.name.symbol
            ? checker_resolve(checker, SPACE_SIGNATURE, &signature->path).signature
            : check_written_signature(checker, signature);
    checker_declare_entry(checker, (Entry){.symbol = decl->signature.name.symbol,
                                           .declared = decl->signature.name.span,
                                           .space = SPACE_SIGNATURE,
                                           .signature = named});
}

static const Structure *apply_signature(Checker *checker, const Structure *structure, Decl *decl)
{
    Signature *signature = decl->structure.signature;
    Name name = decl->structure.name;
    Owner owner = {gem_format(checker->context, "structure `%s`", name.symbol->text), name.span};
    if (!signature->path.name.symbol)
        return seal_structure(checker, structure, signature, owner, &decl->structure.body);
    const NamedSignature *named =
        checker_resolve(checker, SPACE_SIGNATURE, &signature->path).signature;
    if (!named)
        return NULL;
    Scope *scope = &checker->scope;
    GemSource inside = named->inside;
    uint32_t floor = scope->floor;
    scope->floor = scope_mark(scope);
    scope_declare_all(scope, named->mentioned);
    signature = parse_interface(checker->symbols, &inside, checker_nesting_limit(checker->limits));
    structure = seal_structure(checker, structure, signature, owner, &decl->structure.body);
    scope_leave(scope, scope->floor);
    scope->floor = floor;
    return structure;
}

static const Structure *check_body(Checker *checker, Decls body)
{
    uint32_t mark = scope_mark(&checker->scope);
    bool was_incomplete = checker->file.is_incomplete;
    check_block(checker, body, PURPOSE_EXPORT, NULL);
    Structure *structure = scope_take_structure(&checker->scope, mark);
    structure->is_incomplete = checker->file.is_incomplete;
    checker->file.is_incomplete = was_incomplete;
    return structure;
}

void check_structure(Checker *checker, Decl *decl)
{
    enum { LONGEST_PREFIX = 200 };
    const char *outer = checker->file.structure_prefix;
    const Symbol *symbol = decl->structure.name.symbol;
    checker->file.structure_prefix = gem_format(
        checker->context, "%s%s.", strlen(outer) < LONGEST_PREFIX ? outer : "", symbol->text);
    const Structure *structure =
        decl->structure.alias.name.symbol
            ? checker_resolve(checker, SPACE_STRUCTURE, &decl->structure.alias).structure
            : check_body(checker, decl->structure.body);
    if (structure && decl->structure.signature)
        structure = apply_signature(checker, structure, decl);
    checker->file.structure_prefix = outer;
    checker_declare_entry(checker, (Entry){.symbol = symbol,
                                           .space = SPACE_STRUCTURE,
                                           .declared = decl->structure.name.span,
                                           .structure = structure});
}
