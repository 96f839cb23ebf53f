#include "tests/fuzz/fuzz.h"

#include "daemon/base/zone.h"
#include "daemon/formats/json_reader.h"

static struct span held_file;

/* NOLINTNEXTLINE(readability-non-const-parameter): libFuzzer sets the signature. */
int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    (void)argc;
    (void)argv;
    zone_select("Europe/London"); /* one with skipped and repeated hours */
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz((struct span){(const char *)data, size});
    return 0;
}

unsigned fuzz_take_byte(struct span *input)
{
    if (input->size == 0)
        return 0;
    input->size--;
    return (uint8_t)*input->start++;
}

char *fuzz_text(struct span input)
{
    return memcpy(memory_new(input.size + 1), input.start, input.size);
}

void fuzz_json_check(struct span text)
{
    cJSON *parsed = json_parse(text, &(struct problem){0});
    assert(parsed);
    cJSON_Delete(parsed);
}

void fuzz_hold_files(struct span content)
{
    held_file = content;
}

FILE *fuzz_fopen(const char *path, const char *mode)
{
    return held_file.start ? fmemopen((void *)held_file.start, held_file.size, "r")
                           : fopen(path, mode);
}
