/* `val rec`: a group of hardware names that may read one another. */
#include "front/types/checker.h"

typedef struct Group Group;

/* A name of a group. The last three fields are for finding its loop. */
typedef struct Member {
    Group *group;
    Feedback *feedback;
    GEM_VECTOR(struct Member *) mentioned;
    uint32_t visit, lowest_visit;
    bool is_open;
} Member;

struct Group {
    Member *members, *current;
    uint32_t count, visits;
    GEM_VECTOR(Member *) open;
};

void note_feedback_use(Checker *checker, Member *member)
{
    GEM_PUSH(checker->context, member->group->current->mentioned, member);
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
    Demand site = {.what = "the type of", .name = feedback->name.symbol->text};
    Type *type = feedback->annotation
                     ? check_annotation_of_kind(checker, site, feedback->annotation, KIND_HARDWARE)
                     : checker_pass_over(checker);
    feedback->binding = checker_new_binding(checker, feedback->name, type);
    feedback->binding->annotation = feedback->annotation;
    feedback->binding->member = member;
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

static void check_definition(Checker *checker, Member *member)
{
    Feedback *feedback = member->feedback;
    member->group->current = member;
    infer_expr(checker, feedback->value);
    require_expr(checker, (Demand){.what = "the value of", .name = feedback->name.symbol->text},
                 feedback->value, feedback->binding->type);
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
    declare_members(checker, &group, decl->feedback.items);
    for (uint32_t i = 0; i < count; i++)
        check_definition(checker, &group.members[i]);
    declaration_leave_level(checker);
    for (uint32_t i = 0; i < count; i++)
        finish_member(checker, &group.members[i]);
    GEM_RELEASE(checker->context, group.open);
    declaration_end(checker, first_type_variable);
}
