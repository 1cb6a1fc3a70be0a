#include "front/circuit/clock_faults.h"

#include "ir/clocks/settle.h"

/* One forgotten `@` can make every register of a design a crossing. */
enum { MOST_FAULTS_SHOWN = 10 };

typedef struct Wording {
    Machine *machine;
    GEM_VECTOR(GemClockFault) shown;
    bool has_error;
} Wording;

static GemSpan span_of(const Machine *machine, GemEnd end)
{
    return site_span(machine, end.position);
}

/* "the register `count`", or "a register". */
static const char *end_text(const Machine *machine, GemEnd end)
{
    static const char *const nouns[][2] = {
        [GEM_END_REGISTER] = {"a register", "the register"},
        [GEM_END_WRITE] = {"a write to a memory", "the write to"},
        [GEM_END_CHECK] = {"a check", "the check"},
        [GEM_END_INPUT] = {"an input", "the input"},
        [GEM_END_PIN] = {"a pin's level", "the pin's level"},
        [GEM_END_BOX] = {"an extern module", "the extern module's"},
        [GEM_END_CONSTANT] = {"a constant", "the constant"},
        [GEM_END_LOGIC] = {"logic", "the logic"}};
    if (!end.name)
        return nouns[end.kind][0];
    return gem_format(machine->context, "%s `%s`", nouns[end.kind][1],
                      name_text(machine, end.name));
}

/* As the program could write it. */
static const char *operand_text(const Machine *machine, GemEnd end)
{
    if (end.kind == GEM_END_INPUT && !end.position)
        return "HW.reset";
    const char *name = name_text(machine, end.name), *dot = strrchr(name, '.');
    return !end.name || dot ? "x" : name;
}

static GemSpan blame(const Machine *machine, GemEnd end, GemEnd otherwise)
{
    GemSpan span = span_of(machine, end.position ? end : otherwise);
    return span.start ? span : machine->origin;
}

static void note_owner(const Machine *machine, GemDiagnostic *error, GemEnd end)
{
    gem_note(error, span_of(machine, end), "%s belongs to `%s`%s", end_text(machine, end),
             name_text(machine, end.clock),
             end.has_default_clock && end.kind != GEM_END_INPUT
                 ? ", the default clock, since no `@` gives it another"
                 : "");
}

static void note_way_across(const Machine *machine, GemDiagnostic *error, GemEnd from, GemEnd to)
{
    const char *operand = operand_text(machine, from), *clock = name_text(machine, to.clock);
    if (to.use == GEM_USE_RESET && from.width == 1)
        gem_note(error, GEM_NO_SPAN, "bring a reset across with `Clock.syncReset %s` under `%s`",
                 operand, clock);
    else if (from.width == 1)
        gem_note(error, GEM_NO_SPAN, "bring it across with `Clock.sync <:2:> %s` under `%s`",
                 operand, clock);
    else
        gem_note(error, GEM_NO_SPAN,
                 "its %u bits could arrive in different cycles: pass words through a `Memory`, or "
                 "a Gray code through `Clock.sync`; if it holds still while `%s` reads it, write "
                 "`Clock.unchecked %s`",
                 from.width, clock, operand);
}

/* Two clocks of one name were most likely meant to be one, and need no way across. */
static void note_remedy(const Machine *machine, GemDiagnostic *error, GemEnd owner, GemEnd from,
                        GemEnd to)
{
    const char *clock = name_text(machine, to.clock);
    if (owner.clock != to.clock)
        note_way_across(machine, error, from, to);
    else if (owner.has_default_clock || to.has_default_clock)
        gem_note(error, GEM_NO_SPAN,
                 "the default clock is not your own `%s`; to use only yours, write "
                 "`@ #{clock = %s}` after the top's whole body",
                 clock, clock);
    else
        gem_note(error, GEM_NO_SPAN,
                 "two clocks are called `%s`, since each call of a module makes a new instance; "
                 "to have one clock, call it once and hand its result on",
                 clock);
}

static void word_crossing(const Machine *machine, const GemClockFault *fault)
{
    GemDiagnostic *error =
        gem_error(machine->context, blame(machine, fault->to, fault->from), MSG_CLOCK_CROSSED,
                  end_text(machine, fault->to), name_text(machine, fault->to.clock),
                  end_text(machine, fault->from), name_text(machine, fault->from.clock));
    note_owner(machine, error, fault->from);
    if (fault->to.has_default_clock)
        note_owner(machine, error, fault->to);
    note_remedy(machine, error, fault->from, fault->from, fault->to);
}

static void word_shared_input(const Machine *machine, const GemClockFault *fault)
{
    GemDiagnostic *error =
        gem_error(machine->context, blame(machine, fault->to, fault->from), MSG_INPUT_SHARED,
                  end_text(machine, fault->from), name_text(machine, fault->other.clock),
                  name_text(machine, fault->to.clock));
    note_owner(machine, error, fault->other);
    note_owner(machine, error, fault->to);
    note_remedy(machine, error, fault->other, fault->from, fault->to);
}

