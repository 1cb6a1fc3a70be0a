/* Timing constraints: a period for each clock, and a bound on every path from one clock to another.
 *
 * The compiler has checked that such a path is a crossing, which needs no common edge. It still
 * must be short, or the bits of a Gray code could overtake one another, so it is no false path: it
 * gets the period of the faster clock. */
#include "backends/common/features.h"
#include "backends/sdc/clocks.h"

#define DECIMAL_DIGITS "0123456789"
#define ASSUMED_PERIOD "10"

/* strtod() would mind the locale, and take forms that Tcl does not. Not above 0 if it is no period.
 */
static double value_of(const char *period)
{
    double value = 0, scale = 0;
    for (const char *at = period; *at; at++) {
        if (*at == '.' && scale <= 0 && at > period && at[1]) {
            scale = 1;
        } else if (strchr(DECIMAL_DIGITS, *at)) {
            value = value * 10 + (*at - '0');
            scale *= 10;
        } else {
            return 0;
        }
    }
    return scale > 0 ? value / scale : value;
}

/* Without leading zeros, which Tcl takes for octal. */
static const char *checked_period(const GemJob *job, const char *period)
{
    if (!(value_of(period) > 0))
        job->refuse(job, 0,
                    gem_format(job->context,
                               "a period must be a number of nanoseconds above 0, such as `12.5`, "
                               "not `%s`",
                               period));
    while (*period == '0' && period[1] != '.')
        period++;
    return period;
}

static const char *list_names(const GemJob *job, Clocks clocks, bool only_without_period)
{
    const char *all = NULL;
    for (uint32_t i = 0; i < clocks.count; i++)
        if (!only_without_period || !clocks.items[i].period)
            all = gem_format(job->context, "%s%s`%s`", all ? all : "", all ? ", " : "",
                             clocks.items[i].name);
    return all;
}

/* Any one-bit input may be named, since one that only feeds a PLL is data to the compiler. */
static Clock *clock_named(const HdlWriter *writer, Clocks *clocks, const char *name)
{
    const GemJob *job = writer->job;
    const GemModule *top = writer->design->modules.items[writer->design->top];
    for (uint32_t i = 0; i < clocks->count; i++)
        if (!strcmp(clocks->items[i].name, name))
            return &clocks->items[i];
    for (uint32_t i = 0; i < top->inputs.count; i++)
        if (top->inputs.items[i].width == 1 &&
            !strcmp(writer->units[writer->design->top].inputs[i].bytes, name))
            return add_clock(job, clocks, (Clock){name, name, .is_port = true});
    const char *known = list_names(job, *clocks, false);
    job->refuse(job, 0,
                gem_format(job->context, "it has no clock `%s`%s%s", name, known ? ", only " : "",
                           known ? known : ""));
    return NULL;
}

static void read_periods(const HdlWriter *writer, Clocks *clocks, const char *list)
{
    const GemJob *job = writer->job;
    for (const char *at = list; *(at += strspn(at, ", ")); at += strcspn(at, ", ")) {
        char *name = gem_format(job->context, "%.*s", (int)strcspn(at, ", "), at);
        char *equals = strchr(name, '=');
        if (!equals) {
            job->refuse(job, 0,
                        gem_format(job->context,
                                   "`periods` takes a list such as `fast=4,slow=12.5`, not `%s`",
                                   list));
            return;
        }
        *equals = '\0';
        clock_named(writer, clocks, name)->period = checked_period(job, equals + 1);
    }
}

static const char *option_or_nothing(const GemJob *job, const char *key)
{
    const char *value = job->option(job, key);
    return value ? value : "";
}

static void give_periods(const HdlWriter *writer, Clocks *clocks)
{
    const GemJob *job = writer->job;
    read_periods(writer, clocks, option_or_nothing(job, "periods"));
    const char *usual = option_or_nothing(job, "period"), *others = list_names(job, *clocks, true);
    if (!*usual && others)
        job->warn(job, 0,
                  gem_format(job->context,
                             "no period is given for %s, so " ASSUMED_PERIOD " ns is assumed; "
                             "give `--option period=NS`, or `--option periods=CLOCK=NS,...`",
                             others));
    usual = *usual ? checked_period(job, usual) : ASSUMED_PERIOD;
    for (uint32_t i = 0; i < clocks->count; i++)
        clocks->items[i].period = clocks->items[i].period ? clocks->items[i].period : usual;
}

static void write_crossing(GemBuffer *output, const Clock *from, const Clock *to)
{
    const char *bound = value_of(from->period) < value_of(to->period) ? from->period : to->period;
    const char *ends = gem_format(output->context, "-from [get_clocks {%s}] -to [get_clocks {%s}]",
                                  from->name, to->name);
    gem_put_format(output, "set_max_delay %s %s\nset_false_path -hold %s\n", bound, ends, ends);
}

/* Verilog escapes a black box's keywords, and the netlist then has them as they were. */
static const char *keep_keyword(GemContext *context, const char *name)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_'" DECIMAL_DIGITS;
    (void)context;
    return *name && !name[strspn(name, plain)] ? name : NULL;
}

static void emit(const GemJob *job)
{
    HdlWriter writer;
    HdlDialect dialect = {.comment = "#", .reads_outputs = true, .say_foreign = keep_keyword};
    hdl_start(&writer, job, dialect, job->design->top + 1);
    Clocks clocks = find_clocks(&writer);
    give_periods(&writer, &clocks);
    gem_put(job->output, clocks.count ? "\n" : "\n# The design has no clock.\n");
    for (const Clock *clock = clocks.items; clocks.count && clock < clocks.items + clocks.count;
         clock++)
        gem_put_format(job->output, "create_clock -name {%s} -period %s [%s {%s}]\n", clock->name,
                       clock->period, clock->is_port ? "get_ports" : "get_pins", clock->source);
    if (clocks.count > 1)
        gem_put(job->output, "\n# A crossing has no hold time, and takes at most a period of the "
                             "faster clock.\n");
    for (uint32_t from = 0; from < clocks.count; from++)
        for (uint32_t to = 0; to < clocks.count; to++)
            if (from != to)
                write_crossing(job->output, &clocks.items[from], &clocks.items[to]);
}

const GemBackend gem_backend = {GEM_BACKEND_VERSION_2, emit};
const GemFeatures gem_backend_features = CIRCUIT_FEATURES;
