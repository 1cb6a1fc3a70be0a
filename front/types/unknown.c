/* Messages about names that mean nothing, with the best guess at what was meant. An unknown name is
 * reported once in a file, since its later uses are the same mistake. */
#include "front/library/library.h"
#include "front/types/checker.h"

/* A guess reads all that is in scope, so a file full of mistakes gets only so many. */
enum { ERRORS_WITH_GUESSES = 100 };

static const char *const space_words[SPACE_COUNT] = {"value", "type", "structure", "signature"};

typedef struct Habit {
    Space space;
    const char *names; /* each between spaces */
    const char *advice;
} Habit;

static const Habit habits[] = {
    {SPACE_VALUE, " true false True False ", "a condition or a bit is 1 or 0"},
    {SPACE_VALUE, " mod ", "a remainder is written `a % b`"},
    {SPACE_VALUE, " rem ", "`a % b` is the remainder, but has the sign of `b`"},
    {SPACE_VALUE, " with match select when ",
     "a choice by value is written `case op of 0 => a |: _ => b`"},
    {SPACE_VALUE, " div ", "a quotient is written `a / b`"},
    {SPACE_VALUE, " or xor ", "bits are joined with `&`, `|` and `^`; conditions with `orelse`"},
    {SPACE_VALUE, " SOME NONE ", "declare it first: `sdatatype 'a option = NONE |: SOME of 'a`"},
    {SPACE_VALUE, " hd tl null ",
     "take a list apart with `case l of [] => ... |: x :: rest => ...`"},
    {SPACE_VALUE, " raise ", "`unsw Core.fail \"why\"` or `Core.fail \"why\"` stops compilation"},
    {SPACE_VALUE, " clk rst posedge ",
     "the clock and reset are implicit: `HW.dff` and `HW.reg` make registers"},
    {SPACE_VALUE, " input output ",
     "an input is declared as `name: bit[8]`, and the result is the output"},
    {SPACE_VALUE, " return ", "the value of the body is the result; there is no `return`"},
    {SPACE_TYPE, " bool boolean ", "a condition is an `int`; one wire is a `bit`"},
    {SPACE_TYPE, " wire reg logic std_logic std_logic_vector bits unsigned byte ",
     "one wire is a `bit`, and eight of them are `bit[8]`"},
    {SPACE_TYPE, " signed ",
     "a number is a `bit[8]` with no sign of its own; `BitArray.lessSigned`, `signExtend` and "
     "`>>>` read it as signed"},
    {SPACE_TYPE, " integer ", "whole numbers have type `int`"},
    {SPACE_TYPE, " float double ", "numbers with a fraction have type `real`"},
    {SPACE_TYPE, " char str ", "text has type `string`"},
    {SPACE_TYPE, " option ", "declare it first: `sdatatype 'a option = NONE |: SOME of 'a`"},
    {SPACE_TYPE, " array vector ", "an array of eight bits is `bit[8]`"}};

static bool advise_on_habit(Checker *checker, GemDiagnostic *error, Space space, const Symbol *name)
{
    const char *spaced = gem_format(checker->context, " %s ", name->text);
    for (size_t i = 0; i < GEM_COUNT_OF(habits); i++) {
        if (habits[i].space == space && strstr(habits[i].names, spaced)) {
            gem_note(error, GEM_NO_SPAN, "%s", habits[i].advice);
            return true;
        }
    }
    return false;
}

static const Name *name_declared_by(const Decl *decl, const Symbol *symbol)
{
    if (decl->tag == DECL_VALUE) {
        const Pattern *pattern = without_annotations(decl->value.pattern);
        if (pattern->tag == PATTERN_NAME && pattern->variable.name.symbol == symbol)
            return &pattern->variable.name;
    }
    for (uint32_t i = 0; decl->tag == DECL_FUNCTIONS && i < decl->functions.count; i++)
        if (decl->functions.items[i].name.symbol == symbol)
            return &decl->functions.items[i].name;
    for (uint32_t i = 0; decl->tag == DECL_FEEDBACK && i < decl->feedback.count; i++)
        if (decl->feedback.items[i].name.symbol == symbol)
            return &decl->feedback.items[i].name;
    return NULL;
}

static void advise_on_recursion(GemDiagnostic *error, const Expr *value, const Symbol *symbol)
{
    if (value->tag == EXPR_FN)
        gem_note(error, GEM_NO_SPAN, "a function that calls itself is written `fun %s x = ...`",
                 symbol->text);
    else
        gem_note(error, GEM_NO_SPAN,
                 "hardware that feeds back on itself is written `val rec %s : T = HW.reg #(init, "
                 "next)`",
                 symbol->text);
}

