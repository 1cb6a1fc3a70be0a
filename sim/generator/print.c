/* Statements, functions and the loop round them, as C. */
#include "sim/generator/printer.h"

enum { MOST_LOCALS = 32, MOST_GATES_IN_SIGHT = 64 };

static void put(const SimPrinter *printer, const char *text)
{
    gem_sim_put_text(printer->output, text, printer->cycle->style.prefix);
}

static void start_line(const SimPrinter *printer, const char *text)
{
    for (uint32_t i = 0; i < printer->depth; i++)
        gem_put(printer->output, "    ");
    put(printer, text);
}

static const SimStatement *statement_at(const SimPrinter *printer, uint32_t index)
{
    return &printer->schedule->statements.items[index];
}

/* Statements. The recursion is bounded by SIM_DEEPEST_REGION. */

static void put_statement(SimPrinter *printer, const SimStatement *statement);

static void put_region(SimPrinter *printer, SimRegionId region)
{
    for (uint32_t at = printer->schedule->firsts[region]; at; at = statement_at(printer, at)->next)
        put_statement(printer, statement_at(printer, at));
}

static void open_branch(SimPrinter *printer, SimValue condition, bool is_rare)
{
    is_rare &= printer->cycle->style.vector_bytes != 0;
    start_line(printer, is_rare ? "if (__builtin_expect(" : "if (");
    gem_sim_put_value(printer, condition);
    put(printer, is_rare ? ", 0)) {\n" : ") {\n");
    printer->depth++;
}

static void close_branch(SimPrinter *printer, const char *text)
{
    printer->depth--;
    start_line(printer, text);
}

static void put_declaration(const SimPrinter *printer, SimValue value)
{
    start_line(printer, "");
    if (!printer->schedule->is_shared[value]) {
        gem_sim_put_type(printer, sim_term(printer->terms, value));
        put(printer, " ");
    }
    gem_sim_put_value(printer, value);
}

static void put_term(const SimPrinter *printer, SimValue value)
{
    const SimTerm *term = sim_term(printer->terms, value);
    bool hides = printer->hides_bits && term->op == TERM_SHR && term->width == 1;
    if (term->op == TERM_CALL) {
        start_line(printer, "");
    } else {
        put_declaration(printer, value);
        put(printer, hides ? " = hide(" : " = ");
    }
    gem_sim_put_expression(printer, value);
    put(printer, hides ? ");\n" : ";\n");
}

static void put_branches(SimPrinter *printer, const SimStatement *statement)
{
    const SimTerm *term = sim_term(printer->terms, statement->value);
    if (!printer->schedule->is_shared[statement->value]) {
        put_declaration(printer, statement->value);
        put(printer, ";\n");
    }
    open_branch(printer, term->a, false);
    for (uint32_t arm = 0; arm < 2; arm++) {
        put_region(printer, statement->arms[arm]);
        start_line(printer, "");
        gem_sim_put_value(printer, statement->value);
        put(printer, " = ");
        gem_sim_put_value(printer, sim_operand(term, arm + 1));
        put(printer, ";\n");
        close_branch(printer, arm ? "}\n" : "} else {\n");
        printer->depth += !arm;
    }
}

static void put_destination(const SimPrinter *printer, const SimStore *store)
{
    if (store->kind == STORE_PANEL) {
        gem_put_format(printer->output, "panel[%llu]", (Number)store->index);
    } else if (store->kind == STORE_CELL) {
        gem_sim_put_cell(printer, store->bank, store->index);
    } else {
        gem_sim_open_memory(printer, store->bank, store->index);
        gem_sim_put_value(printer, store->offset);
        put(printer, "]");
    }
}

/* With `choice`, a store that leaves what was there unless that holds. */
static void put_store(const SimPrinter *printer, const SimStore *store, SimValue choice)
{
    const SimTerm *term = sim_term(printer->terms, store->value);
    start_line(printer, "");
    if (term->is_vector) {
        gem_put_format(printer->output, "STORE(%u, %u, %llu, ", term->width,
                       sim_bank_bits(store->bank), (Number)store->index);
        gem_sim_put_value(printer, store->value);
        put(printer, ");\n");
        return;
    }
    put_destination(printer, store);
    put(printer, store->mask == GEM_NONE ? " = " : " ^= (");
    if (choice != GEM_NONE) {
        gem_sim_put_value(printer, choice);
        put(printer, " ? ");
    }
    gem_sim_put_value(printer, store->value);
    if (choice != GEM_NONE || store->mask != GEM_NONE) {
        put(printer, choice != GEM_NONE ? " : " : " ^ ");
        put_destination(printer, store);
    }
    if (store->mask != GEM_NONE) {
        put(printer, ") & ");
        gem_sim_put_value(printer, store->mask);
    }
    put(printer, ";\n");
}

