/* The firmware of a blood-pressure cuff. No heap, no OS, and no call ever blocks.
 *
 *     static struct cuff cuff;
 *     cuff_start(&cuff, &settings, &port);
 *     for (;;)
 *         cuff_step(&cuff);
 *
 * port.h lists what a board supplies. Call all of these from one thread, and none of them from
 * inside a port function. */
#pragma once

#include "firmware-client/core/port.h"
#include "firmware-client/core/state.h"

/* Stops the pump, opens the valve and reads the queue. Both structures are copied. Returns false
 * if a setting is out of range or the port lacks what the settings need; `cuff` is then unfit. */
bool cuff_start(struct cuff *cuff, const struct cuff_settings *settings,
                const struct cuff_port *port);

/* Does all that is due. Call it at least every CUFF_STEP_MS. */
void cuff_step(struct cuff *cuff);

/* Says whether the link is up and subscribed. A cuff starts offline. */
void cuff_set_online(struct cuff *cuff, bool online);

/* Takes a message from cuff/DEVICE/`leaf`, "receipt" or "command". `text` need not end in NUL.
 * What is retained, malformed or on another leaf is ignored. It may publish an answer. */
void cuff_receive(struct cuff *cuff, const char *leaf, const char *text, size_t size,
                  bool retained);

/* Names the patient of the next attempt, if that starts within five minutes. Should it fail or be
 * stopped, nothing starts for two minutes without a new scan. Until a scanned attempt succeeds,
 * unscanned readings are marked for review. False, and any earlier scan is forgotten, unless `mrn`
 * is 1 to MRN_MAX characters of printable ASCII. */
bool cuff_scan(struct cuff *cuff, const char *mrn);

enum cuff_state cuff_state(const struct cuff *cuff);

/* How many readings await their receipt. */
unsigned cuff_queued(const struct cuff *cuff);

/* The calibration of a usual sensor on a ratiometric converter of 10 or 12 `bits`. A second
 * channel is taken to span 16 mmHg, high-passed at about 0.5 Hz. */
struct cuff_sensor cuff_sensor_preset(enum cuff_preset preset, int bits, bool second_channel);
