-- The pauses in force. The audit log keeps the past ones.
CREATE TABLE pauses (
    patient      INTEGER PRIMARY KEY REFERENCES patients,
    since        INTEGER NOT NULL,
    actor        TEXT NOT NULL,
    reason       TEXT NOT NULL,
    until        INTEGER NOT NULL,
    until_steady INTEGER NOT NULL
) STRICT;
