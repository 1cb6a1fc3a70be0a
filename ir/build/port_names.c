#include "ir/build/port_names.h"

uint32_t gem_claim_port_name(GemPortClaims *claims, uint32_t port)
{
    GemString name = gem_port_at(claims->module, port)->name;
    uint32_t hash = gem_hash_mix(0, name);
    GemProbe probe = gem_table_probe(&claims->index, hash);
    for (uint32_t holder; gem_table_next(&claims->index, &probe, &holder);)
        if (gem_port_at(claims->module, holder)->name == name)
            return holder;
    gem_table_add(claims->design->context, &claims->index, hash, port);
    return port;
}

/* `number` is the last that was tried for this name. */
static void number_port(GemPortClaims *claims, uint32_t index, uint32_t *number)
{
    GemDesign *design = claims->design;
    GemPort *port = gem_port_at(claims->module, index);
    GemText name = design->strings.items[port->name];
    const char *joint = name.length && name.bytes[name.length - 1] == '_' ? "" : "_";
    do {
        const char *numbered = gem_format(design->context, "%s%s%u", name.bytes, joint, ++*number);
        port->name = gem_intern_string(design, numbered);
    } while (gem_claim_port_name(claims, index) != index);
}

void gem_number_repeated_ports(GemDesign *design, GemModule *module, uint32_t first)
{
    GemPortClaims claims = {.design = design, .module = module};
    uint32_t count = gem_port_count(module);
    uint32_t *numbers = gem_alloc(design->context, count, sizeof *numbers);
    for (uint32_t i = first; i < count; i++)
        gem_claim_port_name(&claims, i);
    for (uint32_t turn = 0; turn < count; turn++) {
        uint32_t index = (first + turn) % count, holder = gem_claim_port_name(&claims, index);
        if (holder != index)
            number_port(&claims, index, &numbers[holder]);
    }
    gem_free(design->context, numbers);
    gem_table_release(design->context, &claims.index);
}
