/* Readings that await their receipt.
 *
 * A slot holds a record with its checksum, then a mark that is written when the receipt comes.
 * Nothing is rewritten in place, and a sector is erased only when none of its records is pending,
 * so a power cut can spoil only the record being written. A torn mark or erasure at worst sends a
 * reading again, which the station knows by its id. Slots beyond the flash's are in RAM. */
#include "firmware-client/core/parts.h"

#include <string.h>

#define LOSSES_TOLD_MS HOUR_MS

enum { SECTOR_SLOTS = CUFF_SECTOR_SIZE / CUFF_SLOT_SIZE, WRITE_TRIES = 3, NO_SLOT = CUFF_SLOTS };

struct slot {
    struct cuff_record record;
    uint8_t mark[8];
};
_Static_assert(sizeof(struct slot) == CUFF_SLOT_SIZE, "the layout in flash has no padding");

/* Only all of it counts, so that decay cannot pass for a receipt. */
static const uint8_t receipt_mark[8] = {0};

static bool bit_get(const uint8_t *bits, unsigned index)
{
    return bits[index / 8] >> index % 8 & 1;
}

static void bit_put(uint8_t *bits, unsigned index, bool value)
{
    bits[index / 8] = (uint8_t)((bits[index / 8] & ~(1u << index % 8)) | value << index % 8);
}

static uint32_t address_of(unsigned slot)
{
    return CUFF_QUEUE_START + slot * CUFF_SLOT_SIZE;
}

static void read_slot(const struct cuff *cuff, unsigned slot, void *bytes, size_t size)
{
    if (slot < CUFF_FLASH_SLOTS)
        cuff->port.flash_read(cuff->port.context, address_of(slot), bytes, size);
    else
        memcpy(bytes, &cuff->queue.spare[slot - CUFF_FLASH_SLOTS], size);
}

static uint32_t check_of(struct cuff_record record)
{
    record.check = 0;
    return crc_add(0, &record, sizeof record);
}

static bool is_whole(const struct cuff_record *record)
{
    return !cuff_is_erased(record, sizeof *record) && record->check == check_of(*record);
}

static uint64_t order_of(const struct cuff_key *key)
{
    return (uint64_t)key->boot << 32 | key->number;
}

static void set_pending(struct cuff_queue *queue, unsigned slot, bool pending)
{
    queue->count += (unsigned)pending - bit_get(queue->pending, slot);
    bit_put(queue->pending, slot, pending);
    bit_put(queue->unsent, slot, pending);
}

void cuff_queue_load(struct cuff *cuff)
{
    uint64_t newest = 0;
    for (unsigned index = 0; index < CUFF_FLASH_SLOTS; index++) {
        struct slot slot;
        read_slot(cuff, index, &slot, sizeof slot);
        if (!is_whole(&slot.record))
            continue;
        set_pending(&cuff->queue, index, memcmp(slot.mark, receipt_mark, sizeof slot.mark) != 0);
        if (order_of(&slot.record.key) > newest) {
            newest = order_of(&slot.record.key);
            cuff->queue.head = (index + 1) % CUFF_FLASH_SLOTS;
        }
    }
    if (newest >> 32 > cuff->journal.boot)
        cuff->journal.boot = (uint32_t)(newest >> 32);
}

static bool sector_is_free(const struct cuff_queue *queue, unsigned first)
{
    for (unsigned slot = first; slot < first + SECTOR_SLOTS; slot++)
        if (bit_get(queue->pending, slot))
            return false;
    return true;
}

static bool store_in_flash(struct cuff *cuff, struct cuff_record record)
{
    const struct cuff_port *port = &cuff->port;
    struct cuff_queue *queue = &cuff->queue;
    record.check = check_of(record);
    for (unsigned seen = 0, tries = 0; seen < CUFF_FLASH_SLOTS && tries < WRITE_TRIES; seen++) {
        unsigned index = queue->head;
        struct slot slot;
        queue->head = (index + 1) % CUFF_FLASH_SLOTS;
        if (index % SECTOR_SLOTS == 0 && sector_is_free(queue, index)) {
            port->flash_erase(port->context, address_of(index));
            tries++;
        }
        read_slot(cuff, index, &slot, sizeof slot);
        if (!cuff_is_erased(&slot, sizeof slot))
            continue;
        port->flash_write(port->context, address_of(index), &record, sizeof record);
        read_slot(cuff, index, &slot, sizeof slot);
        if (is_whole(&slot.record)) {
            set_pending(queue, index, true);
            return true;
        }
        tries++;
    }
    return false;
}

