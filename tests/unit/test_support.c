/* The context, and the vectors, tables and buffers that live in it. */
#include "ir/support/buffer.h"
#include "ir/support/table.h"
#include "ir/support/vector.h"
#include "tests/unit/unit.h"

static void resizing_keeps_contents_and_the_count_of_bytes(GemContext *context)
{
    size_t before = context->bytes_held;
    char *first = gem_alloc(context, 4, 1);
    char *second = gem_alloc(context, 4, 1);
    assert_memory_equal(first, "\0\0\0", 4);
    memcpy(first, "abc", 4);
    first = gem_resize(context, first, 1 << 20, 1);
    assert_string_equal(first, "abc");
    assert_int_equal(context->bytes_held, before + (1 << 20) + 4);
    gem_free(context, second);
    gem_free(context, first);
    assert_int_equal(context->bytes_held, before);
}

static void allocate_a_megabyte(void *context)
{
    gem_alloc(context, 1 << 20, 1);
}

static void allocate_more_than_a_size_holds(void *context)
{
    gem_alloc(context, SIZE_MAX / 2, 4);
}

static void a_failed_allocation_leaves_the_innermost_try(GemContext *context)
{
    assert_false(gem_try(context, allocate_more_than_a_size_holds, context));
    assert_int_equal(context->stop, GEM_OUT_OF_MEMORY);
    context->byte_limit = context->bytes_held + (1 << 20);
    assert_true(gem_try(context, allocate_a_megabyte, context));
    assert_false(gem_try(context, allocate_a_megabyte, context));
    assert_int_equal(context->stop, GEM_OVER_MEMORY_LIMIT);
}

static void put_a(void *buffer)
{
    gem_put_char(buffer, 'a');
}

static void put_b(void *buffer)
{
    gem_put_char(buffer, 'b');
}

static void defer_a_then_b(void *data)
{
    GemBuffer *log = data;
    gem_defer(log->sink, put_a, log);
    gem_defer(log->sink, put_b, log);
}

static void deferred_calls_run_latest_first(GemContext *context)
{
    GemContext *inner = gem_context_new();
    GemBuffer log = {.context = context, .sink = inner};
    assert_true(gem_try(inner, defer_a_then_b, &log));
    gem_context_free(inner);
    assert_string_equal(gem_buffer_text(&log).bytes, "ba");
}

static void a_vector_keeps_its_items_as_it_grows(GemContext *context)
{
    GEM_VECTOR(uint32_t) squares = {0};
    for (uint32_t i = 0; i < 1000; i++)
        GEM_PUSH(context, squares, i * i);
    for (uint32_t i = 1000; i--;)
        assert_int_equal(GEM_POP(squares), i * i);
    GEM_RELEASE(context, squares);
    assert_int_equal(squares.capacity, 0);
}

static void a_table_finds_every_entry_of_a_hash(GemContext *context)
{
    GemTable table = {0};
    for (uint32_t i = 0; i < 3000; i++)
        gem_table_add(context, &table, gem_hash_mix(0, i % 1000), i);
    for (uint32_t key = 0; key < 1100; key++) {
        uint32_t found = 0;
        GemProbe probe = gem_table_probe(&table, gem_hash_mix(0, key));
        for (uint32_t index; gem_table_next(&table, &probe, &index);)
            found += index % 1000 == key;
        assert_int_equal(found, key < 1000 ? 3 : 0);
    }
    gem_table_release(context, &table);
}

static void a_buffer_formats_text_of_any_length(GemContext *context)
{
    GemBuffer buffer = {.context = context};
    gem_put_number(&buffer, 0);
    gem_put_format(&buffer, "%500s", " ");
    gem_put_number(&buffer, UINT64_MAX);
    assert_string_equal(gem_buffer_text(&buffer).bytes,
                        gem_format(context, "0%500s18446744073709551615", " "));
}

static void drain_into_buffer(void *sink, const char *bytes, size_t length)
{
    gem_put_bytes(sink, bytes, length);
}

static void a_draining_buffer_hands_on_every_byte_in_order(GemContext *context)
{
    GemBuffer drained = {.context = context};
    GemBuffer direct = {.context = context};
    GemBuffer draining = {.context = context, .drain = drain_into_buffer, .sink = &drained};
    for (uint64_t i = 0; i < 100000; i++) {
        gem_put_number(&draining, i);
        gem_put_number(&direct, i);
    }
    assert_true(gem_buffer_length(&drained) > 0);
    gem_buffer_flush(&draining);
    assert_string_equal(gem_buffer_text(&drained).bytes, gem_buffer_text(&direct).bytes);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        UNIT_TEST(resizing_keeps_contents_and_the_count_of_bytes),
        UNIT_TEST(a_failed_allocation_leaves_the_innermost_try),
        UNIT_TEST(deferred_calls_run_latest_first),
        UNIT_TEST(a_vector_keeps_its_items_as_it_grows),
        UNIT_TEST(a_table_finds_every_entry_of_a_hash),
        UNIT_TEST(a_buffer_formats_text_of_any_length),
        UNIT_TEST(a_draining_buffer_hands_on_every_byte_in_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
