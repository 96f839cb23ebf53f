/* An HL7 receiver's acknowledgement. */
#include "daemon/formats/hl7.h"
#include "tests/fuzz/fuzz.h"

#define IS_TERMINATED(array) memchr(array, '\0', sizeof(array))

void fuzz(struct span input)
{
    char *text = fuzz_text(input);
    struct hl7_ack ack;
    memset(&ack, 'x', sizeof ack);
    if (hl7_ack_read(text, &ack)) {
        assert(strstr(text, "MSH") && strstr(text, "MSA"));
        assert(IS_TERMINATED(ack.code) && IS_TERMINATED(ack.control_id) && IS_TERMINATED(ack.text));
    }
    free(text);
}
