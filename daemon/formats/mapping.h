/* Someone else's JSON layout, mapped onto readings. docs/other-cuffs.md explains the notation. */
#pragma once

#include "daemon/base/settings.h"
#include "daemon/formats/json_reader.h"

/* Paths, of which any may be NULL; the text belongs to the settings. */
struct mapping {
    const char *each;
    const char *device; /* a name, with places to fill in */
    const char *unit;   /* a word */
    const char *vitals[VITAL_COUNT], *flags[FLAG_COUNT];
    const char *time, *id, *mrn, *error, *user;
};

void mapping_settings_read(struct settings *file, const char *section, struct mapping *mapping);

/* `device` is what the mapping makes of it, which need not be a valid name. */
typedef void mapped_visitor(void *context, const char *device, const struct sent_reading *sent);

/* Visits each part of the message that has a mapped vital or error, and returns how many have. If
 * that is more than MESSAGE_READINGS_MAX, it visits none. */
size_t mapping_apply(const struct mapping *mapping, const char *topic, const cJSON *message,
                     mapped_visitor *visit, void *context);
