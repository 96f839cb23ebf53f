-- What people write about a patient. A note's text is never changed; a wrong one is voided.
CREATE TABLE notes (
    id          INTEGER PRIMARY KEY AUTOINCREMENT,
    patient     INTEGER NOT NULL REFERENCES patients ON DELETE CASCADE,
    time        INTEGER NOT NULL,
    actor       TEXT NOT NULL,
    text        TEXT NOT NULL,
    -- Of the alarm that it acknowledged. An alarm of a disk outage leaves only its condition.
    alarm       INTEGER,
    condition   TEXT,
    voided      INTEGER,
    voided_by   TEXT,
    void_reason TEXT
) STRICT;

CREATE INDEX notes_by_patient ON notes (patient, time);

-- Until now, a note was kept only on its alarm's timeline.
INSERT INTO notes (patient, time, actor, text, alarm, condition)
SELECT a.patient, e.time, e.actor, e.note, a.id, a.condition
FROM alarm_events e JOIN alarms a ON a.id = e.alarm
WHERE e.note != '' AND a.patient IN (SELECT id FROM patients)
ORDER BY e.id;
