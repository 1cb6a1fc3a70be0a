/* Traces nets back with a stack of what is still to follow. Each module's outputs are summed up in
 * terms of its inputs, so a trace never enters another module. */
#include "backends/hdl/routes.h"

typedef struct Step {
    HdlRange range;
    /* If this has a signal, the step has passed an inverter or a buffer there. It may do so only
     * on the way to a clock, and otherwise ends where it was. */
    HdlRange retreat;
    bool is_inverted;
    uint32_t hops; /* through instances, which a damaged file could make endless */
} Step;

typedef struct Tracer {
    HdlWriter *writer;
    GemBuffer steps, clocks;
    GemBuffer *pieces;
    uint32_t first; /* of the pieces of this trace */
    bool is_summary, reaches_port;
} Tracer;

HdlRange hdl_origin(const HdlWriter *writer, GemNet bit)
{
    HdlRange range = {bit, 0, 1};
    for (;;) {
        const GemNode *node = &writer->nodes[range.signal];
        if (node->op == GEM_SLICE) {
            range = (HdlRange){node->a, range.from + node->b, 1};
        } else if (node->op == GEM_CONCAT) {
            const GemNet *part = writer->module->lists.items + node->a;
            for (; range.from >= writer->nodes[*part].width; part++)
                range.from -= writer->nodes[*part].width;
            range.signal = *part;
        } else {
            if (node->op == GEM_RESULT)
                range.signal = hdl_result(writer, node->a, node->b);
            return range;
        }
    }
}

static bool is_clock(const Tracer *tracer, HdlRange range)
{
    const GemModule *module = tracer->writer->module;
    if (range.signal < module->inputs.count &&
        module->inputs.items[range.signal].role == GEM_PORT_CLOCK)
        return true;
    for (uint32_t i = 0; i < HDL_COUNT(HdlRange, tracer->clocks); i++)
        if (!memcmp(HDL_ITEMS(HdlRange, tracer->clocks) + i, &range, sizeof range))
            return true;
    return false;
}

static void note_clock(void *data, GemReading reading)
{
    Tracer *tracer = data;
    if (reading.use != GEM_USE_CLOCK)
        return;
    HdlRange clock = hdl_origin(tracer->writer, reading.net);
    if (!is_clock(tracer, clock))
        gem_put_bytes(&tracer->clocks, &clock, sizeof clock);
}

/* In a summary, a piece that is not an input has no signal. */
static void add_piece(Tracer *tracer, HdlPiece piece)
{
    GemOp op = tracer->writer->nodes[piece.range.signal].op;
    tracer->reaches_port |= op == GEM_INPUT || op == GEM_RESULT;
    if (tracer->is_summary && op != GEM_INPUT)
        piece = (HdlPiece){.range = {GEM_NONE, 0, piece.range.width}};
    uint32_t count = HDL_COUNT(HdlPiece, *tracer->pieces);
    HdlPiece *last =
        count > tracer->first ? HDL_ITEMS(HdlPiece, *tracer->pieces) + count - 1 : NULL;
    if (last && last->range.signal == piece.range.signal && !last->needs_clock &&
        !piece.needs_clock &&
        (piece.range.signal == GEM_NONE ||
         last->range.from == piece.range.from + piece.range.width)) {
        last->range.from = piece.range.from;
        last->range.width += piece.range.width;
    } else {
        gem_put_bytes(tracer->pieces, &piece, sizeof piece);
    }
}

static void arrive(Tracer *tracer, Step step)
{
    bool needs_clock = step.retreat.signal != GEM_NONE;
    bool is_open = tracer->is_summary && step.range.signal < tracer->writer->module->inputs.count;
    if (needs_clock && !is_open && !is_clock(tracer, step.range))
        add_piece(tracer, (HdlPiece){.range = step.retreat});
    else
        add_piece(tracer, (HdlPiece){step.range, step.is_inverted, needs_clock});
}

/* `part` lies in the step's net from bit `at` up. Narrows the step to what they have in common. */
static bool enter_part(Step *step, HdlRange part, uint32_t at)
{
    uint32_t from = step->range.from > at ? step->range.from : at;
    uint32_t to = step->range.from + step->range.width;
    to = to < at + part.width ? to : at + part.width;
    step->range = (HdlRange){part.signal, part.from + from - at, to - from};
    return from < to;
}

static void push(Tracer *tracer, Step step)
{
    gem_put_bytes(&tracer->steps, &step, sizeof step);
}

static void follow_concat(Tracer *tracer, Step step, const GemNode *node)
{
    const HdlWriter *writer = tracer->writer;
    const GemNet *part = writer->module->lists.items + node->a;
    for (uint32_t at = 0; at < step.range.from + step.range.width; part++) {
        Step inner = step;
        uint32_t width = writer->nodes[*part].width;
        if (enter_part(&inner, (HdlRange){*part, 0, width}, at))
            push(tracer, inner);
        at += width;
    }
}

static void pass_gate(Step *step, HdlRange gate, bool inverts)
{
    step->retreat = step->retreat.signal == GEM_NONE ? gate : step->retreat;
    step->is_inverted ^= inverts;
}

