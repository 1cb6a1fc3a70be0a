#include "front/hardware/delay_report.h"

#include "front/hardware/mismatch.h"
#include "front/hardware/show.h"

#include <stdlib.h>

enum { MOST_NETS_SEARCHED = 4096, LONGEST_QUOTED_OPERAND = 24 };

typedef struct Report {
    Machine *machine;
    const Clash *clash;
    const CodeSite *site; /* may be null */
    const ClashSide *early, *late;
    int64_t early_delay, gap;
    GemNet source; /* the register or instance that made the late one so, or GEM_NONE */
    GemDiagnostic *message;
} Report;

bool clash_is_error(Machine *machine, const Clash *clash)
{
    Grade one = time_of(machine, clash->held.stamp).grade;
    Grade other = time_of(machine, clash->arrived.stamp).grade;
    return clash->is_strict || one == GRADE_STRICT || other == GRADE_STRICT ||
           (!clash->is_lax && one == GRADE_FIRM && other == GRADE_FIRM);
}

/* Takes a MSG_ and its arguments. */
#define BEGIN_MESSAGE(report, ...)                                                                 \
    ((report)->message =                                                                           \
         clash_is_error((report)->machine, (report)->clash)                                        \
             ? gem_error((report)->machine->context, (report)->clash->span, __VA_ARGS__)           \
             : gem_warning((report)->machine->context, (report)->clash->span, __VA_ARGS__))

static const GemRegister *register_of(const GemModule *module, GemNet net)
{
    const GemNode *node = net == GEM_NONE ? NULL : &module->nodes.items[net];
    return node && node->op == GEM_REGISTER ? &module->registers.items[node->a] : NULL;
}

static int compare_nets(const void *one, const void *other)
{
    return (*(const GemNet *)one > *(const GemNet *)other) -
           (*(const GemNet *)one < *(const GemNet *)other);
}

static bool adds_delay(const Machine *machine, GemNet held)
{
    const Timeline *timeline = machine->hardware->timeline;
    return !timeline->holders.count || !bsearch(&held, timeline->holders.items,
                                                timeline->holders.count, sizeof held, compare_nets);
}

/* The nearest register or instance behind `net` that delays it, searching only so far. */
static GemNet find_delaying_net(const Machine *machine, GemNet net)
{
    const GemModule *module = &builder_of(machine)->module;
    GemNet queue[MOST_NETS_SEARCHED] = {net};
    for (uint32_t next = 0, count = 1; next < count; next++) {
        if (queue[next] == GEM_NONE)
            continue;
        const GemNode *node = &module->nodes.items[queue[next]];
        const GemRegister *held = register_of(module, queue[next]);
        if (node->op == GEM_RESULT || (held && adds_delay(machine, queue[next])))
            return queue[next];
        if ((held || node->op == GEM_WIRE) && count < MOST_NETS_SEARCHED)
            queue[count++] = held ? held->next : node->a;
        uint32_t operands = node->op < GEM_OP_COUNT ? gem_operand_count(node) : 0;
        for (uint32_t i = 0; i < operands && count < MOST_NETS_SEARCHED; i++)
            queue[count++] = gem_operand(module, node, i);
    }
    return GEM_NONE;
}

static void note_at_site(const Report *report, uint32_t site, const char *text)
{
    if (site)
        gem_note(report->message, site_span(report->machine, site), "%s", text);
}

static void note_source(const Report *report)
{
    if (report->source != GEM_NONE)
        note_at_site(report, builder_of(report->machine)->module.positions[report->source],
                     gem_format(report->machine->context, "%" PRId64 " cycle%s late after this",
                                report->gap, report->gap == 1 ? "" : "s"));
}

/* It explains nothing if both sides took their delay from one state. */
static void note_fixings(const Report *report)
{
    uint32_t early = time_of(report->machine, report->early->stamp).fixed_at;
    uint32_t late = time_of(report->machine, report->late->stamp).fixed_at;
    if (early == late)
        return;
    const char *text =
        "state that no input feeds took its delay here; `HW.untimed` of it suits any";
    note_at_site(report, early, text);
    note_at_site(report, late, text);
}

static const char *side_text(const Report *report, const ClashSide *side)
{
    static const char *const write_parts[] = {"the address", "the data", "the enable"};
    Machine *machine = report->machine;
    const char *what = report->clash->kind == MEETING_OF_WRITE ? write_parts[side->operand]
                       : side->is_whole                        ? shape_text(machine, side->shape)
                                                               : "a part";
    return gem_format(machine->context, "%s @ %" PRId64, what,
                      report->early_delay + (side == report->late ? report->gap : 0));
}

/* As the argument of a module, if it is short enough to quote. */
static const char *early_text(const Report *report)
{
    GemContext *context = report->machine->context;
    const Expr *expr = operand_expr(report->site, report->early->operand);
    if (report->early->operand == report->late->operand || !expr ||
        expr->span.end - expr->span.start > LONGEST_QUOTED_OPERAND)
        return "...";
    const char *text = gem_span_text(context, expr->span);
    if (strchr(text, '\n'))
        return "...";
    return strpbrk(text, " !~&|^+-*/%<>=(") ? gem_format(context, "(%s)", text) : text;
}

