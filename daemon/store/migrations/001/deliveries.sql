-- The outbox: one row for each message to each destination. That a destination has a row for an
-- alarm, other than a dropped one, is also how the station knows to send it its later events.
CREATE TABLE deliveries (
    id             INTEGER PRIMARY KEY AUTOINCREMENT,
    destination    TEXT NOT NULL,
    alarm          INTEGER REFERENCES alarms ON DELETE CASCADE,  -- NULL for a test
    event          INTEGER NOT NULL,
    message_id     TEXT NOT NULL,
    created        INTEGER NOT NULL,
    created_steady INTEGER NOT NULL,
    body           TEXT NOT NULL,     -- '' once it is finished
    state          INTEGER NOT NULL,  -- 0 waiting, 1 delivered, 2 dropped, 3 failed
    attempts       INTEGER NOT NULL,
    due_steady     INTEGER NOT NULL,
    error          TEXT NOT NULL,     -- of the last attempt that failed, or why it was dropped
    finished       INTEGER
) STRICT;

CREATE INDEX deliveries_by_alarm ON deliveries (alarm, destination);
CREATE INDEX deliveries_waiting ON deliveries (destination, due_steady) WHERE state = 0;
CREATE INDEX deliveries_finished ON deliveries (finished) WHERE finished IS NOT NULL;

-- How each destination has fared. A time of 0 is none.
CREATE TABLE destinations (
    name           TEXT PRIMARY KEY,
    delivered      INTEGER NOT NULL,
    failing        INTEGER NOT NULL,
    failing_steady INTEGER NOT NULL,
    held_steady    INTEGER NOT NULL,  -- it asked to be left alone until then
    error          TEXT NOT NULL
) STRICT, WITHOUT ROWID;
