/* cuffd import and cuffd export. */
#pragma once

#include "daemon/cli/client.h"

#define IMPORT_USAGE \
    "FILE --patient ID [--dry-run] [--dates dmy|mdy|ymd] [--columns LIST] [--person " \
    "NAME] [--ignore LIST] " CLIENT_USAGE
#define EXPORT_USAGE "--patient ID [--output FILE] [--from TIME] [--to TIME] " CLIENT_USAGE

int import_main(int argc, char **argv);
int export_main(int argc, char **argv);
