CREATE TABLE alarms (
    id              INTEGER PRIMARY KEY AUTOINCREMENT,
    condition       TEXT NOT NULL,
    patient         INTEGER NOT NULL,  -- 0 where it is nobody's
    subject         TEXT NOT NULL,
    raised          INTEGER NOT NULL,
    revision        INTEGER NOT NULL,
    milder_revision INTEGER NOT NULL,  -- the last one before it worsened, or 0
    ward            TEXT NOT NULL,
    bed             TEXT NOT NULL,
    message         TEXT NOT NULL,
    priority        INTEGER NOT NULL,  -- 1 low, 2 medium, 3 high
    active          INTEGER NOT NULL,
    closed          INTEGER,
    acknowledged    INTEGER,
    acknowledged_by TEXT NOT NULL,
    note            TEXT NOT NULL,
    timer_steady    INTEGER NOT NULL,  -- when it last began to sound, or was acknowledged
    paused_at       INTEGER NOT NULL,  -- a priority, or 0 if it is not paused
    breaches        INTEGER NOT NULL,
    concerns        INTEGER NOT NULL
) STRICT;

CREATE UNIQUE INDEX alarms_open ON alarms (patient, condition, subject) WHERE closed IS NULL;
CREATE INDEX alarms_open_by_time ON alarms (raised) WHERE closed IS NULL;
CREATE INDEX alarms_to_remind ON alarms (timer_steady)
    WHERE closed IS NULL AND acknowledged IS NOT NULL AND priority = 3;
CREATE INDEX alarms_by_patient ON alarms (patient, raised);
CREATE INDEX alarms_by_time ON alarms (raised);

CREATE TABLE alarm_causes (
    alarm           INTEGER NOT NULL REFERENCES alarms ON DELETE CASCADE,
    vital           INTEGER NOT NULL,
    active          INTEGER NOT NULL,
    priority        INTEGER NOT NULL,
    value           INTEGER NOT NULL,
    broken_limit    INTEGER NOT NULL,
    time            INTEGER NOT NULL,
    latest_priority INTEGER NOT NULL,
    baseline        INTEGER NOT NULL,  -- the value that "worse" is measured from
    PRIMARY KEY (alarm, vital)
) STRICT, WITHOUT ROWID;

-- Each alarm's timeline. Rows with a body are also the queue of the `alarm` topic.
CREATE TABLE alarm_events (
    id      INTEGER PRIMARY KEY AUTOINCREMENT,
    alarm   INTEGER NOT NULL REFERENCES alarms ON DELETE CASCADE,
    type    INTEGER NOT NULL,
    time    INTEGER NOT NULL,
    reading INTEGER,
    actor   TEXT,
    note    TEXT,
    body    TEXT
) STRICT;

CREATE INDEX alarm_events_by_alarm ON alarm_events (alarm);
