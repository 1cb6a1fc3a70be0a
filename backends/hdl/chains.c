/* Recovers a case from a chain of multiplexers. A first walk finds how far the chain goes and
 * which nets its tests look at: those make the subject. A second turns each test into patterns.
 *
 * Links that compare one net with constants are a case wherever they came from. Other tests join
 * only if their links have one source position, as those of a `case` do and those of an `else if`
 * do not. */
#include "backends/hdl/chains.h"

enum { LARGEST_TEST = 256, MOST_PATTERNS_IN_A_TEST = 128, WIDEST_TAG = 16 };

/* A test that is not an AND or an OR of others. */
typedef struct Leaf {
    GemNet subject;        /* GEM_NONE if the test is no pattern */
    const uint64_t *value; /* in the bits of `care` */
    uint64_t care;
    bool is_floor; /* any higher value matches too, as it does for a union's last member */
} Leaf;

typedef struct Subject {
    GemNet fields[HDL_MOST_FIELDS];
    uint32_t count, width;
    uint32_t looks; /* at any field, by all the tests */
    uint32_t room;  /* for the nodes of the test in hand */
    bool is_revisited, is_full;
} Subject;

typedef struct Link {
    GemNet test, value, rest;
    bool is_inverted; /* the optimiser has swapped the arms of a test for 0 */
} Link;

/* Tests */

static bool is_constant(const HdlWriter *writer, GemNet net)
{
    return writer->nodes[net].op == GEM_CONST;
}

static bool is_unnamed(const HdlWriter *writer, GemNet net, GemOp op)
{
    return writer->nodes[net].op == op && !writer->module->names[net];
}

static bool is_equality(const HdlWriter *writer, GemNet net)
{
    const GemNode *node = &writer->nodes[net];
    return node->op == GEM_EQ && is_constant(writer, node->b) && !is_constant(writer, node->a);
}

static bool is_lone_bit(const HdlWriter *writer, GemNet net)
{
    GemOp op = writer->nodes[net].op;
    return op == GEM_INPUT || op == GEM_REGISTER || op == GEM_RESULT || op == GEM_SLICE ||
           (writer->module->names[net] && op != GEM_CONST && !is_equality(writer, net));
}

static Leaf equality_leaf(const HdlWriter *writer, const GemNode *test)
{
    const GemNode *left = &writer->nodes[test->a];
    Leaf leaf = {test->a, hdl_words(writer, test->b), hdl_low_bits(left->width), false};
    if (!writer->dialect.is_strict && left->width <= 64 && is_unnamed(writer, test->a, GEM_AND) &&
        is_constant(writer, left->b) && !is_constant(writer, left->a) &&
        !(*leaf.value & ~*hdl_words(writer, left->b))) {
        leaf.subject = left->a;
        leaf.care = *hdl_words(writer, left->b);
    }
    return leaf;
}

static Leaf leaf_of(const HdlWriter *writer, GemNet test, bool is_inverted)
{
    static const uint64_t levels[] = {1, 0};
    const GemNode *node = &writer->nodes[test];
    if (is_equality(writer, test))
        return equality_leaf(writer, node);
    if (is_lone_bit(writer, test))
        return (Leaf){test, &levels[is_inverted], 1, false};
    if (node->op == GEM_NOT && writer->nodes[node->a].op != GEM_CONST &&
        (is_lone_bit(writer, node->a) || writer->module->names[node->a]))
        return (Leaf){node->a, &levels[1], 1, false};
    const GemNode *less = node->op == GEM_NOT ? &writer->nodes[node->a] : node;
    if (less != node && less->op == GEM_LT && is_constant(writer, less->b) &&
        !is_constant(writer, less->a) && writer->nodes[less->a].width <= WIDEST_TAG)
        return (Leaf){less->a, hdl_words(writer, less->b),
                      hdl_low_bits(writer->nodes[less->a].width), true};
    return (Leaf){GEM_NONE, levels, 0, false};
}

static bool is_compound(const HdlWriter *writer, GemNet test)
{
    return is_unnamed(writer, test, GEM_AND) || is_unnamed(writer, test, GEM_OR);
}

/* The subject */

