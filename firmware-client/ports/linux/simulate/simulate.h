/* cuff-node simulate: runs the real core on simulated boards, one connection each. */
#pragma once

int simulate_main(int argc, char **argv);
