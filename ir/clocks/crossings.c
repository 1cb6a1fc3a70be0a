/* Each register and write labels what it reads, and the labels flow back to where paths begin. That
 * finds every crossing into state, and tells each input bit its clock. Then the beginnings' own
 * labels flow forwards, to find logic that mixes clocks on its way out of the design. */
#include "ir/clocks/crossings.h"

#include "ir/clocks/flow.h"
#include "ir/clocks/trace.h"

typedef struct Survey {
    const GemClockJudge *judge;
    GemDesign *design;
    const GemModule *module;
    GemFlow readers;
    GEM_VECTOR(GemReading) readings; /* of each label of `readers` */
    bool spares_ways_across;
    bool has_failed;
} Survey;

static GemNet clock_of(const GemModule *module, GemReading reading)
{
    return reading.reader == GEM_READER_REGISTER ? module->registers.items[reading.index].clock
                                                 : module->writes.items[reading.index].clock;
}

static bool is_way_across(const GemModule *module, GemReading reading)
{
    if (reading.reader != GEM_READER_REGISTER)
        return false;
    uint32_t flags = gem_register_flags(module, &module->registers.items[reading.index]);
    return flags & (reading.use == GEM_USE_RESET ? GEM_ASYNC_RESET : GEM_SYNCHRONISER);
}

static void label_reading(Survey *survey, GemReading reading)
{
    const GemModule *module = survey->module;
    bool is_state = reading.reader == GEM_READER_REGISTER || reading.reader == GEM_READER_WRITE;
    if (!is_state || reading.use == GEM_USE_CLOCK || reading.use == GEM_USE_INITIAL ||
        (survey->spares_ways_across && is_way_across(module, reading)))
        return;
    GEM_PUSH(survey->design->context, survey->readings, reading);
    GemLabels labels = {gem_flow_new_label(&survey->readers, clock_of(module, reading)), 0};
    gem_flow_add(&survey->readers, reading.net, 0, module->nodes.items[reading.net].width, labels);
}

static Survey survey_readers(const GemClockJudge *judge, const GemModule *module,
                             bool spares_ways_across)
{
    GemDesign *design = judge->workshop.design;
    Survey survey = {judge, design, module,
                     gem_flow_begin(design->context, module, spares_ways_across),
                     .spares_ways_across = spares_ways_across};
    GEM_PUSH(design->context, survey.readings, (GemReading){0});
    GEM_EACH_READING(at, design, module)
        label_reading(&survey, at.reading);
    gem_flow_backwards(&survey.readers);
    return survey;
}

static void release_survey(Survey *survey)
{
    gem_flow_release(&survey->readers);
    GEM_RELEASE(survey->design->context, survey->readings);
}

static GemEnd reader_end(const Survey *survey, uint32_t label)
{
    GemEnd end = gem_end_of_reading(survey->design, survey->module, survey->readings.items[label]);
    return gem_end_on_clock(survey->design, survey->module, end,
                            survey->readers.clocks.items[label]);
}

static GemEnd source_end(const Survey *survey, GemNet net, GemNet clock)
{
    GemEnd end = gem_end_of_net(survey->design, survey->module, net);
    return clock == GEM_NONE ? end : gem_end_on_clock(survey->design, survey->module, end, clock);
}

static void report(Survey *survey, GemClockFault fault)
{
    survey->has_failed = true;
    survey->judge->report(survey->judge->data, &fault);
}

static void judge_register(Survey *survey, const GemRegister *reg)
{
    GemLabels readers = gem_flow_of(&survey->readers, reg->output);
    bool first_is_own = survey->readers.clocks.items[readers.first] == reg->clock;
    uint32_t stranger = first_is_own ? readers.second : readers.first;
    if (stranger)
        report(survey,
               (GemClockFault){GEM_CLOCK_CROSSED, source_end(survey, reg->output, reg->clock),
                               .to = reader_end(survey, stranger)});
}

static bool comes_from_outside(const GemModule *module, GemNet net)
{
    unsigned op = module->nodes.items[net].op;
    return op == GEM_RESULT || op == GEM_DRIVE ||
           (op == GEM_INPUT && module->inputs.items[net].role != GEM_PORT_CLOCK);
}

static void judge_input(Survey *survey, GemNet net)
{
    for (uint32_t bit = 0; bit < survey->module->nodes.items[net].width; bit++) {
        GemLabels readers = gem_flow_at(&survey->readers, net, bit);
        if (!readers.second)
            continue;
        report(survey, (GemClockFault){GEM_CLOCK_INPUT_SHARED, source_end(survey, net, GEM_NONE),
                                       reader_end(survey, readers.second),
                                       reader_end(survey, readers.first)});
        return;
    }
}

typedef struct Mixing {
    Survey *survey;
    GemFlow sources;
    GemNets nets;   /* of each label of `sources` */
    bool *is_heard; /* for each net: it reaches more than asynchronous resets */
} Mixing;

static void find_heard(Mixing *mixing)
{
    const GemModule *module = mixing->survey->module;
    GEM_EACH_READING(at, mixing->survey->design, module)
        mixing->is_heard[at.reading.net] |= !is_way_across(module, at.reading);
    GemContext *context = mixing->sources.context;
    GemListMemo lists = {0};
    for (GemNet net = module->nodes.count; net--;)
        if (mixing->is_heard[net])
            GEM_EACH_NEW_OPERAND(operand, module, &module->nodes.items[net], context, &lists)
                mixing->is_heard[operand] = true;
    gem_list_memo_release(context, &lists);
}

