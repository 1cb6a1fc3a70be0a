#include "front/circuit/port_names.h"

#include "front/hardware/names.h"

/* The ports that have claimed their names. */
typedef struct Claims {
    Machine *machine;
    GemModule *module;
    GemTable index;
} Claims;

/* The port that has the name, which is now this one if none had. */
static uint32_t claim(Claims *claims, uint32_t port)
{
    GemString name = port_at(claims->module, port)->name;
    uint32_t hash = gem_hash_mix(0, name);
    GemProbe probe = gem_table_probe(&claims->index, hash);
    for (uint32_t holder; gem_table_next(&claims->index, &probe, &holder);)
        if (port_at(claims->module, holder)->name == name)
            return holder;
    gem_table_add(claims->machine->context, &claims->index, hash, port);
    return port;
}

static const char *holder_text(const GemModule *module, uint32_t holder)
{
    const GemPort *port = port_at(module, holder);
    if (!port->position)
        return port->role == GEM_PORT_CLOCK ? "the default clock" : "the default reset";
    return holder < module->inputs.count ? "an input" : "an output";
}

static const char *advice_text(const GemModule *module, uint32_t holder)
{
    const GemPort *port = port_at(module, holder);
    if (port->position)
        return "give one of the two another name";
    return port->role == GEM_PORT_CLOCK
               ? "to clock the design with this input, write `@ #{clock = clk}` after its body"
               : "to reset the design with this input, write `@ #{clock = HW.clock, reset = rst}` "
                 "after its body";
}

static void warn(Machine *machine, const GemModule *module, uint32_t index, uint32_t holder)
{
    const GemPort *port = port_at(module, index);
    bool is_input = index < module->inputs.count;
    GemDiagnostic *warning =
        gem_warning(machine->context, machine->code.sites.items[port->position].span,
                    MSG_PORT_RENAMED, is_input ? "input" : "output",
                    gem_string(design_of(machine), port_at(module, holder)->name),
                    gem_string(design_of(machine), port->name), holder_text(module, holder));
    gem_note(warning, GEM_NO_SPAN, "%s",
             is_input ? advice_text(module, holder) : "give this output another name");
}

static void number_port(Claims *claims, uint32_t index)
{
    Machine *machine = claims->machine;
    GemPort *port = port_at(claims->module, index);
    GemText name = design_of(machine)->strings.items[port->name];
    const char *joint = name.length && name.bytes[name.length - 1] == '_' ? "" : "_";
    uint32_t number = 0;
    do {
        machine_spend(machine, 32);
        port->name = intern_text(
            machine, gem_format(machine->context, "%s%s%u", name.bytes, joint, ++number));
    } while (claim(claims, index) != index);
    if (index < claims->module->inputs.count && port->net != GEM_NONE &&
        claims->module->names[port->net])
        claims->module->names[port->net] = port->name;
}

void separate_port_names(Machine *machine, GemModule *module, uint32_t quiet_inputs, bool warns)
{
    Claims claims = {.machine = machine, .module = module};
    uint32_t count = module->inputs.count + module->outputs.count;
    for (uint32_t i = quiet_inputs; i < count; i++)
        claim(&claims, i);
    for (uint32_t turn = 0; turn < count; turn++) {
        uint32_t index = (quiet_inputs + turn) % count, holder = claim(&claims, index);
        if (holder == index)
            continue;
        number_port(&claims, index);
        if (warns && index >= quiet_inputs)
            warn(machine, module, index, holder);
    }
    gem_table_release(machine->context, &claims.index);
}

static void claim_made_port(Claims *claims, uint32_t index)
{
    Machine *machine = claims->machine;
    const GemPort *port = port_at(claims->module, index);
    const GemPort *holder = port_at(claims->module, claim(claims, index));
    if (holder == port)
        return;
    const CodeSite *sites = machine->code.sites.items;
    GemDiagnostic *error = gem_error(machine->context, sites[port->position].span, MSG_PORT_TAKEN,
                                     gem_string(design_of(machine), port->name));
    gem_note(error, sites[holder->position].span, "%s",
             holder->position ? "the other is here" : "the other is the default clock or reset");
    gem_give_up(machine->context);
}

void refuse_taken_names(Machine *machine, GemModule *module, uint32_t made_inputs,
                        uint32_t made_outputs)
{
    Claims claims = {.machine = machine, .module = module};
    uint32_t inputs = module->inputs.count, count = inputs + module->outputs.count;
    for (int pass = 0; (made_inputs || made_outputs) && pass < 2; pass++) {
        for (uint32_t i = 0; i < count; i++) {
            bool is_made = i < inputs ? i >= inputs - made_inputs : i >= count - made_outputs;
            if (!is_made)
                claim(&claims, i);
            else if (pass)
                claim_made_port(&claims, i);
        }
    }
    gem_table_release(machine->context, &claims.index);
}
