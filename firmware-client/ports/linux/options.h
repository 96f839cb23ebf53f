/* A command's options, declared once in a table that both parses them and prints their help. */
#pragma once

#include "proto/linux/options.h"

/* Returns the number of operands, which have been moved to argv[1] and on. Exits after --help,
 * which prints `usage` and the table, or after complaining of a bad option. */
int options_parse(int argc, char **argv, const char *usage, const struct command_option *options);

/* Reads an option's `text` into `*number`, which keeps its default if `text` is NULL. False, after
 * complaining, unless it is a number from `least` to `most`. */
bool option_number(const char *name, const char *text, double least, double most, double *number);
