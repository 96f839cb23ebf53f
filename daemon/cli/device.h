/* `cuffd device`: cuffs' logins at the station's own broker. */
#pragma once

#define DEVICE_ARGUMENTS \
    "add NAME | remove NAME [--config FILE]\n   or: cuffd device setup DIR [--prefix PREFIX]"

int device_main(int argc, char **argv);
