#include "daemon/base/fold.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <unicase.h>
#include <unictype.h>
#include <uninorm.h>
#include <unistr.h>

#include "daemon/base/buffer.h"
#include "daemon/base/memory.h"
#include "daemon/base/text.h"

/* Above the longest name that anything here takes. Text is compared only this far. */
enum { FOLDED_MOST = 1024 };

/* Letters that Unicode does not take apart, and that people type without their stroke. */
static const struct {
    ucs4_t code;
    const char *plain;
} whole_letters[] = {{0xE6, "ae"}, {0xF0, "d"},   {0xF8, "o"},  {0xFE, "th"},
                     {0x111, "d"}, {0x127, "h"},  {0x131, "i"}, {0x142, "l"},
                     {0x167, "t"}, {0x153, "oe"}, {0x2BB, "'"}, {0x2BC, "'"}};

/* The marks of other scripts, such as the vowels of Thai, are letters in all but name. */
static bool is_accent(ucs4_t code)
{
    return uc_is_property_diacritic(code) && uc_is_general_category(code, UC_NON_SPACING_MARK) &&
           code < 0x900;
}

/* What stands for a character, or NULL if it stands for itself. */
static const char *plain_form(ucs4_t code)
{
    if (is_accent(code) || uc_is_property_default_ignorable_code_point(code))
        return "";
    if (code < ' ' || uc_is_property_white_space(code))
        return " ";
    if (uc_is_property_dash(code))
        return "-";
    if (code == '`' || uc_is_property_quotation_mark(code))
        return code == '"' ? NULL : "'";
    for (size_t i = 0; i < COUNT_OF(whole_letters); i++)
        if (code == whole_letters[i].code)
            return whole_letters[i].plain;
    return NULL;
}

/* Most text is ASCII, and needs no tables. Returns false, with nothing done, for any other. */
static bool plain_text_fold(char *to, size_t room, const char *text)
{
    for (const char *at = text; *at; at++)
        if (*at < ' ' || *at > '~' || *at == '`')
            return false;
    text_copy(to, room, text);
    for (; *to; to++)
        *to = (char)tolower(*to);
    return true;
}

void fold_text(char *to, size_t room, const char *text)
{
    if (plain_text_fold(to, room, text))
        return;
    size_t size = 0;
    uint8_t *apart =
        u8_casefold((const uint8_t *)text, strlen(text), NULL, UNINORM_NFKD, NULL, &size);
    struct buffer plain = {0};
    for (size_t at = 0, step; apart && at < size; at += step) {
        ucs4_t code;
        step = (size_t)u8_mbtouc(&code, apart + at, size - at);
        const char *form = plain_form(code);
        buffer_add(&plain, form ? form : (const char *)apart + at, form ? strlen(form) : step);
    }
    /* With its NUL. What is left, such as Hangul, is put together again. */
    buffer_add(&plain, "", 1);
    uint8_t *whole =
        u8_normalize(UNINORM_NFC, (const uint8_t *)plain.data, plain.size, NULL, &size);
    text_copy(to, room, (const char *)whole);
    free(whole);
    free(apart);
    buffer_free(&plain);
}

/* Replaces each of `characters` by `with`, or removes it if that is NUL. */
static void characters_replace(char *text, const char *characters, char with)
{
    char *out = text;
    for (; *text; text++)
        if (!strchr(characters, *text))
            *out++ = *text;
        else if (with)
            *out++ = with;
    *out = '\0';
}

void fold_key(char *to, size_t room, const char *text)
{
    fold_text(to, room, text);
    characters_replace(to, " '\"", '\0');
}

bool fold_keys_equal(const char *a, const char *b)
{
    if (text_equal(a, b))
        return true;
    char key_a[FOLDED_MOST], key_b[FOLDED_MOST];
    fold_key(key_a, sizeof key_a, a);
    fold_key(key_b, sizeof key_b, b);
    return text_equal(key_a, key_b);
}

bool fold_words_found(const char *words, const char *text)
{
    char wanted[FOLDED_MOST], folded[FOLDED_MOST], *rest;
    fold_text(wanted, sizeof wanted, words);
    fold_text(folded, sizeof folded, text);
    for (char *word = strtok_r(wanted, " ", &rest); word; word = strtok_r(NULL, " ", &rest))
        if (!strstr(folded, word))
            return false;
    return true;
}

static int words_compare(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

struct name {
    char text[FOLDED_MOST], *words[FOLDED_MOST / 2];
    size_t count;
    const char *family, *given; /* two of the words, or "" */
};

static void name_split(struct name *name, const char *text)
{
    char *rest;
    fold_text(name->text, sizeof name->text, text);
    characters_replace(name->text, "'\"", '\0');
    const char *comma = strchr(name->text, ',');
    characters_replace(name->text, ",.-", ' ');
    name->count = 0;
    for (char *word = strtok_r(name->text, " ", &rest); word; word = strtok_r(NULL, " ", &rest))
        name->words[name->count++] = word;
    name->family = name->given = "";
    for (size_t i = 0; i < name->count; i++) {
        if (!comma || name->words[i] < comma)
            name->family = name->words[i];
        if (!*name->given && (!comma || name->words[i] > comma))
            name->given = name->words[i];
    }
    qsort(name->words, name->count, sizeof *name->words, words_compare);
}

static bool words_equal(const struct name *a, const struct name *b)
{
    for (size_t i = 0; i < a->count && i < b->count; i++)
        if (!text_equal(a->words[i], b->words[i]))
            return false;
    return a->count == b->count;
}

bool fold_names_equal(const char *a, const char *b)
{
    struct name first, second;
    name_split(&first, a);
    name_split(&second, b);
    return words_equal(&first, &second);
}

/* Whether one letter changed, added or left out makes one word of the other. */
static bool words_near(const char *a, const char *b)
{
    for (; *a && *a == *b; a++)
        b++;
    const char *after_a = a + (*a != '\0'), *after_b = b + (*b != '\0');
    return text_equal(after_a, after_b) || text_equal(after_a, b) || text_equal(a, after_b);
}

bool fold_names_alike(const char *a, const char *b)
{
    struct name first, second;
    name_split(&first, a);
    name_split(&second, b);
    if (words_equal(&first, &second))
        return true;
    /* A number or an initial is no family name. */
    if (strlen(first.family) < 2 || strlen(second.family) < 2 ||
        isdigit((unsigned char)*first.family) || isdigit((unsigned char)*second.family))
        return false;
    return text_equal(first.family, second.family) ||
           (*first.given == *second.given && words_near(first.family, second.family));
}
