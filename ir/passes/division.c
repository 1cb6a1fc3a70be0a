/* Division as long division is done by hand: a subtraction for each bit of the quotient, each one
 * bit wider than the last. A divisor of zero always fits, which gives all ones and the dividend.
 * The quotient and the remainder of one pair share their steps, as any equal nodes do. */
#include "ir/passes/pass.h"

typedef struct Step {
    GemNet fits, remainder;
} Step;

/* `partial` is the remainder so far, with the dividend's next bit below it. */
static Step subtract_if_it_fits(GemBuilder *builder, GemNet partial, GemNet divisor)
{
    uint32_t width = gem_width(builder, partial);
    uint32_t above = gem_width(builder, divisor) - width;
    GemNet low = gem_build_slice(builder, divisor, 0, width);
    GemNet difference =
        gem_build_binary(builder, GEM_SUB, gem_build_extend(builder, partial, width + 1, false),
                         gem_build_extend(builder, low, width + 1, false));
    GemNet is_short = gem_build_slice(builder, difference, width, 1);
    if (above) {
        GemNet high = gem_build_slice(builder, divisor, width, above);
        is_short =
            gem_build_gate(builder, GEM_OR, is_short, gem_build_unary(builder, GEM_ANY, high));
    }
    GemNet reduced = gem_build_slice(builder, difference, 0, width);
    return (Step){gem_build_unary(builder, GEM_NOT, is_short),
                  gem_build_mux(builder, is_short, partial, reduced)};
}

GemNet gem_build_long_division(GemBuilder *builder, GemOp op, GemNet dividend, GemNet divisor)
{
    uint32_t width = gem_width(builder, dividend);
    GemNet *quotient = gem_alloc(builder->context, width, sizeof *quotient);
    GemNet parts[2] = {0}; /* the next bit, and the remainder */
    for (uint32_t bit = width; bit--;) {
        parts[0] = gem_build_slice(builder, dividend, bit, 1);
        GemNet partial = gem_build_concat(builder, parts, bit + 1 < width ? 2 : 1);
        Step step = subtract_if_it_fits(builder, partial, divisor);
        quotient[bit] = step.fits;
        parts[1] = step.remainder;
    }
    GemNet result = op == GEM_DIV ? gem_build_concat(builder, quotient, width) : parts[1];
    gem_free(builder->context, quotient);
    return result;
}

static bool is_division(const GemNode *node)
{
    return node->op == GEM_DIV || node->op == GEM_MOD;
}

/* The bits of all the subtractions, or 0 if there is nothing to divide. */
static uint64_t count_work(const GemTask *task)
{
    uint64_t bits = 0;
    const GemNode *nodes = task->module->nodes.items;
    for (GemNet net = 0; net < task->module->nodes.count && bits <= UINT32_MAX; net++)
        if (is_division(&nodes[net]))
            bits += (uint64_t)nodes[net].width * (nodes[net].width + 1) / 2;
    return bits;
}

bool gem_lower_division(GemTask *task)
{
    uint64_t work = count_work(task);
    if (!work)
        return false;
    if (work > task->workshop.node_limit)
        gem_refuse_size(task);
    GemRebuild rebuild = gem_rebuild_begin(&task->workshop, task->module);
    for (GemNet net = 0; net < task->module->nodes.count; net++) {
        const GemNode *node = &task->module->nodes.items[net];
        gem_rebuild_at(&rebuild, net);
        gem_rebuild_set(&rebuild, net,
                        is_division(node)
                            ? gem_build_long_division(rebuild.builder, node->op,
                                                      rebuild.map[node->a], rebuild.map[node->b])
                            : gem_rebuild_like(&rebuild, net));
    }
    gem_rebuild_connect(&rebuild);
    gem_task_commit(task, &rebuild);
    return true;
}
