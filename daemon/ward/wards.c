#include "daemon/ward/wards.h"

#include <string.h>

const char *ward_bed_next(const struct ward *ward, const char *bed)
{
    size_t at = bed ? (size_t)(bed - ward->beds.data) + strlen(bed) + 1 : 0;
    return at < ward->beds.size ? ward->beds.data + at : NULL;
}

const char *ward_bed_find(const struct ward *ward, const char *bed)
{
    const char *own = ward_bed_next(ward, NULL);
    while (own && strcasecmp(own, bed) != 0)
        own = ward_bed_next(ward, own);
    return own;
}

void ward_bed_append(struct ward *ward, const char *bed)
{
    buffer_add(&ward->beds, bed, strlen(bed) + 1);
}

void ward_free(struct ward *ward)
{
    buffer_free(&ward->beds);
}
