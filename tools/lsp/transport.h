/* JSON-RPC over standard input and output: each message is headers, an empty line and a body. */
#ifndef TOOLS_LSP_TRANSPORT_H
#define TOOLS_LSP_TRANSPORT_H

#include "ir/support/vector.h"
#include "tools/lsp/json.h"

typedef enum RpcError {
    RPC_PARSE_ERROR = -32700,
    RPC_INVALID_REQUEST = -32600,
    RPC_METHOD_NOT_FOUND = -32601,
    RPC_INVALID_PARAMS = -32602,
    RPC_NOT_INITIALISED = -32002,
    RPC_CANCELLED = -32800,
    RPC_CONTENT_MODIFIED = -32801,
    RPC_FAILED = -32803
} RpcError;

typedef GEM_VECTOR(char) Bytes;

/* Appends what one read() gives. False at the end, or on a failure. */
bool read_more(GemContext *context, int descriptor, Bytes *bytes);

/* Start one as `{context}`. */
typedef struct Transport {
    GemContext *context;
    Bytes input;
    uint32_t taken; /* of the input */
    bool has_ended; /* no more can be read, or written */
} Transport;

void transport_read(Transport *transport);

/* False if no whole message has come. `*message` is null for one that is not JSON; else the caller
 * owns it. */
bool transport_take(Transport *transport, json_t **message);

/* These take over `result` and `params`. An `id` or a `result` may be null. */
void send_result(Transport *transport, json_t *id, json_t *result);
void send_error(Transport *transport, json_t *id, RpcError code, const char *text);
void send_notification(Transport *transport, const char *method, json_t *params);

#endif
