/* The parts of the library that are written in C. A library file names one with
 *     primitive val size : string -> int = "string_size"
 * and its arguments then arrive together, with each record as its fields in label order. */
#ifndef FRONT_PRIMITIVES_PRIMITIVES_H
#define FRONT_PRIMITIVES_PRIMITIVES_H

#include "front/machine/machine.h"

/* The C function for `name` is primitive_name. */
/* clang-format off */
#define PRIMITIVES(X)                                                                              \
    /* text.c */                                                                                   \
    X(print) X(read) X(read_text) X(fail) X(string_size) X(string_substring) X(string_concat)      \
    X(string_split) X(string_code) X(string_from_code)                                             \
    /* hex.c */                                                                                    \
    X(read_hex)                                                                                    \
    /* numbers.c */                                                                                \
    X(int_to_string) X(int_from_string) X(int_and) X(int_or) X(int_xor) X(int_shift_left)          \
    X(int_shift_right) X(int_to_hex) X(int_length)                                                 \
    X(real_floor) X(real_ceil) X(real_round) X(real_from_int) X(real_to_string)                    \
    /* regex.c */                                                                                  \
    X(regex_matches) X(regex_find_all)                                                             \
    /* sequences.c */                                                                              \
    X(list_nth) X(list_check_count) X(array_length) X(array_to_list) X(array_from_list)            \
    X(array_concat) X(array_slice)                                                                 \
    /* circuits.c */                                                                               \
    X(zero_extend) X(sign_extend) X(less_signed) X(to_bits) X(from_bits) X(zeros) X(dff) X(delay)  \
    X(align) X(untimed) X(at_own_delay) X(cycles_between)                                          \
    /* state.c */                                                                                  \
    X(reg) X(stage) X(ram) X(rom) X(clock) X(reset) X(assert) X(assume) X(cover) X(print_wires)    \
    X(clock_sync) X(clock_sync_reset) X(clock_unchecked) X(memory_make) X(memory_load)             \
    X(memory_read) X(memory_write) X(memory_write_lanes) X(port_input) X(port_output)              \
    X(port_drive)                                                                                  \
    /* benches.c */                                                                                \
    X(sim_step) X(sim_peek) X(sim_reset) X(sim_random) X(sim_int) X(sim_expect) X(sim_any)         \
    /* pipelines.c */                                                                              \
    X(next_net) X(isolate) X(cut) X(cut_within) X(delay_of)                                        \
    /* steering.c */                                                                               \
    X(enter_controls) X(leave_controls) X(begin_branches) X(enter_branch) X(end_branches) X(watch) \
    X(name_memory) X(begin_attributes) X(attribute_value) X(attribute_module)
/* clang-format on */

#define DECLARE_PRIMITIVE(name) Value primitive_##name(Machine *machine, const Value *arguments);
PRIMITIVES(DECLARE_PRIMITIVE)
#undef DECLARE_PRIMITIVE

typedef struct Primitive {
    const char *name;
    Value (*run)(Machine *machine, const Value *arguments);
} Primitive;

extern const Primitive primitives[];

/* Its index. The library names only primitives that exist. */
int32_t find_primitive(const char *name);

#endif
