#include "proto/gatt.h"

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
    return (bytes[0] & ~IN_KILOPASCALS) == 0x56 && size == size_promised(bytes[0]) + 1 &&
           bytes[PRESSURES_END + TIME_SIZE] == 0;
}

const char *gatt_decode(const uint8_t *bytes, size_t size, struct gatt_measurement *measurement)
{
    if (size < PRESSURES_END || size < size_promised(bytes[0]))
        return "The Bluetooth measurement is shorter than its flags promise";
    unsigned fields = bytes[0];
    const uint8_t *at = bytes + PRESSURES_END;
    *measurement = (struct gatt_measurement){.sys = sfloat_value(word_at(bytes + 1, false)),
                                             .dia = sfloat_value(word_at(bytes + 3, false)),
                                             .map = sfloat_value(word_at(bytes + 5, false)),
                                             .kilopascals = fields & IN_KILOPASCALS,
                                             .has_time = fields & HAS_TIME};
    if (measurement->has_time) {
        measurement->time =
            (struct civil){(int)word_at(at, false), at[2], at[3], at[4], at[5], at[6], 0};
        at += TIME_SIZE;
    }
    bool beurer = is_beurer(bytes, size);
    /* With bytes left over, only a real date in its place shows that the pressures are in theirs.
     */
    if (size > size_promised(fields) && !beurer)
        return size <= PACKET_MAX && civil_valid(&measurement->time)
                   ? NULL
                   : "The Bluetooth measurement is longer than its flags promise";
    if (fields & HAS_PULSE)
        measurement->pulse = sfloat_value(word_at(at, beurer));
    if (fields & HAS_STATUS)
        measurement->flags = status_flags(word_at(bytes + size - 2, beurer));
    return NULL;
}
