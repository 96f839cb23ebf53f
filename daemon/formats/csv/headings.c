#include "daemon/formats/csv/headings.h"

#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/formats/csv/words.h"
#include "proto/text/span.h"

#define SYSTOLIC \
    "sys syst *systol* sistol* sis sist szisztol* sbp *bpsys* sysbp pas tas sbd bovendruk " \
    "skurcz* overtryk* ylapaine buyuk систол* сад верхн* συστολ* *最高血圧* *収縮期* *收缩压* " \
    "*收縮壓* *高压* *高壓* *수축기* *최고*"
#define DIASTOLIC \
    "dias diast *diastol* diasztol* diyastol* dbp *bpdia* diabp pad tad dbd onderdruk rozkurcz* " \
    "undertryk* alapaine kucuk диастол* дад нижн* διαστολ* *最低血圧* *拡張期* *舒张压* *舒張壓* " \
    "*低压* *低壓* *이완기* *확장기* *최저*"
#define PRESSURE \
    "bp nibp rr ta pa *pressure* *druck* *druk* *tryck* *trykk* *tryk pression* presion* pressao " \
    "tension* tensao tansiyon cisnienie tlak verenpaine vernyomas давление ад *血圧* *血压* " \
    "*血壓* *혈압*"
#define PULSE \
    "puls* *pulse polso pols* pouls hr pr fc hf bpm ppm lpm heart* herz* hartslag hjarte* " \
    "cardia* battit* batiment* latidos beats tetno tep syke nabiz пульс чсс σφυγμ* *脈拍* *心拍* " \
    "*脉搏* *脈搏* *心率* *心跳* *맥박* *심박*"
#define TIME \
    "date* *date time* *time *datum* *zeit* data* fecha* hora* heure* ora orario tijd* tid* dato " \
    "klokke* czas godzina cas aika pvm paiva* tarih saat idopont tanggal when ts epoch unix* " \
    "start* measured дата время ημερομ* *日* *時* *时* *날짜* *일시* *시간* *일자*"
#define DERIVED \
    "avg average mean median mittel* durchschnitt* moyenne media promedio *平均* resting sd " \
    "delta diff change trend normal ideal highest lowest creat* updat* modif* upload* export* " \
    "sync* end finish received"

/* The first rule that matches decides, so "pulse pressure" is ruled out before it can be a pulse.
 * A rule with `also` needs one of those words as well. */
static const struct rule {
    int meaning;
    const char *words, *also;
    bool vague;
} rules[] = {
    {MEANING_OTHER,
     .words = "pulse_pressure pulsepressure pulsdruck polsdruk pulstryck pulsee pp *differen* "
              "diferencia* de_pulso пульсовое *脈圧* *脉压* *脈壓* *맥압* target goal ziel* limit "
              "threshold *categor* *kategor* class* variability hrv birth* born dob geburt* "
              "naissance nacimiento *生年* room ambient raum* *室温* note* notiz* comment* "
              "kommentar* reasons id_of uuid datauuid duration"},
    {MEANING_IRREGULAR,
     .words = "ihb irregul* unregelm* arrhythm* arythm* arritm* *不規則脈波検出"},
    {MEANING_MOVEMENT, .words = "mov movement bewegung* *体動*"},
    {MEANING_OTHER, .words = "*不規則* *不规则* status *rhythm* velocity"},
    {MEANING_ZONE, .words = "time_zone timezone tz zeitzone tijdzone fuseau zona_horaria fuso "
                            "*タイムゾーン* *时区* *時區* *시간대*"},
    {MEANING_ZONE, .words = "zone zona offset", .vague = true},
    {MEANING_PRESSURES, SYSTOLIC, .also = DIASTOLIC " dia"},
    {VITAL_SYS, .words = SYSTOLIC},
    {VITAL_DIA, .words = DIASTOLIC},
    {VITAL_MAP, .words = "map mad pam mean_arterial mitteldruck mittlerer_arterieller *平均血圧*"},
    {VITAL_SPO2,
     .words = "spo sp_o sao sa_o oxygen* ox oximet* sauerstoff* satur* sat sats *血氧*"},
    {VITAL_RESP, .words = "resp respir* breath* atem* *呼吸*"},
    {VITAL_PULSE, .words = PULSE},
    {VITAL_TEMP, .words = "temp temperat* korpertemp* температура *体温* *체온*"},
    {VITAL_DIA, .words = "dia dys", .vague = true}, /* also Spanish for a day */
    {VITAL_SYS, .words = "high hi upper top max maxima massima alta ober* haute *最高* 上",
     .vague = true},
    {VITAL_DIA, .words = "low lo lower bottom minima baja baixa unter* basse *最低* 下",
     .vague = true},
    {VITAL_DIA, "min", .also = PRESSURE, .vague = true},
    {MEANING_TIME, .words = TIME},
    {MEANING_UNIT, .words = "unit units einheit unite unidad"},
    {MEANING_PRESSURES, .words = PRESSURE},
    {MEANING_PRESSURES, .words = "reading* value* messwert* mmhg mm_hg", .vague = true},
    {MEANING_YEAR, .words = "year jahr annee ano anno jaar 年"},
    {MEANING_MONTH, .words = "month monat mois mes mese maand 月"},
    {MEANING_DAY, .words = "day tag jour giorno dag"},
    {MEANING_HOUR, .words = "hour stunde uur"},
    {MEANING_MINUTE, .words = "minute minutes minuto min"},
    {MEANING_FLAGS, .words = "flags"},
    {MEANING_VERDICT, .words = "verdict"},
};

/* The whole heading counts, since "Patient position" names nobody. */
static bool names_person(const char *list)
{
    struct span rest = span_of(list), first = span_next_word(&rest), second = span_next_word(&rest);
    return span_is_one_of(first, "user username userid patient person mrn benutzer utilisateur "
                                 "usuario utente gebruiker") &&
           (!second.size || span_is_one_of(second, "id name no nr number slot"));
}

static enum date_order order_spelled(const char *list)
{
    if (words_have(list, "yy_mm_dd yyyy_mm_dd"))
        return ORDER_YMD;
    if (words_have(list, "dd_mm tt_mm jj_mm gg_mm d_m_y*"))
        return ORDER_DMY;
    return words_have(list, "mm_dd m_d_y*") ? ORDER_MDY : ORDER_UNKNOWN;
}

struct heading heading_read(const char *text)
{
    char list[FOLDED_SIZE];
    if (!*text)
        return (struct heading){.meaning = MEANING_UNKNOWN, .doubts = HEADING_VAGUE};
    /* In com.maker.blood_pressure.pulse only the last part names the column. */
    bool qualified = strncmp(text, "com.", 4) == 0;
    words_list(list, qualified ? strrchr(text, '.') : text);
    if (names_person(list))
        return (struct heading){.meaning = MEANING_PERSON};
    const struct rule *rule = rules, *end = rules + COUNT_OF(rules);
    while (rule < end &&
           !(words_have(list, rule->words) && (!rule->also || words_have(list, rule->also))))
        rule++;
    return (struct heading){
        .meaning = rule == end ? MEANING_UNKNOWN : rule->meaning,
        .doubts = (rule == end || rule->vague ? HEADING_VAGUE : 0) |
                  (words_have(list, DERIVED) ? HEADING_DERIVED : 0),
        .kilopascals = words_have(list, "kpa k_pa"),
        .fahrenheit = words_have(list, "f fahrenheit ℉"),
        /* Samsung Health writes UTC, with the wearer's offset in a column beside it. */
        .utc = words_have(list, "utc gmt") || (qualified && strstr(text, "samsung")),
        .order = order_spelled(list),
    };
}
