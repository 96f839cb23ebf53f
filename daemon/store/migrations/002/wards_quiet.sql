-- A ward with no row has chosen nothing. See struct quiet of daemon/ward/quiet.h.
CREATE TABLE quiet_choices (
    ward        INTEGER PRIMARY KEY REFERENCES wards ON DELETE CASCADE,
    confirm     INTEGER NOT NULL,
    rest_min    INTEGER NOT NULL,
    suggest     INTEGER NOT NULL,
    close_watch INTEGER NOT NULL
) STRICT;

CREATE TABLE close_watches (
    patient      INTEGER PRIMARY KEY REFERENCES patients ON DELETE CASCADE,
    stage        INTEGER NOT NULL,  -- 1 on, 2 easing, 3 stopped by a nurse
    until_steady INTEGER NOT NULL
) STRICT;

-- enum confirming of daemon/ward/alarms.h
ALTER TABLE alarms ADD COLUMN confirming INTEGER NOT NULL DEFAULT 0;
CREATE INDEX alarms_to_confirm ON alarms (timer_steady) WHERE closed IS NULL AND confirming = 1;
