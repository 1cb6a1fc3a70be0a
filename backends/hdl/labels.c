/* Names signals. A source name is claimed once however many signals have it: alone it stays as
 * it is, and otherwise it becomes a series, numbered in the order of the netlist. A signal with
 * no name borrows that of what it feeds, so an edit renames nothing far from it. */
#include "backends/hdl/writer.h"

enum { LABEL_RANGE = 10000 };

void hdl_reset_stems(HdlWriter *writer)
{
    for (uint32_t i = 1; i < writer->stem_count; i++) {
        const HdlStem *stem = &writer->stems[i];
        writer->stem_of_source[(size_t)stem->source * HDL_ROLE_COUNT + stem->role] = 0;
    }
    writer->stem_count = 1;
}

uint32_t hdl_new_stem(HdlWriter *writer, GemString source, HdlRole role)
{
    if (writer->stem_count >= writer->stem_capacity) {
        writer->stem_capacity = writer->stem_capacity * 2 + 16;
        writer->stems =
            gem_resize(writer->context, writer->stems, writer->stem_capacity, sizeof(HdlStem));
    }
    writer->stems[writer->stem_count] = (HdlStem){.source = source, .role = role};
    writer->stem_of_source[(size_t)source * HDL_ROLE_COUNT + role] = writer->stem_count;
    return writer->stem_count++;
}

static void set_text(HdlStem *stem, GemText text)
{
    stem->text = text;
    memcpy(stem->head, text.bytes, text.length < HDL_SHORT_STEM ? text.length : HDL_SHORT_STEM);
}

uint32_t hdl_given_stem(HdlWriter *writer, GemText text)
{
    uint32_t stem = hdl_new_stem(writer, 0, HDL_ROLE_GIVEN);
    set_text(&writer->stems[stem], text);
    return stem;
}

/* The statement's buffer is free between statements, and holds the result until the next. */
static const char *take_text(HdlLine *line)
{
    hdl_put_bytes(line, "", 1);
    line->text.next = line->text.start;
    return line->text.start;
}

static bool is_like_instance(const char *name)
{
    return name[0] == 'u' && name[1] == '_';
}

/* Verilator warns of a signal that is named like an instance of its module. */
static const char *instance_prefix(const HdlWriter *writer)
{
    for (uint32_t i = 0; i < writer->module->instances.count; i++)
        if (writer->units[writer->module->instances.items[i].module].has_instance_like_name)
            return "inst_";
    return "u_";
}

static const char *suffix_of(const HdlWriter *writer, const HdlStem *stem)
{
    const char *plain = stem->count > 1 ? "_" : "";
    size_t namesake = (size_t)stem->source * HDL_ROLE_COUNT + HDL_ROLE_NAMED;
    switch (stem->role) {
    case HDL_ROLE_TEMPORARY: return "_t";
    case HDL_ROLE_REGISTER: return "_q";
    case HDL_ROLE_RESULT: return "_out";
    case HDL_ROLE_MEMORY: return !stem->source || writer->stem_of_source[namesake] ? "_mem" : plain;
    default: return plain;
    }
}

/* An instance's name may come with its `u_`, which what is named after it goes without. */
static const char *wanted_name(HdlWriter *writer, const HdlStem *stem, const char *prefix)
{
    const char *name = gem_string(writer->design, stem->source), *suffix = suffix_of(writer, stem);
    if (stem->role != HDL_ROLE_NAMED && is_like_instance(name))
        name += strlen("u_");
    hdl_put(&writer->line, stem->role == HDL_ROLE_INSTANCE ? prefix : "");
    hdl_put(&writer->line, name);
    hdl_put(&writer->line, *name || !*suffix ? suffix : suffix + 1);
    return take_text(&writer->line);
}

static void claim_as_written(HdlWriter *writer, HdlRole role)
{
    GemNames *scope = writer->unit->scope;
    for (HdlStem *stem = writer->stems + 1; stem < writer->stems + writer->stem_count; stem++) {
        GemText name = writer->design->strings.items[stem->source];
        if (stem->role == role && stem->count == 1 &&
            (role != HDL_ROLE_INSTANCE || (name.length && !is_like_instance(name.bytes))) &&
            scope->claim_exactly(scope, name.bytes))
            set_text(stem, name);
    }
}

