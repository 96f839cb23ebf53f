-- Patients name their ward and bed as text, so that a past stay outlives either.
CREATE TABLE wards (
    id      INTEGER PRIMARY KEY AUTOINCREMENT,
    name    TEXT NOT NULL UNIQUE,
    profile INTEGER NOT NULL DEFAULT 0  -- of a patient who is admitted without one
) STRICT;

CREATE TABLE beds (
    ward     INTEGER NOT NULL REFERENCES wards ON DELETE CASCADE,
    position INTEGER NOT NULL,
    name     TEXT NOT NULL,
    PRIMARY KEY (ward, name)
) STRICT, WITHOUT ROWID;

-- A ward takes the spelling that most of its patients have. Its profile is adult, which is what a
-- program that names none has always been given.
INSERT INTO wards (name)
SELECT ward FROM (
    SELECT ward, row_number() OVER (PARTITION BY ward COLLATE ward ORDER BY count(*) DESC, min(id)) AS rank
    FROM patients WHERE discharged IS NULL AND ward != '' GROUP BY ward)
WHERE rank = 1 ORDER BY ward;
