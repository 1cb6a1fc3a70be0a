/* ABC exits with 0 whatever it finds, and words its findings in many ways. So a proof counts only
 * if the engine says so in its usual words, `print_status` agrees, and the process ends well. */
#include "prove/abc.h"

#include "ir/support/buffer.h"

#include <stdio.h>
#include <stdlib.h>

enum { STATUS_UNDECIDED = -1, STATUS_TRACE, STATUS_PROOF, LONGEST_LINE = 1 << 16 };

typedef struct EngineWords {
    const char *command, *proofs[2];
} EngineWords;

static const EngineWords engines[] = {
    [ENGINE_BOUNDED] = {"bmc3 -v -S", {NULL}},
    [ENGINE_INVARIANT] = {"pdr -F 1000000000", {"Property proved"}},
    [ENGINE_SHORTEST] = {"pdr -q -F 1000000000", {"Property proved"}},
    [ENGINE_SWEEP] = {"&get; &scorr; &put; scorr; dprove -b",
                      {"Networks are equivalent", "UNSATISFIABLE"}},
};

const char *find_abc(GemContext *context)
{
    static const char *const names[] = {"berkeley-abc", "yosys-abc", NULL};
    return find_program(context, names, "ABC, as `berkeley-abc` or `yosys-abc`", "berkeley-abc");
}

AbcRun start_abc(Workshop *workshop, const char *program, Engine engine, const Graph *graph,
                 Literal literal, uint32_t depth)
{
    GemBuffer text = {.context = graph->gates.context};
    write_graph(&text, graph, (Literals){&literal, 1}, (Literals){0}, (Literals){0});
    int graph_file = new_file(workshop, gem_buffer_text(&text));
    AbcRun run = {.engine = engine, .trace_file = new_file(workshop, (GemText){0}), .depth = depth};

    text.next = text.start;
    gem_put_format(&text, "read_aiger /dev/fd/3; %s", engines[engine].command);
    if (engine == ENGINE_BOUNDED)
        gem_put_format(&text, " %u", depth);
    gem_put(&text, "; print_status; write_cex -a /dev/fd/4");
    /* With -s it reads no start-up file, which could redefine its commands. */
    const char *const words[] = {program, "-s", "-q", gem_buffer_text(&text).bytes, NULL};
    run.process =
        start_process(workshop, &(Launch){words, {graph_file, run.trace_file}, .file_count = 2});
    close_file(workshop, graph_file);
    gem_buffer_release(&text);
    return run;
}

void end_abc(Workshop *workshop, AbcRun *run)
{
    if (!run->process)
        return;
    free_process(workshop, run->process);
    close_file(workshop, run->trace_file);
    run->process = NULL;
}

/* What follows `prefix` at the start of a line, or null. */
static const char *after(const char *line, const char *prefix)
{
    return prefix && !strncmp(line, prefix, strlen(prefix)) ? line + strlen(prefix) : NULL;
}

static void read_status(AbcRun *run, const char *rest)
{
    char *end;
    long status = strtol(rest, &end, 10);
    const char *frame = strstr(rest, "Frame = ");
    run->has_status = end != rest && status >= STATUS_UNDECIDED && status <= STATUS_PROOF;
    run->status = (int)status;
    run->last_cycle = frame ? (uint32_t)strtoul(after(frame, "Frame = "), NULL, 10) : GEM_NONE;
}

/* The bounded search has a line for each cycle, even for the one in which it finds a trace. */
static void read_line(AbcRun *run, const char *line)
{
    char *end;
    unsigned long cycle = strtoul(line, &end, 10);
    if (run->engine == ENGINE_BOUNDED && end != line && after(end, " + : Var")) {
        if (cycle > run->depth && cycle < GEM_NONE)
            run->depth = (uint32_t)cycle;
    } else if (after(line, "Status = ")) {
        read_status(run, after(line, "Status = "));
    } else if (*line && !run->has_status) {
        const char *const *proofs = engines[run->engine].proofs;
        run->claims_proof |= after(line, proofs[0]) || after(line, proofs[1]);
        (void)snprintf(run->last_words, sizeof run->last_words, "%s", line);
    }
}

static void read_lines(AbcRun *run)
{
    GemBuffer *said = &run->process->said;
    if (!gem_buffer_length(said))
        return;
    char *line = said->start;
    for (char *end; (end = memchr(line, '\n', (size_t)(said->next - line))); line = end + 1) {
        *end = '\0';
        read_line(run, line);
    }
    size_t rest = said->next - line > LONGEST_LINE ? 0 : (size_t)(said->next - line);
    memmove(said->start, line, rest);
    said->next = said->start + rest;
}

/* The file has a line of first values, and then a line of inputs for each cycle. The digits of
 * those are moved up to its start. */
static bool read_trace(GemText file, uint32_t width, uint32_t last_cycle, Trace *trace)
{
    char *to = (char *)file.bytes;
    const char *at = to + strspn(to, "01");
    if (last_cycle >= file.length)
        return false;
    for (uint32_t cycle = 0; cycle <= last_cycle; cycle++, at += width, to += width) {
        if (*at++ != '\n' || strspn(at, "01") != width)
            return false;
        memmove(to, at, width);
    }
    *trace = (Trace){file.bytes, last_cycle + 1};
    return true;
}

Answer hear_abc(Workshop *workshop, AbcRun *run, const Graph *graph, Trace *trace)
{
    read_lines(run);
    if (run->process->id)
        return NO_ANSWER_YET;
    if (!run->process->succeeded || !run->has_status)
        return UNCLEAR;
    if (run->status == STATUS_PROOF && run->claims_proof)
        return CANNOT_HAPPEN;
    if (run->status != STATUS_TRACE)
        return GAVE_UP;
    GemText file = read_whole(workshop, run->trace_file);
    return read_trace(file, graph->input_count, run->last_cycle, trace) ? HAS_TRACE : UNCLEAR;
}
