/* `cuffd user` and `cuffd token`. */
#pragma once

#include "daemon/cli/client.h"

#define TOKEN_ARGUMENTS "list | add NAME --role ROLE | remove NAME\n       " CLIENT_USAGE
#define USER_ARGUMENTS "password NAME | " TOKEN_ARGUMENTS

/* argv[0] says which of the two it is. */
int accounts_main(int argc, char **argv);