static HdlRange extent(const HdlWriter *writer, GemNet net)
{
    const GemNode *node = &writer->nodes[net];
    return node->op == GEM_SLICE ? (HdlRange){node->a, node->b, node->width}
                                 : (HdlRange){net, 0, node->width};
}

static bool contains(HdlRange outer, HdlRange inner)
{
    return outer.signal == inner.signal && outer.from <= inner.from &&
           inner.from + inner.width <= outer.from + outer.width;
}

/* Parts of one net stay together, the highest first. */
static bool add_field(const HdlWriter *writer, Subject *subject, GemNet net)
{
    HdlRange added = extent(writer, net);
    uint32_t kept = 0, place = GEM_NONE;
    subject->looks++;
    for (uint32_t i = 0; i < subject->count; i++) {
        HdlRange field = extent(writer, subject->fields[i]);
        subject->is_revisited |= field.signal == added.signal;
        if (contains(field, added))
            return true;
    }
    for (uint32_t i = 0; i < subject->count; i++) {
        HdlRange field = extent(writer, subject->fields[i]);
        if (field.signal == added.signal && (place == GEM_NONE || field.from > added.from))
            place = kept + (field.from > added.from && !contains(added, field));
        if (contains(added, field))
            subject->width -= field.width;
        else
            subject->fields[kept++] = subject->fields[i];
    }
    subject->width += added.width;
    subject->is_full = kept == HDL_MOST_FIELDS || (kept && subject->width > 64);
    if (subject->is_full)
        return false;
    place = place < kept ? place : kept;
    memmove(subject->fields + place + 1, subject->fields + place, (kept - place) * sizeof net);
    subject->fields[place] = net;
    subject->count = kept + 1;
    return true;
}

/* Returns the most patterns that the test can come to, or 0 if it cannot join the case. */
static uint32_t add_test(const HdlWriter *writer, Subject *subject, GemNet test)
{
    const GemNode *node = &writer->nodes[test];
    if (!subject->room)
        return 0;
    subject->room--;
    if (!is_compound(writer, test)) {
        Leaf leaf = leaf_of(writer, test, false);
        if (leaf.subject == GEM_NONE || !add_field(writer, subject, leaf.subject))
            return 0;
        return leaf.is_floor ? writer->nodes[leaf.subject].width + 1 : 1;
    }
    uint32_t left = add_test(writer, subject, node->a);
    uint32_t right = left ? add_test(writer, subject, node->b) : 0;
    uint32_t count = node->op == GEM_AND ? left * right : left + right;
    return right && count <= MOST_PATTERNS_IN_A_TEST ? count : 0;
}

/* Unnamed slices that make up a whole net give way to it. */
static void join_fields(const HdlWriter *writer, Subject *subject)
{
    uint32_t kept = 0;
    for (uint32_t first = 0, end; first < subject->count; first = end) {
        GemNet whole = extent(writer, subject->fields[first]).signal;
        uint32_t top = writer->nodes[whole].width;
        for (end = first; end < subject->count && top; end++) {
            HdlRange field = extent(writer, subject->fields[end]);
            if (!is_unnamed(writer, subject->fields[end], GEM_SLICE) || field.signal != whole ||
                field.from + field.width != top)
                break;
            top = field.from;
        }
        bool is_joined = !top && end - first > 1 && writer->nodes[whole].op != GEM_SLICE;
        end = is_joined ? end : first + 1;
        subject->fields[kept++] = is_joined ? whole : subject->fields[first];
    }
    subject->count = kept;
}

/* The chain */

static void count_reading(void *data, GemReading reading)
{
    uint8_t *readers = data;
    readers[reading.net] += readers[reading.net] < 2;
}

static void count_readers(HdlWriter *writer)
{
    const GemModule *module = writer->module;
    writer->readers = gem_alloc(writer->context, module->nodes.count, 1);
    gem_visit_readings(writer->design, module, count_reading, writer->readers);
    for (GemNet net = 0; net < module->nodes.count; net++)
        for (uint32_t i = hdl_operand_count(writer->operands, net); i-- > 0;)
            count_reading(writer->readers,
                          (GemReading){.net = hdl_operand(writer->operands, net, i)});
}

static bool is_shared(HdlWriter *writer, GemNet net)
{
    if (!writer->readers)
        count_readers(writer);
    return writer->readers[net] > 1;
}

