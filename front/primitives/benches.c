/* The primitives of Sim. */
#include "front/hardware/any.h"
#include "front/hardware/values.h"
#include "front/primitives/primitives.h"
#include "front/testing/bench.h"

Value primitive_sim_step(Machine *machine, const Value *arguments)
{
    return bench_step(machine, &arguments[0], &arguments[1], true);
}

Value primitive_sim_peek(Machine *machine, const Value *arguments)
{
    return bench_step(machine, &arguments[0], &arguments[1], false);
}

Value primitive_sim_reset(Machine *machine, const Value *arguments)
{
    bench_reset(machine, arguments[0]);
    return UNIT_VALUE;
}

Value primitive_sim_random(Machine *machine, const Value *arguments)
{
    return bench_random(machine, arguments[0]);
}

Value primitive_sim_int(Machine *machine, const Value *arguments)
{
    return constant_to_int(machine, arguments[0]);
}

Value primitive_sim_expect(Machine *machine, const Value *arguments)
{
    expect_equal(machine, arguments[0], arguments[1]);
    return empty_bundle(machine);
}

Value primitive_sim_any(Machine *machine, const Value *arguments)
{
    (void)arguments;
    const CodeSite *site = current_site(machine);
    return any_value(machine, site && site->expr ? site->expr->type : NULL);
}
