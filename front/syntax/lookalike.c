/* What a PDF or a word processor makes of program text. */
#include "front/syntax/lexer.h"
#include "ir/support/utf8.h"

static const struct {
    uint16_t first, last;
    char text[4];
} lookalikes[] = {{0x0085, 0x0085, " "},   {0x00a0, 0x00a0, " "},  {0x00ad, 0x00ad, ""},
                  {0x00b4, 0x00b4, "'"},   {0x02bc, 0x02bc, "'"},  {0x02c6, 0x02c6, "^"},
                  {0x02dc, 0x02dc, "~"},   {0x2000, 0x200a, " "},  {0x200b, 0x200d, ""},
                  {0x2010, 0x2014, "-"},   {0x2018, 0x201b, "'"},  {0x201c, 0x201f, "\""},
                  {0x2028, 0x2029, " "},   {0x202f, 0x202f, " "},  {0x2032, 0x2032, "'"},
                  {0x2033, 0x2033, "\""},  {0x205f, 0x205f, " "},  {0x2060, 0x2060, ""},
                  {0x2212, 0x2212, "-"},   {0x2217, 0x2217, "*"},  {0x2223, 0x2223, "|"},
                  {0x223c, 0x223c, "~"},   {0x3000, 0x3000, " "},  {0xfb00, 0xfb00, "ff"},
                  {0xfb01, 0xfb01, "fi"},  {0xfb02, 0xfb02, "fl"}, {0xfb03, 0xfb03, "ffi"},
                  {0xfb04, 0xfb04, "ffl"}, {0xfeff, 0xfeff, ""}};

const char *lookalike_text(const char *at, const char *end, size_t *length)
{
    uint32_t character;
    *length = gem_utf8_read(at, end, &character);
    for (size_t i = 0; *length && i < GEM_COUNT_OF(lookalikes); i++)
        if (character >= lookalikes[i].first && character <= lookalikes[i].last)
            return lookalikes[i].text;
    *length += !*length;
    return NULL;
}

char read_lookalike(const char **at, const char *end)
{
    size_t length;
    const char *text = lookalike_text(*at, end, &length);
    *at += length;
    return (char)(!text ? NOT_ASCII : *text ? *text : ' ');
}