/* A free spare slot, or else the one with the oldest record. */
static unsigned choose_spare(const struct cuff_queue *queue)
{
    unsigned oldest = 0;
    for (unsigned i = 0; i < CUFF_SPARE_SLOTS; i++) {
        if (!bit_get(queue->pending, CUFF_FLASH_SLOTS + i))
            return i;
        if (queue->spare[i].key.number < queue->spare[oldest].key.number)
            oldest = i;
    }
    return oldest;
}

void cuff_queue_note_loss(struct cuff *cuff)
{
    cuff->queue.dropped++;
    cuff->queue.forget_at = 0;
}

unsigned cuff_queue_in_ram(const struct cuff *cuff)
{
    unsigned count = 0;
    for (unsigned slot = CUFF_FLASH_SLOTS; slot < CUFF_SLOTS; slot++)
        count += bit_get(cuff->queue.pending, slot);
    return count;
}

void cuff_queue_add(struct cuff *cuff, const struct cuff_record *record)
{
    struct cuff_queue *queue = &cuff->queue;
    if (store_in_flash(cuff, *record))
        return;
    unsigned spare = choose_spare(queue);
    queue->full = true;
    if (bit_get(queue->pending, CUFF_FLASH_SLOTS + spare))
        cuff_queue_note_loss(cuff);
    queue->spare[spare] = *record;
    set_pending(queue, CUFF_FLASH_SLOTS + spare, true);
}

void cuff_queue_tidy(struct cuff *cuff)
{
    struct cuff_queue *queue = &cuff->queue;
    if (queue->forget_at != 0 && cuff->now >= queue->forget_at)
        queue->dropped = 0;
    if (!queue->may_have_room)
        return;
    queue->may_have_room = false;
    for (unsigned i = 0; i < CUFF_SPARE_SLOTS; i++) {
        if (!bit_get(queue->pending, CUFF_FLASH_SLOTS + i))
            continue;
        if (!store_in_flash(cuff, queue->spare[i]))
            return;
        set_pending(queue, CUFF_FLASH_SLOTS + i, false);
    }
    queue->full = false;
}

static void release_slot(struct cuff *cuff, unsigned slot)
{
    set_pending(&cuff->queue, slot, false);
    /* A receipt shows that the station is listening, and so hears of any losses. */
    if (cuff->queue.forget_at == 0)
        cuff->queue.forget_at = cuff->now + LOSSES_TOLD_MS;
    if (slot >= CUFF_FLASH_SLOTS)
        return;
    cuff->port.flash_write(cuff->port.context, address_of(slot) + offsetof(struct slot, mark),
                           receipt_mark, sizeof receipt_mark);
    if (sector_is_free(&cuff->queue, slot - slot % SECTOR_SLOTS))
        cuff->queue.may_have_room = true;
}

/* The digits that end an id. Comparing these first saves writing out every pending id. */
static uint32_t number_in(struct span id)
{
    uint32_t number = 0;
    for (size_t i = 0; i < id.size; i++)
        number = id.start[i] == '-' ? 0 : number * 10 + (uint32_t)(id.start[i] - '0');
    return number;
}

void cuff_queue_acknowledge(struct cuff *cuff, struct span id)
{
    uint32_t number = number_in(id);
    for (unsigned slot = 0; slot < CUFF_SLOTS; slot++) {
        struct cuff_key key;
        if (!bit_get(cuff->queue.pending, slot))
            continue;
        read_slot(cuff, slot, &key, sizeof key);
        if (key.number == number && cuff_record_is(&key, id))
            release_slot(cuff, slot);
    }
}

void cuff_queue_rewind(struct cuff *cuff)
{
    memcpy(cuff->queue.unsent, cuff->queue.pending, sizeof cuff->queue.unsent);
}

static unsigned newest_unsent(const struct cuff *cuff)
{
    unsigned found = NO_SLOT;
    uint64_t newest = 0;
    for (unsigned slot = 0; slot < CUFF_SLOTS; slot++) {
        struct cuff_key key;
        if (!bit_get(cuff->queue.unsent, slot))
            continue;
        read_slot(cuff, slot, &key, sizeof key);
        if (order_of(&key) >= newest) {
            newest = order_of(&key);
            found = slot;
        }
    }
    return found;
}

bool cuff_queue_send(struct cuff *cuff)
{
    struct cuff_record record;
    unsigned slot = newest_unsent(cuff);
    if (slot == NO_SLOT)
        return false;
    read_slot(cuff, slot, &record, sizeof record);
    if (slot < CUFF_FLASH_SLOTS && !is_whole(&record)) {
        /* The flash has decayed, and a wrong number is worse than none. */
        set_pending(&cuff->queue, slot, false);
        cuff_queue_note_loss(cuff);
    } else if (cuff_record_publish(cuff, &record, true)) {
        bit_put(cuff->queue.unsent, slot, false);
    }
    return true;
}
