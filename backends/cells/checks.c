/* Checks as $assert, $assume and $cover. Yosys 0.23 has no cell for a print.
 *
 * These cells have no clock. In a design with one edge they read the check's nets. Otherwise they
 * read registers that sample those on the check's edge. */
#include "backends/cells/mapping.h"

enum { SAMPLE_WIDTH = 2 };

static const GemText check_types[] = {[GEM_CHECK_ASSERT] = TEXT("$assert"),
                                      [GEM_CHECK_ASSUME] = TEXT("$assume"),
                                      [GEM_CHECK_COVER] = TEXT("$cover")};

static bool is_sampled(const Mapper *mapper, const GemCheck *check)
{
    return check->kind != GEM_CHECK_PRINT && check->clock != GEM_NONE &&
           !has_one_edge(mapper->features);
}

/* The condition, and above it the enable. */
static Signal nets_of(Mapper *mapper, const GemCheck *check)
{
    Signal both = new_list(mapper);
    add_signal(mapper, &both, signal_of(mapper, check->condition));
    if (check->enable == GEM_NONE)
        add_copies(mapper, &both, BIT_ONE, 1);
    else
        add_signal(mapper, &both, signal_of(mapper, check->enable));
    return both;
}

static void map_check(Mapper *mapper, const GemCheck *check, Bits both)
{
    GemNames *names = mapper->own->inside;
    const CellPin pins[] = {INPUT("A", ((Signal){both, 1})), INPUT("EN", ((Signal){both + 1, 1}))};
    Cell cell = {.type = check_types[check->kind],
                 .name = names->claim(names, gem_string(mapper->job->design, check->text)),
                 .position = check->position,
                 .pins = pins,
                 .pin_count = LENGTH_OF(pins)};
    mapper->write_cell(mapper, &cell);
}

void map_checks(Mapper *mapper)
{
    const GemCheck *checks = mapper->module->checks.items;
    uint32_t count = mapper->module->checks.count, sampled = 0;
    if (count && !mapper->features)
        mapper->features = gem_design_features(mapper->job->design);
    for (uint32_t i = 0; i < count; i++)
        sampled += is_sampled(mapper, &checks[i]);
    mapper->samples = new_signal(mapper, SAMPLE_WIDTH * sampled);
    Signal sample = {mapper->samples.bits, SAMPLE_WIDTH};
    for (uint32_t i = 0; i < count; i++) {
        const GemCheck *check = &checks[i];
        if (is_sampled(mapper, check)) {
            Flop flop = {check->position, check->flags, signal_of(mapper, check->clock),
                         .output = sample};
            flop.initial = copies_of(mapper, BIT_ZERO, SAMPLE_WIDTH);
            flop.next = nets_of(mapper, check);
            map_flop(mapper, flop);
            map_check(mapper, check, sample.bits);
            sample.bits += SAMPLE_WIDTH;
        } else if (check->kind != GEM_CHECK_PRINT) {
            map_check(mapper, check, nets_of(mapper, check).bits);
        }
    }
}
