#include "daemon/formats/csv/amounts.h"

#include <string.h>

#include "daemon/formats/csv/words.h"
#include "proto/text/number.h"

static bool number_take(const char **at, double *value)
{
    *at += strspn(*at, " ");
    size_t size = strspn(*at, "+-");
    size += strspn(*at + size, "0123456789.,");
    if ((*at)[size] == 'e')
        size += 1 + strspn(*at + size + 1, "+-0123456789");
    *at += size;
    return number_parse((struct span){*at - size, size}, value);
}

/* Letters that touch the number must be a unit, or "12o" would pass for 12. */
static bool suffix_take(const char *suffix, struct amounts *amounts)
{
    if (!*suffix)
        return true;
    char list[FOLDED_SIZE];
    words_list(list, suffix);
    amounts->kilopascals = words_have(list, "kpa");
    amounts->fahrenheit = words_have(list, "f");
    return !strpbrk(suffix, "0123456789") &&
           (!words_is_letter(*suffix) ||
            words_have(list, "mmhg mm kpa bpm ppm lpm min c oc f 回* 拍* 次* мм уд"));
}

bool amounts_parse(const char *cell, struct amounts *amounts)
{
    char folded[FOLDED_SIZE];
    words_fold(folded, cell);
    *amounts = (struct amounts){0};
    if (!folded[strspn(folded, "-/ ")] || number_absent(span_trim(span_of(folded))))
        return true;
    const char *at = folded;
    if (!number_take(&at, &amounts->values[amounts->count++]))
        return false;
    const char *mark = at + strspn(at, " "), *second = mark + 1;
    if ((*mark == '/' || *mark == '\\') && number_take(&second, &amounts->values[1])) {
        amounts->count++;
        at = second;
    }
    return suffix_take(at, amounts);
}