static void claim_stems(HdlWriter *writer)
{
    GemNames *scope = writer->unit->scope;
    HdlStem *first = writer->stems + 1, *end = writer->stems + writer->stem_count;
    /* An instance's name with no `u_` is one that the source asked for. */
    if (writer->dialect.body_name)
        (void)scope->claim_exactly(scope, writer->dialect.body_name);
    claim_as_written(writer, HDL_ROLE_INSTANCE);
    claim_as_written(writer, HDL_ROLE_NAMED);
    const char *prefix = instance_prefix(writer);
    for (HdlStem *stem = first; stem < end; stem++) {
        if (!stem->text.bytes) {
            const char *wanted = wanted_name(writer, stem, prefix);
            set_text(stem, (stem->count > 1 ? scope->claim_series : scope->claim)(scope, wanted));
        }
        if (stem->role != HDL_ROLE_INSTANCE && is_like_instance(stem->text.bytes))
            writer->unit->has_instance_like_name = true;
    }
}

/* A label holds four digits, so its stem is changed whenever the number grows a digit, and
 * beyond four takes the leading ones into its text. */
static HDL_OUT_OF_LINE void start_run(HdlWriter *writer, uint32_t series)
{
    uint32_t number = writer->stems[series].numbered;
    GemText text = writer->stems[series].text;
    if (number >= LABEL_RANGE)
        text = text_of(gem_format(writer->context, "%s%u", text.bytes, number / LABEL_RANGE));
    uint32_t run = hdl_given_stem(writer, text);
    writer->stems[run].digit_count = number >= LABEL_RANGE ? 4 : digit_count(number);
    writer->stems[series].run = run;
    writer->stems[series].run_end = number >= LABEL_RANGE ? number + LABEL_RANGE
                                    : number              ? number * 10
                                                          : 10;
}

static HDL_INLINE void take_number(HdlWriter *writer, uint32_t series, HdlLabel *label)
{
    if (writer->stems[series].numbered == writer->stems[series].run_end)
        start_run(writer, series);
    uint32_t number = writer->stems[series].numbered++, digits = number % LABEL_RANGE;
    label->stem = writer->stems[series].run;
    /* The first digit goes first. */
    if (number < 1000)
        digits *= number < 10 ? 1000 : number < 100 ? 100 : 10;
    memcpy(label->digits, digit_pair(digits / 100), 2);
    memcpy(label->digits + 2, digit_pair(digits % 100), 2);
}

HdlLabel hdl_next_label(HdlWriter *writer, uint32_t series)
{
    HdlLabel label;
    take_number(writer, series, &label);
    return label;
}

static HDL_INLINE void number_label(HdlWriter *writer, HdlLabel *label)
{
    if (writer->stems[label->stem].count > 1)
        take_number(writer, label->stem, label);
}

void hdl_name_labels(HdlWriter *writer)
{
    if (!writer->stems)
        return;
    claim_stems(writer);
    const GemModule *module = writer->module;
    const uint8_t *flags = writer->flags;
    for (GemNet net = 0, count = module->nodes.count; net < count; net++)
        if (flags[net] & HDL_SIGNAL)
            number_label(writer, &writer->labels[net]);
    for (uint32_t i = 0; i < module->memories.count; i++)
        number_label(writer, &writer->memory_labels[i]);
    for (uint32_t i = 0; i < module->instances.count; i++)
        number_label(writer, &writer->instance_labels[i]);
}

void hdl_put_long_label(HdlWriter *writer, HdlLabel label)
{
    const HdlStem *stem = &writer->stems[label.stem];
    gem_buffer_reserve(&writer->line.text, HDL_SHORT_STEM + sizeof label.digits);
    hdl_put_text(&writer->line, stem->text);
    hdl_put_bytes(&writer->line, label.digits, stem->digit_count);
}

GemText hdl_label_text(HdlWriter *writer, HdlLabel label)
{
    hdl_put_label(writer, label);
    return text_of(gem_format(writer->context, "%s", take_text(&writer->line)));
}

GemText hdl_claim_beside(HdlWriter *writer, HdlLabel label, const char *suffix)
{
    hdl_put_label(writer, label);
    hdl_put(&writer->line, suffix);
    return writer->unit->scope->claim(writer->unit->scope, take_text(&writer->line));
}
