/* A command's options, declared once in a table that both parses them and prints their help. */
#pragma once

#include <stdbool.h>

/* A table of these ends with a zeroed one. */
struct command_option {
    const char *name;     /* without the dashes */
    const char *argument; /* its name in the help, or NULL for a switch */
    const char **value;   /* set to the argument, or to "" for a switch; else left alone */
    const char *help;
};

/* Returns the index in `argv` of the first operand, which have all been moved to the end. Exits
 * after --help, which prints `usage` and the table, or after complaining of a bad option. */
int options_parse(int argc, char **argv, const char *usage, const struct command_option *options);

/* Reads an option's `text` into `*number`, which keeps its default if `text` is NULL. False, after
 * complaining, unless it is a number from `least` to `most`. */
bool option_number(const char *name, const char *text, double least, double most, double *number);
