-- Changes that a sink has moved past without delivering: those that were refused, and those that
-- wait behind one. The rows of one sink and record number are a line, in the order of their ids.
CREATE TABLE parked (
    id         INTEGER PRIMARY KEY AUTOINCREMENT,
    sink       TEXT NOT NULL,
    sink_kind  TEXT NOT NULL,
    mrn        TEXT,              -- NULL where the sink needs no order
    patient    INTEGER NOT NULL,
    reading    INTEGER NOT NULL REFERENCES readings ON DELETE CASCADE,
    kind       INTEGER NOT NULL,  -- 0 filed, 1 withdrawn, 2 doubted
    revision   INTEGER NOT NULL,
    unsure     INTEGER NOT NULL,  -- the receiver may have it all the same
    since      INTEGER NOT NULL,
    attempts   INTEGER NOT NULL,
    error      TEXT NOT NULL,
    due_steady INTEGER            -- NULL for all but the first of a line
) STRICT;

CREATE INDEX parked_in_line ON parked (sink, sink_kind, mrn);
CREATE INDEX parked_due ON parked (sink, sink_kind, due_steady) WHERE due_steady IS NOT NULL;
CREATE INDEX parked_by_reading ON parked (reading);

CREATE TRIGGER parked_move_up AFTER DELETE ON parked BEGIN
    UPDATE parked SET due_steady = 0 WHERE due_steady IS NULL AND id = (SELECT min(id) FROM parked
        WHERE sink = old.sink AND sink_kind = old.sink_kind AND mrn = old.mrn);
END;
