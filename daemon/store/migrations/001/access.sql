-- API tokens, and the sessions that browsers trade them for. Only a hash of each secret is kept.
CREATE TABLE credentials (
    id      INTEGER PRIMARY KEY AUTOINCREMENT,
    kind    INTEGER NOT NULL,  -- 0 token, 1 session
    hash    BLOB NOT NULL UNIQUE,
    name    TEXT NOT NULL,
    role    INTEGER NOT NULL,
    parent  INTEGER REFERENCES credentials ON DELETE CASCADE,
    created INTEGER NOT NULL,
    expires INTEGER
) STRICT;

CREATE INDEX credentials_by_parent ON credentials (parent);

-- Written in the transaction of the change that it records.
CREATE TABLE audit (
    id      INTEGER PRIMARY KEY AUTOINCREMENT,
    time    INTEGER NOT NULL,
    actor   TEXT NOT NULL,
    action  TEXT NOT NULL,
    patient INTEGER,
    detail  TEXT NOT NULL
) STRICT;