/* Bits that the instance makes itself come back as a step that has used up its hops. */
static void follow_result(Tracer *tracer, Step step, const GemNode *node)
{
    const HdlWriter *writer = tracer->writer;
    const GemInstance *instance = &writer->module->instances.items[node->a];
    const GemRun *summaries = writer->units[instance->module].summaries;
    step.range.signal = hdl_result(writer, node->a, node->b);
    if (!summaries || step.hops++ >= writer->module->nodes.count) {
        arrive(tracer, step);
        return;
    }
    GemRun run = summaries[node->b];
    for (uint32_t i = run.count, at = 0; i-- > 0;) {
        HdlPiece piece = HDL_ITEMS(HdlPiece, writer->summaries)[run.first + i];
        HdlRange own = {step.range.signal, at, piece.range.width}, part = own;
        Step inner = step;
        if (piece.range.signal == GEM_NONE)
            inner.hops = GEM_NONE;
        else
            part = (HdlRange){writer->module->lists.items[instance->inputs + piece.range.signal],
                              piece.range.from, own.width};
        if (piece.needs_clock)
            pass_gate(&inner, own, piece.is_inverted);
        if (enter_part(&inner, part, at))
            push(tracer, inner);
        at += own.width;
    }
}

static void follow(Tracer *tracer, Step step)
{
    const GemNode *node = &tracer->writer->nodes[step.range.signal];
    if (node->op == GEM_SLICE) {
        step.range = (HdlRange){node->a, node->b + step.range.from, step.range.width};
        push(tracer, step);
    } else if ((node->op == GEM_NOT || node->op == GEM_BUFFER) && step.range.width == 1) {
        pass_gate(&step, step.range, node->op == GEM_NOT);
        step.range.signal = node->a;
        push(tracer, step);
    } else if (node->op == GEM_CONCAT) {
        follow_concat(tracer, step, node);
    } else if (node->op == GEM_RESULT) {
        follow_result(tracer, step, node);
    } else {
        arrive(tracer, step);
    }
}

static GemRun trace(Tracer *tracer, GemNet net)
{
    tracer->first = HDL_COUNT(HdlPiece, *tracer->pieces);
    tracer->reaches_port = false;
    push(tracer, (Step){{net, 0, tracer->writer->nodes[net].width}, .retreat.signal = GEM_NONE});
    while (tracer->steps.next != tracer->steps.start) {
        tracer->steps.next -= sizeof(Step);
        follow(tracer, HDL_ITEMS(Step, tracer->steps)[HDL_COUNT(Step, tracer->steps)]);
    }
    return (GemRun){tracer->first, HDL_COUNT(HdlPiece, *tracer->pieces) - tracer->first};
}

static void route_instance(Tracer *tracer, uint32_t index)
{
    HdlWriter *writer = tracer->writer;
    const GemInstance *instance = &writer->module->instances.items[index];
    const GemModule *child = writer->design->modules.items[instance->module];
    bool is_strict = writer->dialect.is_strict, has_box = writer->units[instance->module].has_box;
    writer->first_route[index] = HDL_COUNT(GemRun, writer->routes);
    for (uint32_t i = 0; i < child->inputs.count; i++) {
        GemPortRole role = child->inputs.items[i].role;
        GemRun run = {0, 0};
        if (role == GEM_PORT_PIN || (is_strict && (has_box || role == GEM_PORT_CLOCK)))
            run = trace(tracer, writer->module->lists.items[instance->inputs + i]);
        HDL_PUSH(GemRun, writer->routes, run.first, tracer->reaches_port ? run.count : 0);
    }
}

static void sum_up(Tracer *tracer)
{
    HdlWriter *writer = tracer->writer;
    uint32_t count = writer->module->outputs.count;
    GemRun *summaries = gem_alloc(writer->context, count, sizeof *summaries);
    tracer->pieces = &writer->summaries;
    tracer->is_summary = true;
    for (uint32_t i = 0; i < count; i++)
        summaries[i] = trace(tracer, writer->module->outputs.items[i].net);
    writer->unit->summaries = summaries;
}

void hdl_find_routes(HdlWriter *writer)
{
    Tracer tracer = {writer, .steps.context = writer->context, .clocks.context = writer->context,
                     .pieces = &writer->pieces};
    bool follows_clocks = writer->dialect.is_strict && writer->has_boxes;
    if (follows_clocks)
        gem_visit_readings(writer->design, writer->module, note_clock, &tracer);
    for (uint32_t i = 0; i < writer->module->instances.count; i++)
        route_instance(&tracer, i);
    if (follows_clocks)
        sum_up(&tracer);
    gem_free(writer->context, tracer.steps.start);
    gem_free(writer->context, tracer.clocks.start);
}

HdlRoute hdl_route(const HdlWriter *writer, uint32_t instance, uint32_t input)
{
    GemRun run = HDL_ITEMS(GemRun, writer->routes)[writer->first_route[instance] + input];
    return (HdlRoute){run.count ? HDL_ITEMS(HdlPiece, writer->pieces) + run.first : NULL,
                      run.count};
}
