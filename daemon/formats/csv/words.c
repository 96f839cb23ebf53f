#include "daemon/formats/csv/words.h"

#include <ctype.h>
#include <string.h>
#include <unictype.h>

#include "daemon/base/fold.h"
#include "daemon/base/text.h"

/* Leaves room for the spaces that words_list() adds. */
enum { FOLDED_ROOM = FOLDED_SIZE - 2 };

static bool text_is_plain(const char *text)
{
    while (*text >= ' ' && *text <= '~')
        text++;
    return !*text;
}

/* Nothing grows by this. */
static int32_t code_simplify(int32_t code)
{
    if (code < 0x80)
        return tolower(code);
    if (uc_decimal_value((ucs4_t)code) >= 0)
        return '0' + uc_decimal_value((ucs4_t)code);
    uint32_t letters = UC_CATEGORY_MASK_L | UC_CATEGORY_MASK_M;
    return uc_is_general_category_withtable((ucs4_t)code, letters) ? code : ' ';
}

void words_fold(char folded[FOLDED_SIZE], const char *text)
{
    char start[FOLDED_ROOM], *out = folded;
    TEXT_COPY(start, text);
    if (text_is_plain(start)) /* as millions of cells are, and folding takes time */
        text_copy(folded, FOLDED_ROOM, start);
    else
        fold_text(folded, FOLDED_ROOM, start);
    int32_t code;
    for (const char *at = folded; *at; out = utf8_write(out, code_simplify(code)))
        at += utf8_read(at, strnlen(at, 4), &code);
    *out = '\0';
}

bool words_have_digit(const char *text)
{
    char folded[FOLDED_SIZE];
    if (strpbrk(text, "0123456789"))
        return true;
    if (text_is_plain(text))
        return false;
    words_fold(folded, text);
    return strpbrk(folded, "0123456789") != NULL;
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

bool words_said(const char *text, const char *patterns)
{
    char list[FOLDED_SIZE];
    if (!*text)
        return false;
    words_list(list, text);
    return words_have(list, patterns);
}