static GemNet without_inverter(const GemModule *module, GemNet net)
{
    return net != GEM_NONE && module->nodes.items[net].op == GEM_NOT ? module->nodes.items[net].a
                                                                     : net;
}

/* Whether the late operand is made from the early one, through nothing but registers. */
static bool is_own_past(const Report *report)
{
    const GemModule *module = &builder_of(report->machine)->module;
    GemNet net = report->source;
    for (int64_t i = 0; i < report->gap; i++) {
        if (!register_of(module, net))
            return false;
        net = without_inverter(module, register_of(module, net)->next);
    }
    return net == without_inverter(module, report->early->net);
}

/* Only the author knows whether the operands are meant to be of one cycle. */
static void advise_on_operands(const Report *report)
{
    const GemModule *module = &builder_of(report->machine)->module;
    const GemRegister *held = register_of(module, report->source);
    bool is_flip_flop = held && module->nodes.items[held->next].op != GEM_READ;
    if (is_own_past(report)) {
        gem_note(report->message, GEM_NO_SPAN,
                 "to use a signal with its own past, as an edge detector does, keep the past in "
                 "`HW.reg`, which adds no delay");
        return;
    }
    gem_note(report->message, GEM_NO_SPAN,
             "if they belong together, delay the earlier with `HW.delay <:%" PRId64
             ":> %s`, or use `HW.align`",
             report->gap, early_text(report));
    if (strcmp(early_text(report), "...") != 0)
        gem_fix(report->message, operand_expr(report->site, report->early->operand)->span,
                "HW.delay <:%" PRId64 ":> %s", report->gap, early_text(report));
    gem_note(report->message, GEM_NO_SPAN, "if they are meant to be of different cycles, %s",
             is_flip_flop ? "use `HW.reg`, which adds no delay, or `HW.untimed`"
                          : "use `HW.untimed`");
}

static void report_operands(Report *report)
{
    const ClashSide *held = &report->clash->held, *arrived = &report->clash->arrived;
    const char *one = side_text(report, held), *other = side_text(report, arrived);
    BEGIN_MESSAGE(report, MSG_DELAYS_DIFFER);
    if (!label_operands(report->site, report->message, held->operand, one, arrived->operand, other))
        gem_note(report->message, GEM_NO_SPAN, "one is %s and the other is %s", one, other);
    note_source(report);
    note_fixings(report);
    advise_on_operands(report);
}

static void report_write(Report *report)
{
    BEGIN_MESSAGE(report, MSG_WRITE_DELAYS_DIFFER, side_text(report, report->early),
                  side_text(report, report->late));
    note_source(report);
    note_fixings(report);
    gem_note(report->message, GEM_NO_SPAN,
             "if they belong together, delay the earlier with `HW.delay <:%" PRId64
             ":>`, or use `HW.align`; if not, use `HW.untimed`",
             report->gap);
}

static void report_arguments(Report *report)
{
    BEGIN_MESSAGE(report, MSG_ARGUMENT_DELAYS_DIFFER, report->early_delay,
                  report->early_delay + report->gap);
    note_source(report);
    note_fixings(report);
    gem_note(report->message, GEM_NO_SPAN,
             "in a module's header a type without `@` means `@ 0`; `HW.align` delays the earlier "
             "parts, and `HW.untimed` exempts one that is meant to be of another cycle");
}

static void report_annotation(Report *report)
{
    Machine *machine = report->machine;
    const Clash *clash = report->clash;
    bool is_late = report->late == &clash->arrived;
    BEGIN_MESSAGE(report, MSG_WRONG_DELAY, shape_text(machine, clash->arrived.shape),
                  number_text(machine, clash->written_delay),
                  number_text(machine, clash->written_delay + (is_late ? 1 : -1) * report->gap));
    if (is_late)
        note_source(report);
    note_fixings(report);
    gem_note(report->message, GEM_NO_SPAN,
             "delays count from the cycle in which the module's input arrives");
}

GemDiagnostic *report_clash(Machine *machine, const Clash *clash)
{
    Time held = time_of(machine, clash->held.stamp);
    Time arrived = time_of(machine, clash->arrived.stamp);
    bool is_late = arrived.cycles > held.cycles;
    Time early = is_late ? held : arrived;
    Report report = {.machine = machine,
                     .clash = clash,
                     .site = clash->site ? &machine->code.sites.items[clash->site] : NULL,
                     .early = is_late ? &clash->held : &clash->arrived,
                     .late = is_late ? &clash->arrived : &clash->held,
                     .early_delay = early.cycles < 0 ? 0 : early.cycles,
                     .gap = (is_late ? arrived : held).cycles - early.cycles};
    report.source = find_delaying_net(machine, report.late->net);
    switch (clash->kind) {
    case MEETING_OF_OPERANDS: report_operands(&report); return report.message;
    case MEETING_OF_WRITE: report_write(&report); return report.message;
    case MEETING_OF_ARGUMENTS: report_arguments(&report); break;
    case MEETING_WITH_ANNOTATION: report_annotation(&report); break;
    }
    note_written_type(report.site, report.message, clash->span);
    return report.message;
}
