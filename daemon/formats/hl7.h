/* HL7 v2.6: observations out, modelled on IHE PCD-01, and acknowledgements in. */
#pragma once

#include "daemon/base/buffer.h"
#include "daemon/ward/observations.h"
#include "daemon/ward/sinks.h"

/* Names that the receiver knows; any may be "". */
struct hl7_parties {
    const char *facility, *receiving_application, *receiving_facility;
    const char *authority; /* that gives out record numbers */
};

struct hl7_header {
    const struct hl7_parties *parties;
    int64_t station, time;
};

enum { HL7_ID_SIZE = 80 };

/* MSH-10. It is the same whenever one change is sent again, and differs for any other. */
void hl7_control_id(char id[HL7_ID_SIZE], int64_t station, const struct change *change);

/* Appends an ORU^R01. `set` is that of the change's reading, or {0}. */
void hl7_oru_write(struct buffer *out, const struct hl7_header *header, const struct change *change,
                   const struct observation_set *set);

struct hl7_ack {
    char code[4];
    char control_id[HL7_ID_SIZE];
    char text[200];
};

/* False if `message` has no MSH and MSA. */
bool hl7_ack_read(const char *message, struct hl7_ack *ack);
