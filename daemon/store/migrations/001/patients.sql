CREATE TABLE patients (
    id               INTEGER PRIMARY KEY AUTOINCREMENT,
    name             TEXT NOT NULL,
    mrn              TEXT NOT NULL,  -- '' where not given, as are the next three
    born             TEXT NOT NULL,
    ward             TEXT NOT NULL,
    bed              TEXT NOT NULL,
    profile          INTEGER NOT NULL,
    interval_min     INTEGER NOT NULL,  -- -1 for the default, 0 for never
    admitted         INTEGER NOT NULL,
    admitted_steady  INTEGER NOT NULL,
    discharged       INTEGER,
    stay_start       INTEGER NOT NULL,  -- the discharge before this stay, or 0
    rejudged_through INTEGER NOT NULL   -- the last reading stored when a limit last changed
) STRICT;

CREATE UNIQUE INDEX patients_by_mrn ON patients (mrn) WHERE mrn != '';
CREATE UNIQUE INDEX patients_by_bed ON patients (ward, bed) WHERE discharged IS NULL AND bed != '';
CREATE INDEX patients_by_ward ON patients (ward) WHERE discharged IS NULL;
CREATE INDEX patients_by_admission ON patients (admitted);

-- A limit of 0 is off.
CREATE TABLE limits (
    patient       INTEGER NOT NULL REFERENCES patients,
    vital         INTEGER NOT NULL,
    critical_low  INTEGER NOT NULL,
    low           INTEGER NOT NULL,
    high          INTEGER NOT NULL,
    critical_high INTEGER NOT NULL,
    PRIMARY KEY (patient, vital)
) STRICT, WITHOUT ROWID;
