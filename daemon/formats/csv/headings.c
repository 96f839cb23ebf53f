#include "daemon/formats/csv/headings.h"

#include <string.h>
#include <strings.h>

#include "daemon/base/memory.h"
#include "daemon/formats/csv/words.h"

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

/* What tells one person from another, and what shows that such a word speaks of something else. */
#define PERSON \
    "patient* pat pt pid user* uid person* subject* subj* participant* resident* client* member* " \
    "profile* account* owner wearer who name names *surname firstname lastname fullname nickname " \
    "initials mrn nhs ssn nric hospital_no hospital_number medical_record usubjid email e_mail " \
    "bed room sex gender birth* born dob *benutzer* nutzer* anwender* bewohner* proband* " \
    "teilnehmer* wer vorname nachname familienname fallnummer bett zimmer geschlecht geburt* " \
    "utilisateur* nom prenom ipp chambre sexe naissance paciente* usuario* utente* nombre " \
    "apellido* dni nhc cpf cama sexo nacimiento nascimento paziente nome cognome fiscale nascita " \
    "gebruiker* *naam bsn geboorte* pacjent* pacient* uzytkownik* osoba imie nazwisko pesel " \
    "jmeno uzivatel* nume namn navn anvandare bruger bruker cpr potila* kayttaja* nimi nev beteg " \
    "hasta kullanici isim soyad* nama pasien benh_nhan ho_ten пациент* пацієнт* " \
    "пользовател* больнои фио имя фамилия ασθεν* ονομα* χρηστ* *مريض* *اسم* שם *מטופל* *ชื่อ* " \
    "*ผู้ป่วย* नाम *患者* *氏名* *名前* *姓名* *名字* *利用者* *使用者* *測定者* *被験者* *受试者* " \
    "*ユーザ* *用户* *用戶* *病人* *病历* *病歷* *住院号* *床号* *床號* *成员* *成員* *性別* " \
    "*性别* " \
    "*生年* *出生* *환자* *이름* *성명* *사용자* *성별* *생년*"
#define NOT_PERSON \
    "note* notiz* comment* kommentar* remark* *position* postur* state status condition activity " \
    "symptom* feel* mood *weight height age device* model cuff monitor app source file type zone " \
    "unit medic medication* medicine drug* nurse* doctor* staff clinician* operator by entered " \
    "event tag site location air humidity de_mesures arzt gerat* appareil dispositivo " \
    "medicament* *メモ* *备注* *備註*"
#define OF_NO_USE \
    "*weight* *gewicht* poids peso bmi imc height steps glucose sleep *position* postur* " \
    "*haltung " \
    "arm side site messort location place device* gerat* appareil* dispositivo* model* serial " \
    "cuff monitor source app version firmware mode *method* medic* medik* drug* dose intake* " \
    "symptom* sintoma* consumed activity mood tag* label* color colour remark* rem memo bemerk* " \
    "opmerk* observa* uwagi nota notas nurse* doctor* staff clinician* operator by sign* ward " \
    "weekday wochentag error примечан* заметк* *機種* *型号* *型號* *メモ* *備考* *备注* *備註* " \
    "*モード* *姿勢* *体重* *體重* 메모"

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
              "threshold *categor* *kategor* class* variability hrv "
              "room ambient raum* *室温* note* notiz* comment* "
              "kommentar* reasons id_of uuid datauuid duration"},
    {MEANING_OTHER, "*不規則* *不规则*", .also = "*回数* *次數* *次数*"},
    {MEANING_IRREGULAR, .words = "ihb irregul* irregol* unregelm* onregelm* nieregul* arrhythm* "
                                 "arythm* arritm* aritm* afib аритм* *不規則* *不规则* *不整脈* "
                                 "*心律不* *불규칙*"},
    {MEANING_MOVEMENT, .words = "mov movement* motion *bewegung* beweging* mouvement* movim* "
                                "движен* *体動* *體動* *体动* *晃動* *晃动* *误动作* *움직임*"},
    {MEANING_LOOSE_CUFF, "cuff manschette* manchet* brassard manguito brazalete bracciale манжет*",
     .also = "loose fit wrap* ok check *sitz* locker ajust* colocac* serrage"},
    {MEANING_LOOSE_CUFF,
     .words = "manschettensitz* *ぴったり巻* *カフ* *壓脈帶* *袖带* *袖帶* *커프*"},
    {MEANING_OTHER, .words = "status *rhythm* velocity"},
    {MEANING_ZONE, .words = "time_zone timezone tz zeitzone tijdzone fuseau zona_horaria fuso "
                            "*タイムゾーン* *时区* *時區* *시간대*"},
    {MEANING_ZONE, .words = "zone zona offset", .vague = true},
    {MEANING_PRESSURES, SYSTOLIC, .also = DIASTOLIC " dia"},
    {VITAL_SYS, .words = SYSTOLIC},
    {VITAL_DIA, .words = DIASTOLIC},
    {VITAL_MAP, .words = "map mad pam mean_arterial mitteldruck mittlerer_arterieller *平均血圧*"},
    {VITAL_SPO2,
     .words = "spo sp_o sao sa_o oxygen* ox oximet* sauerstoff* satur* sat sats *血氧*"},
    {VITAL_RESP, .words = "resp respir* breath* atem* atmung ademhal* чдд *呼吸* *호흡*"},
    {VITAL_PULSE, .words = PULSE},
    {VITAL_TEMP, .words = "temp temperat* korpertemp* температура *体温* *體溫* *체온*"},
    {VITAL_DIA, .words = "dia dys", .vague = true}, /* also Spanish for a day */
    {VITAL_SYS, .words = "high hi upper top max maxima massima alta ober* haute *最高* 上",
     .vague = true},
    {VITAL_DIA, .words = "low lo lower bottom minima baja baixa unter* basse *最低* 下",
     .vague = true},
    {VITAL_DIA, "min", .also = PRESSURE, .vague = true},
    {MEANING_TIME, .words = TIME},
    {MEANING_DAY_PART, .words = "am_pm a_m_p_m a_p ampm meridi*"},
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
    {MEANING_OTHER, .words = OF_NO_USE},
    {MEANING_KEY, .words = "id ids ident* code codigo codice kod kennung case record number no nr "
                           "num nummer numero номер код *番号* *编号* *編號* *번호*"},
};

