/* `cuffd backup`, `cuffd restore` and `cuffd repair`. */
#pragma once

int backup_main(int argc, char **argv);
int restore_main(int argc, char **argv);
int repair_main(int argc, char **argv);
