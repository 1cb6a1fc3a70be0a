/* A cell is one line. netlistsvg drops its wires unless it lists `port_directions`. */
#include "backends/json/writer.h"

void start_member(Writer *writer)
{
    if (writer->has_members)
        gem_put_char(writer->output, ',');
    gem_put(writer->output, "\n        ");
    writer->has_members = true;
}

void put_direction(GemBuffer *output, Direction direction)
{
    static const GemText words[] = {[INWARD] = TEXT("\"input\""),
                                    [OUTWARD] = TEXT("\"output\""),
                                    [BOTH_WAYS] = TEXT("\"inout\"")};
    put_text(output, words[direction]);
}

static void put_name_and_type(Writer *writer, const Cell *cell)
{
    GemBuffer *output = writer->output;
    if (cell->name.bytes) {
        put_string(output, cell->name);
        gem_put(output, ": {\"hide_name\": 0, \"type\": ");
    } else {
        gem_put_char(output, '"');
        put_text(output, cell->type);
        gem_put_char(output, '$');
        put_decimal(output, ++writer->cell_count);
        gem_put(output, "\": {\"hide_name\": 1, \"type\": ");
    }
    put_string(output, cell->type);
}

void write_cell(Mapper *mapper, const Cell *cell)
{
    Writer *writer = (Writer *)mapper;
    GemBuffer *output = writer->output;
    start_member(writer);
    put_name_and_type(writer, cell);
    gem_put(output, ", ");
    start_attributes(writer, cell->position, cell->attributes);
    gem_put(output, "}, \"parameters\": {");
    put_settings(output, cell->parameters, false);
    gem_put(output, "}, \"port_directions\": {");
    for (uint32_t i = 0; i < cell->pin_count; i++) {
        put_key(output, i > 0, cell->pins[i].name);
        put_direction(output, cell->pins[i].direction);
    }
    gem_put(output, "}, \"connections\": {");
    for (uint32_t i = 0; i < cell->pin_count; i++) {
        put_key(output, i > 0, cell->pins[i].name);
        put_signal(writer, cell->pins[i].signal);
    }
    gem_put(output, "}}");
}
