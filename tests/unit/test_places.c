/* Finding the bundled files from the command's own folder, whatever configure was told. */
#include "ir/support/diagnostic.h"
#include "targets/places.h"
#include "tests/unit/unit.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

static void remove_tree(void *path)
{
    (void)nftw(path, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

/* A scratch folder that holds these files, and in which no configuration is yet to be found. */
static const char *tree_of(GemContext *context, const char *const *files)
{
    const char *scratch = getenv("TMPDIR");
    char *root = gem_format(context, "%s/gemini-test-XXXXXX", scratch ? scratch : "/tmp");
    assert_non_null(mkdtemp(root));
    gem_defer(context, remove_tree, root);
    for (; *files; files++) {
        char *path = gem_format(context, "%s/%s", root, *files);
        for (char *slash = path + strlen(root); (slash = strchr(slash + 1, '/')); *slash = '/') {
            *slash = '\0';
            (void)mkdir(path, 0700);
        }
        FILE *file = fopen(path, "w");
        assert_non_null(file);
        assert_int_equal(fclose(file), 0);
    }
    setenv("XDG_CONFIG_DIRS", root, 1);
    setenv("XDG_CONFIG_HOME", root, 1);
    return root;
}

#define TREE(...) tree_of(context, (const char *const[]){__VA_ARGS__, NULL})
#define UNDER_ROOT(path) gem_format(context, "%s/%s", root, path)

static const GemInstallation debian = {"/nowhere/usr/bin", "/nowhere/usr/lib/multi/",
                                       "/nowhere/usr/lib/multi//gemini",
                                       "/nowhere/./usr/share/gemini", "/nowhere/etc"};

static void a_moved_tree_is_followed(GemContext *context)
{
    const char *root = TREE("usr/share/gemini/targets.yaml", "etc/gemini/targets.yaml");
    GemPlaces places;
    assert_true(gem_find_places(context, &debian, UNDER_ROOT("usr/bin/gemini-emit"), &places));
    assert_string_equal(places.table, UNDER_ROOT("usr/share/gemini/targets.yaml"));
    assert_string_equal(places.plugins, UNDER_ROOT("usr/lib/multi//gemini"));
    assert_int_equal(places.configured.count, 1);
    assert_string_equal(places.configured.items[0], UNDER_ROOT("etc/gemini/targets.yaml"));
}

static void configured_folders_are_the_last_resort(GemContext *context)
{
    const char *root = TREE("data/targets.yaml");
    GemInstallation linked = {UNDER_ROOT("bin"), UNDER_ROOT("lib"), UNDER_ROOT("lib/gemini"),
                              UNDER_ROOT("data"), UNDER_ROOT("etc")};
    GemPlaces places;
    assert_true(gem_find_places(context, &linked, UNDER_ROOT("usr/bin/gemini-emit"), &places));
    assert_string_equal(places.plugins, UNDER_ROOT("lib/gemini"));
    assert_true(gem_find_places(context, &linked, NULL, &places));

    assert_false(gem_find_places(context, &debian, UNDER_ROOT("bin/gemini-emit"), &places));
    assert_non_null(strstr(gem_first_error(context), UNDER_ROOT("share/gemini/targets.yaml")));
}

static void tables_are_stacked_by_the_xdg_rules(GemContext *context)
{
    const char *root = TREE("targets/bundled.yaml", "a/gemini/targets.yaml",
                            "b/gemini/targets.yaml", ".config/gemini/targets.yaml");
    setenv("XDG_CONFIG_DIRS", gem_format(context, "%s/a::relative:%s/b:", root, root), 1);
    setenv("XDG_CONFIG_HOME", "relative", 1);
    setenv("HOME", root, 1);
    GemPlaces places;
    assert_true(gem_find_places(context, &debian, UNDER_ROOT("gemini-emit"), &places));
    assert_string_equal(places.plugins, UNDER_ROOT("backends/.libs"));
    assert_int_equal(places.configured.count, 3);
    assert_string_equal(places.configured.items[0], UNDER_ROOT("b/gemini/targets.yaml"));
    assert_string_equal(places.configured.items[1], UNDER_ROOT("a/gemini/targets.yaml"));
    assert_string_equal(places.configured.items[2], UNDER_ROOT(".config/gemini/targets.yaml"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        UNIT_TEST(a_moved_tree_is_followed),
        UNIT_TEST(configured_folders_are_the_last_resort),
        UNIT_TEST(tables_are_stacked_by_the_xdg_rules),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
