#include "tools/lsp/transport.h"

#include "ir/support/utf8.h"
#include "tools/common/output.h"

#include <errno.h>
#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

enum { READ_SIZE = 1 << 16, LONGEST_HEADERS = 1 << 12, LONGEST_BODY = 1 << 28 };

#define LENGTH_HEADER "Content-Length:"
#define END_OF_HEADERS "\r\n\r\n"

bool read_more(GemContext *context, int descriptor, Bytes *bytes)
{
    GEM_RESERVE(context, *bytes, READ_SIZE);
    ssize_t count = read(descriptor, bytes->items + bytes->count, READ_SIZE);
    bytes->count += count > 0 ? (uint32_t)count : 0;
    return count > 0 || (count < 0 && (errno == EINTR || errno == EAGAIN));
}

void transport_read(Transport *transport)
{
    Bytes *input = &transport->input;
    input->count -= transport->taken;
    if (transport->taken)
        memmove(input->items, input->items + transport->taken, input->count);
    transport->taken = 0;
    transport->has_ended |= !read_more(transport->context, STDIN_FILENO, input);
}

/* Just past the first place that spells the word in either case, or null. */
static char *past_word(char *at, const char *end, const char *word)
{
    for (size_t length = strlen(word); (size_t)(end - at) >= length; at++)
        if (!strncasecmp(at, word, length))
            return at + length;
    return NULL;
}

/* Which half of a surrogate pair is escaped here: 1, 2, or 0 for neither. */
static int surrogate_at(const char *at, const char *end)
{
    if (end - at < 6 || at[0] != '\\' || at[1] != 'u' || (at[2] | 0x20) != 'd' || !at[3])
        return 0;
    return strchr("89abAB", at[3]) ? 1 : strchr("cdefCDEF", at[3]) ? 2 : 0;
}

/* An editor's text may hold what is not Unicode. Refusing it would lose the edit, so each such unit
 * is replaced by one that keeps every position. */
static void mend_characters(char *at, const char *end)
{
    for (uint32_t character; at < end;) {
        size_t length = *at == '\\' ? 2 : gem_utf8_read(at, end, &character);
        if (surrogate_at(at, end) == 1 && surrogate_at(at + 6, end) == 2)
            length = 12;
        else if (surrogate_at(at, end))
            memcpy(at, (char[]){'\\', 'u', 'f', 'f', 'f', 'd'}, 6);
        else if (!length)
            *at = '?';
        at += length && length <= (size_t)(end - at) ? length : 1;
    }
}

/* Whatever comes before a length header is passed over, so a faulty message costs only itself. */
bool transport_take(Transport *transport, json_t **message)
{
    if (transport->taken == transport->input.count)
        return false;
    char *first = transport->input.items, *end = first + transport->input.count;
    char *number = past_word(first + transport->taken, end, LENGTH_HEADER);
    char *body = number ? past_word(number, end, END_OF_HEADERS) : NULL;
    if (!body) {
        if (transport->input.count - transport->taken > LONGEST_HEADERS)
            transport->taken = transport->input.count - LONGEST_HEADERS;
        return false;
    }
    long long length = strtoll(number, NULL, 10);
    *message = NULL;
    if (length <= 0 || length > LONGEST_BODY) {
        transport->taken = (uint32_t)(body - first);
        return true;
    }
    if (length > end - body)
        return false;
    mend_characters(body, body + length);
    *message = json_loadb(body, (size_t)length, JSON_ALLOW_NUL | JSON_DECODE_ANY, NULL);
    transport->taken = (uint32_t)(body + length - first);
    return true;
}

static void send_message(Transport *transport, json_t *message)
{
    json_object_set_new(message, "jsonrpc", json_string("2.0"));
    char *body = json_dumps(message, JSON_COMPACT);
    json_decref(message);
    if (!body)
        gem_stop(transport->context, GEM_OUT_OF_MEMORY);
    char header[sizeof LENGTH_HEADER + sizeof " 18446744073709551615" + sizeof END_OF_HEADERS];
    int length = snprintf(header, sizeof header, LENGTH_HEADER " %zu" END_OF_HEADERS, strlen(body));
    transport->has_ended |= write_fully(STDOUT_FILENO, header, (size_t)length) ||
                            write_fully(STDOUT_FILENO, body, strlen(body));
    free(body);
}

void send_result(Transport *transport, json_t *id, json_t *result)
{
    send_message(transport, json_pack("{sO?so?}", "id", id, "result", result));
}

void send_error(Transport *transport, json_t *id, RpcError code, const char *text)
{
    send_message(transport, json_pack("{sO?s{siso}}", "id", id, "error", "code", code, "message",
                                      json_of_text(transport->context, text)));
}

void send_notification(Transport *transport, const char *method, json_t *params)
{
    send_message(transport, json_pack("{ssso}", "method", method, "params", params));
}
