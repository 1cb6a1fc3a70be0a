#include "front/hardware/clashes.h"

#include "front/hardware/delay_report.h"

typedef struct Clashes {
    GEM_VECTOR(Clash) waiting;
    GemTable waiting_index;
    GemTable reported; /* of sites, doubled, plus 1 for an error */
} Clashes;

static Clashes *clashes_of(Machine *machine)
{
    if (!machine->hardware->clashes)
        machine->hardware->clashes = GEM_NEW(machine->context, Clashes);
    return machine->hardware->clashes;
}

static bool must_wait(const Machine *machine, Time one, Time other)
{
    return one.origin != other.origin && (standing_of(machine, one) == STANDING_AWAITED ||
                                          standing_of(machine, other) == STANDING_AWAITED);
}

static uint32_t site_of(const Machine *machine, const Meeting *meeting)
{
    return meeting->site ? meeting->site : blamed_site(machine);
}

bool times_agree(Machine *machine, const Meeting *meeting, Time one, Time other)
{
    if (one.origin == other.origin)
        return one.cycles == other.cycles;
    if (must_wait(machine, one, other))
        return false;
    fix_times(machine, one, other, site_of(machine, meeting));
    return true;
}

static GemNet net_with_stamp(Value value, Stamp stamp)
{
    while (is_object(value) && as_object(value)->kind < OBJECT_UNSIZED) {
        const Object *compound = as_object(value);
        uint32_t i = 0;
        while (i < compound->count && timing_of(compound->fields[i]).latest != stamp &&
               timing_of(compound->fields[i]).earliest != stamp)
            i++;
        if (i == compound->count)
            return GEM_NONE;
        value = compound->fields[i];
    }
    return is_wire(value) ? net_of(value) : GEM_NONE;
}

static ClashSide side_of(Machine *machine, const Meeting *meeting)
{
    Value witness = meeting->witness;
    if (witness == NO_VALUE)
        return (ClashSide){meeting->stamp, meeting->operand, HOLE_SHAPE, false, GEM_NONE};
    bool is_whole = meeting->operand != EARLIER_IN_PATTERN && is_uniform(timing_of(witness));
    return (ClashSide){meeting->stamp, meeting->operand, shape_of(machine, witness), is_whole,
                       net_with_stamp(witness, meeting->stamp)};
}

static bool was_reported(Machine *machine, uint32_t key)
{
    const GemTable *reported = &clashes_of(machine)->reported;
    GemProbe probe = gem_table_probe(reported, gem_hash_mix(0, key));
    for (uint32_t known; gem_table_next(reported, &probe, &known);)
        if (known == key)
            return true;
    return false;
}

/* A warning never hides an error. */
static bool is_covered(Machine *machine, const Clash *clash, uint32_t site)
{
    return was_reported(machine, 2 * site + 1) ||
           (!clash_is_error(machine, clash) && was_reported(machine, 2 * site));
}

/* A loop may meet one mismatch a million times. */
static bool is_news(Machine *machine, const Clash *clash)
{
    if (is_covered(machine, clash, clash->blamed_site) ||
        (clash->call_site && is_covered(machine, clash, clash->call_site)))
        return false;
    uint32_t key = 2 * clash->blamed_site + clash_is_error(machine, clash);
    gem_table_add(machine->context, &clashes_of(machine)->reported, gem_hash_mix(0, key), key);
    return true;
}

/* The body of a module meets the mismatch of its argument again. */
static bool follows_from_argument(Machine *machine, const Clash *clash)
{
    for (Activation at = current_activation(machine); at.pc; at = caller_of(at)) {
        machine_spend(machine, 1);
        if (at.pc->site && is_covered(machine, clash, at.pc->site))
            return true;
    }
    return false;
}

static uint32_t calling_site(const Machine *machine, uint32_t blamed)
{
    bool has_passed = false;
    for (Activation at = current_activation(machine); at.pc; at = caller_of(at)) {
        if (has_passed && at.pc->site)
            return at.pc->site;
        has_passed |= at.pc->site == blamed;
    }
    return 0;
}

static void add_waiting(Machine *machine, Clash clash)
{
    Clashes *clashes = clashes_of(machine);
    uint32_t hash =
        gem_hash_mix(gem_hash_mix(clash.held.stamp, clash.arrived.stamp), clash.blamed_site);
    GemProbe probe = gem_table_probe(&clashes->waiting_index, hash);
    for (uint32_t at; gem_table_next(&clashes->waiting_index, &probe, &at);) {
        const Clash *known = at < clashes->waiting.count ? &clashes->waiting.items[at] : NULL;
        if (known && known->held.stamp == clash.held.stamp &&
            known->arrived.stamp == clash.arrived.stamp && known->blamed_site == clash.blamed_site)
            return;
    }
    machine_spend(machine, 32);
    clash.call_site = calling_site(machine, clash.blamed_site);
    gem_table_add(machine->context, &clashes->waiting_index, hash, clashes->waiting.count);
    GEM_PUSH(machine->context, clashes->waiting, clash);
}

void add_clash(Machine *machine, const Meeting *meeting, const Meeting *arrival)
{
    Clash clash = {.held = side_of(machine, meeting),
                   .arrived = side_of(machine, arrival),
                   .kind = meeting->kind,
                   .written_delay = meeting->written_delay,
                   .is_lax = meeting->is_lax,
                   .is_strict = meeting->is_strict,
                   .span = meeting->site ? site_span(machine, meeting->site) : blamed_span(machine),
                   .blamed_site = site_of(machine, meeting),
                   .site = machine->pc && !meeting->site ? machine->pc->site : 0};
    if (must_wait(machine, time_of(machine, meeting->stamp), time_of(machine, arrival->stamp))) {
        add_waiting(machine, clash);
    } else if (!follows_from_argument(machine, &clash) && is_news(machine, &clash)) {
        note_calls_here(machine, report_clash(machine, &clash));
        if (clash_is_error(machine, &clash))
            gem_give_up(machine->context);
    }
}

uint32_t waiting_clash_count(const Machine *machine)
{
    return machine->hardware->clashes ? machine->hardware->clashes->waiting.count : 0;
}

/* False if it must go on waiting. */
static bool judge(Machine *machine, const Clash *clash)
{
    Time one = time_of(machine, clash->held.stamp), other = time_of(machine, clash->arrived.stamp);
    if (standing_of(machine, one) <= STANDING_FEEDBACK ||
        standing_of(machine, other) <= STANDING_FEEDBACK)
        return true;
    if (must_wait(machine, one, other))
        return false;
    if (one.origin != other.origin) {
        fix_times(machine, one, other, clash->blamed_site);
    } else if (one.cycles != other.cycles && is_news(machine, clash)) {
        GemDiagnostic *message = report_clash(machine, clash);
        if (clash->call_site)
            gem_note(message, site_span(machine, clash->call_site), "called from here");
        if (clash_is_error(machine, clash))
            gem_give_up(machine->context);
    }
    return true;
}

void judge_clashes(Machine *machine, uint32_t first)
{
    if (waiting_clash_count(machine) == first)
        return;
    Clashes *clashes = machine->hardware->clashes;
    uint32_t kept = first;
    machine_spend(machine, clashes->waiting.count - first);
    for (uint32_t i = first; i < clashes->waiting.count; i++)
        if (!judge(machine, &clashes->waiting.items[i]))
            clashes->waiting.items[kept++] = clashes->waiting.items[i];
    clashes->waiting.count = kept;
    if (!kept)
        gem_table_release(machine->context, &clashes->waiting_index);
}
