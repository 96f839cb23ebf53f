-- A patient with no row has the defaults. Discharge deletes the row.
CREATE TABLE monitoring (
    patient     INTEGER PRIMARY KEY REFERENCES patients,
    news2_alarm INTEGER NOT NULL,
    repeat      INTEGER NOT NULL,
    away_until  INTEGER NOT NULL,  -- 0 unless they are away
    away_steady INTEGER NOT NULL,
    away_by     TEXT NOT NULL,
    away_reason TEXT NOT NULL
) STRICT;

-- When each patient's timers must next be looked at. Too early is harmless.
CREATE TABLE looks (
    patient INTEGER PRIMARY KEY REFERENCES patients,
    steady  INTEGER NOT NULL
) STRICT;

CREATE INDEX looks_in_order ON looks (steady);

-- Repeat measurements: those that wait, and those of the last hour.
CREATE TABLE repeats (
    id      INTEGER PRIMARY KEY,
    patient INTEGER NOT NULL REFERENCES patients,
    device  TEXT NOT NULL,
    steady  INTEGER NOT NULL,
    waiting INTEGER NOT NULL
) STRICT;

CREATE INDEX repeats_by_patient ON repeats (patient, steady);
CREATE INDEX repeats_waiting ON repeats (steady) WHERE waiting;

-- What nurses enter for NEWS2 besides values. It stands or falls with its reading, if it has one.
CREATE TABLE observations (
    id      INTEGER PRIMARY KEY,
    patient INTEGER NOT NULL REFERENCES patients,
    kind    INTEGER NOT NULL,  -- enum observation of daemon/ward/news2.h
    value   INTEGER NOT NULL,
    time    INTEGER NOT NULL,
    reading INTEGER REFERENCES readings ON DELETE CASCADE
) STRICT;

CREATE INDEX observations_by_patient ON observations (patient, kind, time);
CREATE INDEX observations_by_reading ON observations (reading);

-- When a screen with sound last watched each ward; '' is one that watches them all.
CREATE TABLE displays (
    ward   TEXT PRIMARY KEY,
    steady INTEGER NOT NULL
) STRICT, WITHOUT ROWID;
