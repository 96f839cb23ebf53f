-- How far each sink has come. A row outlives its section of the settings, so that a sink which is
-- taken out and put back carries on.
CREATE TABLE sinks (
    name       TEXT NOT NULL,
    kind       TEXT NOT NULL,
    in_use     INTEGER NOT NULL,
    reading    INTEGER NOT NULL,  -- the last one dealt with
    correction INTEGER NOT NULL,  -- likewise
    delivered  INTEGER NOT NULL,  -- when the receiver last took something, or 0
    refused    INTEGER NOT NULL,  -- how many deliveries were given up
    failing    INTEGER NOT NULL,
    error      TEXT NOT NULL,     -- the last one, even if it has passed
    error_time INTEGER NOT NULL,
    PRIMARY KEY (name, kind)
) STRICT, WITHOUT ROWID;
