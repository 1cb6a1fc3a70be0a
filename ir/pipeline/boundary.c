/* It is a minimum cut. Each undecided group is a vertex, and all that is decided is the source or
 * the sink. A value costs its bits once however many groups read it, so it is a vertex too, with an
 * edge of that capacity into it. Neighbouring bits with the same readers are one value. */
#include "ir/pipeline/boundary.h"

#include "ir/pipeline/network.h"

typedef struct Reach {
    uint32_t vertex;  /* of its group */
    uint32_t readers; /* a hash of the undecided groups that read it; then its value's vertex */
    bool crosses;     /* if it is before the boundary, whatever becomes of those */
} Reach;

typedef struct Search {
    const GemSchedule *schedule;
    const GemCell *cells;
    const uint8_t *sides;
    GemNetwork network;
    Reach *reaches; /* for each cell */
} Search;

static void survey_group(Search *search, uint32_t group)
{
    const uint32_t *starts = search->schedule->group_starts.items;
    uint8_t side = search->sides[group];
    uint32_t vertex = side == GEM_EITHER  ? gem_add_vertex(&search->network)
                      : side == GEM_AFTER ? GEM_SINK
                                          : GEM_SOURCE;
    uint32_t hash = gem_hash_mix(0, group + 1) | 1;
    for (uint32_t at = starts[group]; at < starts[group + 1]; at++) {
        search->reaches[at].vertex = vertex;
        for (uint32_t slot = 0; slot < GEM_CELL_INPUTS && side != GEM_BEFORE; slot++) {
            uint32_t input = search->cells[at].inputs[slot];
            if (side == GEM_AFTER)
                search->reaches[input].crosses = true;
            else if (input < starts[group])
                search->reaches[input].readers += hash;
        }
    }
}

static bool are_alike(Reach first, Reach second)
{
    return first.vertex == second.vertex && first.crosses == second.crosses &&
           (first.crosses || first.readers == second.readers);
}

static void add_values(Search *search)
{
    uint32_t count = search->schedule->cells->all.count;
    for (uint32_t at = GEM_FIRST_CELL; at < count; at++)
        search->reaches[at].crosses |= search->cells[at].is_output;
    for (uint32_t first = GEM_FIRST_CELL, end; first < count; first = end) {
        Reach reach = search->reaches[first];
        for (end = first + 1; end < count && are_alike(reach, search->reaches[end]);)
            end++;
        bool is_open = reach.vertex != GEM_SINK &&
                       (reach.crosses ? reach.vertex != GEM_SOURCE : reach.readers != 0);
        uint32_t value = !is_open || reach.crosses ? GEM_SINK : gem_add_vertex(&search->network);
        if (is_open)
            gem_add_edge(&search->network, reach.vertex, value, end - first);
        for (uint32_t at = first; at < end; at++)
            search->reaches[at].readers = value;
    }
}

static void add_readings(Search *search, uint32_t group)
{
    const uint32_t *starts = search->schedule->group_starts.items;
    uint32_t reader = search->reaches[starts[group]].vertex;
    for (uint32_t slot = 0; slot < GEM_CELL_INPUTS; slot++) {
        Reach last = {GEM_SOURCE, GEM_SINK, false};
        for (uint32_t at = starts[group]; at < starts[group + 1]; at++) {
            uint32_t input = search->cells[at].inputs[slot];
            if (input < GEM_FIRST_CELL || input >= starts[group])
                continue;
            Reach reach = search->reaches[input];
            if (reach.readers != last.readers && reach.readers != GEM_SINK)
                gem_add_edge(&search->network, reach.readers, reader, GEM_UNBOUNDED);
            if (reach.vertex != last.vertex && reach.vertex != GEM_SOURCE)
                gem_add_edge(&search->network, reader, reach.vertex, GEM_UNBOUNDED);
            last = reach;
        }
    }
}

void gem_choose_boundary(const GemSchedule *schedule, uint8_t *sides)
{
    const GemCells *cells = schedule->cells;
    uint32_t count = gem_group_count(schedule);
    if (!memchr(sides, GEM_EITHER, count))
        return;
    Search search = {schedule, cells->all.items, sides, gem_network_begin(cells->context),
                     gem_alloc(cells->context, cells->all.count, sizeof(Reach))};
    for (uint32_t group = 0; group < count; group++)
        survey_group(&search, group);
    add_values(&search);
    for (uint32_t group = 0; group < count; group++)
        if (sides[group] == GEM_EITHER)
            add_readings(&search, group);
    bool is_cut = gem_saturate(&search.network);
    for (uint32_t group = 0; group < count; group++) {
        uint32_t vertex = search.reaches[schedule->group_starts.items[group]].vertex;
        if (sides[group] == GEM_EITHER)
            sides[group] =
                is_cut && gem_reaches_sink(&search.network, vertex) ? GEM_AFTER : GEM_BEFORE;
    }
    gem_network_release(&search.network);
    gem_free(cells->context, search.reaches);
}
