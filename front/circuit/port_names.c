#include "front/circuit/port_names.h"

#include "ir/build/port_names.h"

static const char *holder_text(const GemModule *module, uint32_t holder)
{
    const GemPort *port = gem_port_at(module, holder);
    if (!port->position)
        return port->role == GEM_PORT_CLOCK ? "the default clock" : "the default reset";
    return holder < module->inputs.count ? "an input" : "an output";
}

static const char *advice_text(const GemModule *module, uint32_t holder)
{
    const GemPort *port = gem_port_at(module, holder);
    if (port->position)
        return "give one of the two another name";
    return port->role == GEM_PORT_CLOCK
               ? "to clock the design with this input, write `@ #{clock = clk}` after its body"
               : "to reset the design with this input, write `@ #{clock = HW.clock, reset = rst}` "
                 "after its body";
}

static void warn(Machine *machine, const GemModule *module, uint32_t index, uint32_t holder,
                 GemString given)
{
    const GemPort *port = gem_port_at(module, index);
    bool is_input = index < module->inputs.count;
    GemDiagnostic *warning =
        gem_warning(machine->context, site_span(machine, port->position), MSG_PORT_RENAMED,
                    is_input ? "input" : "output", name_text(machine, port->name),
                    name_text(machine, given), holder_text(module, holder));
    gem_note(warning, GEM_NO_SPAN, "%s",
             is_input ? advice_text(module, holder) : "give this output another name");
}

void separate_port_names(Machine *machine, GemModule *module, uint32_t quiet_inputs, bool warns)
{
    if (!warns && !quiet_inputs)
        return;
    GemModule numbered = gem_module_shell(machine->context, module);
    gem_number_repeated_ports(design_of(machine), &numbered, quiet_inputs);
    for (uint32_t i = 0; i < quiet_inputs; i++)
        module->inputs.items[i].name = numbered.inputs.items[i].name;
    GemPortClaims claims = {.design = design_of(machine), .module = module};
    for (uint32_t i = 0; warns && i < module->inputs.count + module->outputs.count; i++) {
        uint32_t holder = gem_claim_port_name(&claims, i);
        if (holder != i)
            warn(machine, module, i, holder, gem_port_at(&numbered, i)->name);
    }
    gem_table_release(machine->context, &claims.index);
    gem_module_clear(machine->context, &numbered);
}

static void claim_made_port(Machine *machine, GemPortClaims *claims, uint32_t index)
{
    const GemPort *port = gem_port_at(claims->module, index);
    const GemPort *holder = gem_port_at(claims->module, gem_claim_port_name(claims, index));
    if (holder == port)
        return;
    GemDiagnostic *error = gem_error(machine->context, site_span(machine, port->position),
                                     MSG_PORT_TAKEN, name_text(machine, port->name));
    gem_note(error, site_span(machine, holder->position), "%s",
             holder->position ? "the other is here" : "the other is the default clock or reset");
    gem_give_up(machine->context);
}

void refuse_taken_names(Machine *machine, GemModule *module, uint32_t made_inputs,
                        uint32_t made_outputs)
{
    GemPortClaims claims = {.design = design_of(machine), .module = module};
    uint32_t inputs = module->inputs.count, count = inputs + module->outputs.count;
    for (int pass = 0; (made_inputs || made_outputs) && pass < 2; pass++) {
        for (uint32_t i = 0; i < count; i++) {
            bool is_made = i < inputs ? i >= inputs - made_inputs : i >= count - made_outputs;
            if (!is_made)
                gem_claim_port_name(&claims, i);
            else if (pass)
                claim_made_port(machine, &claims, i);
        }
    }
    gem_table_release(machine->context, &claims.index);
}
