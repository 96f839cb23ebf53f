/* A message of the `waveform` topic. */
#include "daemon/formats/waveforms.h"
#include "tests/fuzz/fuzz.h"

void fuzz(struct span input)
{
    struct snippet snippet = {0};
    struct problem problem = {0};
    if (snippet_decode(input, &snippet, &problem)) {
        assert(*snippet.of.sent.id && snippet.start >= 0);
        assert(snippet.of.rate >= SIGNAL_RATE_MIN && snippet.of.rate <= SIGNAL_RATE_MAX);
        assert(snippet.end >= snippet.start && snippet.samples);
    } else {
        assert(*problem.detail);
    }
    free(snippet.samples);
}
