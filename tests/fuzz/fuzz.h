/* What the libFuzzer targets share. Each asserts its parser's contract, besides not crashing. */
#pragma once

#include <assert.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "proto/text/span.h"

#define FUZZ_NOW INT64_C(1772352900000) /* 2026-03-01T08:15:00Z */

/* libFuzzer calls the first once, and the second for each input. */
/* NOLINTBEGIN(readability-identifier-naming): it also chooses their names. */
int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
/* NOLINTEND(readability-identifier-naming) */

/* Each target defines this. No NUL follows the input, so reading one byte too far is caught. */
void fuzz(struct span input);

/* Removes the first byte, for a target to choose its options by; 0 if there is none. */
unsigned fuzz_take_byte(struct span *input);

/* A copy that ends in a NUL, to be released with free(). */
char *fuzz_text(struct span input);

/* Asserts that the station can read `text` as JSON. */
void fuzz_json_check(struct span text);

/* From now on, every file that daemon/base/ reads holds `content`, whatever its name. So a target
 * needs no disk, and never opens a file that its input names. fuzz_fopen() is how. */
void fuzz_hold_files(struct span content);
FILE *fuzz_fopen(const char *path, const char *mode);