static void put_stop(const SimPrinter *printer, SimValue halt)
{
    start_line(printer, halt ? "if (!edges || (may_halt && panel[0]))\n" : "if (!edges)\n");
    start_line(printer, "    break;\n");
}

static void put_stores(SimPrinter *printer, const SimStatement *group)
{
    const SimStore *stores = printer->cycle->stores.items + group->stores.first;
    bool branches = group->arms[0] || stores->kind != STORE_CELL || stores->is_reset;
    for (uint32_t i = 0; i < group->stores.count; i++)
        branches |= sim_term(printer->terms, stores[i].value)->is_vector;
    branches &= stores->guard != GEM_NONE;
    if (branches)
        open_branch(printer, stores->guard, stores->is_reset || stores->kind == STORE_PANEL);
    put_region(printer, group->arms[0]);
    for (uint32_t i = 0; i < group->stores.count; i++)
        put_store(printer, &stores[i], branches ? GEM_NONE : stores->guard);
    if (branches)
        close_branch(printer, "}\n");
}

static void put_statement(SimPrinter *printer, const SimStatement *statement)
{
    const SimStore *stop = sim_stop_of(printer->cycle, statement);
    if (stop) {
        if (!printer->schedule->function_count)
            put_stop(printer, stop->value);
    } else if (statement->value == GEM_NONE) {
        put_stores(printer, statement);
    } else if (statement->arms[0] || statement->arms[1]) {
        put_branches(printer, statement);
    } else {
        put_term(printer, statement->value);
    }
}

/* Cells in variables */

static void bar_cells(const SimPrinter *printer, uint32_t bank, uint64_t first, uint32_t count)
{
    memset(printer->is_local[bank] + first, 0, count * sizeof(bool));
}

static void bar_cells_of_term(const SimPrinter *printer, const SimTerm *term)
{
    if (term->op == TERM_CELL && term->is_vector)
        bar_cells(printer, term->bank, term->number, sim_lanes(printer->cycle, term));
    for (uint32_t i = 0; term->op == TERM_PICK && i < sim_term(printer->terms, term->b)->c; i++)
        bar_cells(printer, term->bank,
                  sim_term(printer->terms, sim_items(printer->terms, term->b)[i])->number, 1);
}

/* A small design's registers can live in the processor's, unless a vector or an index reaches them.
 */
static void choose_locals(SimPrinter *printer)
{
    const SimCycle *cycle = printer->cycle;
    const SimCell *cells = cycle->storage.cells.items;
    for (uint32_t bank = 0; bank < SIM_BANKS; bank++)
        printer->is_local[bank] =
            gem_alloc(cycle->context, cycle->storage.register_lengths[bank], sizeof(bool));
    for (uint32_t i = 0; !printer->schedule->function_count && i < cycle->storage.cells.count; i++)
        printer->is_local[cells[i].bank][cells[i].index] =
            !cycle->updates[i].is_in_vector &&
            !sim_term(printer->terms, cycle->updates[i].next)->is_vector;
    for (uint32_t at = 1; at < printer->schedule->statements.count; at++)
        if (statement_at(printer, at)->value != GEM_NONE)
            bar_cells_of_term(printer, sim_term(printer->terms, statement_at(printer, at)->value));
    uint32_t count = 0;
    for (uint32_t i = 0; i < cycle->storage.cells.count; i++)
        count += printer->is_local[cells[i].bank][cells[i].index];
    for (uint32_t i = 0; count > MOST_LOCALS && i < cycle->storage.cells.count; i++)
        bar_cells(printer, cells[i].bank, cells[i].index, 1);
}

static void copy_locals(const SimPrinter *printer, bool loads)
{
    const SimStorage *storage = &printer->cycle->storage;
    for (uint32_t at = 0; at < storage->cells.count; at++) {
        const SimCell *cell = &storage->cells.items[at];
        unsigned bits = sim_bank_bits(cell->bank), index = cell->index;
        if (!printer->is_local[cell->bank][index])
            continue;
        if (loads)
            gem_put_format(printer->output, "    uint%u_t r%u_%u = s->r%u[%u];\n",
                           bits < 32 ? 32 : bits, bits, index, bits, index);
        else
            gem_put_format(printer->output, "    s->r%u[%u] = r%u_%u;\n", bits, index, bits, index);
    }
}