static bool point_at_later_declaration(Checker *checker, GemDiagnostic *error, const Symbol *symbol)
{
    for (const Block *block = checker->file.block; block; block = block->outer) {
        for (uint32_t i = block->current; i < block->declarations.count; i++) {
            const Decl *decl = block->declarations.items[i];
            const Name *name = name_declared_by(decl, symbol);
            if (!name)
                continue;
            gem_note(error, name->span, "`%s` is declared here, and is known only afterwards",
                     symbol->text);
            if (decl->tag == DECL_VALUE && i == block->current)
                advise_on_recursion(error, decl->value.value, symbol);
            return true;
        }
    }
    return false;
}

static bool point_at_other_file(Checker *checker, GemDiagnostic *error, Space space,
                                const Symbol *symbol)
{
    for (uint32_t i = 0; i < checker->loaded.count; i++) {
        const LoadedFile *file = &checker->loaded.items[i];
        const Structure *unsealed = file->structure->unsealed;
        if (structure_find(file->structure, space, symbol))
            gem_note(error, GEM_NO_SPAN, "`%s` declares it, but this file does not import that one",
                     file->path);
        else if (unsealed && structure_find(unsealed, space, symbol))
            gem_note(error, GEM_NO_SPAN, "`%s` declares it, but `%si` hides it", file->path,
                     file->path);
        else
            continue;
        return true;
    }
    return false;
}

/* A search for the structures that have a name. */
typedef struct Holders {
    GemDiagnostic *error;
    GemSpan written; /* the name, with any structure before it */
    Space space;
    const Symbol *symbol;
    const char *list;
} Holders;

static void add_holder(Checker *checker, Holders *holders, const char *name,
                       const Structure *structure)
{
    if (!structure || !structure_find(structure, holders->space, holders->symbol))
        return;
    const char *path = gem_format(checker->context, "%s.%s", name, holders->symbol->text);
    holders->list =
        gem_format(checker->context, "%s%s`%s`", holders->list, *holders->list ? " or " : "", path);
    gem_fix(holders->error, holders->written, "%s", path);
}

/* Every structure in sight that has the name. */
static bool suggest_holders(Checker *checker, GemDiagnostic *error, GemSpan written, Space space,
                            const Symbol *symbol)
{
    Holders holders = {error, written, space, symbol, ""};
    for (uint32_t i = checker->scope.log.count; i > checker->scope.floor && !*holders.list; i--) {
        const Entry *entry = &checker->scope.log.items[i - 1];
        if (entry->space == SPACE_STRUCTURE)
            add_holder(checker, &holders, entry->symbol->text, entry->structure);
    }
    for (const LibraryFile *file = library_files; file->structure; file++)
        if (symbol->text[0] != '_' && !checker->file.is_library)
            add_holder(checker, &holders, file->structure,
                       checker_library(checker, file->structure));
    if (*holders.list)
        gem_note(error, GEM_NO_SPAN, "did you mean %s?", holders.list);
    return *holders.list != '\0';
}

static void offer_built_in_names(GemSuggestion *suggestion, Space space)
{
    static const char *const types[] = {"bit", "int", "real", "string", "unit", "list"};
    for (size_t i = 0; space == SPACE_TYPE && i < GEM_COUNT_OF(types); i++)
        gem_suggestion_offer(suggestion, types[i]);
    for (const LibraryFile *file = library_files; space == SPACE_STRUCTURE && file->structure;
         file++)
        gem_suggestion_offer(suggestion, file->structure);
    if (space == SPACE_VALUE) {
        gem_suggestion_offer(suggestion, "print");
        gem_suggestion_offer(suggestion, "read");
    }
}

static void suggest_spelling(Checker *checker, GemDiagnostic *error, Space space,
                             const Symbol *symbol)
{
    GemSuggestion suggestion = {.wrong = symbol->text};
    for (uint32_t i = checker->scope.log.count; i > checker->scope.floor; i--)
        if (checker->scope.log.items[i - 1].space == space)
            gem_suggestion_offer(&suggestion, checker->scope.log.items[i - 1].symbol->text);
    offer_built_in_names(&suggestion, space);
    gem_note_suggestion(error, &suggestion);
}

static bool explain_value_before_dot(Checker *checker, GemDiagnostic *error, const Symbol *symbol)
{
    if (!scope_find(&checker->scope, SPACE_VALUE, symbol))
        return false;
    gem_note(error, GEM_NO_SPAN,
             "`%s` is a value; only in an expression, or after `^`, is `%s.name` its field",
             symbol->text, symbol->text);
    return true;
}

void excuse_name(Checker *checker, const Symbol *symbol)
{
    for (int space = 0; space < SPACE_COUNT; space++)
        checker_marks(checker, symbol)->reported_stamp[space] = checker->file.name_stamp;
}

/* In `List map`, the member is unknown for the same reason. */
static bool explain_structure_as_value(Checker *checker, GemDiagnostic *error, const Symbol *symbol)
{
    const Entry *entry = scope_find(&checker->scope, SPACE_STRUCTURE, symbol);
    const Structure *structure = entry ? entry->structure : checker_library(checker, symbol->text);
    if (!structure)
        return false;
    gem_note(error, GEM_NO_SPAN, "`%s` is a structure; a member of it is written `%s.name`",
             symbol->text, symbol->text);
    for (uint32_t i = 0; i < structure->members.count; i++)
        excuse_name(checker, structure->members.items[i].symbol);
    return true;
}