static bool is_of_one_source(const HdlWriter *writer, GemNet mux, GemNet next)
{
    const GemPositionId *positions = writer->module->positions;
    return !writer->dialect.is_strict && is_unnamed(writer, next, GEM_MUX) && positions[mux] &&
           positions[mux] == positions[next];
}

static Link link_at(const HdlWriter *writer, GemNet mux)
{
    const GemNode *node = &writer->nodes[mux];
    if (is_lone_bit(writer, node->a) && is_of_one_source(writer, mux, node->b) &&
        !is_of_one_source(writer, mux, node->c))
        return (Link){node->a, node->c, node->b, true};
    return (Link){node->a, node->b, node->c, false};
}

static bool compare_one_net(const HdlWriter *writer, GemNet first, GemNet second)
{
    return is_equality(writer, first) && is_equality(writer, second) &&
           leaf_of(writer, first, false).subject == leaf_of(writer, second, false).subject;
}

/* Adds the test of the link after `mux` to the subject, if that link belongs to the case. */
static bool add_next_link(HdlWriter *writer, Subject *subject, GemNet mux)
{
    Link link = link_at(writer, mux);
    if (!is_unnamed(writer, link.rest, GEM_MUX))
        return false;
    GemNet test = writer->nodes[link.rest].a;
    bool is_related =
        is_of_one_source(writer, mux, link.rest) || compare_one_net(writer, link.test, test);
    /* A named head has the position of its name, so only its test can tie it to the rest. */
    if (!is_related && (writer->dialect.is_strict || !writer->module->names[mux]))
        return false;
    Subject grown = *subject;
    grown.room = LARGEST_TEST;
    grown.is_revisited = false;
    bool is_pattern = add_test(writer, &grown, test);
    subject->is_full = is_related && grown.is_full;
    if (!is_pattern || !(is_related || (grown.is_revisited && grown.width > grown.count)) ||
        (grown.width > 64 && !compare_one_net(writer, link.test, test)) ||
        is_shared(writer, link.rest))
        return false;
    *subject = grown;
    return true;
}

static bool is_more_than_a_bit(const HdlWriter *writer, GemNet test)
{
    const GemNode *node = &writer->nodes[test];
    return node->op == GEM_EQ || is_compound(writer, test) ||
           (node->op == GEM_NOT && writer->nodes[node->a].op == GEM_LT);
}

/* Tests that the source named say more than the numbers behind them. */
static bool may_start_case(const HdlWriter *writer, GemNet head)
{
    Link link = link_at(writer, head);
    if (!is_unnamed(writer, link.rest, GEM_MUX))
        return false;
    GemNet second = writer->nodes[link.rest].a;
    return (is_more_than_a_bit(writer, link.test) || is_more_than_a_bit(writer, second)) &&
           !(writer->module->names[link.test] && writer->module->names[second]);
}

/* How many links make the case; fewer than two if none do. A case looks at its fields again and
 * again, where a chain of priorities turns to new ones. */
static uint32_t measure_chain(HdlWriter *writer, GemNet head, Subject *subject)
{
    *subject = (Subject){.room = LARGEST_TEST};
    if (!add_test(writer, subject, writer->nodes[head].a))
        return 0;
    uint32_t links = 1;
    for (GemNet at = head; links < HDL_MOST_ARMS && add_next_link(writer, subject, at); links++)
        at = link_at(writer, at).rest;
    join_fields(writer, subject);
    return !subject->is_full && subject->looks + 1 >= 2 * subject->count ? links : 0;
}

/* Patterns */

static uint32_t place_in_subject(const HdlWriter *writer, const HdlCase *choice, GemNet net)
{
    HdlRange wanted = extent(writer, net);
    uint32_t from = choice->width;
    for (const GemNet *at = choice->fields;; at++) {
        HdlRange field = extent(writer, *at);
        from -= field.width;
        if (contains(field, wanted))
            return from + wanted.from - field.from;
    }
}

