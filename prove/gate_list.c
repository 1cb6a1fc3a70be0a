#include "prove/gate_list.h"

#include "prove/messages.h"

typedef struct CellType {
    const char *name;
    GateKind kind;
    const char *pins[MOST_PINS];
} CellType;

static const CellType cell_types[] = {
    {"$_NOT_", GATE_NOT, {"A"}},
    {"$_AND_", GATE_AND, {"A", "B"}},
    {"$_OR_", GATE_OR, {"A", "B"}},
    {"$_XOR_", GATE_XOR, {"A", "B"}},
    {"$_MUX_", GATE_MUX, {"A", "B", "S"}},
    {"gemini$flop", GATE_FLOP, {"D", "C", "R", "LOW", "VALUE", "FALLS", "FIRST"}},
};

typedef struct Parser {
    GateList list;
    GemDesign *names; /* only its strings, which number the nets */
    char *rest;       /* of the line */
} Parser;

void refuse_file(const GateList *list, const char *reason)
{
    gem_error(list->context, GEM_NO_SPAN, MSG_AGAINST_UNSUPPORTED, list->path, reason);
    gem_give_up(list->context);
}

uint32_t source_of(const GateList *list, uint32_t net, bool *is_inverted)
{
    for (uint32_t steps = 0; steps <= list->gates.count; steps++) {
        const Gate *gate = &list->gates.items[net];
        if (gate->kind == GATE_NOT && is_inverted)
            *is_inverted = !*is_inverted;
        else if (gate->kind != GATE_SAME)
            return net;
        net = gate->pins[PIN_A];
    }
    refuse_file(list, "it has a loop that passes through no register");
}

/* Empty at the end of the line. */
static char *next_word(Parser *parser)
{
    char *word = parser->rest + strspn(parser->rest, " ");
    parser->rest = word + strcspn(word, " ");
    if (*parser->rest)
        *parser->rest++ = '\0';
    return word;
}

static uint32_t net_named(Parser *parser, const char *name)
{
    uint32_t net = gem_intern_string(parser->names, name);
    while (parser->list.gates.count <= net)
        GEM_PUSH(parser->list.context, parser->list.gates, (Gate){0});
    return net;
}

static void drive(Parser *parser, uint32_t net, Gate gate)
{
    if (net < FIRST_NET || parser->list.gates.items[net].kind != GATE_NONE)
        refuse_file(&parser->list, gem_format(parser->list.context, "`%.80s` has two drivers",
                                              gem_string(parser->names, net)));
    parser->list.gates.items[net] = gate;
}

/* The bits of a port come together, the lowest first, whatever their indices. */
static void read_ports(Parser *parser, bool are_inputs)
{
    GateList *list = &parser->list;
    for (char *name; *(name = next_word(parser));) {
        uint32_t net = net_named(parser, name);
        char *index = strrchr(name, '[');
        if (index && name[strlen(name) - 1] == ']')
            *index = '\0';
        if (!are_inputs && list->gates.items[net].kind == GATE_INPUT)
            refuse_file(list, gem_format(list->context, "`%s` is a two-way pin", name));
        if (!list->ports.count || strcmp(GEM_LAST(list->ports).name, name) != 0)
            GEM_PUSH(list->context, list->ports, (ListedPort){name, .is_input = are_inputs});
        ListedPort *port = &GEM_LAST(list->ports);
        if (are_inputs)
            drive(parser, net, (Gate){GATE_INPUT, {list->ports.count - 1, port->nets.count}});
        GEM_PUSH(list->context, port->nets, net);
    }
}

static _Noreturn void refuse_cell(const GateList *list, const char *type)
{
    static const char *const meanings[][2] = {
        {"$_DLATCH", "a latch"},
        {"$_DFFSR", "a flip-flop with both an asynchronous set and a reset"},
        {"$_ALDFF", "a flip-flop whose asynchronous reset loads no constant"},
        {"$_TBUF", "a three-state driver"},
        {"$mem", "a memory that is written on several edges"},
        {"$", "a cell that cannot be made of gates"},
        {"", "a black box"}};
    size_t i = 0;
    while (strncmp(type, meanings[i][0], strlen(meanings[i][0])) != 0)
        i++;
    refuse_file(list, gem_format(list->context, "it has %s (`%.80s`)", meanings[i][1], type));
}

static void read_cell(Parser *parser)
{
    const char *name = next_word(parser);
    const CellType *type = cell_types;
    while (strcmp(type->name, name) != 0)
        if (++type == cell_types + GEM_COUNT_OF(cell_types))
            refuse_cell(&parser->list, name);
    Gate gate = {.kind = type->kind};
    uint32_t output = NET_NOTHING;
    for (char *pin, *equals; (equals = strchr(pin = next_word(parser), '='));) {
        *equals = '\0';
        uint32_t net = net_named(parser, equals + 1);
        output = strcmp(pin, "Y") ? output : net;
        for (size_t i = 0; i < MOST_PINS && type->pins[i]; i++)
            gate.pins[i] = strcmp(pin, type->pins[i]) ? gate.pins[i] : net;
    }
    drive(parser, output, gate);
}

static void read_line(Parser *parser)
{
    const char *word = next_word(parser);
    if (!strcmp(word, ".inputs") || !strcmp(word, ".outputs")) {
        read_ports(parser, !strcmp(word, ".inputs"));
    } else if (!strcmp(word, ".subckt")) {
        read_cell(parser);
    } else if (!strcmp(word, ".conn")) {
        Gate same = {GATE_SAME, {net_named(parser, next_word(parser))}};
        drive(parser, net_named(parser, next_word(parser)), same);
    } else if (*word && *word != '#' && strcmp(word, ".model") != 0 && strcmp(word, ".end") != 0) {
        refuse_file(&parser->list,
                    gem_format(parser->list.context, "Yosys wrote `%.80s` for it", word));
    }
}

GateList read_gate_list(GemContext *context, const char *path, GemText blif)
{
    Parser parser = {.list = {.context = context, path}, gem_design_new(context)};
    net_named(&parser, "$false");
    net_named(&parser, "$true");
    net_named(&parser, "$undef");
    if (!strstr(blif.bytes, "\n.end"))
        refuse_file(&parser.list, "its module is empty");
    char *rest = NULL;
    for (char *lines = (char *)blif.bytes; (parser.rest = strtok_r(lines, "\n", &rest));
         lines = NULL)
        read_line(&parser);
    return parser.list;
}
