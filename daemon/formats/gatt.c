#include "daemon/formats/gatt.h"

#include "proto/vital.h"

enum {
    IN_KILOPASCALS = 1 << 0,
    HAS_TIME = 1 << 1,
    HAS_PULSE = 1 << 2,
    HAS_USER = 1 << 3,
    HAS_STATUS = 1 << 4,
};

enum { PRESSURES_END = 7, TIME_SIZE = 7, PACKET_MAX = 20 };

static unsigned word_at(const uint8_t *bytes, bool big_endian)
{
    return big_endian ? bytes[0] * 256u + bytes[1] : bytes[1] * 256u + bytes[0];
}

/* IEEE 11073's SFLOAT: a signed power of ten in 4 bits, and a signed number in 12. */
static double sfloat_value(unsigned word)
{
    if (word >= 0x07FE && word <= 0x0802) /* the infinities, and three kinds of no number */
        return 0;
    int number = (int)((word & 0xFFF) ^ 0x800) - 0x800, power = (int)((word >> 12) ^ 8) - 8;
    double scale = 1;
    for (int i = 0; i < power || i < -power; i++)
        scale *= 10;
    return power < 0 ? number / scale : number * scale;
}

static unsigned status_flags(unsigned status)
{
    return (status & 0x01 ? FLAG_MOVEMENT : 0) | (status & 0x02 ? FLAG_LOOSE_CUFF : 0) |
           (status & 0x04 ? FLAG_IRREGULAR : 0) | (status & 0x20 ? FLAG_POSITION : 0);
}

static size_t size_promised(unsigned fields)
{
    return PRESSURES_END + (fields & HAS_TIME ? TIME_SIZE : 0) + (fields & HAS_PULSE ? 2 : 0) +
           (fields & HAS_USER ? 1 : 0) + (fields & HAS_STATUS ? 2 : 0);
}

/* Beurer's cuffs send a user that their flags deny, and the pulse and status high byte first. */
static bool is_beurer(const uint8_t *bytes, size_t size)
{
    return (bytes[0] & ~IN_KILOPASCALS) == 0x56 && size > size_promised(bytes[0]) &&
           bytes[PRESSURES_END + TIME_SIZE] == 0;
}

/* With bytes left over, the layout may be another. A date in its place, even an unset one, shows
 * that the pressures are in theirs. */
static bool layout_is_credible(struct civil time, size_t size)
{
    if (civil_valid(&time))
        return true;
    time.year = time.year ? time.year : 2000;
    time.month = time.month ? time.month : 1;
    time.day = time.day ? time.day : 1;
    return size <= PACKET_MAX && civil_valid(&time);
}

/* The fields from `at`, which is past the time and may be past the end. */
static void tail_decode(const uint8_t *bytes, size_t size, size_t at,
                        struct gatt_measurement *measurement)
{
    bool beurer = is_beurer(bytes, size);
    if (bytes[0] & HAS_PULSE) {
        measurement->pulse_lost = at + 2 > size;
        if (!measurement->pulse_lost)
            measurement->pulse = sfloat_value(word_at(bytes + at, beurer));
        at += 2;
    }
    if ((bytes[0] & HAS_USER) || beurer) {
        measurement->user_lost = at >= size;
        if (!measurement->user_lost)
            measurement->user = bytes[at] + 1;
        at++;
    }
    if (bytes[0] & HAS_STATUS) {
        at += beurer; /* every flag is in the low byte */
        measurement->flags_lost = at >= size;
        if (!measurement->flags_lost)
            measurement->flags = status_flags(bytes[at]);
    }
}

const char *gatt_decode(const uint8_t *bytes, size_t size, struct gatt_measurement *measurement)
{
    if (size < PRESSURES_END)
        return "The Bluetooth measurement is shorter than its three pressures";
    unsigned fields = bytes[0];
    *measurement = (struct gatt_measurement){.sys = sfloat_value(word_at(bytes + 1, false)),
                                             .dia = sfloat_value(word_at(bytes + 3, false)),
                                             .map = sfloat_value(word_at(bytes + 5, false)),
                                             .kilopascals = fields & IN_KILOPASCALS,
                                             .has_time = fields & HAS_TIME};
    size_t time_end = PRESSURES_END + (measurement->has_time ? TIME_SIZE : 0);
    const uint8_t *at = bytes + PRESSURES_END;
    if (measurement->has_time && size >= time_end)
        measurement->time =
            (struct civil){(int)word_at(at, false), at[2], at[3], at[4], at[5], at[6], 0};
    if (size > size_promised(fields) && !is_beurer(bytes, size) &&
        !layout_is_credible(measurement->time, size))
        return "The Bluetooth measurement is longer than its flags promise";
    tail_decode(bytes, size, time_end, measurement);
    return NULL;
}
