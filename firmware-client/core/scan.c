/* A scanned wristband names the patient of one attempt. If that fails, the next arm may be the
 * same one, the wearer's or a third, so for a while nothing starts without a new scan. */
#include "firmware-client/core/parts.h"

#include <string.h>

enum { SCAN_LASTS_MS = 5 * 60 * 1000, SCAN_AWAITED_MS = 2 * 60 * 1000 };

bool cuff_scan(struct cuff *cuff, const char *mrn)
{
    struct span text = span_of(mrn);
    cuff->scan = (struct cuff_scan){.awaited_until = cuff->scan.awaited_until};
    if (!cuff_is_printable(text, MRN_MAX))
        return false;
    memcpy(cuff->scan.mrn, mrn, text.size);
    cuff->scan.lapses_at = cuff->now + SCAN_LASTS_MS;
    return true;
}

void cuff_scan_apply(struct cuff *cuff, struct cuff_record *record)
{
    if (cuff->now < cuff->scan.lapses_at)
        memcpy(record->mrn, cuff->scan.mrn, sizeof cuff->scan.mrn);
    cuff->scan = (struct cuff_scan){0};
}

void cuff_scan_note_failure(struct cuff *cuff, const struct cuff_record *record)
{
    if (record->mrn[0])
        cuff->scan.awaited_until = cuff->now + SCAN_AWAITED_MS;
}

bool cuff_scan_is_awaited(const struct cuff *cuff)
{
    return cuff->now < cuff->scan.awaited_until && cuff->now >= cuff->scan.lapses_at;
}
