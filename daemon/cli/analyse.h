/* `cuffd analyse`: the result of one recording. */
#pragma once

/* argv[0] is "analyse". Returns 0 with a result, 1 with a refusal or a file that cannot be read or
 * written, and 2 for a wrong command line. */
int analyse_main(int argc, char **argv);
