/* The primitives that no library file names: the code generator calls them for `@`, attributes, the
 * guards of branches and the names in a check. Their results mean nothing, unless said. */
#include "front/circuit/attributes.h"
#include "front/circuit/branches.h"
#include "front/circuit/checks.h"
#include "front/circuit/controls.h"
#include "front/circuit/memories.h"
#include "front/primitives/primitives.h"

#define STEERING(name, call)                                                                       \
    Value primitive_##name(Machine *machine, const Value *arguments)                               \
    {                                                                                              \
        (void)arguments;                                                                           \
        (call);                                                                                    \
        return UNIT_VALUE;                                                                         \
    }

STEERING(enter_controls, enter_controls(machine, arguments[0]))
STEERING(leave_controls, leave_controls(machine))
STEERING(begin_branches, begin_branches(machine))
STEERING(enter_branch, enter_branch(machine, arguments[0]))
STEERING(end_branches, end_branches(machine))
STEERING(watch, watch_value(machine, arguments[0], (uint32_t)arguments[1]))
STEERING(name_memory, name_memory(machine, arguments[0], (uint32_t)arguments[1]))
STEERING(begin_attributes, begin_attributes(machine))

/* Whether the module is kept, the number of attributes, and their pairs. */
STEERING(attribute_module, attribute_module(machine, current_site(machine)->routine, arguments[0],
                                            arguments + 2, (uint32_t)arguments[1]))

/* Likewise after the value, and it gives what stands for that. */
Value primitive_attribute_value(Machine *machine, const Value *arguments)
{
    return attribute_value(machine, arguments[0], arguments + 2, (uint32_t)arguments[1]);
}
