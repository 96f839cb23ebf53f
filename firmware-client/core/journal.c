/* Entries are appended to two sectors in turn, and the whole one with the greatest serial counts.
 * The sector that is erased is never the one that holds it. */
#include "firmware-client/core/parts.h"

struct entry {
    uint32_t serial, boot;
    int32_t interval_min;
    uint32_t check;
};

static uint32_t check_of(const struct entry *entry)
{
    return cuff_hash(entry, offsetof(struct entry, check));
}

static bool has_flash(const struct cuff_port *port)
{
    return port->flash_read && port->flash_write && port->flash_erase;
}

void cuff_journal_load(struct cuff *cuff)
{
    struct cuff_journal *journal = &cuff->journal;
    struct entry entry;
    journal->interval_min = -1;
    if (!has_flash(&cuff->port))
        return;
    for (uint32_t address = 0; address < CUFF_QUEUE_START; address += sizeof entry) {
        cuff->port.flash_read(cuff->port.context, address, &entry, sizeof entry);
        if (cuff_is_erased(&entry, sizeof entry) || entry.check != check_of(&entry) ||
            entry.serial <= journal->serial)
            continue;
        *journal = (struct cuff_journal){.serial = entry.serial,
                                         .boot = entry.boot,
                                         .interval_min = entry.interval_min,
                                         .next_address = address + sizeof entry};
    }
}

void cuff_journal_save(struct cuff *cuff)
{
    const struct cuff_port *port = &cuff->port;
    struct cuff_journal *journal = &cuff->journal;
    struct entry entry;
    journal->unsaved = false;
    if (!has_flash(port))
        return;
    uint32_t address = journal->next_address;
    for (; address % CUFF_SECTOR_SIZE != 0; address += sizeof entry) {
        port->flash_read(port->context, address, &entry, sizeof entry);
        if (cuff_is_erased(&entry, sizeof entry))
            break;
    }
    address %= CUFF_QUEUE_START;
    if (address % CUFF_SECTOR_SIZE == 0)
        port->flash_erase(port->context, address);
    entry = (struct entry){++journal->serial, journal->boot, journal->interval_min, 0};
    entry.check = check_of(&entry);
    port->flash_write(port->context, address, &entry, sizeof entry);
    journal->next_address = address + sizeof entry;
}
