/* Arithmetic on wide values, against the reference evaluator and against known texts. */
#include "ir/support/bits.h"
#include "ir/support/buffer.h"
#include "ir/support/long_numbers.h"
#include "tests/unit/netlist/reference.h"
#include "tests/unit/unit.h"

enum { WORDS = (WIDEST + 63) / 64, TRIALS = 3000 };

typedef struct Pair {
    uint32_t width;
    Value a, b;
    uint64_t x[WORDS], y[WORDS];
} Pair;

static Pair random_pair(Random *random)
{
    static const uint32_t edges[] = {1, 2, 63, 64, 65, 127, 128, 129, 192};
    Pair pair = {.width = random_below(random, 2) ? edges[random_below(random, GEM_COUNT_OF(edges))]
                                                  : 1 + random_below(random, WIDEST)};
    pair.a = random_value(random, pair.width);
    pair.b = random_value(random, pair.width);
    value_to_words(&pair.a, pair.x);
    value_to_words(&pair.b, pair.y);
    return pair;
}

static void assert_words(const uint64_t *actual, Value expected)
{
    uint64_t words[WORDS];
    value_to_words(&expected, words);
    assert_memory_equal(actual, words, gem_word_count(expected.width) * sizeof *words);
}

static void arithmetic_agrees_with_the_reference(GemContext *context)
{
    (void)context;
    void (*const binary[])(uint64_t *, const uint64_t *, const uint64_t *,
                           uint32_t) = {gem_bits_and, gem_bits_or,       gem_bits_xor,
                                        gem_bits_add, gem_bits_subtract, gem_bits_multiply};
    Random random = {1};
    for (int trial = 0; trial < TRIALS; trial++) {
        Pair p = random_pair(&random);
        uint64_t result[WORDS];
        for (GemOp op = GEM_AND; op <= GEM_MUL; op++) {
            binary[op - GEM_AND](result, p.x, p.y, p.width);
            assert_words(result, reference_apply(op, &p.a, &p.b));
        }
        gem_bits_not(p.x, p.x, p.width);
        assert_words(p.x, reference_apply(GEM_NOT, &p.a, &p.a));
        gem_bits_negate(p.y, p.y, p.width);
        assert_words(p.y, reference_apply(GEM_NEG, &p.b, &p.b));
    }
}

static void division_agrees_with_the_reference(GemContext *context)
{
    Random random = {6};
    for (int trial = 0; trial < TRIALS; trial++) {
        Pair p = random_pair(&random);
        /* The reference needs one more bit for its partial remainder. */
        if (p.width == WIDEST)
            continue;
        uint64_t quotient[WORDS], remainder[WORDS];
        gem_bits_shift_right(p.y, p.y, random_below(&random, p.width), p.width);
        p.b = value_of_words(p.y, p.width);
        gem_bits_divide(context, quotient, remainder, p.x, p.y, p.width);
        assert_words(quotient, reference_apply(GEM_DIV, &p.a, &p.b));
        assert_words(remainder, reference_apply(GEM_MOD, &p.a, &p.b));
    }
    assert_int_equal(context->bytes_held, 0);
}

enum { LONG_WORDS = 1 << 14 };

typedef struct Division {
    GemContext *context;
    uint64_t quotient[LONG_WORDS], remainder[LONG_WORDS], a[LONG_WORDS], b[LONG_WORDS];
} Division;

static void divide(void *data)
{
    Division *d = data;
    gem_bits_divide(d->context, d->quotient, d->remainder, d->a, d->b, 64 * LONG_WORDS);
}

/* With n for half the width, 2^2n - 1 is (2^n - 1)(2^n + 1). */
static void a_long_division_takes_its_room_from_the_context(GemContext *context)
{
    Division *d = GEM_NEW(context, Division);
    d->context = context;
    gem_bits_fill(d->a, 0, 64 * LONG_WORDS, true);
    gem_bits_fill(d->b, 0, 32 * LONG_WORDS, true);
    context->byte_limit = context->bytes_held;
    assert_false(gem_try(context, divide, d));
    assert_int_equal(context->stop, GEM_OVER_MEMORY_LIMIT);
    context->byte_limit = SIZE_MAX;
    assert_true(gem_try(context, divide, d));
    for (uint32_t i = 0; i < LONG_WORDS; i++) {
        assert_int_equal(d->quotient[i], i % (LONG_WORDS / 2) == 0);
        assert_int_equal(d->remainder[i], 0);
    }
}

static void gmp_reads_words_lowest_first(GemContext *context)
{
    const uint64_t words[] = {0x0123456789abcdef, 0xfedcba9876543210, 0};
    mpz_t view;
    assert_string_equal(gem_gmp_text(context, gem_gmp_borrow(context, view, words, 3, true), 16),
                        "-fedcba98765432100123456789abcdef");
    gem_gmp_return(context, view);
}

