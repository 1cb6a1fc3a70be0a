#include "front/syntax/symbol.h"

enum { LONGEST_LABEL_NUMBER = 9 };

Symbols *symbols_new(GemContext *context)
{
    Symbols *symbols = GEM_NEW(context, Symbols);
    symbols->context = context;
    return symbols;
}

static uint32_t label_number(const char *text, size_t length)
{
    if (!length || length > LONGEST_LABEL_NUMBER || text[0] == '0')
        return 0;
    uint32_t number = 0;
    for (size_t i = 0; i < length; i++) {
        if (text[i] < '0' || text[i] > '9')
            return 0;
        number = number * 10 + (uint32_t)(text[i] - '0');
    }
    return number;
}

const Symbol *symbol_intern(Symbols *symbols, const char *text, size_t length)
{
    uint32_t hash = gem_hash_bytes(text, length);
    GemProbe probe = gem_table_probe(&symbols->index, hash);
    for (uint32_t index; gem_table_next(&symbols->index, &probe, &index);) {
        const Symbol *known = symbols->all.items[index];
        if (known->length == length && !memcmp(known->text, text, length))
            return known;
    }
    GemContext *context = symbols->context;
    Symbol *symbol = gem_arena(context, sizeof *symbol + length + 1);
    symbol->text = memcpy(symbol + 1, text, length);
    symbol->length = (uint32_t)length;
    symbol->id = symbols->all.count;
    symbol->number = label_number(text, length);
    GEM_PUSH(context, symbols->all, symbol);
    gem_table_add(context, &symbols->index, hash, symbol->id);
    return symbol;
}

const Symbol *symbol_of(Symbols *symbols, const char *text)
{
    return symbol_intern(symbols, text, strlen(text));
}

const Symbol *symbol_number(Symbols *symbols, uint32_t number)
{
    char digits[sizeof "4294967295"];
    char *end = digits + sizeof digits, *first = end;
    do
        *--first = (char)('0' + number % 10);
    while (number /= 10);
    return symbol_intern(symbols, first, (size_t)(end - first));
}

int label_compare(const Symbol *first, const Symbol *second)
{
    if (first->number && second->number)
        return (first->number > second->number) - (first->number < second->number);
    if (first->number || second->number)
        return first->number ? -1 : 1;
    return strcmp(first->text, second->text);
}

uint32_t label_position(const Symbol *const *labels, uint32_t count, const Symbol *label)
{
    uint32_t low = 0, high = count;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (labels[middle] == label)
            return middle;
        if (label_compare(labels[middle], label) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}
