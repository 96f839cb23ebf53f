/* The display in both languages, the light and the beeper. */
#include "firmware-client/core/parts.h"

#include <string.h>

enum { DRAW_GAP_MS = 250, BLINK_MS = 100, BATTERY_LOW = 15 };

/* One text for each language, in the ASCII that every character display has. */
typedef const char *const prompt[2];

static prompt states[] = {
    [CUFF_IDLE] = {"Ready", "Pret"},
    [CUFF_ECG] = {"ECG: keep still", "ECG en cours"},
    [CUFF_SPO2] = {"SpO2: keep still", "SpO2 en cours"},
    [CUFF_ZEROING] = {"Please wait", "Patientez"},
    [CUFF_INFLATING] = {"Inflating", "Gonflage"},
    [CUFF_DEFLATING] = {"Keep still", "Ne bougez pas"},
    [CUFF_RELEASING] = {"Releasing", "Degonflage"},
};
static prompt errors[] = {
    [NIBP_SYSTOLIC_NOT_FOUND] = {"Inflate higher", "Gonflez plus"},
    [NIBP_DIASTOLIC_NOT_FOUND] = {"Try again", "Recommencez"},
    [NIBP_TOO_FAST] = {"Let down slower", "Trop rapide"},
    [NIBP_MOVEMENT] = {"Arm moved: retry", "Le bras a bouge"},
    [NIBP_WEAK_PULSE] = {"Weak pulse", "Pouls faible"},
    [NIBP_NO_MEASUREMENT] = {"Check the cuff", "Voir le brassard"},
    [CUFF_OVERPRESSURE] = {"Overpressure", "Surpression"},
    [CUFF_TIMEOUT] = {"Took too long", "Trop long"},
    [CUFF_SENSOR_STUCK] = {"Sensor fault", "Panne de capteur"},
    [CUFF_SENSOR_RANGE] = {"Sensor fault", "Panne de capteur"},
    [CUFF_LEAK] = {"Air leak", "Fuite d'air"},
    [CUFF_VALVE_BLOCKED] = {"Take cuff off", "Otez le brassard"},
    [CUFF_OFFLINE] = {"Cannot measure", "Mesure annulee"},
    [CUFF_STOPPED] = {"Stopped", "Arrete"},
};
static prompt start_pumping = {"Start pumping", "Pompez"};
static prompt keep_pumping = {"Keep pumping", "Pompez encore"};
static prompt stop_pumping = {"Stop pumping", "Cessez de pomper"};
static prompt open_valve = {"Open the valve", "Ouvrez la valve"};
static prompt pulse = {"Pulse ", "Pouls "};
static prompt resting = {"Resting", "Repos"};
static prompt scan_again = {"Scan again", "Rescannez"};
static prompt battery_low = {"Battery low", "Pile faible"};
static prompt queue_full = {"Memory full", "Memoire pleine"};
static prompt offline = {"Offline", "Hors ligne"};

bool cuff_panel_battery_low(const struct cuff *cuff)
{
    return cuff->panel.battery >= 0 && cuff->panel.battery < BATTERY_LOW;
}

void cuff_panel_beep(struct cuff *cuff)
{
    if (cuff->port.beep)
        cuff->port.beep(cuff->port.context);
}

void cuff_panel_blink(struct cuff *cuff)
{
    if (!cuff->port.light)
        return;
    cuff->port.light(cuff->port.context, true);
    cuff->panel.dark_at = cuff->now + BLINK_MS;
}

static const char *const *headline(const struct cuff *cuff)
{
    bool by_hand = cuff->settings.hand_pumped;
    if (by_hand && cuff->state == CUFF_INFLATING)
        return cuff->gauge.smooth < CUFF_SLACK_MMHG ? start_pumping : keep_pumping;
    if (by_hand && cuff->state == CUFF_DEFLATING)
        return cuff->now - cuff->cycle.entered_at < 4 * SECOND_MS ? stop_pumping
                                                                  : states[CUFF_DEFLATING];
    if (by_hand && cuff->state == CUFF_RELEASING)
        return open_valve;
    return cuff->panel.error ? errors[cuff->panel.error] : states[cuff->state];
}

static void write_footer(const struct cuff *cuff, struct writer *line)
{
    enum cuff_language language = cuff->settings.language;
    /* The wish for a scan can last for days, and must not hide these for so long. */
    bool has_warning = cuff_panel_battery_low(cuff) || cuff->queue.full;
    if (cuff->state >= CUFF_INFLATING) {
        writer_integer(line, cuff->gauge.smooth > 0 ? (int)(cuff->gauge.smooth + 0.5f) : 0);
        writer_text(line, " mmHg");
    } else if (cuff_scan_is_wanted(cuff) && (cuff_scan_is_awaited(cuff) || !has_warning)) {
        writer_text(line, scan_again[language]);
    } else if (cuff_panel_battery_low(cuff)) {
        writer_text(line, battery_low[language]);
    } else if (cuff->queue.full) {
        writer_text(line, queue_full[language]);
    } else if (cuff->panel.sys != 0) {
        writer_text(line, pulse[language]);
        writer_integer(line, cuff->panel.pulse);
    } else if (!cuff->link.online) {
        writer_text(line, offline[language]);
    } else if (cuff->now < cuff->cycle.rested_at) {
        writer_text(line, resting[language]);
    }
}

void cuff_panel_draw(struct cuff *cuff)
{
    const struct cuff_port *port = &cuff->port;
    struct cuff_panel *panel = &cuff->panel;
    if (panel->dark_at != 0 && cuff->now >= panel->dark_at) {
        panel->dark_at = 0;
        port->light(port->context, false);
    }
    if (cuff->now < panel->draw_at)
        return;
    panel->draw_at = cuff->now + DRAW_GAP_MS;
    if (port->battery)
        panel->battery = port->battery(port->context);

    char lines[2][CUFF_COLUMNS + 1] = {{0}};
    struct writer top = writer_start(lines[0], sizeof lines[0]);
    struct writer bottom = writer_start(lines[1], sizeof lines[1]);
    if (cuff->state == CUFF_IDLE && panel->sys != 0 && !panel->error) {
        writer_integer(&top, panel->sys);
        writer_text(&top, "/");
        writer_integer(&top, panel->dia);
        writer_text(&top, " mmHg");
    } else {
        writer_text(&top, headline(cuff)[cuff->settings.language]);
    }
    write_footer(cuff, &bottom);
    if (!port->display || memcmp(lines, panel->lines, sizeof lines) == 0)
        return;
    memcpy(panel->lines, lines, sizeof lines);
    port->display(port->context, lines[0], lines[1]);
}