static const struct rule *rule_find(const char *list)
{
    for (const struct rule *rule = rules; rule < rules + COUNT_OF(rules); rule++)
        if (words_have(list, rule->words) && (!rule->also || words_have(list, rule->also)))
            return rule;
    return NULL;
}

/* "Patient position" names nobody, nor does "Patient's pulse" or "Bed time". */
static bool names_person(const char *list)
{
    if (!words_have(list, PERSON))
        return false;
    if (words_have(list, "device_user cuff_user monitor_user app_user user_id user_no user_number "
                         "patient_id patient_name"))
        return !words_have(list, "by entered");
    if (words_have(list, NOT_PERSON))
        return false;
    if (words_have(list, "birth* born geburt* geboorte* naissance nacimiento nascimento nascita "
                         "*生年* *出生* *생년*"))
        return true;
    const struct rule *rule = rule_find(list);
    if (rule && rule->meaning == MEANING_OTHER)
        return !words_have(list, "temp*");
    return !rule || rule->vague || rule->meaning > MEANING_OTHER;
}

bool heading_names_person(const char *text)
{
    char list[FOLDED_SIZE];
    words_list(list, text);
    return names_person(list);
}

static enum date_order order_spelled(const char *list)
{
    if (words_have(list, "yy_mm_dd yyyy_mm_dd"))
        return ORDER_YMD;
    if (words_have(list, "dd_mm tt_mm jj_mm gg_mm d_m_y*"))
        return ORDER_DMY;
    return words_have(list, "mm_dd m_d_y*") ? ORDER_MDY : ORDER_UNKNOWN;
}

const char *heading_of_export(int meaning)
{
    static const char *const names[MEANING_UNKNOWN + 1] = {[MEANING_ON_OXYGEN] = "on_oxygen",
                                                           [MEANING_OXYGEN_FLOW] = "oxygen_flow",
                                                           [MEANING_CONSCIOUSNESS] =
                                                               "consciousness",
                                                           [MEANING_SPO2_SCALE] = "spo2_scale",
                                                           [MEANING_ENTERED_BY] = "entered_by"};
    return names[meaning];
}

struct heading heading_read(const char *text)
{
    char list[FOLDED_SIZE];
    if (!*text)
        return (struct heading){.meaning = MEANING_UNKNOWN, .doubts = HEADING_VAGUE};
    /* By their exact names, since to most apps "Oxygen" is the saturation. */
    for (int meaning = MEANING_ON_OXYGEN; meaning < MEANING_OTHER; meaning++)
        if (strcasecmp(text, heading_of_export(meaning)) == 0)
            return (struct heading){.meaning = meaning};
    if (strcasecmp(text, "news2") == 0) /* it is worked out again */
        return (struct heading){.meaning = MEANING_OTHER};
    /* In com.maker.blood_pressure.pulse only the last part names the column. */
    bool qualified = strncmp(text, "com.", 4) == 0;
    words_list(list, qualified ? strrchr(text, '.') : text);
    if (names_person(list))
        return (struct heading){.meaning = MEANING_PERSON};
    const struct rule *rule = rule_find(list);
    /* A vital that has no rule is still known by the name that an export gives it. */
    for (int vital = 0; !rule && vital < VITAL_COUNT; vital++)
        if (strcasecmp(text, vital_name(vital)) == 0)
            return (struct heading){.meaning = vital};
    enum day_part part = day_part_find(list);
    return (struct heading){
        .meaning = rule ? rule->meaning : MEANING_UNKNOWN,
        .doubts = (!rule || rule->vague ? HEADING_VAGUE : 0) |
                  (words_have(list, DERIVED) ? HEADING_DERIVED : 0),
        .kilopascals = words_have(list, "kpa k_pa"),
        .fahrenheit = words_have(list, "f fahrenheit"),
        /* Samsung Health writes UTC, with the wearer's offset in a column beside it. */
        .utc = words_have(list, "utc gmt") || (qualified && strstr(text, "samsung")),
        .or_resp = words_have(list, "rr"),
        .yes_is_good = rule && rule->meaning == MEANING_LOOSE_CUFF &&
                       !words_have(list, "loose locker *緩* *松* *鬆*"),
        .order = order_spelled(list),
        .part = part == PART_AM ? PART_NONE : part, /* "Gemessen am" */
    };
}