static void label_source(Mixing *mixing, GemNet net, uint32_t from, uint32_t width, GemNet clock)
{
    GEM_PUSH(mixing->sources.context, mixing->nets, net);
    GemLabels labels = {gem_flow_new_label(&mixing->sources, clock), 0};
    gem_flow_add(&mixing->sources, net, from, width, labels);
}

static GemNet clock_reading(const Survey *survey, GemNet net, uint32_t bit)
{
    return survey->readers.clocks.items[gem_flow_at(&survey->readers, net, bit).first];
}

/* Each run of bits belongs to the clock that reads it. */
static void label_input(Mixing *mixing, GemNet net)
{
    uint32_t width = mixing->survey->module->nodes.items[net].width;
    for (uint32_t from = 0, end = 0; from < width; from = end) {
        GemNet clock = clock_reading(mixing->survey, net, from);
        while (end < width && clock_reading(mixing->survey, net, end) == clock)
            end++;
        if (clock != GEM_NONE)
            label_source(mixing, net, from, end - from, clock);
    }
}

static GemLabels mixed_bit(const Mixing *mixing, GemNet net)
{
    const GemFlow *sources = &mixing->sources;
    GemLabels labels = sources->of_nets[net];
    uint32_t width = sources->of_bits[net] ? sources->module->nodes.items[net].width : 0;
    for (uint32_t bit = 0; !labels.second && bit < width; bit++)
        labels = gem_flow_at(sources, net, bit);
    return labels;
}

static GemEnd labelled_source(const Mixing *mixing, uint32_t label)
{
    return source_end(mixing->survey, mixing->nets.items[label],
                      mixing->sources.clocks.items[label]);
}

static void judge_logic(Mixing *mixing, GemNet net)
{
    gem_flow_into(&mixing->sources, net);
    GemLabels labels = mixed_bit(mixing, net);
    if (!labels.second)
        return;
    report(mixing->survey, (GemClockFault){GEM_CLOCKS_MIXED, labelled_source(mixing, labels.first),
                                           source_end(mixing->survey, net, GEM_NONE),
                                           labelled_source(mixing, labels.second)});
    /* What follows from here is the same fault. */
    mixing->sources.of_nets[net] = (GemLabels){0};
    gem_free(mixing->sources.context, mixing->sources.of_bits[net]);
    mixing->sources.of_bits[net] = NULL;
}

static void judge_mixing(Survey *survey)
{
    const GemModule *module = survey->module;
    GemContext *context = survey->design->context;
    Mixing mixing = {survey, gem_flow_begin(context, module, true),
                     .is_heard = gem_alloc(context, module->nodes.count, sizeof(bool))};
    GEM_PUSH(context, mixing.nets, GEM_NONE);
    find_heard(&mixing);
    for (GemNet net = 0; net < module->nodes.count; net++) {
        const GemNode *node = &module->nodes.items[net];
        if (node->op == GEM_REGISTER)
            label_source(&mixing, net, 0, node->width, gem_register_at(module, net)->clock);
        else if (comes_from_outside(module, net))
            label_input(&mixing, net);
        else if (mixing.is_heard[net])
            judge_logic(&mixing, net);
    }
    gem_flow_release(&mixing.sources);
    gem_free(context, mixing.is_heard);
    GEM_RELEASE(context, mixing.nets);
}

void gem_check_crossings(const GemClockJudge *judge, const GemModule *flat)
{
    Survey survey = survey_readers(judge, flat, true);
    for (GemNet net = 0; net < flat->nodes.count; net++) {
        if (flat->nodes.items[net].op == GEM_REGISTER)
            judge_register(&survey, gem_register_at(flat, net));
        else if (comes_from_outside(flat, net))
            judge_input(&survey, net);
    }
    if (!survey.has_failed)
        judge_mixing(&survey);
    release_survey(&survey);
}

static void judge_clock(Survey *survey, GemNet clock)
{
    GemBitOf source = gem_trace_wiring(survey->module, (GemBitOf){.net = clock});
    uint32_t reader = gem_flow_at(&survey->readers, source.net, source.bit).first;
    if (reader)
        report(survey, (GemClockFault){GEM_CLOCK_AS_DATA, source_end(survey, clock, clock),
                                       .to = reader_end(survey, reader)});
}

void gem_check_clocks_as_data(const GemClockJudge *judge, const GemModule *flat)
{
    Survey survey = survey_readers(judge, flat, false);
    bool *is_clock = gem_alloc(survey.design->context, flat->nodes.count, sizeof *is_clock);
    for (uint32_t i = 0; i < flat->inputs.count; i++)
        is_clock[i] = flat->inputs.items[i].role == GEM_PORT_CLOCK;
    for (uint32_t label = 1; label < survey.readers.clocks.count; label++)
        is_clock[survey.readers.clocks.items[label]] = true;
    for (GemNet net = 0; net < flat->nodes.count; net++)
        if (is_clock[net])
            judge_clock(&survey, net);
    gem_free(survey.design->context, is_clock);
    release_survey(&survey);
}
