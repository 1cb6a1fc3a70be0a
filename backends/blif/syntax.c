#include "backends/blif/syntax.h"

#include "backends/common/indices.h"

enum { NAMES_PER_LINE = 8 };

/* A space, or a line break where the line is full. */
static void put_gap(GemBuffer *output, size_t *on_line)
{
    gem_put(output, *on_line && *on_line % NAMES_PER_LINE == 0 ? " \\\n    " : " ");
    ++*on_line;
}

void put_port(GemBuffer *output, size_t *on_line, GemText name, uint32_t width)
{
    for (uint32_t bit = 0; bit < width; bit++) {
        put_gap(output, on_line);
        put_bit_name(output, name, width, bit);
    }
}

/* ABC needs `.outputs`, even with nothing after it. */
void write_ports(GemBuffer *output, const GemModule *module, const Interface *names)
{
    size_t inputs = 0, outputs = 0;
    gem_put(output, module->inputs.count ? ".inputs" : "");
    for (uint32_t i = 0; i < module->inputs.count; i++)
        put_port(output, &inputs, names->inputs[i], module->inputs.items[i].width);
    gem_put(output, inputs ? "\n.outputs" : ".outputs");
    for (uint32_t i = 0; i < module->outputs.count; i++)
        put_port(output, &outputs, names->outputs[i], module->outputs.items[i].width);
    for (uint32_t i = 0; i < module->inputs.count; i++)
        if (module->inputs.items[i].role == GEM_PORT_PIN)
            put_port(output, &outputs, names->inputs[i], module->inputs.items[i].width);
    gem_put_char(output, '\n');
}

void put_pin(GemBuffer *output, size_t *on_line, GemText name, uint32_t width, uint32_t bit)
{
    put_gap(output, on_line);
    put_bit_name(output, name, width, bit);
    gem_put_char(output, '=');
}

/* Yosys takes the rest of the line. VPR takes one word, and ABC stops at `#`. */
static bool can_quote(GemText text, Readers readers)
{
    return is_printable(text) && (readers == FOR_YOSYS || !strpbrk(text.bytes, " \"#=\\"));
}

/* BLIF has no escapes, so text that a line cannot hold is given as the bits that it stands for. */
static void put_value(GemBuffer *output, const Setting *setting, Readers readers)
{
    uint64_t number = (uint32_t)setting->number;
    switch (setting->kind) {
    case VALUE_COUNT: put_binary(output, &number, index_width(number + 1)); break;
    case VALUE_INTEGER: put_binary(output, &number, 32); break;
    case VALUE_DIGITS: put_text(output, setting->text); break;
    case VALUE_TEXT:
        if (can_quote(setting->text, readers))
            gem_put_format(output, "\"%s\"", setting->text.bytes);
        else
            put_text_as_binary(output, setting->text);
    }
}

void write_settings(GemBuffer *output, const char *directive, Settings settings, Readers readers)
{
    for (uint32_t i = 0; i < settings.count; i++) {
        gem_put(output, directive);
        gem_put_char(output, ' ');
        put_text(output, settings.items[i].name);
        gem_put_char(output, ' ');
        put_value(output, &settings.items[i], readers);
        gem_put_char(output, '\n');
    }
}
