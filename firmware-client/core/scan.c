/* A scanned wristband names the patient until a pressure has been measured, or it lapses. */
#include "firmware-client/core/parts.h"

#include <string.h>

enum { SCAN_LASTS_MS = 5 * 60 * 1000, RETRY_WITHIN_MS = 2 * 60 * 1000 };

bool cuff_scan(struct cuff *cuff, const char *mrn)
{
    struct span text = span_of(mrn);
    cuff->scan = (struct cuff_scan){0};
    if (!cuff_is_printable(text, MRN_MAX))
        return false;
    memcpy(cuff->scan.mrn, mrn, text.size);
    cuff->scan.lapses_at = cuff->now + SCAN_LASTS_MS;
    return true;
}

void cuff_scan_apply(struct cuff *cuff, struct cuff_record *record)
{
    struct cuff_scan *scan = &cuff->scan;
    scan->in_use = cuff->now < scan->lapses_at;
    if (scan->in_use)
        memcpy(record->mrn, scan->mrn, sizeof scan->mrn);
}

void cuff_scan_release(struct cuff *cuff, bool has_measured)
{
    struct cuff_scan *scan = &cuff->scan;
    if (scan->in_use)
        scan->lapses_at = has_measured ? 0 : cuff->now + RETRY_WITHIN_MS;
    scan->in_use = false;
}
