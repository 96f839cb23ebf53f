#include "daemon/cli/analyse.h"

#include <stdio.h>
#include <string.h>

int main(int argc, char **argv)
{
    if (argc > 1 && strcmp(argv[1], "analyse") == 0)
        return analyse_main(argc - 1, argv + 1);
    puts("cuffd " CUFFD_VERSION);
    return 0;
}
