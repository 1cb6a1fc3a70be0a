/* What `gemini-prove --against` makes of the gates that Yosys hands it, as far as the question for
 * ABC. They are compared with a small fixed design. */
#include "prove/comparison.h"
#include "prove/problem.h"
#include "tests/fuzz/designs.h"
#include "tests/fuzz/fuzz.h"

static void compare(void *data)
{
    static const FuzzWire wires[] = {{"clk", "tick", 1, GEM_PORT_CLOCK},
                                     {"rst", "again", 1, GEM_PORT_RESET},
                                     {"a", "out", 2, GEM_PORT_DATA}};
    const FuzzRun *run = data;
    GemDesign *design = fuzz_design_of_wires(run->context, wires, GEM_COUNT_OF(wires));
    GateList gates = read_gate_list(run->context, "fuzz.v", run->input);
    make_comparison(design, &gates);
    fuzz_require_valid(design);
    gem_sim_prepare(design, false);
    fuzz_require(problem_new(design, design->modules.items[design->top], true),
                 "the comparison cannot be put to ABC");
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    return fuzz_run(data, size, compare);
}
