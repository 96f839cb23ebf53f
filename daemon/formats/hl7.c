#include "daemon/formats/hl7.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

#include "daemon/base/text.h"
#include "daemon/formats/observations.h"

#define MMHG "266016^MDC_DIM_MMHG"

static const char statuses[] = {
    [CHANGE_FILED] = 'R', [CHANGE_WITHDRAWN] = 'W', [CHANGE_DOUBTED] = 'C'};

/* clang-format off */
static const struct {
    const char *code, *position, *unit;
} metrics[] = {
    [VITAL_SYS]   = {"150021^MDC_PRESS_BLD_NONINV_SYS",  "1.1.1.1", MMHG},
    [VITAL_DIA]   = {"150022^MDC_PRESS_BLD_NONINV_DIA",  "1.1.1.2", MMHG},
    [VITAL_MAP]   = {"150023^MDC_PRESS_BLD_NONINV_MEAN", "1.1.1.3", MMHG},
    [VITAL_PULSE] = {"149546^MDC_PULS_RATE_NON_INV",     "1.1.1.4", "264864^MDC_DIM_BEAT_PER_MIN"},
    [VITAL_SPO2]  = {"150456^MDC_PULS_OXIM_SAT_O2",      "1.2.1.1", "262688^MDC_DIM_PERCENT"},
    [VITAL_TEMP]  = {"150364^MDC_TEMP_BODY",             "1.3.1.1", "268192^MDC_DIM_DEGC"},
    [VITAL_RESP]  = {"151562^MDC_RESP_RATE",             "1.4.1.1", "264928^MDC_DIM_RESP_PER_MIN"},
};
/* clang-format on */
EVERY_VITAL_IS_IN(metrics);

/* Appends `before` as it is, and then anyone's `text`, escaped. */
static void text_add(struct buffer *out, const char *before, const char *text)
{
    static const char delimiters[] = "|^~\\&", letters[] = "FSRET";
    bool means_erase = text_equal(text, "\"\"");
    buffer_add_text(out, before);
    for (const char *at = text; *at; at++) {
        const char *delimiter = strchr(delimiters, *at);
        if (delimiter)
            buffer_printf(out, "\\%c\\", letters[delimiter - delimiters]);
        else if ((unsigned char)*at < ' ' || means_erase)
            buffer_printf(out, "\\X%02X\\", (unsigned char)*at);
        else
            buffer_add(out, at, 1);
    }
}

static void time_add(struct buffer *out, const char *before, int64_t instant)
{
    struct civil civil = civil_from_instant(instant);
    buffer_printf(out, "%s%04d%02d%02d%02d%02d%02d.%03d+0000", before, civil.year, civil.month,
                  civil.day, civil.hour, civil.minute, civil.second, civil.millisecond);
}

void hl7_control_id(char id[HL7_ID_SIZE], int64_t station, const struct change *change)
{
    snprintf(id, HL7_ID_SIZE, "%012lx-%ld%c%ld", station, change->reading->id,
             statuses[change->kind], change->revision);
}

static void header_write(struct buffer *out, const struct hl7_header *header,
                         const struct change *change)
{
    char id[HL7_ID_SIZE];
    hl7_control_id(id, header->station, change);
    text_add(out, "MSH|^~\\&|cuffd|", header->parties->facility);
    text_add(out, "|", header->parties->receiving_application);
    text_add(out, "|", header->parties->receiving_facility);
    time_add(out, "|", header->time);
    buffer_printf(out,
                  "||ORU^R01^ORU_R01|%s|P|2.6|||AL|NE||UNICODE UTF-8|||"
                  "IHE_PCD_001^IHE PCD^1.3.6.1.4.1.19376.1.6.1.1.1^ISO\r",
                  id);
}

/* The station holds a name as one text, and does not guess which part is the family's. */
static void patient_write(struct buffer *out, const struct change *change, const char *authority)
{
    const struct patient *patient = change->patient;
    const char *born = patient->born;
    text_add(out, "PID|1||", change->mrn);
    text_add(out, "^^^", authority);
    text_add(out, "^MR||", patient->name);
    if (*born)
        buffer_printf(out, "||%.4s%.2s%.2s", born, born + 5, born + 8);
    text_add(out, "\rPV1|1|I|", patient->ward);
    text_add(out, "^^", patient->bed);
    buffer_add_text(out, "\r");
}

static void notes_write(struct buffer *out, const struct change *change)
{
    const struct reading *reading = change->reading;
    char note[REASONS_SIZE];
    TEXT_COPY(note, reading->reasons);
    for (char *at = note; (at = strchr(at, '\n'));)
        *at = at[1] ? ' ' : '\0';
    if (change->kind == CHANGE_WITHDRAWN && reading->voided.time &&
        reading->patient == change->patient->id)
        text_add(out, "NTE|1||Voided: ", reading->voided.note);
    else if (change->kind == CHANGE_WITHDRAWN)
        buffer_add_text(out, "NTE|1||Filed under the wrong patient");
    else if (reading->verdict == VERDICT_SUSPECT)
        text_add(out, "NTE|1||Suspect: ", note);
    else
        return;
    buffer_add_text(out, "\r");
}

/* A result's number holds its record's, so that a withdrawal cannot touch another's copy. */
static void order_write(struct buffer *out, int64_t station, const struct change *change)
{
    buffer_add_text(out, "OBR|1");
    for (int field = 2; field <= 3; field++) {
        buffer_printf(out, "|%012lx-%ld", station, change->reading->id);
        text_add(out, "-", change->mrn);
        buffer_add_text(out, "^cuffd");
    }
    time_add(out, "|182777000^monitoring of patient^SCT|||", change->reading->time);
    buffer_printf(out, "||||||||||||||||||%c\r", change->kind == CHANGE_FILED ? 'R' : 'C');
}

