/* A ward and its beds. */
#pragma once

#include "daemon/base/buffer.h"
#include "daemon/ward/patients.h"

/* In one request. */
enum { BEDS_MAX = 1000 };

struct ward {
    int64_t id;
    char name[WARD_MAX + 1];
    enum profile profile; /* of a patient who is admitted without one */
    struct buffer beds;   /* their names in order, each ending in a NUL */
};

/* The bed after `bed`, or the first after NULL; NULL after the last. */
const char *ward_bed_next(const struct ward *ward, const char *bed);

/* The ward's own spelling of `bed`, whatever its case; or NULL if it has none such. */
const char *ward_bed_find(const struct ward *ward, const char *bed);

void ward_bed_append(struct ward *ward, const char *bed);
void ward_free(struct ward *ward);

enum { SWAP_CUFFS_MAX = 8 };

/* Two patients who change places. Each side is as the person who asks saw it. */
struct swap {
    struct swap_side {
        int64_t id;
        char ward[WARD_MAX + 1], bed[BED_MAX + 1];
        char devices[SWAP_CUFFS_MAX][DEVICE_MAX + 1];
        int cuffs;
    } sides[2];
    bool beds, cuffs;
    int64_t from; /* when the cuffs were changed over */
};