static void questions_agree_with_the_reference(GemContext *context)
{
    (void)context;
    Random random = {2};
    for (int trial = 0; trial < TRIALS; trial++) {
        Pair p = random_pair(&random);
        const bool answers[GEM_OP_COUNT] = {[GEM_EQ] = gem_bits_equal(p.x, p.y, p.width),
                                            [GEM_LT] = gem_bits_less(p.x, p.y, p.width),
                                            [GEM_SLT] = gem_bits_less_signed(p.x, p.y, p.width),
                                            [GEM_ALL] = gem_bits_are_ones(p.x, p.width),
                                            [GEM_ANY] = !gem_bits_are_zero(p.x, p.width),
                                            [GEM_PARITY] = gem_bits_parity(p.x, p.width)};
        for (GemOp op = GEM_EQ; op <= GEM_PARITY; op++)
            if (op < GEM_SHL || op > GEM_SRA)
                assert_int_equal(answers[op], reference_apply(op, &p.a, &p.b).bits[0]);
        uint32_t length = p.width;
        while (length && !p.a.bits[length - 1])
            length--;
        assert_int_equal(gem_bits_length(p.x, p.width), length);
        assert_int_equal(gem_bits_clamp(p.x, p.width, 15), length > 4 ? 15 : p.x[0]);
    }
}

static void shifts_work_in_place(GemContext *context)
{
    (void)context;
    void (*const shifts[])(uint64_t *, const uint64_t *, uint32_t, uint32_t) = {
        gem_bits_shift_left, gem_bits_shift_right, gem_bits_shift_right_signed};
    Random random = {3};
    for (int trial = 0; trial < TRIALS; trial++) {
        Pair p = random_pair(&random);
        uint64_t amount = trial % 50 ? random_below(&random, p.width + 2) : UINT32_MAX;
        Value by = value_of_words(&amount, 32);
        shifts[trial % 3](p.x, p.x, (uint32_t)amount, p.width);
        assert_words(p.x, reference_apply(GEM_SHL + trial % 3, &p.a, &by));
    }
}

static void ranges_leave_their_neighbours_alone(GemContext *context)
{
    (void)context;
    Random random = {4};
    for (int trial = 0; trial < TRIALS; trial++) {
        Pair p = random_pair(&random);
        uint32_t count = random_below(&random, p.width + 1);
        uint32_t from = random_below(&random, p.width - count + 1);
        uint32_t to = random_below(&random, p.width - count + 1);
        gem_bits_copy(p.x, to, p.y, from, count);
        memcpy(p.a.bits + to, p.b.bits + from, count);
        assert_words(p.x, p.a);
        gem_bits_fill(p.y, to, count, trial % 2);
        memset(p.b.bits + to, trial % 2, count);
        assert_words(p.y, p.b);
    }
}

typedef void Put(GemBuffer *buffer, const uint64_t *words, uint32_t width);

static GemText text_of(GemContext *context, Put *put, const uint64_t *words, uint32_t width)
{
    GemBuffer buffer = {.context = context};
    put(&buffer, words, width);
    return gem_buffer_text(&buffer);
}

static void text_is_written_in_full(GemContext *context)
{
    const uint64_t power[] = {0, 0, 1};
    assert_string_equal(text_of(context, gem_put_decimal, power, 129).bytes,
                        "340282366920938463463374607431768211456");
    assert_string_equal(text_of(context, gem_put_decimal, power, 128).bytes, "0");
    assert_string_equal(text_of(context, gem_put_hex, (uint64_t[]){0xbeef}, 17).bytes, "0beef");
    assert_string_equal(text_of(context, gem_put_binary, (uint64_t[]){5}, 4).bytes, "0101");
}

static void text_reads_back(GemContext *context)
{
    Put *const puts[] = {gem_put_binary, gem_put_decimal, gem_put_hex};
    const uint32_t bases[] = {2, 10, 16};
    Random random = {5};
    for (int trial = 0; trial < TRIALS; trial++) {
        Pair p = random_pair(&random);
        uint32_t base = bases[trial % 3];
        uint32_t length = gem_bits_length(p.x, p.width);
        GemText text = text_of(context, puts[trial % 3], p.x, p.width);
        assert_int_equal(gem_bits_parse(p.y, p.width, text.bytes, text.length, base), GEM_PARSED);
        assert_words(p.y, p.a);
        assert_int_equal(gem_bits_parse(p.y, length, text.bytes, text.length, base), GEM_PARSED);
        if (length)
            assert_int_equal(gem_bits_parse(p.y, length - 1, text.bytes, text.length, base),
                             GEM_TOO_WIDE);
    }
}

static void only_digits_are_read(GemContext *context)
{
    (void)context;
    uint64_t word;
    assert_int_equal(gem_bits_parse(&word, 8, "", 0, 10), GEM_NOT_DIGITS);
    assert_int_equal(gem_bits_parse(&word, 8, "1a", 2, 10), GEM_NOT_DIGITS);
    assert_int_equal(gem_bits_parse(&word, 8, "-1", 2, 16), GEM_NOT_DIGITS);
    assert_int_equal(gem_bits_parse(&word, 8, "Fe", 2, 16), GEM_PARSED);
    assert_int_equal(word, 0xfe);
    assert_int_equal(gem_bits_parse(&word, 8, "377", 3, 8), GEM_PARSED);
    assert_int_equal(word, 0xff);
}

int main(void)
{
    const struct CMUnitTest tests[] = {UNIT_TEST(arithmetic_agrees_with_the_reference),
                                       UNIT_TEST(division_agrees_with_the_reference),
                                       UNIT_TEST(a_long_division_takes_its_room_from_the_context),
                                       UNIT_TEST(gmp_reads_words_lowest_first),
                                       UNIT_TEST(questions_agree_with_the_reference),
                                       UNIT_TEST(shifts_work_in_place),
                                       UNIT_TEST(ranges_leave_their_neighbours_alone),
                                       UNIT_TEST(text_is_written_in_full),
                                       UNIT_TEST(text_reads_back),
                                       UNIT_TEST(only_digits_are_read)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
