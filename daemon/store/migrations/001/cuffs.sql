-- Rows are never deleted, so an id is always the same device.
CREATE TABLE cuffs (
    id           INTEGER PRIMARY KEY,
    device       TEXT NOT NULL UNIQUE,
    state        INTEGER NOT NULL,
    category     INTEGER NOT NULL,
    battery      INTEGER NOT NULL,  -- -1 where unknown
    heard        INTEGER NOT NULL,
    heard_steady INTEGER NOT NULL,
    clock_proved INTEGER NOT NULL,
    clock_wrong  INTEGER NOT NULL,
    status_at    INTEGER NOT NULL,  -- steady, as is the next
    lost_at      INTEGER NOT NULL,
    beats        INTEGER NOT NULL,
    scheduled    INTEGER NOT NULL   -- minutes; -1 if none was ever sent, -2 if it may be lost
) STRICT;

-- One cuff's intervals never overlap. `until` is NULL while it is worn.
CREATE TABLE assignments (
    id      INTEGER PRIMARY KEY,
    device  TEXT NOT NULL,
    patient INTEGER NOT NULL REFERENCES patients,
    since   INTEGER NOT NULL,
    until   INTEGER CHECK (until >= since)
) STRICT;

CREATE INDEX assignments_by_device ON assignments (device, since);
CREATE INDEX assignments_by_patient ON assignments (patient);
CREATE UNIQUE INDEX assignments_worn ON assignments (device) WHERE until IS NULL;
