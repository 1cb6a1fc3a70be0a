/* The fixed text that generated code may need. */
#include "sim/generator/printer.h"

static const char multiply[] =
    "static void @_multiply(uint64_t *to, size_t count, const uint64_t *a, const uint64_t *b)\n"
    "{\n"
    "    const uint64_t low = 0xffffffffu;\n"
    "    memset(to, 0, count * sizeof *to);\n"
    "    for (size_t i = 0; i < count; i++) {\n"
    "        uint64_t carry = 0, a0 = a[i] & low, a1 = a[i] >> 32;\n"
    "        for (size_t j = 0; a[i] && i + j < count; j++) {\n"
    "            uint64_t b0 = b[j] & low, b1 = b[j] >> 32;\n"
    "            uint64_t bottom = a0 * b0 + (to[i + j] & low) + (carry & low);\n"
    "            uint64_t left = a1 * b0 + (bottom >> 32) + (to[i + j] >> 32);\n"
    "            uint64_t right = a0 * b1 + (left & low) + (carry >> 32);\n"
    "            to[i + j] = right << 32 | (bottom & low);\n"
    "            carry = a1 * b1 + (left >> 32) + (right >> 32);\n"
    "        }\n"
    "    }\n"
    "}\n\n";

static const char divide[] =
    "/* The remainder follows the quotient. */\n"
    "static void @_divide(uint64_t *to, size_t count, const uint64_t *a, const uint64_t *b)\n"
    "{\n"
    "    uint64_t *rest = to + count;\n"
    "    memset(to, 0, 2 * count * sizeof *to);\n"
    "    for (size_t bit = count * 64; bit--;) {\n"
    "        uint64_t carry = a[bit / 64] >> bit % 64 & 1, borrow = 0;\n"
    "        for (size_t i = 0; i < count; i++) {\n"
    "            uint64_t top = rest[i] >> 63;\n"
    "            rest[i] = rest[i] << 1 | carry;\n"
    "            carry = top;\n"
    "            borrow = rest[i] == b[i] ? borrow : rest[i] < b[i];\n"
    "        }\n"
    "        if (borrow > carry)\n"
    "            continue;\n"
    "        to[bit / 64] |= (uint64_t)1 << bit % 64;\n"
    "        borrow = 0;\n"
    "        for (size_t i = 0; i < count; i++) {\n"
    "            uint64_t before = rest[i];\n"
    "            rest[i] -= b[i] + borrow;\n"
    "            borrow = before == b[i] ? borrow : before < b[i];\n"
    "        }\n"
    "    }\n"
    "}\n\n";

static const char shift_left[] =
    "static void @_shift_left(uint64_t *to, size_t count, const uint64_t *a, size_t by)\n"
    "{\n"
    "    for (size_t i = 0, skip = by / 64; i < count; i++)\n"
    "        to[i] = (i >= skip ? a[i - skip] << by % 64 : 0) |\n"
    "                (i > skip ? a[i - skip - 1] >> 1 >> (63 - by % 64) : 0);\n"
    "}\n\n";

static const char shift_right[] =
    "static void @_shift_right(uint64_t *to, size_t count, const uint64_t *a, size_t by)\n"
    "{\n"
    "    for (size_t i = 0, from = by / 64; i < count; i++, from++)\n"
    "        to[i] = (from < count ? a[from] >> by % 64 : 0) |\n"
    "                (from + 1 < count ? a[from + 1] << 1 << (63 - by % 64) : 0);\n"
    "}\n\n";

/* Vn has lanes of n bits. Vn_m has as many lanes, of m bits, and lies in a bank. */
static const char vector_macros[] =
    "#define LOAD(n, m, at) __builtin_convertvector(*(V##n##_##m *)&s->r##m[at], V##n)\n"
    "#define STORE(n, m, at, v) *(V##n##_##m *)&s->r##m[at] = __builtin_convertvector(v, "
    "V##n##_##m)\n"
    "#ifdef __clang__\n"
    "#define SHUFFLE(V, a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)\n"
    "#else\n"
    "#define SHUFFLE(V, a, b, ...) __builtin_shuffle(a, b, (V){__VA_ARGS__})\n"
    "#endif\n\n"
    "static inline uint32_t hide(uint32_t bit)\n"
    "{\n"
    "    __asm__(\"\" : \"+r\"(bit));\n"
    "    return bit;\n"
    "}\n\n";

static void put_vector_types(uint32_t bytes, GemBuffer *output)
{
    for (uint32_t lane = 8; lane <= 64; lane *= 2) {
        gem_put_format(output, "typedef uint%u_t V%u __attribute__((vector_size(%u)));\n", lane,
                       lane, bytes);
        for (uint32_t bank = 8; bank <= lane; bank *= 2)
            gem_put_format(output, "typedef uint%u_t V%u_%u __attribute__((vector_size(%u)));\n",
                           bank, lane, bank, bytes * bank / lane);
    }
    gem_put(output, vector_macros);
}

void gem_sim_put_text(GemBuffer *output, const char *text, const char *prefix)
{
    for (; *text; text++) {
        if (*text == '@')
            gem_put(output, prefix);
        else
            gem_put_char(output, *text);
    }
}

void gem_sim_put_helpers(const SimStyle *style, const bool is_called[CALL_COUNT], GemBuffer *output)
{
    gem_put(output, "#include <stddef.h>\n#include <stdint.h>\n#include <string.h>\n\n");
    if (style->vector_bytes)
        put_vector_types(style->vector_bytes, output);
    gem_sim_put_text(output, is_called[CALL_MUL] ? multiply : "", style->prefix);
    gem_sim_put_text(output, is_called[CALL_DIV] || is_called[CALL_MOD] ? divide : "",
                     style->prefix);
    gem_sim_put_text(output, is_called[CALL_SHL] ? shift_left : "", style->prefix);
    gem_sim_put_text(output, is_called[CALL_SHR] ? shift_right : "", style->prefix);
}
