#include "tools/sim/junit.h"

#include "ir/support/buffer.h"
#include "ir/support/utf8.h"

/* XML cannot hold most control characters, even as references. */
static void put_escaped(GemBuffer *output, GemText text)
{
    for (const char *at = text.bytes, *end = at + text.length; at < end;) {
        uint32_t character = gem_utf8_take(&at, end);
        if ((character < ' ' && character != '\n' && character != '\t') ||
            (character | 1) == 0xffff)
            gem_put_utf8(output, GEM_REPLACEMENT_CHARACTER);
        else if (character < 0x80 && strchr("<>&\"", (int)character))
            gem_put_format(output, "&#%u;", character);
        else
            gem_put_utf8(output, character);
    }
}

static void put_attribute(GemBuffer *output, const char *key, GemText value)
{
    gem_put_format(output, " %s=\"", key);
    put_escaped(output, value);
    gem_put_char(output, '"');
}

static void put_time(GemBuffer *output, uint64_t microseconds)
{
    gem_put_format(output, " time=\"%llu.%03u\"", (unsigned long long)(microseconds / 1000000),
                   (unsigned)(microseconds / 1000 % 1000));
}

void gem_junit_add(JunitSuite *suite, JunitCase result)
{
    const GemDesign *design = suite->design;
    const GemText *strings = design->strings.items;
    GemPosition position = design->positions.items[result.testcase->position];
    GemBuffer *output = &suite->cases;
    suite->count++;
    suite->failures += result.failure != NULL;
    suite->microseconds += result.microseconds;
    gem_put(output, "    <testcase");
    put_attribute(output, "name", strings[result.testcase->name]);
    put_attribute(output, "classname",
                  strings[design->modules.items[result.testcase->module]->name]);
    put_attribute(output, "file", strings[position.file]);
    gem_put_format(output, " line=\"%u\"", position.line);
    put_time(output, result.microseconds);
    if (!result.failure) {
        gem_put(output, "/>\n");
        return;
    }
    gem_put(output, ">\n      <failure");
    put_attribute(output, "message", gem_text_of(result.failure));
    gem_put_char(output, '>');
    put_escaped(output, result.details);
    gem_put(output, "</failure>\n    </testcase>\n");
}

void gem_junit_write(JunitSuite *suite, GemBuffer *output)
{
    const GemDesign *design = suite->design;
    gem_put(output, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  <testsuite");
    put_attribute(output, "name", design->strings.items[design->modules.items[design->top]->name]);
    gem_put_format(output, " tests=\"%u\" failures=\"%u\" errors=\"0\"", suite->count,
                   suite->failures);
    put_time(output, suite->microseconds);
    gem_put(output, ">\n");
    gem_put(output, gem_buffer_text(&suite->cases).bytes);
    gem_put(output, "  </testsuite>\n</testsuites>\n");
}
