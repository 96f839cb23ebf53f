/* Finding a name as a person would type it. */
#pragma once

#include <stdbool.h>

/* Whether each of the space-separated `words` is somewhere in `text`, in any order. Case is ignored
 * in Latin, Greek and Cyrillic, and so are the accents of European Latin letters. */
bool words_found(const char *words, const char *text);