void report_unknown_name(Checker *checker, Space space, Name name, const char *what)
{
    const Symbol *symbol = name.symbol;
    uint32_t *reported = &checker_marks(checker, symbol)->reported_stamp[space];
    if (checker->file.is_incomplete || *reported == checker->file.name_stamp)
        return;
    *reported = checker->file.name_stamp;
    GemDiagnostic *error = gem_error(checker->context, name.span, MSG_UNKNOWN_NAME,
                                     what ? what : space_words[space], symbol->text);
    if (gem_error_count(checker->context) > ERRORS_WITH_GUESSES ||
        (space == SPACE_VALUE && point_at_later_declaration(checker, error, symbol)) ||
        (space == SPACE_VALUE && explain_structure_as_value(checker, error, symbol)) ||
        (space == SPACE_STRUCTURE && explain_value_before_dot(checker, error, symbol)) ||
        point_at_other_file(checker, error, space, symbol) ||
        suggest_holders(checker, error, name.span, space, symbol) ||
        advise_on_habit(checker, error, space, symbol))
        return;
    suggest_spelling(checker, error, space, symbol);
}

static bool is_specified(const Signature *signature, const Symbol *symbol)
{
    for (uint32_t i = 0; signature && i < signature->specifications.count; i++)
        if (signature->specifications.items[i].name.symbol == symbol)
            return true;
    return false;
}

bool suggest_member(Checker *checker, GemDiagnostic *diagnostic, const Structure *structure,
                    Space space, const Symbol *symbol, const Signature *taken)
{
    if (gem_error_count(checker->context) > ERRORS_WITH_GUESSES)
        return false;
    GemSuggestion suggestion = {.wrong = symbol->text};
    for (uint32_t i = 0; i < structure->members.count; i++) {
        const Entry *member = &structure->members.items[i];
        if (member->space != space || (structure->is_library && member->symbol->text[0] == '_'))
            continue;
        GemSuggestion better = suggestion;
        gem_suggestion_offer(&better, member->symbol->text);
        if (better.best != suggestion.best && !is_specified(taken, member->symbol))
            suggestion = better;
    }
    gem_note_suggestion(diagnostic, &suggestion);
    return suggestion.best != NULL;
}

void report_unknown_member(Checker *checker, Space space, const Structure *structure, Name owner,
                           Name name)
{
    GemDiagnostic *error = gem_error(checker->context, name.span, MSG_UNKNOWN_MEMBER,
                                     owner.symbol->text, space_words[space], name.symbol->text);
    if (structure->unsealed && structure_find(structure->unsealed, space, name.symbol)) {
        gem_note(error, GEM_NO_SPAN, "it declares one, but its signature hides it");
        return;
    }
    if (!suggest_member(checker, error, structure, space, name.symbol, NULL) &&
        gem_error_count(checker->context) <= ERRORS_WITH_GUESSES)
        suggest_holders(checker, error, gem_span_join(owner.span, name.span), space, name.symbol);
}

void suggest_field(GemDiagnostic *diagnostic, Type *record, const Symbol *label, Type *other)
{
    record = type_resolve(record);
    GemSuggestion suggestion = {.wrong = label->text};
    for (uint32_t i = 0; i < record->count && !label->number; i++)
        if (!record->labels[i]->number && !(other && type_field(other, record->labels[i])))
            gem_suggestion_offer(&suggestion, record->labels[i]->text);
    gem_note_suggestion(diagnostic, &suggestion);
}

void report_unknown_field(Checker *checker, const Expr *record, Name label)
{
    const char *type = checker_type_text(checker, record->type);
    GemDiagnostic *error =
        gem_error(checker->context, label.span, MSG_UNKNOWN_FIELD,
                  gem_format(checker->context, "type `%s`", type), label.symbol->text);
    suggest_field(error, record->type, label.symbol, NULL);
}

bool suggest_constructor(GemDiagnostic *diagnostic, Type *type, const Symbol *name)
{
    type = type_resolve(type);
    if (type->tag != TYPE_NAMED || name->text[0] < 'A' || name->text[0] > 'Z')
        return false;
    GemSuggestion suggestion = {.wrong = name->text};
    for (uint32_t i = 0; i < type->name->constructors.count; i++) {
        const Symbol *constructor = type->name->constructors.items[i].name.symbol;
        if (constructor == name) {
            gem_note(diagnostic, GEM_NO_SPAN,
                     "`%s` has a constructor `%s`, but it is not in scope: this is a new name",
                     type->name->full_name, name->text);
            return true;
        }
        gem_suggestion_offer(&suggestion, constructor->text);
    }
    gem_note_suggestion(diagnostic, &suggestion);
    return suggestion.best != NULL;
}
