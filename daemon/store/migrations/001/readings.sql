-- Values and times are never changed. What may change is whose it is, and how far it is believed.
-- No id is used twice: the store counts on from the highest, present or deleted, which spares each
-- insert the work of AUTOINCREMENT.
CREATE TABLE readings (
    id          INTEGER PRIMARY KEY,
    patient     INTEGER REFERENCES patients,
    time        INTEGER NOT NULL,
    verdict     INTEGER NOT NULL,  -- 0 accepted, 1 suspect, 2 rejected
    voided      INTEGER NOT NULL DEFAULT 0,
    source      INTEGER NOT NULL,  -- 0 cuff, 1 nurse, 2 import
    sys         INTEGER,
    dia         INTEGER,
    map         INTEGER,
    pulse       INTEGER,
    spo2        INTEGER,
    temp        INTEGER,
    resp        INTEGER,
    map_derived INTEGER NOT NULL,
    flags       INTEGER NOT NULL,
    dropped     INTEGER NOT NULL,
    failed      INTEGER NOT NULL,
    received    INTEGER NOT NULL,
    clock       INTEGER NOT NULL,
    device      TEXT NOT NULL,
    sent_id     TEXT,
    sent_time   INTEGER,
    fingerprint INTEGER,           -- NULL where a repeat cannot be told
    mrn         TEXT,
    error       TEXT,
    reasons     TEXT,
    review      INTEGER NOT NULL,  -- 0 none, 1 unassigned, 2 rejected
    doubt       INTEGER NOT NULL,
    critical    INTEGER NOT NULL
) STRICT;

CREATE INDEX readings_by_patient ON readings (patient, time) WHERE patient IS NOT NULL;
-- The id or time leads, so that readings which arrive together tend to share a page.
CREATE INDEX readings_as_sent ON readings (ifnull(sent_id, sent_time), device, fingerprint)
    WHERE fingerprint IS NOT NULL;
CREATE INDEX readings_to_review ON readings (review, time) WHERE review > 0;
CREATE INDEX readings_unassigned ON readings (device, critical) WHERE review = 1;

-- The count of each verdict is kept in facts. Inserts are counted by the store, once a commit.
INSERT INTO facts VALUES ('verdict.0', 0), ('verdict.1', 0), ('verdict.2', 0), ('payload_bytes', 0),
    ('readings.highest_deleted', 0);

CREATE TRIGGER readings_recount AFTER UPDATE OF verdict ON readings BEGIN
    UPDATE facts SET value = value - 1 WHERE name = 'verdict.' || old.verdict;
    UPDATE facts SET value = value + 1 WHERE name = 'verdict.' || new.verdict;
END;

CREATE TRIGGER readings_uncount AFTER DELETE ON readings BEGIN
    UPDATE facts SET value = value - 1 WHERE name = 'verdict.' || old.verdict;
    UPDATE facts SET value = old.id WHERE name = 'readings.highest_deleted' AND value < old.id;
END;

-- What a rejected reading arrived as. The oldest go when there are too many.
CREATE TABLE payloads (
    reading INTEGER PRIMARY KEY REFERENCES readings ON DELETE CASCADE,
    size    INTEGER NOT NULL,  -- as sent, which may be more than is kept
    bytes   BLOB NOT NULL
) STRICT;

CREATE TRIGGER payloads_count AFTER INSERT ON payloads BEGIN
    UPDATE facts SET value = value + length(new.bytes) WHERE name = 'payload_bytes';
END;

CREATE TRIGGER payloads_uncount AFTER DELETE ON payloads BEGIN
    UPDATE facts SET value = value - length(old.bytes) WHERE name = 'payload_bytes';
END;

-- Everything done to a reading after it was stored. Whatever follows the readings follows this too.
CREATE TABLE corrections (
    id           INTEGER PRIMARY KEY AUTOINCREMENT,
    reading      INTEGER NOT NULL REFERENCES readings ON DELETE CASCADE,
    kind         INTEGER NOT NULL,  -- enum correction of daemon/store/readings.h
    from_patient INTEGER,
    from_mrn     TEXT,              -- the record number that from_patient had until then
    to_patient   INTEGER,
    time         INTEGER NOT NULL,
    actor        TEXT NOT NULL,
    note         TEXT NOT NULL
) STRICT;

CREATE INDEX corrections_by_reading ON corrections (reading);

-- Each patient's newest live reading with each vital. The three pressures share the row of sys.
CREATE TABLE newest (
    patient INTEGER NOT NULL,
    vital   INTEGER NOT NULL,
    reading INTEGER NOT NULL,
    time    INTEGER NOT NULL,
    steady  INTEGER NOT NULL,
    PRIMARY KEY (patient, vital)
) STRICT, WITHOUT ROWID;
