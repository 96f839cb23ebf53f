/* The subcommands of `cuffd`, and the arguments that their help shows. Each takes its own name in
 * argv[0], and returns the exit status. */
#pragma once

#include "daemon/cli/client.h"

#define CONFIG_FLAGS \
    "[--config FILE] [--state DIR] [--broker mqtt://HOST:PORT] [--listen HOST:PORT] [--timezone " \
    "ZONE]"

int serve_main(int argc, char **argv);
int check_config_main(int argc, char **argv);

int demo_main(int argc, char **argv);

#define ANALYSE_USAGE \
    "FILE [OPTIONS]\n" \
    "  --json            print the result for programs\n" \
    "  --plot FILE.svg   draw the trace, its beats and its envelope\n" \
    "  --rate HZ         the sampling rate of a file with no times, 25 to 1000\n" \
    "  --signal S        cuff (the default), ecg or ppg, where no header says\n" \
    "  --method M        ratio (the default), slope, count or threshold\n" \
    "  --sys-ratio R     the ratio method's systolic fraction, 0.2 to 0.9\n" \
    "  --dia-ratio R     and its diastolic fraction\n" \
    "  --neonate         accept a neonate's weaker pulses and lower pressures"

/* Returns 0 with a result, 1 with a refusal or a file that cannot be read or
 * written, and 2 for a wrong command line. */
int analyse_main(int argc, char **argv);

#define TOKEN_ARGUMENTS "list | add NAME --role ROLE | remove NAME\n       " CLIENT_USAGE
#define USER_ARGUMENTS "password NAME | " TOKEN_ARGUMENTS

/* argv[0] says which of the two it is. */
int accounts_main(int argc, char **argv);

#define DEVICE_ARGUMENTS \
    "add NAME | remove NAME [--config FILE]\n   or: cuffd device setup DIR [--prefix PREFIX]"

int device_main(int argc, char **argv);

int backup_main(int argc, char **argv);
int restore_main(int argc, char **argv);
int repair_main(int argc, char **argv);

#define IMPORT_USAGE \
    "FILE --patient ID [--dry-run] [--dates dmy|mdy|ymd] [--columns LIST] [--person " \
    "NAME] [--ignore LIST] " CLIENT_USAGE
#define EXPORT_USAGE "--patient ID [--output FILE] [--from TIME] [--to TIME] " CLIENT_USAGE

int import_main(int argc, char **argv);
int export_main(int argc, char **argv);
