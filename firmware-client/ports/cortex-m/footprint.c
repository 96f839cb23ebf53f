/* Linked with the core's public functions and nothing else, so that its state counts as RAM. */
#include "firmware-client/core/cuff.h"

struct cuff footprint;
