/* The commands of cuff-node. Each takes its own name in argv[0], and returns the exit status. */
#pragma once

int simulate_main(int argc, char **argv);

int gateway_main(int argc, char **argv);

int replay_main(int argc, char **argv);
