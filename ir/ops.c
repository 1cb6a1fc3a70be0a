#include "ir/ops.h"

#define NET GEM_FIELD_NET
#define UNARY(text, rule)                                                                          \
    {                                                                                              \
        text, {NET}, .net_count = 1, .width_rule = (rule)                                          \
    }
#define BINARY(text, rule, commutes)                                                               \
    {                                                                                              \
        text, {NET, NET}, .net_count = 2, .width_rule = (rule), .is_commutative = (commutes)       \
    }

const GemOpInfo gem_ops[GEM_OP_COUNT] = {
    [GEM_CONST] = {"const", {GEM_FIELD_WORDS}, .width_rule = GEM_WIDTH_OF_SOURCE},
    [GEM_INPUT] = {"input", {GEM_FIELD_INPUT}, .width_rule = GEM_WIDTH_OF_SOURCE},
    [GEM_NOT] = UNARY("not", GEM_WIDTH_SAME),
    [GEM_NEG] = UNARY("neg", GEM_WIDTH_SAME),
    [GEM_AND] = BINARY("and", GEM_WIDTH_SAME, true),
    [GEM_OR] = BINARY("or", GEM_WIDTH_SAME, true),
    [GEM_XOR] = BINARY("xor", GEM_WIDTH_SAME, true),
    [GEM_ADD] = BINARY("add", GEM_WIDTH_SAME, true),
    [GEM_SUB] = BINARY("sub", GEM_WIDTH_SAME, false),
    [GEM_MUL] = BINARY("mul", GEM_WIDTH_SAME, true),
    [GEM_EQ] = BINARY("eq", GEM_WIDTH_COMPARE, true),
    [GEM_LT] = BINARY("lt", GEM_WIDTH_COMPARE, false),
    [GEM_SLT] = BINARY("slt", GEM_WIDTH_COMPARE, false),
    [GEM_SHL] = BINARY("shl", GEM_WIDTH_SHIFT, false),
    [GEM_SHR] = BINARY("shr", GEM_WIDTH_SHIFT, false),
    [GEM_SRA] = BINARY("sra", GEM_WIDTH_SHIFT, false),
    [GEM_ALL] = UNARY("all", GEM_WIDTH_REDUCE),
    [GEM_ANY] = UNARY("any", GEM_WIDTH_REDUCE),
    [GEM_PARITY] = UNARY("parity", GEM_WIDTH_REDUCE),
    [GEM_MUX] = {"mux", {NET, NET, NET}, .net_count = 3, .width_rule = GEM_WIDTH_MUX},
    [GEM_SLICE] = {"slice", {NET, GEM_FIELD_BIT}, .net_count = 1, .width_rule = GEM_WIDTH_SLICE},
    [GEM_CONCAT] = {"concat",
                    {GEM_FIELD_LIST, GEM_FIELD_LENGTH},
                    .width_rule = GEM_WIDTH_SUM,
                    .has_list = true},
    [GEM_SELECT] = {"select",
                    {GEM_FIELD_LIST, GEM_FIELD_LENGTH, NET},
                    .width_rule = GEM_WIDTH_SELECT,
                    .has_list = true},
    [GEM_REGISTER] = {"register",
                      {GEM_FIELD_REGISTER, GEM_FIELD_FLAGS},
                      .width_rule = GEM_WIDTH_OF_SOURCE},
    [GEM_READ] = {"read",
                  {NET, GEM_FIELD_MEMORY},
                  .net_count = 1,
                  .width_rule = GEM_WIDTH_OF_SOURCE},
    [GEM_RESULT] = {"result",
                    {GEM_FIELD_INSTANCE, GEM_FIELD_OUTPUT},
                    .width_rule = GEM_WIDTH_OF_SOURCE},
    [GEM_DIV] = BINARY("div", GEM_WIDTH_SAME, false),
    [GEM_MOD] = BINARY("mod", GEM_WIDTH_SAME, false),
    [GEM_BUFFER] = UNARY("buffer", GEM_WIDTH_SAME),
    [GEM_DRIVE] = {"drive", {NET, NET, NET}, .net_count = 3, .width_rule = GEM_WIDTH_MUX},
};

const char *gem_op_name(GemOp op)
{
    return (unsigned)op < GEM_OP_COUNT ? gem_ops[op].name : "unknown";
}

uint32_t gem_operand_count(const GemNode *node)
{
    return gem_arity(node);
}

GemNet gem_operand(const GemModule *module, const GemNode *node, uint32_t index)
{
    return gem_operand_at(module, node, index);
}
