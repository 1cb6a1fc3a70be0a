#include "targets/listing.h"

#include "targets/options.h"

enum { NAME_WIDTH = 14, SUFFIX_WIDTH = 6 };

/* A block scalar may bring line breaks, and each entry is one line. */
static void put_on_one_line(GemBuffer *output, const char *text)
{
    for (; *text; text++)
        if ((unsigned char)*text >= ' ')
            gem_put_char(output, *text);
        else if (text[1])
            gem_put_char(output, ' ');
}

static void list_setting(const GemSetting *setting, GemBuffer *output)
{
    gem_put_format(output, "%*s%s=", NAME_WIDTH + SUFFIX_WIDTH + 4, "", setting->key);
    put_on_one_line(output, setting->value);
    if (*setting->description) {
        gem_put(output, "  ");
        put_on_one_line(output, setting->description);
    }
    if (setting->kind == GEM_SETTING_CHOICE)
        gem_put_format(output, " (%s)", gem_setting_rule(output->context, setting));
    gem_put_char(output, '\n');
}

static void list_target(GemContext *context, const GemRow *row, GemBuffer *output)
{
    const GemYaml *suffixes = row->keys.suffixes, *description = row->keys.description;
    gem_put_format(output, "%-*s %-*s ", NAME_WIDTH, row->name->text, SUFFIX_WIDTH,
                   suffixes && suffixes->count ? suffixes->items[0]->text : "-");
    put_on_one_line(output, description ? description->text : "-");
    gem_put_char(output, '\n');
    GemSettings settings = gem_settings_of(context, row);
    for (uint32_t i = 0; i < settings.all.count; i++)
        list_setting(&settings.all.items[i], output);
    gem_settings_release(&settings);
}

void gem_list_targets(const GemTargetTable *table, GemBuffer *output)
{
    for (uint32_t i = 0; i < gem_target_count(table); i++)
        list_target(table->context, gem_target_row(table, i), output);
}
