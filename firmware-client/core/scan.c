/* Whom a measurement names.
 *
 * A scanned wristband names the patient of one attempt. From any scan until a scanned attempt
 * succeeds, the next arm may be the scanned one, the wearer's or a third, and no lapse of time
 * settles which. What is measured meanwhile without a scan is marked for a person to assign. */
#include "firmware-client/core/parts.h"

#include <string.h>

enum { SCAN_LASTS_MS = 5 * 60 * 1000, ARM_LINGERS_MS = 2 * 60 * 1000 };

/* No patient's record number starts with a space, so a station holds this for review. */
static const char nobody[] = " not scanned";

static bool is_pending(const struct cuff *cuff)
{
    return cuff->now < cuff->scan.lapses_at;
}

bool cuff_scan(struct cuff *cuff, const char *mrn)
{
    struct cuff_scan *scan = &cuff->scan;
    struct span text = span_of(mrn);
    scan->in_doubt = scan->is_unused = true;
    scan->lapses_at = 0;
    if (!cuff_is_printable(text, MRN_MAX))
        return false;
    memset(scan->mrn, 0, sizeof scan->mrn);
    memcpy(scan->mrn, mrn, text.size);
    scan->lapses_at = cuff->now + SCAN_LASTS_MS;
    return true;
}

void cuff_scan_apply(struct cuff *cuff, struct cuff_record *record)
{
    struct cuff_scan *scan = &cuff->scan;
    scan->names_attempt = is_pending(cuff);
    if (scan->names_attempt)
        memcpy(record->mrn, scan->mrn, sizeof scan->mrn);
    else if (scan->in_doubt)
        memcpy(record->mrn, nobody, sizeof nobody);
    scan->lapses_at = 0;
    scan->is_unused = false;
}

void cuff_scan_mark_routine(const struct cuff *cuff, struct cuff_record *record)
{
    if (cuff->scan.in_doubt || cuff_scan_lingers(cuff))
        memcpy(record->mrn, nobody, sizeof nobody);
}

void cuff_scan_note_outcome(struct cuff *cuff, bool succeeded)
{
    struct cuff_scan *scan = &cuff->scan;
    if (!scan->names_attempt)
        return;
    scan->has_failed = !succeeded;
    scan->in_doubt = !succeeded || scan->is_unused;
    scan->lingers_until = cuff->now + ARM_LINGERS_MS;
}

bool cuff_scan_lingers(const struct cuff *cuff)
{
    return cuff->now < cuff->scan.lingers_until && !is_pending(cuff);
}

bool cuff_scan_is_awaited(const struct cuff *cuff)
{
    return cuff->scan.has_failed && cuff_scan_lingers(cuff);
}

bool cuff_scan_is_wanted(const struct cuff *cuff)
{
    return cuff->scan.in_doubt && !is_pending(cuff) && cuff->state == CUFF_IDLE;
}
