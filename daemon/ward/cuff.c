#include "daemon/ward/cuff.h"

const char *const cuff_state_names[] = {NULL, "idle", "measuring", "off", "lost"};
const char *const cuff_category_names[] = {NULL, "adult", "paediatric", "neonatal"};
