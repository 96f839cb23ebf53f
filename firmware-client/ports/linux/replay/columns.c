#include "firmware-client/ports/linux/replay/columns.h"

#define PRESSURE_WORDS "bp nibp blood arterial pressure mmhg mm hg kpa"
#define FAHRENHEIT_WORDS "f \302\260f degf fahrenheit"

/* A name has a role if one of its words is a key, and all the rest are extras. */
static const struct {
    const char *keys, *extras;
} vocabulary[COLUMN_OTHER] = {
    [VITAL_SYS] = {"sys systolic sbp", PRESSURE_WORDS},
    [VITAL_DIA] = {"dia diastolic dbp", PRESSURE_WORDS},
    [VITAL_MAP] = {"map mean", PRESSURE_WORDS},
    [VITAL_PULSE] = {"pulse hr heart bpm", "rate per min"},
    [VITAL_SPO2] = {"spo2", "pct percent"},
    [VITAL_TEMP] = {"temp temperature", "c \302\260c degc celsius " FAHRENHEIT_WORDS},
    [VITAL_RESP] = {"resp respiration respiratory", "rate per min"},
    [COLUMN_DEVICE] = {"device cuff", "id"},
    [COLUMN_PATIENT] = {"patient", "id"},
    [COLUMN_TIME] = {"t time timestamp ts datetime", "date s sec seconds ms"},
    [COLUMN_MRN] = {"mrn", "patient"},
    [COLUMN_UNIT] = {"unit units", "pressure"},
    [COLUMN_SIGNAL] = {"cuff ecg ekg ppg pleth", "pressure mmhg kpa mv uv"},
};

static bool name_fits(struct span name, int role)
{
    if (!vocabulary[role].keys) /* a vital that goes by its own name alone */
        return span_is_one_of(name, vital_name(role));
    bool has_key = false;
    for (struct span word; (word = span_next_word(&name)).size > 0;) {
        if (span_is_one_of(word, vocabulary[role].keys))
            has_key = true;
        else if (!span_is_one_of(word, vocabulary[role].extras))
            return false;
    }
    return has_key;
}

struct column column_named(struct span name)
{
    struct column column = {.role = 0, .unit = UNIT_USUAL};
    while (column.role < COLUMN_OTHER && !name_fits(name, column.role))
        column.role++;
    for (struct span word; (word = span_next_word(&name)).size > 0;) {
        if (span_is_one_of(word, "kpa"))
            column.unit = UNIT_KPA;
        else if (span_is_one_of(word, FAHRENHEIT_WORDS))
            column.unit = UNIT_FAHRENHEIT;
        else if (span_is_one_of(word, "ms"))
            column.unit = UNIT_MILLISECONDS;
        else if (span_is_one_of(word, "s sec seconds"))
            column.unit = UNIT_SECONDS;
    }
    return column;
}

static bool name_has(struct span name, const char *words)
{
    for (struct span word; (word = span_next_word(&name)).size > 0;)
        if (span_is_one_of(word, words))
            return true;
    return false;
}

bool column_names_person(struct span name)
{
    return name_has(name, "user userid username patient patientid patientname pid person subject "
                          "subjectid participant resident name surname nhs bed benutzer nom "
                          "utilisateur paciente usuario nombre paziente utente nome gebruiker "
                          "naam pacjent 患者 氏名 姓名 用户 환자 이름") &&
           !name_has(name, "note notes comment position device model drug medication nurse");
}

bool column_names_date(struct span name)
{
    return name_has(name, "date datum fecha data 日期 日付 날짜") && !name_has(name, "birth");
}
