/* The target table, and naming by its rules. An input is a table, read on top of a small one. Its
 * own words are then claimed under each row's rules, and must come back legal and distinct. */
#include "targets/listing.h"
#include "targets/names.h"
#include "targets/options.h"
#include "targets/pattern.h"
#include "tests/fuzz/fuzz.h"

enum { MOST_ROWS = 3, MOST_WORDS = 40, REGEX_STEPS = 5000 };

typedef struct Check {
    GemContext *context;
    const GemRow *row;
    GemPattern *pattern; /* null if the row has none */
    GemWords given;
} Check;

static void admit(Check *check, const char *name)
{
    const GemYaml *max_length = check->row->keys.max_length;
    size_t length = strlen(name);
    fuzz_require(!check->pattern || gem_pattern_matches(check->pattern, name, length),
                 "a name is not legal");
    fuzz_require(!max_length || length <= strtoul(max_length->text, NULL, 10),
                 "a name is too long");
    fuzz_require(!gem_words_add(check->context, &check->given, name, length)->value++,
                 "a name is given twice");
}

static void claim_words(FuzzRun *run, const GemRow *row)
{
    GemContext *context = run->context;
    const GemYaml *pattern = row->keys.pattern, *minds_case = row->keys.case_sensitive;
    Check check = {context,
                   row,
                   pattern ? gem_pattern_new(context, pattern, REGEX_STEPS) : NULL,
                   {.ignores_case = minds_case && *gem_truth_of(minds_case->text) == 'f'}};
    GemNames *names = gem_names_new(gem_naming_rules(context, row, REGEX_STEPS));
    const char *end = run->input.bytes + run->input.length, *start = end;
    for (unsigned count = 0; count < MOST_WORDS && start > run->input.bytes; count++) {
        for (end = start--; start > run->input.bytes && (unsigned char)start[-1] > ' ';)
            start--;
        const char *word = gem_arena_text(context, start, (size_t)(end - start - 1));
        admit(&check, names->claim(names, word).bytes);
        if (count % 4 == 3)
            admit(&check, gem_format(context, "%s1", names->claim_series(names, word).bytes));
        admit(&check, names->claim(names, word).bytes);
    }
}

static void read_and_name(void *data)
{
    static const char base[] =
        "targets: [{name: base, backend: b, suffix: .b, options: {a: true}}]";
    FuzzRun *run = data;
    GemTargetTable table = {.context = run->context, .limits = GEM_DEFAULT_TABLE_LIMITS};
    gem_targets_add(&table, "base.yaml", (GemText){base, sizeof base - 1});
    if (!gem_targets_add(&table, "fuzz.yaml", run->input) || !gem_targets_link(&table, 0))
        gem_give_up(run->context);
    gem_list_targets(&table, &run->output);
    gem_targets_choose(&table, NULL, "design.v");
    for (uint32_t i = gem_target_count(&table), rows = 0; i-- && rows < MOST_ROWS; rows++) {
        GemSettings settings = gem_settings_of(run->context, gem_target_row(&table, i));
        gem_settings_assign(&settings, "a=no");
        claim_words(run, gem_target_row(&table, i));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    return fuzz_run(data, size, read_and_name);
}
