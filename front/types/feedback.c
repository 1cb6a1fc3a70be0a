/* `val rec`: a group of hardware names that may read one another. */
#include "front/types/checker.h"

typedef struct Group Group;

/* A name of a group. The last four fields are for finding its loop. */
typedef struct Member {
    Group *group;
    Feedback *feedback;
    GemSpan early_use; /* the first before its definition has ended */
    bool is_register;  /* so that its first value may stand for an annotation */
    Expr *initial;     /* that value, if it can */
    GEM_VECTOR(struct Member *) mentioned;
    uint32_t visit, lowest_visit;
    bool is_open;
} Member;

struct Group {
    Member *members, *current;
    uint32_t count, visits;
    GEM_VECTOR(Member *) open;
};

void note_feedback_use(Checker *checker, Member *member, GemSpan use)
{
    GEM_PUSH(checker->context, member->group->current->mentioned, member);
    Feedback *feedback = member->feedback;
    if (member >= member->group->current && !feedback->is_read_early) {
        feedback->is_read_early = true;
        member->early_use = use;
    }
}

static void close_loop(Group *group, const Member *root)
{
    uint32_t first = group->open.count, last = 0;
    do {
        uint32_t position = (uint32_t)(group->open.items[--first] - group->members);
        last = position > last ? position : last;
    } while (group->open.items[first] != root);
    while (group->open.count > first) {
        Member *member = GEM_POP(group->open);
        member->is_open = false;
        member->feedback->loop = last;
    }
}

/* Tarjan's search for strongly connected components. */
static void find_loops(Checker *checker, Member *member)
{
    Group *group = member->group;
    checker_enter(checker, member->feedback->name.span);
    member->visit = member->lowest_visit = ++group->visits;
    member->is_open = true;
    GEM_PUSH(checker->context, group->open, member);
    for (uint32_t i = 0; i < member->mentioned.count; i++) {
        Member *next = member->mentioned.items[i];
        if (!next->visit)
            find_loops(checker, next);
        if (next->is_open && next->lowest_visit < member->lowest_visit)
            member->lowest_visit = next->lowest_visit;
    }
    if (member->lowest_visit == member->visit)
        close_loop(group, member);
}

static void bind_member(Checker *checker, Member *member)
{
    Feedback *feedback = member->feedback;
    check_attributes(checker, feedback->attributes, NULL);
    Demand site = {.what = "the type of", .name = feedback->name.symbol->text};
    Type *type = feedback->annotation
                     ? check_annotation_of_kind(checker, site, feedback->annotation, KIND_HARDWARE)
                     : type_variable(&checker->store, KIND_HARDWARE, feedback->name.span);
    feedback->binding = checker_new_binding(checker, feedback->name, type);
    feedback->binding->annotation = feedback->annotation;
    feedback->binding->member = member;
    feedback->binding->is_used = is_kept_by(feedback->attributes);
    unused_watch(checker, feedback->binding, checker->file.block->purpose);
}

static void declare_members(Checker *checker, Group *group, Feedback *names)
{
    for (uint32_t i = 0; i < group->count; i++) {
        group->members[i] = (Member){.group = group, .feedback = &names[i]};
        bind_member(checker, &group->members[i]);
    }
    uint32_t stamp = ++checker->stamp;
    for (uint32_t i = 0; i < group->count; i++) {
        checker_note_name(checker, stamp, names[i].name, "the name");
        checker_declare(checker, names[i].binding);
    }
}

static bool names_register(Checker *checker, Expr *callee)
{
    if (callee->tag != EXPR_NAME)
        return false;
    infer_expr(checker, callee);
    const Binding *binding = callee->tag == EXPR_NAME ? callee->variable.binding : NULL;
    const char *name = binding ? binding->name.symbol->text : "";
    return (!strcmp(name, "reg") || !strcmp(name, "stage")) &&
           gem_source_at(checker->context, binding->name.span.start)->is_library;
}

