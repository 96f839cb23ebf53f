#include "daemon/base/words.h"

#include <stdint.h>
#include <string.h>

#include "daemon/base/text.h"

/* The plain letter of each character from U+00C0 to U+017F. */
static const char plain_letters[] =
    "aaaaaaaceeeeiiiidnoooooxouuuuytsaaaaaaaceeeeiiiidnooooo/ouuuuyty"
    "aaaaaaccccccccddddeeeeeeeeeegggggggghhhhiiiiiiiiiiiijjkkklllllll"
    "lllnnnnnnnnnoooooooorrrrrrssssssssttttttuuuuuuuuuuuuwwyyyzzzzzzs";

static uint32_t character_fold(uint32_t code)
{
    if (code >= 0xC0 && code <= 0x17F)
        return (unsigned char)plain_letters[code - 0xC0];
    if (code == 0x3C2) /* a final sigma */
        return 0x3C3;
    if (code >= 0x400 && code <= 0x40F)
        return code + 0x50;
    bool capital = (code >= 'A' && code <= 'Z') || (code >= 0x391 && code <= 0x3A9) ||
                   (code >= 0x410 && code <= 0x42F);
    return capital ? code + 0x20 : code;
}

/* Steps over one character, and returns it folded. A stray byte stands for itself. */
static uint32_t character_take(const char **text)
{
    size_t size = utf8_character_size(*text, strnlen(*text, 4));
    uint32_t code = (unsigned char)*(*text)++;
    if (size < 2)
        return size ? character_fold(code) : code;
    code &= 0x7FU >> size;
    while (--size)
        code = code << 6 | ((unsigned char)*(*text)++ & 0x3FU);
    return character_fold(code);
}

static bool word_leads(const char *word, const char *text)
{
    while (*word && *word != ' ')
        if (!*text || character_take(&word) != character_take(&text))
            return false;
    return true;
}

static bool word_found(const char *word, const char *text)
{
    for (; *text; character_take(&text))
        if (word_leads(word, text))
            return true;
    return false;
}

bool words_found(const char *words, const char *text)
{
    for (words += strspn(words, " "); *words; words += strspn(words, " ")) {
        if (!word_found(words, text))
            return false;
        words += strcspn(words, " ");
    }
    return true;
}