/* The file */

static void put_banks(const SimPrinter *printer, char letter, const uint64_t *lengths)
{
    for (uint32_t bank = 0; bank < SIM_BANKS; bank++)
        if (lengths[bank])
            gem_put_format(printer->output, "    uint%u_t %c%u[%llu];\n", sim_bank_bits(bank),
                           letter, sim_bank_bits(bank), (Number)lengths[bank]);
}

static void put_state(const SimPrinter *printer)
{
    put(printer, "struct @_state {\n");
    put_banks(printer, 'r', printer->cycle->storage.register_lengths);
    put_banks(printer, 'm', printer->cycle->storage.memory_lengths);
    gem_put_format(printer->output, "    uint64_t wide[%llu];\n",
                   (Number)printer->cycle->scratch_words + 1);
    for (SimValue value = 0; value < printer->terms->all.count; value++) {
        if (!printer->schedule->is_shared[value])
            continue;
        put(printer, "    ");
        gem_sim_put_type(printer, sim_term(printer->terms, value));
        gem_put_format(printer->output, " v%u;\n", value);
    }
    put(printer, "};\n\n");
}

/* GCC takes seconds over a few hundred gates if it can see that their inputs are single bits. */
static void put_preamble(SimPrinter *printer)
{
    uint32_t gates = 0;
    bool is_called[CALL_COUNT] = {false};
    const SimStatement *statements = printer->schedule->statements.items;
    for (uint32_t at = 1; at < printer->schedule->statements.count; at++) {
        SimValue value = statements[at].value;
        const SimTerm *term = sim_term(printer->terms, value == GEM_NONE ? 0 : value);
        if (term->op == TERM_CALL)
            is_called[term->bank] = true;
        gates += term->width == 1 && term->op >= TERM_AND && term->op <= TERM_XOR;
    }
    printer->hides_bits = printer->cycle->style.vector_bytes && gates > MOST_GATES_IN_SIGHT;
    gem_sim_put_helpers(&printer->cycle->style, is_called, printer->output);
    for (uint32_t at = 1; at < printer->schedule->statements.count; at++)
        if (statements[at].value != GEM_NONE)
            gem_sim_put_table(printer, statements[at].value);
    put_state(printer);
}

static void put_functions(SimPrinter *printer)
{
    uint32_t at = printer->schedule->firsts[SIM_ALWAYS];
    printer->depth = 1;
    for (uint32_t function = 1; function <= printer->schedule->function_count; function++) {
        put(printer, "#ifdef __GNUC__\n__attribute__((noinline))\n#endif\nstatic void @_part");
        gem_put_number(printer->output, function);
        put(printer, "(struct @_state *restrict s, uint64_t *restrict panel)\n{\n    (void)s, "
                     "(void)panel;\n");
        for (; at && statement_at(printer, at)->function == function;
             at = statement_at(printer, at)->next)
            put_statement(printer, statement_at(printer, at));
        put(printer, "}\n\n");
    }
}

static void put_calls(const SimPrinter *printer)
{
    uint32_t function = 0;
    for (uint32_t at = printer->schedule->firsts[SIM_ALWAYS]; at;
         at = statement_at(printer, at)->next) {
        const SimStatement *statement = statement_at(printer, at);
        if (statement->function > function) {
            start_line(printer, "@_part");
            gem_put_format(printer->output, "%u(s, panel);\n", ++function);
        }
        const SimStore *stop = sim_stop_of(printer->cycle, statement);
        if (stop)
            put_stop(printer, stop->value);
    }
}

void gem_sim_print(const SimCycle *cycle, const SimSchedule *schedule, GemBuffer *output)
{
    SimPrinter printer = {cycle, &cycle->terms, schedule, output,
                          .is_tabled =
                              gem_alloc(cycle->context, cycle->terms.all.count, sizeof(bool))};
    choose_locals(&printer);
    put_preamble(&printer);
    put_functions(&printer);
    put(&printer, "static uint64_t @_run(struct @_state *restrict s, uint64_t *restrict panel,\n"
                  "    uint64_t edges, int may_halt)\n"
                  "{\n    uint64_t taken = 0;\n    (void)s, (void)panel, (void)may_halt;\n");
    copy_locals(&printer, true);
    put(&printer, "    do {\n");
    printer.depth = 2;
    if (schedule->function_count)
        put_calls(&printer);
    else
        put_region(&printer, SIM_ALWAYS);
    put(&printer, "    } while (++taken < edges);\n");
    copy_locals(&printer, false);
    put(&printer, "    return taken;\n}\n");
}
