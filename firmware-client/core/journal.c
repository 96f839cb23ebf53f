/* What the cuff remembers across a restart.
 *
 * Entries are appended to two sectors in turn, and the whole one with the greatest serial counts.
 * The sector that is erased is never the one that holds it. */
#include "firmware-client/core/parts.h"

#include <string.h>

struct entry {
    uint32_t serial;
    struct cuff_facts facts;
    uint32_t check;
};
_Static_assert(sizeof(struct entry) == 16, "entries have no padding, and fill a sector exactly");

static uint32_t check_of(const struct entry *entry)
{
    return crc_add(0, entry, offsetof(struct entry, check));
}

bool cuff_has_flash(const struct cuff_port *port)
{
    return port->flash_read && port->flash_write && port->flash_erase;
}

void cuff_journal_load(struct cuff *cuff)
{
    struct cuff_journal *journal = &cuff->journal;
    struct entry entry;
    journal->kept.interval_min = -1;
    for (uint32_t at = 0; cuff_has_flash(&cuff->port) && at < CUFF_QUEUE_START;
         at += sizeof entry) {
        cuff->port.flash_read(cuff->port.context, at, &entry, sizeof entry);
        if (cuff_is_erased(&entry, sizeof entry) || entry.check != check_of(&entry) ||
            entry.serial <= journal->serial)
            continue;
        journal->serial = entry.serial;
        journal->kept = entry.facts;
        journal->next_address = at + sizeof entry;
    }
    journal->boot = journal->kept.boot;
    journal->interval_min = journal->kept.interval_min;
    cuff->queue.dropped = journal->kept.dropped;
    cuff->scan.in_doubt = journal->kept.owes & CUFF_OWES_SCAN;
}

static void append(struct cuff *cuff)
{
    const struct cuff_port *port = &cuff->port;
    struct cuff_journal *journal = &cuff->journal;
    struct entry entry;
    uint32_t address = journal->next_address;
    for (; address % CUFF_SECTOR_SIZE != 0; address += sizeof entry) {
        port->flash_read(port->context, address, &entry, sizeof entry);
        if (cuff_is_erased(&entry, sizeof entry))
            break;
    }
    address %= CUFF_QUEUE_START;
    if (address % CUFF_SECTOR_SIZE == 0)
        port->flash_erase(port->context, address);
    entry = (struct entry){.serial = ++journal->serial, .facts = journal->kept};
    entry.check = check_of(&entry);
    port->flash_write(port->context, address, &entry, sizeof entry);
    journal->next_address = address + sizeof entry;
}

void cuff_journal_update(struct cuff *cuff)
{
    struct cuff_journal *journal = &cuff->journal;
    unsigned dropped = cuff->queue.dropped + cuff_queue_in_ram(cuff);
    bool owes_rest = cuff->state != CUFF_IDLE || cuff->now < cuff->cycle.rested_at;
    struct cuff_facts facts = {
        .boot = journal->boot,
        .interval_min = (int16_t)journal->interval_min,
        .dropped = (uint8_t)(dropped < UINT8_MAX ? dropped : UINT8_MAX),
        .owes = (owes_rest ? CUFF_OWES_REST : 0) | (cuff->scan.in_doubt ? CUFF_OWES_SCAN : 0),
    };
    if (!cuff_has_flash(&cuff->port) || memcmp(&facts, &journal->kept, sizeof facts) == 0)
        return;
    journal->kept = facts;
    append(cuff);
}

int cuff_interval(const struct cuff *cuff)
{
    int kept = cuff->journal.interval_min;
    return kept >= 0 ? kept : cuff->settings.interval_min;
}
