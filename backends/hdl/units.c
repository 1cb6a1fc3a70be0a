/* Names what is seen from outside a module: itself, its ports and its parameters. Names that
 * can be kept are claimed before any is repaired, so that a repair never displaces one. */
#include "backends/common/renaming.h"
#include "backends/hdl/cases.h"
#include "backends/hdl/meanings.h"

#include <strings.h>

/* The names of one name space, as wanted and as given. */
typedef struct Claims {
    HdlWriter *writer;
    GemNames *scope;
    GemString *wanted;
    GemText *given;
    uint32_t count;
} Claims;

bool hdl_is_listed(const char *words, const char *name,
                   int (*compare)(const char *, const char *, size_t))
{
    for (size_t length = strlen(name); *words; words = strchr(words, ' ') + 1)
        if (!compare(words, name, length) && words[length] == ' ')
            return true;
    return false;
}

/* The spelling that an outside unit needs for a name which the target's rules forbid, or null. */
static const char *say_foreign(HdlWriter *writer, const char *name)
{
    GemNames *empty = writer->job->new_names(writer->job);
    return empty->claim_exactly(empty, name) ? NULL
                                             : writer->dialect.say_foreign(writer->context, name);
}

static bool repeats_earlier(const Claims *claims, uint32_t index)
{
    const GemDesign *design = claims->writer->design;
    const char *name = gem_string(design, claims->wanted[index]);
    int (*compare)(const char *, const char *) =
        claims->writer->dialect.ignores_case ? strcasecmp : strcmp;
    for (uint32_t i = 0; i < index; i++)
        if (!compare(gem_string(design, claims->wanted[i]), name))
            return true;
    return false;
}

static void claim_all(const Claims *claims, bool is_foreign)
{
    const GemDesign *design = claims->writer->design;
    for (uint32_t i = 0; i < claims->count; i++)
        if (claims->scope->claim_exactly(claims->scope, gem_string(design, claims->wanted[i])))
            claims->given[i] = design->strings.items[claims->wanted[i]];
    for (uint32_t i = 0; i < claims->count; i++) {
        if (claims->given[i].bytes)
            continue;
        const char *name = gem_string(design, claims->wanted[i]);
        const char *exact =
            is_foreign && !repeats_earlier(claims, i) ? say_foreign(claims->writer, name) : NULL;
        claims->given[i] = exact ? text_of(exact) : claims->scope->claim(claims->scope, name);
    }
}

static void name_ports(HdlWriter *writer, const GemModule *module, HdlUnit *unit)
{
    uint32_t count = port_count(module) + module->parameters.count;
    Claims claims = {writer, unit->scope, gem_alloc(writer->context, count, sizeof(GemString)),
                     gem_alloc(writer->context, count, sizeof(GemText)), 0};
    unit->inputs = claims.given;
    unit->outputs = unit->inputs + module->inputs.count;
    unit->parameters = unit->outputs + module->outputs.count;
    for (uint32_t i = 0; i < port_count(module); i++)
        claims.wanted[claims.count++] = port_at(module, i)->name;
    for (uint32_t i = 0; i < module->parameters.count; i++)
        claims.wanted[claims.count++] = module->parameters.items[i].name;
    claim_all(&claims, module->is_black_box);
    gem_free(writer->context, claims.wanted);
}

static void reserve(GemNames *scope, GemText name)
{
    (void)scope->claim_exactly(scope, name.bytes);
}

/* Tools object to a port or signal that is named like its module, or like a component in it. */
static void open_scope(HdlWriter *writer, uint32_t index)
{
    const GemModule *module = writer->design->modules.items[index];
    HdlUnit *unit = &writer->units[index];
    unit->scope = writer->job->new_names(writer->job);
    if (!module->is_black_box)
        reserve(unit->scope, unit->name);
    for (uint32_t i = 0; i < module->instances.count; i++) {
        uint32_t child = module->instances.items[i].module;
        unit->has_box |= writer->units[child].has_box;
        if (writer->dialect.is_strict && writer->design->modules.items[child]->is_black_box)
            reserve(unit->scope, writer->units[child].name);
    }
    name_ports(writer, module, unit);
    warn_of_renaming(writer->job, index, unit->name, unit->inputs, unit->outputs, unit->parameters);
}

/* Black boxes of one name are one unit. */
static void name_black_boxes(HdlWriter *writer, uint32_t count)
{
    const GemDesign *design = writer->design;
    uint32_t *number_of = gem_alloc(writer->context, design->strings.count, sizeof *number_of);
    Claims claims = {writer, writer->unit_names,
                     gem_alloc(writer->context, count, sizeof(GemString)),
                     gem_alloc(writer->context, count, sizeof(GemText)), 0};
    for (uint32_t i = 0; i < count; i++) {
        const GemModule *module = design->modules.items[i];
        if (module->is_black_box && !number_of[module->name]) {
            claims.wanted[claims.count++] = module->name;
            number_of[module->name] = claims.count;
        }
    }
    claim_all(&claims, true);
    for (uint32_t i = 0; i < count; i++) {
        HdlUnit *unit = &writer->units[i];
        if (!design->modules.items[i]->is_black_box)
            continue;
        unit->name = claims.given[number_of[design->modules.items[i]->name] - 1];
        unit->has_foreign_name = say_foreign(writer, unit->name.bytes) != NULL;
        unit->has_box = writer->has_boxes = true;
    }
    gem_free(writer->context, number_of);
}

static void name_module(HdlWriter *writer, uint32_t index)
{
    const char *name = gem_string(writer->design, writer->design->modules.items[index]->name);
    if (!writer->units[index].name.bytes)
        writer->units[index].name = writer->unit_names->claim(writer->unit_names, name);
}

void hdl_start(HdlWriter *writer, const GemJob *job, HdlDialect dialect, uint32_t module_count)
{
    const GemDesign *design = job->design;
    GemContext *context = job->context;
    *writer = (HdlWriter){
        .line = hdl_line_new(job),
        .job = job,
        .design = design,
        .context = context,
        .dialect = dialect,
        .unit_names = job->new_names(job),
        .units = gem_alloc(context, module_count, sizeof(HdlUnit)),
        .stem_of_source =
            gem_alloc(context, design->strings.count, HDL_ROLE_COUNT * sizeof(uint32_t)),
        .has_union = hdl_find_unions(design),
        .first_constructor_named = gem_alloc(context, design->strings.count, sizeof(uint32_t)),
        .operands = gem_alloc(context, 1, sizeof(HdlOperands)),
        .spare_case = hdl_case_new(context),
    };
    GemBuffer *buffers[] = {&writer->summaries,     &writer->attributes,  &writer->held,
                            &writer->slices,        &writer->ranges,      &writer->roots,
                            &writer->private_reads, &writer->pieces,      &writer->routes,
                            &writer->tables,        &writer->constructors};
    for (size_t i = 0; i < sizeof buffers / sizeof *buffers; i++)
        buffers[i]->context = context;
    if (job->flag(job, "source-lines")) {
        writer->sources = gem_alloc(context, design->positions.count, sizeof(GemText));
        writer->files = gem_alloc(context, design->strings.count, sizeof(char *));
    }
    name_black_boxes(writer, module_count);
    name_module(writer, design->top);
    for (uint32_t i = 0; i < module_count; i++) {
        name_module(writer, i);
        open_scope(writer, i);
    }
    hdl_write_heading(writer);
}