static void word_mixing(const Machine *machine, const GemClockFault *fault)
{
    GemDiagnostic *error =
        gem_error(machine->context, blame(machine, fault->to, fault->other), MSG_CLOCKS_MIXED,
                  name_text(machine, fault->from.clock), name_text(machine, fault->other.clock));
    note_owner(machine, error, fault->from);
    note_owner(machine, error, fault->other);
    bool is_narrower = fault->from.width <= fault->other.width;
    GemEnd narrower = is_narrower ? fault->from : fault->other;
    note_remedy(machine, error, narrower, narrower, is_narrower ? fault->other : fault->from);
}

static void word_false_clock(const Machine *machine, const GemClockFault *fault)
{
    GemSpan span = blame(machine, fault->from, fault->to);
    GemDiagnostic *error = fault->from.kind == GEM_END_CONSTANT
                               ? gem_error(machine->context, span, MSG_CONSTANT_CLOCK)
                               : gem_error(machine->context, span, MSG_CLOCK_FROM_LOGIC,
                                           end_text(machine, fault->from));
    gem_note(error, span_of(machine, fault->to), "it clocks %s", end_text(machine, fault->to));
    gem_note(error, GEM_NO_SPAN,
             "a clock is an input of the top or an output of an extern module; to skip cycles, "
             "keep the clock and write `@ #{enable = ...}`");
}

static void word_modelled_clock(const Machine *machine, const GemClockFault *fault)
{
    GemDiagnostic *error =
        gem_error(machine->context, blame(machine, fault->from, fault->to), MSG_CLOCK_FROM_MODEL);
    gem_note(error, span_of(machine, fault->to), "what it makes here clocks %s",
             end_text(machine, fault->to));
}

static void word_packed_clock(const Machine *machine, const GemClockFault *fault)
{
    GemDiagnostic *error = gem_error(machine->context, blame(machine, fault->from, fault->to),
                                     MSG_CLOCK_SHARES_PORT, name_text(machine, fault->from.name));
    gem_note(error, span_of(machine, fault->to), "it clocks %s", end_text(machine, fault->to));
    gem_note(error, GEM_NO_SPAN,
             "declare the clock as a `bit` of its own; `[@split]` before the module does that for "
             "the fields of a record");
}

static void word_clock_as_data(const Machine *machine, const GemClockFault *fault)
{
    GemDiagnostic *warning =
        gem_warning(machine->context, blame(machine, fault->to, fault->from), MSG_CLOCK_AS_DATA,
                    name_text(machine, fault->from.clock), end_text(machine, fault->to));
    gem_note(warning, GEM_NO_SPAN,
             "a clock reads as 0 in `gemini-sim`, but in hardware it is changing just as it is "
             "sampled; use a register that toggles");
}

static void word_sync_of_logic(const Machine *machine, const GemClockFault *fault)
{
    GemDiagnostic *error =
        gem_error(machine->context, blame(machine, fault->to, fault->from), MSG_SYNC_OF_LOGIC);
    gem_note(error, span_of(machine, fault->from), "this logic can glitch");
    gem_note(error, GEM_NO_SPAN,
             "hold its result in a register on its own clock first, or move it after `Clock.sync`");
}

static bool is_news(const Wording *wording, const GemClockFault *fault)
{
    uint32_t alike = 0;
    for (uint32_t i = 0; i < wording->shown.count; i++) {
        const GemClockFault *shown = &wording->shown.items[i];
        alike += shown->kind == fault->kind;
        if (shown->kind == fault->kind && shown->to.position == fault->to.position &&
            shown->from.position == fault->from.position)
            return false;
    }
    return alike < MOST_FAULTS_SHOWN;
}

static void report(void *data, const GemClockFault *fault)
{
    static void (*const word[])(const Machine *, const GemClockFault *) = {
        [GEM_CLOCK_FROM_LOGIC] = word_false_clock,
        [GEM_CLOCK_FROM_MODEL] = word_modelled_clock,
        [GEM_CLOCK_SHARES_PORT] = word_packed_clock,
        [GEM_CLOCK_AS_DATA] = word_clock_as_data,
        [GEM_CLOCK_CROSSED] = word_crossing,
        [GEM_CLOCK_INPUT_SHARED] = word_shared_input,
        [GEM_CLOCKS_MIXED] = word_mixing,
        [GEM_CLOCK_SYNC_OF_LOGIC] = word_sync_of_logic};
    Wording *wording = data;
    if (!is_news(wording, fault))
        return;
    GEM_PUSH(wording->machine->context, wording->shown, *fault);
    wording->has_error |= fault->kind != GEM_CLOCK_AS_DATA;
    word[fault->kind](wording->machine, fault);
}

void settle_clocks(Machine *machine)
{
    Wording wording = {.machine = machine};
    gem_settle_clocks(&(GemClockJudge){workshop_of(machine), report, &wording});
    GEM_RELEASE(machine->context, wording.shown);
    if (wording.has_error)
        gem_give_up(machine->context);
}