static void add_leaf(const HdlWriter *writer, HdlCase *choice, Leaf leaf)
{
    if (choice->width > 64) {
        HDL_PUSH(HdlPattern, choice->patterns, *leaf.value, UINT64_MAX, leaf.value);
        return;
    }
    uint32_t shift = place_in_subject(writer, choice, leaf.subject);
    HDL_PUSH(HdlPattern, choice->patterns, *leaf.value << shift, leaf.care << shift, NULL);
    for (uint64_t bit = 1; leaf.is_floor && (bit & leaf.care); bit <<= 1)
        if (!(*leaf.value & bit))
            HDL_PUSH(HdlPattern, choice->patterns, ((*leaf.value & ~(bit - 1)) | bit) << shift,
                     (leaf.care & ~(bit - 1)) << shift, NULL);
}

static void add_patterns(const HdlWriter *writer, HdlCase *choice, GemNet test, bool is_inverted)
{
    if (!is_compound(writer, test)) {
        add_leaf(writer, choice, leaf_of(writer, test, is_inverted));
        return;
    }
    uint32_t left = HDL_COUNT(HdlPattern, choice->patterns);
    add_patterns(writer, choice, writer->nodes[test].a, false);
    uint32_t right = HDL_COUNT(HdlPattern, choice->patterns);
    add_patterns(writer, choice, writer->nodes[test].b, false);
    uint32_t end = HDL_COUNT(HdlPattern, choice->patterns);
    if (writer->nodes[test].op == GEM_OR || left == end)
        return;
    for (uint32_t i = left; i < right; i++) {
        for (uint32_t k = right; k < end; k++) {
            HdlPattern a = HDL_ITEMS(HdlPattern, choice->patterns)[i];
            HdlPattern b = HDL_ITEMS(HdlPattern, choice->patterns)[k];
            if (!((a.value ^ b.value) & a.care & b.care))
                HDL_PUSH(HdlPattern, choice->patterns, a.value | b.value, a.care | b.care, NULL);
        }
    }
    HdlPattern *all = HDL_ITEMS(HdlPattern, choice->patterns);
    memmove(all + left, all + end, (HDL_COUNT(HdlPattern, choice->patterns) - end) * sizeof *all);
    choice->patterns.next -= (end - left) * sizeof *all;
}

static bool overlap(const HdlCase *choice, const HdlPattern *a, const HdlPattern *b)
{
    return !((a->value ^ b->value) & a->care & b->care) &&
           (!a->wide || !memcmp(a->wide, b->wide, gem_word_count(choice->width) * sizeof *a->wide));
}

static void survey_patterns(HdlCase *choice)
{
    const HdlPattern *all = HDL_ITEMS(HdlPattern, choice->patterns);
    uint32_t count = HDL_COUNT(HdlPattern, choice->patterns);
    bool is_rising = true;
    for (uint32_t i = 0; i < count; i++) {
        choice->has_wildcards |= all[i].care != hdl_low_bits(choice->width);
        is_rising &= !i || all[i - 1].value < all[i].value;
    }
    if (is_rising && !choice->has_wildcards)
        return;
    choice->has_overlap = count > 2 * HDL_MOST_ARMS;
    for (uint32_t i = 1; i < count && !choice->has_overlap; i++)
        for (uint32_t k = 0; k < i; k++)
            choice->has_overlap |= overlap(choice, all + i, all + k);
}

bool hdl_fill_from_chain(HdlWriter *writer, HdlCase *choice)
{
    Subject subject;
    uint32_t links =
        may_start_case(writer, choice->head) ? measure_chain(writer, choice->head, &subject) : 0;
    if (links < 2)
        return false;
    memcpy(choice->fields, subject.fields, sizeof choice->fields);
    choice->field_count = subject.count;
    choice->width = subject.width;
    choice->position = writer->module->positions[link_at(writer, choice->head).rest];
    choice->fallback = choice->head;
    while (links--) {
        Link link = link_at(writer, choice->fallback);
        uint32_t before = HDL_COUNT(HdlPattern, choice->patterns);
        add_patterns(writer, choice, link.test, link.is_inverted);
        if (HDL_COUNT(HdlPattern, choice->patterns) > before)
            HDL_PUSH(HdlArm, choice->arms, link.value, HDL_COUNT(HdlPattern, choice->patterns));
        choice->fallback = link.rest;
    }
    survey_patterns(choice);
    return true;
}
