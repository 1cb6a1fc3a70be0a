/* Reading and writing single UTF-8 characters. */
#ifndef IR_SUPPORT_UTF8_H
#define IR_SUPPORT_UTF8_H

#include <gemini/base.h>

enum { GEM_REPLACEMENT_CHARACTER = 0xfffd };

static inline bool gem_utf8_continues(char byte)
{
    return ((unsigned char)byte & 0xc0) == 0x80;
}

/* The length of the character at `at`, which is before `end`; 0 if it is not valid UTF-8. */
size_t gem_utf8_read(const char *at, const char *end, uint32_t *character);

/* Moves `at` past a character, or past one byte that is not valid UTF-8 and so is replaced. */
uint32_t gem_utf8_take(const char **at, const char *end);

void gem_put_utf8(GemBuffer *buffer, uint32_t character);

#endif
