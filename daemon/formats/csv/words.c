#include "daemon/formats/csv/words.h"

#include <ctype.h>
#include <string.h>

#include "daemon/base/text.h"

/* The plain letter of each code point from U+00C0 to U+017F. */
static const char latin[] = "aaaaaaaceeeeiiiidnooooo ouuuuytsaaaaaaaceeeeiiiidnooooo ouuuuyty"
                            "aaaaaaccccccccddddeeeeeeeeeegggggggghhhhiiiiiiiiiiiijjkkklllllll"
                            "lllnnnnnnnnnoooooooorrrrrrssssssssttttttuuuuuuuuuuuuwwyyyzzzzzzs";
_Static_assert(sizeof latin == 0x180 - 0xC0 + 1, "one letter for each code point");

static unsigned code_point(const char *text, size_t size)
{
    unsigned code = (unsigned char)*text & (size == 1 ? 0x7Fu : 0xFFu >> (size + 1));
    for (size_t i = 1; i < size; i++)
        code = code << 6 | (text[i] & 0x3F);
    return code;
}

static unsigned code_fold(unsigned code)
{
    if (code >= 0xFF01 && code <= 0xFF5E) /* wide ASCII */
        code -= 0xFEE0;
    if (code < 0x80)
        return code < ' ' ? ' ' : (unsigned)tolower((int)code);
    if ((code >= 0x2010 && code <= 0x2015) || code == 0x2212)
        return '-';
    if (code < 0xC0 || (code >= 0x2000 && code <= 0x206F) || code == 0x3000 || code == 0xFEFF)
        return ' ';
    if (code < 0x180)
        return (unsigned)latin[code - 0xC0];
    if (code == 0x2082) /* as in SpO₂ */
        return '2';
    bool capital = (code >= 0x391 && code <= 0x3A9) || (code >= 0x410 && code <= 0x42F);
    return capital ? code + 0x20 : code; /* Greek and Cyrillic */
}

void words_fold(char folded[FOLDED_SIZE], const char *text)
{
    size_t used = 0, size;
    for (; *text && used + 4 < FOLDED_SIZE; text += size) {
        size = utf8_character_size(text, strnlen(text, 4));
        if (!size)
            break;
        unsigned code = code_fold(code_point(text, size));
        if (code >= 0x300 && code <= 0x36F) /* an accent that stands by itself */
            continue;
        if (code < 0x80) {
            folded[used++] = (char)code;
        } else if (code < 0x800) {
            folded[used++] = (char)(0xC0 | code >> 6);
            folded[used++] = (char)(0x80 | (code & 0x3F));
        } else {
            memcpy(folded + used, text, size);
            used += size;
        }
    }
    folded[used] = '\0';
}

bool words_is_letter(char byte)
{
    return (byte >= 'a' && byte <= 'z') || (byte & 0x80);
}

void words_list(char list[FOLDED_SIZE], const char *text)
{
    char parted[FOLDED_SIZE] = "", folded[FOLDED_SIZE];
    for (size_t used = 0; *text && used + 8 < FOLDED_SIZE; text++) {
        parted[used++] = *text;
        if (islower((unsigned char)text[0]) && isupper((unsigned char)text[1]))
            parted[used++] = ' ';
    }
    words_fold(folded, parted);
    size_t used = 0;
    list[used++] = ' ';
    for (const char *at = folded; *at; at++)
        if (words_is_letter(*at))
            list[used++] = *at;
        else if (list[used - 1] != ' ')
            list[used++] = ' ';
    if (list[used - 1] != ' ')
        list[used++] = ' ';
    list[used] = '\0';
}

bool words_have(const char *list, const char *patterns)
{
    while (*patterns) {
        char wanted[FOLDED_SIZE];
        size_t size = strcspn(patterns, " "), used = 0;
        if (*patterns != '*')
            wanted[used++] = ' ';
        for (size_t i = 0; i < size; i++)
            if (patterns[i] != '*')
                wanted[used++] = patterns[i] == '_' ? ' ' : patterns[i];
        if (patterns[size - 1] != '*')
            wanted[used++] = ' ';
        wanted[used] = '\0';
        if (strstr(list, wanted))
            return true;
        patterns += size + strspn(patterns + size, " ");
    }
    return false;
}
