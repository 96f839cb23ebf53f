CREATE TABLE users (
    id       INTEGER PRIMARY KEY AUTOINCREMENT,
    name     TEXT NOT NULL UNIQUE COLLATE NOCASE,
    role     INTEGER NOT NULL,  -- 1 viewer, 2 nurse, 3 admin
    password TEXT NOT NULL,     -- its Argon2id hash
    created  INTEGER NOT NULL
) STRICT;

-- API tokens, and browsers' sessions. Only a hash of each secret is kept.
CREATE TABLE credentials (
    id      INTEGER PRIMARY KEY AUTOINCREMENT,
    kind    INTEGER NOT NULL,  -- 0 token, 1 session
    hash    BLOB NOT NULL UNIQUE,
    name    TEXT NOT NULL,
    role    INTEGER NOT NULL,
    parent  INTEGER REFERENCES credentials ON DELETE CASCADE,
    user    INTEGER REFERENCES users ON DELETE CASCADE,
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

CREATE INDEX audit_by_time ON audit (time);
CREATE INDEX audit_by_patient ON audit (patient, time) WHERE patient IS NOT NULL;
