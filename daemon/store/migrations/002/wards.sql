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
) STRICT;

-- A ward takes the spelling that most of its patients have. Its profile is adult, which is what a
-- program that names none has always been given.
INSERT INTO wards (name)
SELECT ward FROM (
    SELECT ward, row_number() OVER (PARTITION BY ward COLLATE ward ORDER BY count(*) DESC, min(id)) AS rank
    FROM patients WHERE discharged IS NULL AND ward != '' COLLATE ward GROUP BY ward)
WHERE rank = 1 ORDER BY ward;

-- "Elm" and "elm" may each have had a bed 1. Both patients stay in it, flagged, until one is moved;
-- so it is now the station that keeps a second patient out of a bed.
DROP INDEX patients_by_bed;

-- Each + keeps SQLite from indexing the comparison: 3.40 then misses rows that only collate alike.
UPDATE patients SET ward = (SELECT name FROM wards WHERE +name = patients.ward COLLATE ward)
WHERE discharged IS NULL AND ward != '' COLLATE ward;

INSERT INTO beds
SELECT w.id, row_number() OVER (PARTITION BY w.id ORDER BY min(p.bed) COLLATE bed), min(p.bed)
FROM patients p JOIN wards w ON w.name = p.ward
WHERE p.discharged IS NULL AND p.bed != '' GROUP BY w.id, p.bed COLLATE NOCASE;

UPDATE patients SET bed = (
    SELECT b.name FROM beds b JOIN wards w ON w.id = b.ward
    WHERE w.name = patients.ward AND +b.name = patients.bed COLLATE NOCASE)
WHERE discharged IS NULL AND ward != '' COLLATE ward AND bed != '';

UPDATE alarms SET ward = p.ward, bed = p.bed
FROM patients p WHERE closed IS NULL AND p.id = patient AND p.discharged IS NULL;

-- Whether another patient of the ward has a like name, or the same bed.
ALTER TABLE patients ADD COLUMN like_name INTEGER NOT NULL DEFAULT 0;
ALTER TABLE patients ADD COLUMN shared_bed INTEGER NOT NULL DEFAULT 0;

UPDATE patients AS p SET (like_name, shared_bed) = (
    SELECT total(names_alike(o.name, p.name)) > 0, total(o.bed = p.bed COLLATE NOCASE AND o.bed != '') > 0
    FROM patients o WHERE o.discharged IS NULL AND o.ward = p.ward AND o.id != p.id)
WHERE discharged IS NULL;
