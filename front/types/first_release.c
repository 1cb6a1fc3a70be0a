/* The library as it was in the first release. This list never changes: `open` lets every other
 * member give way, so that no program written against that release changes its meaning. */
#include "front/types/checker.h"

static const struct {
    const char *structure;
    const char *members; /* each between spaces */
} first_release[] = {
    {"Array", " toList fromList length concat slice reverse replicate flatten chunks "},
    {"BitArray", " zeroExtend signExtend lessSigned twosComp mulWide mulSigned rotateLeft "
                 "rotateRight popCount bits join "},
    {"Core", " print read readText fail "},
    {"HW", " dff delay align untimed reg ram rom clock reset toBits fromBits zeros map fold zip "},
    {"Int", " toString fromString andb orb xorb shiftLeft shiftRight min max abs pow clog2 "},
    {"List",
     " nth length rev foldl foldr map filter tabulate append concat take drop zip exists all "},
    {"Map", " empty insert contains get fromList toList "},
    {"Real", " floor ceil round fromInt toString pi abs sqrt sin cos exp ln pow "},
    {"Regex", " matches findAll "},
    {"String",
     " size substring concat split code fromCode codes explode join toUpper toLower trim "}};

static bool is_listed(const char *list, const Symbol *name)
{
    for (const char *at = list; (at = strstr(at, name->text)) != NULL; at++)
        if (at[-1] == ' ' && at[name->length] == ' ')
            return true;
    return false;
}

void mark_later_members(const Structure *structure, const char *name)
{
    const char *values = "", *types = strcmp(name, "Map") ? "" : " map ";
    for (size_t i = 0; i < GEM_COUNT_OF(first_release); i++)
        if (!strcmp(first_release[i].structure, name))
            values = first_release[i].members;
    for (uint32_t i = 0; i < structure->members.count; i++) {
        Entry *member = &structure->members.items[i];
        member->is_later =
            !is_listed(member->space == SPACE_VALUE ? values : types, member->symbol);
    }
}
