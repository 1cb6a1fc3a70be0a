#include "front/circuit/survey.h"

#include "front/hardware/annotation.h"
#include "front/hardware/show.h"
#include "front/machine/integers.h"
#include "ir/ops.h"
#include "ir/support/buffer.h"

enum { MOST_SIGHTINGS = 16, LONGEST_TEXT = 200, LONGEST_CLOCK_PATH = 200 };

typedef struct Sighting {
    uint32_t site, root;
    Stamp moment;
} Sighting;

void survey_value(Machine *machine, Value value)
{
    Survey *survey = machine->program->options->survey;
    uint32_t site = machine->pc->site;
    while (survey->counts.count <= site)
        GEM_PUSH(machine->context, survey->counts, 0);
    if (machine->hardware->probe || survey->counts.items[site] >= MOST_SIGHTINGS)
        return;
    survey->counts.items[site]++;
    survey->machine = machine;
    Sighting sighting = {site, machine_keep(machine, value), (Stamp)enclosing_moment(machine)};
    GEM_PUSH(machine->context, survey->sightings, sighting);
}

/* In place of a clock's net. */
enum { UNSEEN = GEM_ZERO, NO_CLOCK = GEM_ONE, SEVERAL_CLOCKS = GEM_RESET_NET };

typedef struct Settling {
    Machine *machine;
    const Survey *survey;
    const GemModule *module;
    GemNet *clocks; /* by net */
    GemNets path;
} Settling;

static GemNet either_clock(GemNet one, GemNet other)
{
    return one == other || other <= NO_CLOCK ? one : one <= NO_CLOCK ? other : SEVERAL_CLOCKS;
}

/* Past inverters and feedback, whose wires may form a ring. */
static GemNet source_of_clock(const GemModule *module, GemNet net)
{
    for (uint32_t steps = 0; steps < LONGEST_CLOCK_PATH; steps++) {
        const GemNode *node = &module->nodes.items[net];
        if ((node->op != GEM_NOT && node->op != GEM_WIRE && node->op != GEM_BUFFER) ||
            node->a == GEM_NONE)
            break;
        net = node->a;
    }
    return net == GEM_ZERO ? NO_CLOCK : net;
}

static uint32_t operand_count(const GemNode *node)
{
    return node->op == GEM_WIRE      ? node->a != GEM_NONE
           : node->op < GEM_OP_COUNT ? gem_operand_count(node)
                                     : 0;
}

static GemNet operand_at(const GemModule *module, const GemNode *node, uint32_t index)
{
    return node->op == GEM_WIRE ? node->a : gem_operand(module, node, index);
}

/* A net is on the path twice: first to add its operands, and then to gather their clocks. */
static void visit_net(Settling *settling)
{
    const GemModule *module = settling->module;
    GemNet net = GEM_LAST(settling->path), *clocks = settling->clocks;
    const GemNode *node = &module->nodes.items[net];
    uint32_t waiting = settling->path.count;
    if (clocks[net] == UNSEEN) {
        clocks[net] = node->op == GEM_REGISTER
                          ? source_of_clock(module, module->registers.items[node->a].clock)
                          : NO_CLOCK;
        for (uint32_t i = 0; i < operand_count(node); i++)
            if (clocks[operand_at(module, node, i)] == UNSEEN)
                GEM_PUSH(settling->machine->context, settling->path, operand_at(module, node, i));
    }
    if (waiting != settling->path.count)
        return;
    for (uint32_t i = 0; i < operand_count(node); i++)
        clocks[net] = either_clock(clocks[net], clocks[operand_at(module, node, i)]);
    settling->path.count--;
}

/* What the wires of a value have between them. */
typedef struct Traits {
    bool is_timed;
    int64_t earliest, latest;
    GemNet clock;
} Traits;

static void add_wire(Settling *settling, Traits *traits, Value wire, Stamp moment)
{
    for (GEM_PUSH(settling->machine->context, settling->path, net_of(wire)); settling->path.count;)
        visit_net(settling);
    traits->clock = either_clock(traits->clock, settling->clocks[net_of(wire)]);
    Time time = time_of(settling->machine, stamp_of(wire));
    Time start = time_of(settling->machine, moment == UNTIMED ? FIXED_ORIGIN : moment);
    if (time.origin == UNTIMED || time.origin != start.origin)
        return;
    int64_t delay = time.cycles - start.cycles;
    traits->earliest = traits->is_timed && traits->earliest < delay ? traits->earliest : delay;
    traits->latest = traits->is_timed && traits->latest > delay ? traits->latest : delay;
    traits->is_timed = true;
}