/* Returns how many rows it wrote. */
static int results_write(struct buffer *out, const struct change *change)
{
    const struct reading *reading = change->reading;
    int row = 0;
    for (int vital = 0; vital < VITAL_COUNT; vital++) {
        if (!reading->values[vital] || (vital == VITAL_MAP && reading->map_derived))
            continue;
        assert(metrics[vital].code); /* the table has no gap */
        buffer_printf(out, "OBX|%d|NM|%s^MDC|%s|%g|%s^MDC|||||%c", ++row, metrics[vital].code,
                      metrics[vital].position, (double)reading->values[vital] / vital_steps(vital),
                      metrics[vital].unit, statuses[change->kind]);
        time_add(out, "|||", reading->time);
        if (reading->source == SOURCE_CUFF)
            text_add(out, "|||AMEAS^auto-measurement^MDC|", reading->device);
        else
            buffer_add_text(out, "|||MMEAS^manual-measurement^MDC");
        buffer_add_text(out, "\r");
    }
    return row;
}

/* Ends a row whose value has been written. */
static void observed_end(struct buffer *out, const struct change *change,
                         const struct observation_set *set, const char *unit, char status)
{
    buffer_printf(out, "|%s|||||%c", unit, status);
    time_add(out, "|||", change->reading->time);
    text_add(out, "||^", set->by);
    buffer_add_text(out, "\r");
}

/* An incomplete score is not sent, since it would pass for the whole. One that may have been sent
 * before is taken back, with no value. */
static void score_write(struct buffer *out, const struct change *change,
                        const struct observation_set *set, int row)
{
    bool stands = change->kind != CHANGE_WITHDRAWN && observation_set_is_complete(set);
    if (!stands && !(set->was_complete && change->kind != CHANGE_FILED))
        return;
    buffer_printf(out, "OBX|%d|NM|" CODE_NEWS2 "^NEWS2 total score^SCT|1.0.0.5|", row);
    if (stands)
        buffer_printf(out, "%d", observation_set_score(set).total);
    observed_end(out, change, set, "{score}^^UCUM",
                 statuses[stands ? change->kind : CHANGE_WITHDRAWN]);
}

static void observed_write(struct buffer *out, const struct change *change,
                           const struct observation_set *set, int row)
{
    static const struct {
        const char *what, *unit;
    } rows[OBSERVATION_COUNT] = {
        [OBSERVED_BREATHING] = {"CWE|" CODE_ON_OXYGEN "^Patient on oxygen^SCT", ""},
        [OBSERVED_CONSCIOUSNESS] = {"CWE|" CODE_CONSCIOUSNESS "^ACVPU scale score^SCT", ""},
        [OBSERVED_SPO2_SCALE] = {"NM|SPO2_SCALE^NEWS2 SpO2 scale^L", ""},
        [OBSERVED_OXYGEN_FLOW] = {"NM|" CODE_OXYGEN_FLOW "^Inhaled oxygen flow rate^LN",
                                  "L/min^^UCUM"},
    };
    for (int kind = 0; kind < OBSERVATION_COUNT; kind++) {
        int value = set->observed[kind];
        if (!value)
            continue;
        buffer_printf(out, "OBX|%d|%s|1.0.0.%d|", ++row, rows[kind].what, kind + 1);
        if (kind == OBSERVED_BREATHING)
            buffer_printf(out, "%s^HL70136", value == BREATHING_OXYGEN ? "Y^Yes" : "N^No");
        else if (kind == OBSERVED_CONSCIOUSNESS)
            buffer_printf(out, "%s^%s^SCT", consciousness_codes[value], consciousness_names[value]);
        else
            buffer_printf(out, "%g",
                          (double)value / (kind == OBSERVED_OXYGEN_FLOW ? OXYGEN_FLOW_STEPS : 1));
        observed_end(out, change, set, rows[kind].unit, statuses[change->kind]);
    }
    score_write(out, change, set, row + 1);
}

void hl7_oru_write(struct buffer *out, const struct hl7_header *header, const struct change *change,
                   const struct observation_set *set)
{
    header_write(out, header, change);
    patient_write(out, change, header->parties->authority);
    order_write(out, header->station, change);
    notes_write(out, change);
    observed_write(out, change, set, results_write(out, change));
}

/* Copies a field of the first segment named `name`, or "". False if there is no such segment. */
static bool field_copy(const char *message, const char *name, int number, char *to, size_t room)
{
    const char ends[] = {message[3], '\r', '\n', '\0'}, *at = message;
    *to = '\0';
    while (*at && !(text_starts(at, name) && at[3] == ends[0])) {
        at += strcspn(at, "\r\n");
        at += strspn(at, "\r\n");
    }
    if (!*at)
        return false;
    for (; number > 0; number--, at++) {
        at += strcspn(at, ends);
        if (*at != ends[0])
            return true;
    }
    size_t size = strcspn(at, ends);
    text_copy(to, size < room ? size + 1 : room, at);
    return true;
}

bool hl7_ack_read(const char *message, struct hl7_ack *ack)
{
    if (!text_starts(message, "MSH") || !message[3] ||
        !field_copy(message, "MSA", 1, ack->code, sizeof ack->code))
        return false;
    field_copy(message, "MSA", 2, ack->control_id, sizeof ack->control_id);
    field_copy(message, "MSA", 3, ack->text, sizeof ack->text);
    if (!*ack->text)
        field_copy(message, "ERR", 8, ack->text, sizeof ack->text);
    return true;
}
