/* A simulated board's flash, kept in a file so that its queue outlasts the program. */
#pragma once

#include "firmware-client/core/cuff.h"

/* Makes or opens FOLDER/DEVICE.flash, locks it, and reads it over `flash`, which must be erased.
 * Returns its descriptor, or -1 after complaining. */
int flash_file_open(const char *folder, const char *device, uint8_t flash[CUFF_FLASH_SIZE]);

/* Returns once the bytes are on disk. False after complaining. */
bool flash_file_write(int file, uint32_t address, const uint8_t *bytes, size_t size);
