/* Interned names: two symbols are the same name exactly when they are the same pointer. */
#ifndef FRONT_SYNTAX_SYMBOL_H
#define FRONT_SYNTAX_SYMBOL_H

#include "ir/support/table.h"
#include "ir/support/vector.h"

/* In the context's arena. */
typedef struct Symbol {
    const char *text;
    uint32_t length;
    uint32_t id;     /* counts from 0, for side tables */
    uint32_t number; /* of a tuple's label, from 1; 0 for any other name */
    uint8_t keyword; /* the lexer's token for a keyword, else 0 */
} Symbol;

typedef struct Symbols {
    GemContext *context;
    GEM_VECTOR(Symbol *) all;
    GemTable index;
} Symbols;

Symbols *symbols_new(GemContext *context);
const Symbol *symbol_intern(Symbols *symbols, const char *text, size_t length);
const Symbol *symbol_of(Symbols *symbols, const char *text);
/* The label of a tuple's field `number`. */
const Symbol *symbol_number(Symbols *symbols, uint32_t number);

/* The order of fields everywhere: numbers rising, then names by their bytes. */
int label_compare(const Symbol *first, const Symbol *second);
/* Where the label is among labels in that order, or would go. */
uint32_t label_position(const Symbol *const *labels, uint32_t count, const Symbol *label);

#endif
