#include "proto/topic.h"

#include "proto/text/utf8.h"

#include <string.h>

static const char cuff_level[] = "/cuff/";

static bool device_character_valid(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '.' ||
           c == '_' || c == ':' || c == '-';
}

bool device_name_valid(const char *name, size_t size)
{
    if (size == 0 || size > DEVICE_MAX)
        return false;
    for (size_t i = 0; i < size; i++)
        if (!device_character_valid(name[i]))
            return false;
    return true;
}

/* MQTT lets a broker refuse control characters and Unicode's non-characters, and Mosquitto does. */
static bool topic_character_valid(int32_t point)
{
    bool is_control = point < 0x20 || (point >= 0x7F && point <= 0x9F);
    bool is_non_character = (point >= 0xFDD0 && point <= 0xFDEF) || (point & 0xFFFE) == 0xFFFE;
    return !is_control && !is_non_character && point != '+' && point != '#';
}

bool topic_prefix_valid(const char *prefix)
{
    size_t size = strlen(prefix);
    if (size == 0 || size > TOPIC_PREFIX_MAX || prefix[0] == '$' || prefix[size - 1] == '/')
        return false;
    for (size_t at = 0; at < size;) {
        int32_t point;
        size_t length = utf8_read(prefix + at, size - at, &point);
        if (length == 0 || !topic_character_valid(point))
            return false;
        at += length;
    }
    return true;
}

bool topic_of_cuff(char topic[TOPIC_SIZE], const char *prefix, const char *device, const char *leaf)
{
    const char *const parts[] = {prefix, cuff_level, device, "/", leaf};
    size_t used = 0;
    for (size_t i = 0; i < sizeof parts / sizeof parts[0]; i++) {
        size_t size = strlen(parts[i]);
        if (used + size >= TOPIC_SIZE)
            return false;
        memcpy(topic + used, parts[i], size + 1);
        used += size;
    }
    return true;
}

bool topic_split(const char *topic, const char *prefix, struct cuff_topic *parts)
{
    size_t prefix_size = strlen(prefix), level_size = sizeof cuff_level - 1;
    if (strncmp(topic, prefix, prefix_size) != 0 ||
        strncmp(topic + prefix_size, cuff_level, level_size) != 0)
        return false;
    parts->device = topic + prefix_size + level_size;
    const char *slash = strrchr(parts->device, '/');
    parts->device_size = slash ? (size_t)(slash - parts->device) : 0;
    parts->leaf = slash ? slash + 1 : parts->device;
    return true;
}