static void add_wires(Settling *settling, Traits *traits, Value value, Stamp moment)
{
    gem_check_stack(settling->machine->context);
    if (is_wire(value))
        add_wire(settling, traits, value, moment);
    else if (is_kind(value, OBJECT_BUNDLE) || is_kind(value, OBJECT_ARRAY) ||
             is_kind(value, OBJECT_UNION))
        for (uint32_t i = 0; i < as_object(value)->count; i++)
            add_wires(settling, traits, as_object(value)->fields[i], moment);
}

static Traits traits_of(Settling *settling, Value value, Stamp moment)
{
    Traits traits = {.clock = NO_CLOCK};
    add_wires(settling, &traits, value, moment);
    return traits;
}

static void put_hardware(Settling *settling, GemBuffer *text, Value value, Stamp moment);

static void put_fields(Settling *settling, GemBuffer *text, Value record, Stamp moment)
{
    Machine *machine = settling->machine;
    Labels labels = *labels_of(&machine->shapes, value_shape(machine, record));
    gem_put(text, labels.is_tuple ? "(" : "#{");
    for (uint32_t i = 0; i < labels.count && gem_buffer_length(text) < LONGEST_TEXT; i++) {
        gem_put(text, !i ? "" : labels.is_tuple ? " #* " : ", ");
        if (!labels.is_tuple)
            gem_put_format(text, "%s: ", labels.symbols[i]->text);
        put_hardware(settling, text, as_object(record)->fields[i], moment);
    }
    gem_put(text, gem_buffer_length(text) < LONGEST_TEXT ? "" : " ...");
    gem_put(text, labels.is_tuple ? ")" : "}");
}

static void put_hardware(Settling *settling, GemBuffer *text, Value value, Stamp moment)
{
    Machine *machine = settling->machine;
    Traits traits = traits_of(settling, value, moment);
    bool is_record = is_kind(value, OBJECT_BUNDLE);
    if (is_record && traits.earliest != traits.latest) {
        put_fields(settling, text, value, moment);
        return;
    }
    bool is_tuple = is_record && labels_of(&machine->shapes, value_shape(machine, value))->is_tuple;
    gem_put_format(text, is_tuple && traits.is_timed ? "(%s)" : "%s",
                   shape_text(machine, shape_of(machine, value)));
    if (traits.is_timed)
        gem_put_format(text, " @ %s", number_text(machine, traits.earliest));
    if (traits.earliest != traits.latest)
        gem_put_format(text, " to %s", number_text(machine, traits.latest));
}

/* By the first name that stood for it, which is the outermost. */
static const char *clock_name(const Settling *settling, GemNet clock)
{
    Machine *machine = settling->machine;
    if (clock <= SEVERAL_CLOCKS)
        return clock == GEM_CLOCK_NET ? "clk" : clock == SEVERAL_CLOCKS ? "several clocks" : NULL;
    for (uint32_t i = 0; i < settling->survey->sightings.count; i++) {
        Sighting sighting = settling->survey->sightings.items[i];
        Value value = machine->roots.items[sighting.root];
        if (is_wire(value) && net_of(value) == clock)
            return gem_span_text(machine->context, site_span(machine, sighting.site));
    }
    GemString name = settling->module->names[clock];
    return name ? gem_format(machine->context, "%s", name_text(machine, name)) : "another clock";
}

static Finding finding_of(Settling *settling, Sighting sighting)
{
    Machine *machine = settling->machine;
    Value value = machine->roots.items[sighting.root];
    Finding finding = {.declared = site_span(machine, sighting.site).start};
    if (is_int(value)) {
        finding.text = int_text(machine, value);
        return finding;
    }
    GemBuffer text = {.context = machine->context};
    put_hardware(settling, &text, value, sighting.moment);
    finding.text = gem_buffer_text(&text).bytes;
    Traits traits = traits_of(settling, value, sighting.moment);
    finding.delay = traits.earliest == traits.latest ? traits.latest : 0;
    finding.clock = clock_name(settling, traits.clock);
    finding.has_default_clock = traits.clock == GEM_CLOCK_NET;
    return finding;
}

void survey_settle(Survey *survey)
{
    Machine *machine = survey ? survey->machine : NULL;
    if (!machine)
        return;
    survey->machine = NULL;
    const GemModule *module = &builder_of(machine)->module;
    Settling settling = {machine,
                         survey,
                         module,
                         gem_alloc(machine->context, module->nodes.count, sizeof(GemNet)),
                         {0}};
    for (uint32_t i = 0; i < survey->sightings.count; i++) {
        Finding finding = finding_of(&settling, survey->sightings.items[i]);
        GEM_PUSH(machine->context, survey->findings, finding);
        survey->counts.items[survey->sightings.items[i].site] = MOST_SIGHTINGS;
    }
    survey->sightings.count = 0;
    gem_free(machine->context, settling.clocks);
    GEM_RELEASE(machine->context, settling.path);
}
