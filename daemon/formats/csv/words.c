#include "daemon/formats/csv/words.h"

#include <ctype.h>
#include <string.h>

#include "proto/text/utf8.h"

/* The plain letter of each code point from U+00C0 to U+017F. */
static const char latin[] = "aaaaaaaceeeeiiiidnooooo ouuuuytsaaaaaaaceeeeiiiidnooooo ouuuuyty"
                            "aaaaaaccccccccddddeeeeeeeeeegggggggghhhhiiiiiiiiiiiijjkkklllllll"
                            "lllnnnnnnnnnoooooooorrrrrrssssssssttttttuuuuuuuuuuuuwwyyyzzzzzzs";
_Static_assert(sizeof latin == 0x180 - 0xC0 + 1, "one letter for each code point");

static int32_t code_fold(int32_t code)
{
    if (code >= 0xFF01 && code <= 0xFF5E) /* wide ASCII */
        code -= 0xFEE0;
    if (code < 0x80)
        return code < ' ' ? ' ' : tolower(code);
    if ((code >= 0x2010 && code <= 0x2015) || code == 0x2212)
        return '-';
    if (code < 0xC0 || (code >= 0x2000 && code <= 0x206F) || code == 0x3000 || code == 0xFEFF)
        return ' ';
    if (code < 0x180)
        return (unsigned char)latin[code - 0xC0];
    if (code == 0x2082) /* as in SpO₂ */
        return '2';
    bool capital = (code >= 0x391 && code <= 0x3A9) || (code >= 0x410 && code <= 0x42F);
    return capital ? code + 0x20 : code; /* Greek and Cyrillic */
}

void words_fold(char folded[FOLDED_SIZE], const char *text)
{
    char *out = folded;
    for (size_t size; *text && out + 4 < folded + FOLDED_SIZE; text += size) {
        int32_t code;
        size = utf8_read(text, strnlen(text, 4), &code);
        if (!size)
            break;
        if (code < 0x300 || code > 0x36F) /* not an accent that stands by itself */
            out = utf8_write(out, code_fold(code));
    }
    *out = '\0';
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