/* Null unless the definition is an `HW.reg` or an `HW.stage`, perhaps under `@`. */
static Expr *first_value(Checker *checker, const Expr *definition)
{
    definition = without_controls(definition);
    if (definition->tag != EXPR_APPLY)
        return NULL;
    const Expr *pair = definition->apply.argument;
    bool is_pair = pair->tag == EXPR_RECORD && pair->record.fields.count == 2 &&
                   pair->record.labels.items[0].symbol->number == 1;
    return is_pair && names_register(checker, definition->apply.callee)
               ? pair->record.fields.items[0]
               : NULL;
}

/* This comes before any definition, so that all of them know the name's type. */
static void learn_from_first_value(Checker *checker, Member *member)
{
    Feedback *feedback = member->feedback;
    member->group->current = member;
    Expr *initial = feedback->annotation ? NULL : first_value(checker, feedback->value);
    if (!initial)
        return;
    member->is_register = true;
    Mismatch mismatch;
    Type *type = infer_expr(checker, initial);
    if (type_unify(&checker->store, type, feedback->binding->type, &mismatch) &&
        !member->mentioned.count)
        member->initial = initial;
}

static void check_definition(Checker *checker, Member *member)
{
    Feedback *feedback = member->feedback;
    member->group->current = member;
    if (feedback->value->tag == EXPR_FN && !feedback->value->function->is_module) {
        gem_note(gem_error(checker->context, feedback->value->span, MSG_KIND_MISMATCH,
                           "what `val rec` defines", "hardware", "a function"),
                 GEM_NO_SPAN, "a recursive function is a `fun`");
        type_poison(&checker->store, feedback->binding->type);
        return;
    }
    infer_expr(checker, feedback->value);
    require_converted(checker,
                      (Demand){.what = "the value of", .name = feedback->name.symbol->text},
                      feedback->value, feedback->binding->type);
}

static void report_missing_annotation(Checker *checker, const Member *member)
{
    Name name = member->feedback->name;
    GemDiagnostic *error =
        gem_error(checker->context, name.span, MSG_REC_NEEDS_TYPE, name.symbol->text);
    gem_note(error, member->early_use, "it is read here");
    Type *type = member->feedback->binding->type;
    const char *written =
        type_is_flexible(type) || type_is_bits(type) ? "bit[8]" : checker_type_text(checker, type);
    gem_note(error, GEM_NO_SPAN, "give its type with every size, as in `%s : %s = ...`%s",
             name.symbol->text, written,
             member->is_register ? ", or give its register an initial value that has a size and "
                                   "reads no name of this group"
                                 : "");
}

/* Wires must stand for a name that is read early, and so its size must be known early. */
static void require_size(Checker *checker, const Member *member, bool is_sound)
{
    Feedback *feedback = member->feedback;
    if (feedback->annotation || !feedback->is_read_early || !is_sound)
        return;
    if (member->initial)
        feedback->initial = set_aside(checker, member->initial, &feedback->initial_binding);
    else
        report_missing_annotation(checker, member);
}

static void finish_member(Checker *checker, Member *member)
{
    if (!member->visit)
        find_loops(checker, member);
    GEM_RELEASE(checker->context, member->mentioned);
    member->feedback->binding->member = NULL;
    type_keep_monomorphic(&checker->store, member->feedback->binding->type);
}

void check_feedback(Checker *checker, Decl *decl)
{
    uint32_t count = decl->feedback.count, first_type_variable = declaration_begin(checker);
    Group group = {GEM_NEW_ARRAY(checker->context, Member, count), .count = count};
    uint32_t mistakes = checker_mistakes(checker);
    declare_members(checker, &group, decl->feedback.items);
    for (uint32_t i = 0; i < count; i++)
        learn_from_first_value(checker, &group.members[i]);
    for (uint32_t i = 0; i < count; i++)
        check_definition(checker, &group.members[i]);
    bool is_sound = mistakes == checker_mistakes(checker);
    for (uint32_t i = 0; i < count; i++)
        require_size(checker, &group.members[i], is_sound);
    declaration_leave_level(checker);
    for (uint32_t i = 0; i < count; i++)
        finish_member(checker, &group.members[i]);
    GEM_RELEASE(checker->context, group.open);
    declaration_end(checker, first_type_variable);
}
