/* Memory.readHex: the files that Verilog's $readmemh reads. */
#include "front/machine/failure.h"
#include "front/machine/integers.h"
#include "front/primitives/messages.h"
#include "front/primitives/primitives.h"
#include "front/primitives/text.h"
#include "ir/support/buffer.h"
#include "ir/support/files.h"

#include <ctype.h>

enum { STEPS_FOR_BYTE = 8 };

typedef struct HexReader {
    Machine *machine;
    const char *path;
    GemText text;
    const char *at, *end;
    GemBuffer digits;
    GEM_VECTOR(Value) words;
    uint64_t address;
} HexReader;

static _Noreturn void fail_in_file(const HexReader *reader, const char *start, const char *why)
{
    GemContext *context = reader->machine->context;
    uint32_t base = gem_source_add(context, reader->path, reader->text)->base;
    GemSpan span = {base + (uint32_t)(start - reader->text.bytes),
                    base + (uint32_t)(reader->at - reader->text.bytes)};
    GemDiagnostic *error = gem_error(context, span, MSG_BAD_HEX, why);
    gem_note(error, blamed_span(reader->machine), "the file is read here");
    fail_with(reader->machine, error);
}

static bool looks_at(const HexReader *reader, const char *mark)
{
    return *reader->at == *mark && !strncmp(reader->at, mark, strlen(mark));
}

/* Its length in bytes, or 0. Editors add no-break spaces, byte-order marks and control-Z. */
static size_t space_length(const HexReader *reader)
{
    if (isspace((unsigned char)*reader->at) || *reader->at == '\x1a')
        return 1;
    return looks_at(reader, "\xc2\xa0") ? 2 : looks_at(reader, "\xef\xbb\xbf") ? 3 : 0;
}

static void skip_comment(HexReader *reader)
{
    const char *start = reader->at, *close = start[1] == '/' ? "\n" : "*/";
    for (reader->at += 2; reader->at < reader->end; reader->at++) {
        if (looks_at(reader, close)) {
            reader->at += strlen(close);
            return;
        }
    }
    if (*close == '\n')
        return;
    reader->at = start + 2;
    fail_in_file(reader, start, "this comment is never closed");
}

static bool starts_comment(const HexReader *reader)
{
    return looks_at(reader, "//") || looks_at(reader, "/*");
}

static const char *fault_in(GemText word)
{
    if (*word.bytes == ':')
        return "this looks like Intel HEX; `objcopy -O verilog` converts it";
    if (word.length > 2 && word.bytes[0] == '0' && tolower((unsigned char)word.bytes[1]) == 'x')
        return "a word is written without `0x`";
    if (strspn(word.bytes, "0123456789abcdefABCDEFxXzZ") == word.length)
        return "a word cannot have unknown digits, `x` or `z`";
    if (strpbrk(word.bytes, ",;"))
        return "only white space stands between words";
    return "a word takes the digits 0 to 9 and a to f";
}

/* `start` is before any `@`. */
static Value read_number(HexReader *reader, const char *start)
{
    reader->digits.next = reader->digits.start;
    for (; reader->at < reader->end && !space_length(reader) && !starts_comment(reader);
         reader->at++)
        if (*reader->at != '_')
            gem_put_char(&reader->digits, *reader->at);
    GemText digits = gem_buffer_text(&reader->digits);
    Value number;
    if (!digits.length)
        fail_in_file(reader, start, "hexadecimal digits are missing here");
    if (!int_from_digits(reader->machine, digits, 16, &number))
        fail_in_file(reader, start, fault_in(digits));
    return number;
}

static void read_word(HexReader *reader)
{
    Machine *machine = reader->machine;
    const char *start = reader->at;
    Value word = read_number(reader, start);
    if (reader->address >= machine->limits.array_size)
        fail_in_file(
            reader, start,
            gem_format(machine->context,
                       "this word's address is beyond the %" PRIu64
                       " words that `--max-array-size` allows; addresses count words, from 0",
                       machine->limits.array_size));
    while (reader->words.count <= reader->address)
        GEM_PUSH(machine->context, reader->words, int_value(0));
    reader->words.items[reader->address++] = word;
}

Value primitive_read_hex(Machine *machine, const Value *arguments)
{
    GemText contents = read_data(machine, arguments[0]),
            text = gem_decode_text(machine->context, contents);
    machine_spend(machine, (uint64_t)STEPS_FOR_BYTE * text.length);
    HexReader reader = {
        machine,
        program_data_path(machine->program, blamed_span(machine), as_string(arguments[0]).bytes),
        text,
        text.bytes,
        text.bytes + text.length,
        .digits = {.context = machine->context}};
    while (reader.at < reader.end) {
        if (space_length(&reader))
            reader.at += space_length(&reader);
        else if (starts_comment(&reader))
            skip_comment(&reader);
        else if (*reader.at == '@')
            reader.address = (uint64_t)clamped_int(read_number(&reader, reader.at++));
        else
            read_word(&reader);
    }
    machine_spend(machine, (uint64_t)8 * reader.words.count);
    Value list = NIL_VALUE;
    while (reader.words.count)
        list = new_cons(machine, GEM_POP(reader.words), list);
    GEM_RELEASE(machine->context, reader.words);
    gem_buffer_release(&reader.digits);
    gem_free(machine->context, (void *)contents.bytes);
    return list;
}
