/* The Bluetooth Blood Pressure Measurement. */
#include <math.h>

#include "daemon/formats/gatt.h"
#include "proto/vital.h"
#include "tests/fuzz/fuzz.h"

void fuzz(struct span input)
{
    struct gatt_measurement measured;
    if (gatt_decode((const uint8_t *)input.start, input.size, &measured))
        return;
    assert(isfinite(measured.sys + measured.dia + measured.map + measured.pulse));
    assert(measured.flags < 1u << FLAG_COUNT);
    if (measured.has_time && civil_valid(&measured.time))
        assert(civil_from_instant(civil_to_instant(&measured.time)).year >= measured.time.year);
}
