/* A file as a recording. The first byte chooses the signal and rate. */
#include <math.h>

#include "proto/text/encoding.h"
#include "proto/text/recording.h"
#include "tests/fuzz/fuzz.h"

static void recording_try(struct span text, unsigned choice)
{
    static struct recording recording;
    struct recording_options options = {.signal = choice % SIGNAL_COUNT,
                                        .rate = choice & 1 ? 100 : 0};
    if (!recording_read(&recording, text, options)) {
        assert(*recording.problem);
        return;
    }
    assert(recording.rate >= SIGNAL_RATE_MIN && recording.rate <= SIGNAL_RATE_MAX);
    assert(recording.count >= 2 && recording.count <= SIGNAL_SAMPLES_MAX);
    for (size_t i = 0; i < recording.count; i++)
        assert(isfinite(recording.samples[i]));
}

void fuzz(struct span input)
{
    unsigned choice = fuzz_take_byte(&input);
    char *text = memory_new(TEXT_DECODED_SIZE(input.size));
    size_t length;
    if (!text_decode(input.start, input.size, text, &length)) {
        assert(strlen(text) == length);
        recording_try((struct span){text, length}, choice);
    }
    free(text);
}
