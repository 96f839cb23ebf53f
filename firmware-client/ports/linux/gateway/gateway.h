/* cuff-node gateway: bridges nodes on serial ports to the broker. */
#pragma once

int gateway_main(int argc, char **argv);
