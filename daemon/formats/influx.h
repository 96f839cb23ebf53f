/* Changes as InfluxDB's line protocol. A patient appears only as the station's number for them. */
#pragma once

#include "daemon/base/buffer.h"
#include "daemon/ward/sinks.h"

/* Appends one line. `site` keeps to DEVICE_NAME_RULE, as devices do, so neither needs escapes. */
void line_protocol_write(struct buffer *out, const char *site, const struct change *change);
