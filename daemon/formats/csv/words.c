#include "daemon/formats/csv/words.h"

#include <assert.h>
#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <unictype.h>

#include "daemon/base/fold.h"
#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "proto/civil.h"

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
        assert(size > 0); /* patterns are our own, and none starts with a space */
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

/* English comes first, and wins: "mar" is not the Finnish November. */
static const char *const months[] = {
    " january januar janner janvier enero gennaio janeiro januari stycznia styczen ocak"
    " tammikuuta ledna ianuarie января январь",
    " february februar fevrier febrero febbraio fevereiro februari lutego luty subat helmikuuta"
    " unora februarie февраля февраль",
    " march marz maerz mrz mars marzo marco maart mrt marts marca marzec maaliskuuta brezna maret"
    " marcius martie марта",
    " april avril abril aprile kwietnia kwiecien nisan huhtikuuta dubna aprilis aprilie апреля"
    " апрель",
    " may mai mayo maggio maio mei maja mayis toukokuuta kvetna majus мая маи",
    " june juni juin junio giugno junho czerwca czerwiec haziran kesakuuta cervna junius iunie"
    " июня июнь",
    " july juli juillet julio luglio julho lipca lipiec temmuz heinakuuta cervence julius iulie"
    " июля июль",
    " august aout agosto augustus augusti sierpnia sierpien agustos elokuuta srpna agustus"
    " augusztus августа",
    " september septembre septiembre settembre setembro wrzesnia wrzesien eylul syyskuuta zari"
    " szeptember septembrie сентября сентябрь",
    " october oktober octobre octubre ottobre outubro pazdziernika ekim lokakuuta rijna octombrie"
    " октября октябрь",
    " november novembre noviembre novembro listopada listopadu kasim marraskuuta noiembrie ноября"
    " ноябрь",
    " december dezember decembre diciembre dicembre dezembro desember grudnia grudzien aralik"
    " joulukuuta prosince decembrie декабря декабрь",
};

int month_find(const char *word)
{
    char wanted[32];
    if (strlen(word) < 3 || snprintf(wanted, sizeof wanted, " %s", word) >= (int)sizeof wanted)
        return 0;
    int found = 0, matches = 0;
    for (int month = 1; month <= 12; month++) {
        const char *at = strstr(months[month - 1], wanted);
        if (at == months[month - 1])
            return month;
        found = at ? month : found;
        matches += at != NULL;
    }
    return matches == 1 ? found : 0;
}

int roman_month_find(const char *word)
{
    static const char *const numerals[] = {"i",   "ii",   "iii", "iv", "v",  "vi",
                                           "vii", "viii", "ix",  "x",  "xi", "xii"};
    return text_find(word, numerals, COUNT_OF(numerals)) + 1;
}

int era_find(const char *list)
{
    if (words_have(list, "令和 r"))
        return 2018;
    if (words_have(list, "平成"))
        return 1988;
    return words_have(list, "*民國 *民国") ? 1911 : 0;
}

enum day_part day_part_find(const char *list)
{
    static const char *const words[] = {
        [PART_AM] = "am a_m vorm *午前 *上午 *凌晨 오전 새벽 π_μ πμ ص",
        [PART_PM] = "pm p_m nachm *午後 *午后 *下午 오후 μ_μ μμ م",
        [PART_MORNING] = "morning morgen morgens vormittag* fruh matin manana mattin* manha "
                         "ochtend* rano утр* *朝 *早 *早上 *早晨 *清晨 아침",
        [PART_AFTERNOON] = "afternoon noon midday mittag* nachmittag* midi pomeriggio middag* "
                           "дня *昼 *中午 낮",
        [PART_EVENING] = "evening eve abend abends soir tarde sera avond* wieczor* вечер* *夕 "
                         "*夕方 *晚 *晩 *晚上 *傍晚 저녁",
        [PART_NIGHT] = "night bedtime nacht nachts nuit noche notte noite ноч* *夜 *夜里 *夜間 밤",
        [PART_MIDNIGHT] = "midnight mitternacht minuit medianoche mezzanotte",
    };
    enum day_part found = PART_NONE;
    for (int part = PART_AM; part < (int)COUNT_OF(words); part++) {
        if (!words_have(list, words[part]))
            continue;
        if (found == PART_AM && part == PART_PM) /* a heading's "AM/PM" */
            return PART_NONE;
        found = part; /* the later, for the German "am Abend" */
    }
    return found;
}

bool zone_abbreviation_find(const char *word, int64_t *offset)
{
    static const struct {
        const char *name;
        int hours;
    } zones[] = {
        {"z", 0},     {"utc", 0},   {"gmt", 0},   {"wet", 0},  {"west", 1}, {"bst", 1},
        {"cet", 1},   {"mez", 1},   {"cest", 2},  {"mesz", 2}, {"eet", 2},  {"eest", 3},
        {"msk", 3},   {"hkt", 8},   {"sgt", 8},   {"jst", 9},  {"kst", 9},  {"aest", 10},
        {"aedt", 11}, {"nzst", 12}, {"nzdt", 13}, {"edt", -4}, {"est", -5}, {"cdt", -5},
        {"mdt", -6},  {"mst", -7},  {"pdt", -7},  {"pst", -8},
    };
    for (size_t i = 0; i < COUNT_OF(zones); i++)
        if (text_equal(word, zones[i].name)) {
            *offset = zones[i].hours * HOUR_MS;
            return true;
        }
    return false;
}
