/* Topic names, and the limits on what they carry. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#define TOPIC_PREFIX "cuffd/v1"

enum {
    DEVICE_MAX = 64,        /* characters in a device's name */
    READING_ID_MAX = 64,    /* bytes in the `id` of a reading */
    MRN_MAX = 64,           /* bytes in a record number */
    TOPIC_PREFIX_MAX = 128, /* bytes */
    TOPIC_SIZE = 256,       /* room for any topic below and its NUL */
    MESSAGE_MAX = 64 * 1024,
    MESSAGE_READINGS_MAX = 500,
};

#define DEVICE_NAME_RULE "1 to 64 of A-Z a-z 0-9 . _ : -"
#define TOPIC_PREFIX_RULE "a topic of 1 to 128 bytes, with no + or #, no $ first and no / last"

/* Whether it keeps to TOPIC_PREFIX_RULE, and is text that a broker takes. */
bool topic_prefix_valid(const char *prefix);

/* Whether the `size` bytes keep to DEVICE_NAME_RULE. */
bool device_name_valid(const char *name, size_t size);

/* Writes PREFIX/cuff/DEVICE/LEAF. False if it does not fit. */
bool topic_of_cuff(char topic[TOPIC_SIZE], const char *prefix, const char *device,
                   const char *leaf);

/* The parts of PREFIX/cuff/DEVICE/LEAF, pointing into the topic. */
struct cuff_topic {
    const char *device; /* all between "cuff/" and the last slash: not checked, and may be empty */
    size_t device_size;
    const char *leaf;
};

/* False if `topic` is not under PREFIX/cuff/. */
bool topic_split(const char *topic, const char *prefix, struct cuff_topic *parts);
