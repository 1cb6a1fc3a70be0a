/* Stands in for libFuzzer: gives a target each file named on the command line. */
#include "ir/support/files.h"
#include "tests/fuzz/fuzz.h"

typedef struct Replay {
    GemContext *context;
    char **paths;
} Replay;

static void replay_all(void *data)
{
    const Replay *replay = data;
    for (char **path = replay->paths; *path; path++) {
        GemText bytes;
        (void)fprintf(stderr, "%s\n", *path);
        fuzz_require(!gem_read_file(replay->context, *path, &bytes), "cannot read this file");
        LLVMFuzzerTestOneInput((const uint8_t *)bytes.bytes, bytes.length);
    }
}

/* Only so that a target with a mutator of its own links. */
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t most) /* NOLINT: libFuzzer's signature */
{
    (void)data;
    (void)most;
    return size;
}

int main(int argc, char **argv)
{
    Replay replay = {gem_context_new(), argv + (argc > 0)};
    bool is_done = replay.context && gem_try(replay.context, replay_all, &replay);
    gem_context_free(replay.context);
    return !is_done;
}
