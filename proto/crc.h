/* CRC-32 as in Ethernet and zlib, without a table. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* The CRC of all that `crc` is the CRC of, and then these bytes. That of nothing is 0. */
uint32_t crc_add(uint32_t crc, const void *bytes, size_t size);
