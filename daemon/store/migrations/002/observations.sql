-- Each entry by a nurse becomes a set of observations, which hangs on a reading. A set without
-- values gets a reading of its own, with the verdict 3, so that it can be corrected and forwarded
-- as any other is. No list of readings shows those.
ALTER TABLE observations RENAME TO observed;

CREATE TABLE observations (
    reading       INTEGER PRIMARY KEY REFERENCES readings ON DELETE CASCADE,
    patient       INTEGER REFERENCES patients,  -- these four are copies of the reading's
    time          INTEGER NOT NULL,
    imported      INTEGER NOT NULL DEFAULT 0,
    voided        INTEGER NOT NULL DEFAULT 0,
    actor         TEXT NOT NULL DEFAULT '',     -- '' where it is not known

    -- As entered: see enum observation of daemon/ward/news2.h. 0 is "not given".
    breathing     INTEGER NOT NULL DEFAULT 0,
    consciousness INTEGER NOT NULL DEFAULT 0,
    spo2_scale    INTEGER NOT NULL DEFAULT 0,
    oxygen_flow   INTEGER NOT NULL DEFAULT 0,

    told_time     INTEGER NOT NULL DEFAULT 0,
    told_by       TEXT NOT NULL DEFAULT '',
    told_whom     TEXT NOT NULL DEFAULT '',

    -- What its NEWS2 is made of: its own values, and others from the chart around it.
    scored        INTEGER NOT NULL DEFAULT 0,   -- NEWS2 suited the patient
    in_resp       INTEGER NOT NULL DEFAULT 0,
    in_spo2       INTEGER NOT NULL DEFAULT 0,
    in_oxygen     INTEGER NOT NULL DEFAULT 0,
    in_sys        INTEGER NOT NULL DEFAULT 0,
    in_pulse      INTEGER NOT NULL DEFAULT 0,
    in_conscious  INTEGER NOT NULL DEFAULT 0,
    in_temp       INTEGER NOT NULL DEFAULT 0,
    in_scale      INTEGER NOT NULL DEFAULT 0,
    since         INTEGER NOT NULL DEFAULT 0,   -- the time of the oldest that a nurse entered
    was_complete  INTEGER NOT NULL DEFAULT 0,
    missing       INTEGER NOT NULL DEFAULT 0,   -- these two follow from the rest, for searching
    band          INTEGER NOT NULL DEFAULT 0
) STRICT;

CREATE INDEX observations_in_order ON observations (patient, time);
CREATE INDEX observations_complete ON observations (patient, time)
    WHERE scored AND missing = 0 AND NOT voided AND NOT imported;
CREATE INDEX observations_worrying ON observations (patient, time)
    WHERE band > 0 AND NOT voided AND NOT imported;
CREATE INDEX observations_with_breathing ON observations (patient, imported, time)
    WHERE breathing > 0;
CREATE INDEX observations_with_consciousness ON observations (patient, imported, time)
    WHERE consciousness > 0;
CREATE INDEX observations_with_scale ON observations (patient, imported, time) WHERE spo2_scale > 0;

CREATE TRIGGER observations_follow AFTER UPDATE OF patient, voided ON readings BEGIN
    UPDATE observations SET patient = new.patient, voided = new.voided WHERE reading = new.id;
END;

-- Version 1 kept a row for each thing observed. Those of one entry follow each other by kind.
CREATE TEMP TABLE bare AS
    SELECT id, patient, time, sum(starts) OVER (ORDER BY id) + (
        SELECT max(value, ifnull((SELECT max(id) FROM readings), 0)) FROM facts
        WHERE name = 'readings.highest_deleted') AS reading
    FROM (SELECT id, patient, time, NOT EXISTS (
              SELECT 1 FROM observed b WHERE b.id = o.id - 1 AND b.reading IS NULL
              AND b.patient = o.patient AND b.time = o.time AND b.kind < o.kind) AS starts
          FROM observed o WHERE reading IS NULL);

-- The audit trail says who entered what. It names no entry without values, so those are paired in
-- order, where a patient has as many of each.
CREATE TEMP TABLE authors (reading INTEGER PRIMARY KEY, actor TEXT, time INTEGER);
INSERT OR IGNORE INTO authors
    SELECT CAST(substr(detail, length('reading ') + 1) AS INTEGER), actor, time FROM audit
    WHERE action = 'reading.entered';
INSERT OR REPLACE INTO authors SELECT reading, actor, time
    FROM (SELECT reading, patient, row_number() OVER (PARTITION BY patient ORDER BY reading) AS n,
              count(*) OVER (PARTITION BY patient) AS total
          FROM (SELECT DISTINCT reading, patient FROM bare))
    JOIN (SELECT actor, time, patient, row_number() OVER (PARTITION BY patient ORDER BY id) AS n,
              count(*) OVER (PARTITION BY patient) AS total
          FROM audit WHERE action = 'observations.entered') USING (patient, n, total);

INSERT INTO readings (id, patient, time, verdict, source, map_derived, flags, dropped, failed,
                      received, clock, device, review, doubt, critical)
    SELECT DISTINCT reading, patient, bare.time, 3, 1, 0, 0, 0, 0, ifnull(authors.time, bare.time),
        0, '', 0, 0, 0
    FROM bare LEFT JOIN authors USING (reading);
INSERT INTO facts SELECT 'verdict.3', count(DISTINCT reading) FROM bare;
UPDATE observed SET reading = bare.reading FROM bare WHERE bare.id = observed.id;

INSERT INTO observations (reading, patient, time, since, voided, actor, breathing, consciousness,
                          spo2_scale, scored)
    SELECT r.id, r.patient, r.time, r.time, r.voided, ifnull(a.actor, ''),
        ifnull((SELECT value FROM observed WHERE reading = r.id AND +kind = 0), 0),
        ifnull((SELECT value FROM observed WHERE reading = r.id AND +kind = 1), 0),
        ifnull((SELECT value FROM observed WHERE reading = r.id AND +kind = 2), 0),
        p.profile = 0
            AND (p.born = '' OR date(p.born, '+16 years') <= date(r.time / 1000, 'unixepoch'))
    FROM readings r JOIN patients p ON p.id = r.patient LEFT JOIN authors a ON a.reading = r.id
    WHERE r.source = 1;

-- Each is scored from what the chart held in the hour up to it, which is the default window.
CREATE TEMP VIEW nearby AS
    SELECT s.reading AS of_set, r.id, r.time, r.resp, r.spo2, r.sys, r.pulse, r.temp, o.breathing,
        o.consciousness
    FROM observations s
    CROSS JOIN readings r ON r.patient = s.patient AND r.time BETWEEN s.time - 3600000 AND s.time
    LEFT JOIN observations o ON o.reading = r.id
    WHERE (r.time, r.id) <= (s.time, s.reading) AND r.source != 2
        AND (NOT r.voided OR r.id = s.reading);

UPDATE observations AS s SET
    in_resp = ifnull((SELECT resp FROM nearby WHERE of_set = s.reading AND resp
                      ORDER BY time DESC, id DESC), 0),
    in_spo2 = ifnull((SELECT spo2 FROM nearby WHERE of_set = s.reading AND spo2
                      ORDER BY time DESC, id DESC), 0),
    in_oxygen = ifnull((SELECT breathing FROM nearby WHERE of_set = s.reading AND breathing
                        ORDER BY time DESC, id DESC), 0),
    in_sys = ifnull((SELECT sys FROM nearby WHERE of_set = s.reading AND sys
                     ORDER BY time DESC, id DESC), 0),
    in_pulse = ifnull((SELECT pulse FROM nearby WHERE of_set = s.reading AND pulse
                       ORDER BY time DESC, id DESC), 0),
    in_conscious = ifnull((SELECT consciousness FROM nearby WHERE of_set = s.reading
                           AND consciousness ORDER BY time DESC, id DESC), 0),
    in_temp = ifnull((SELECT temp FROM nearby WHERE of_set = s.reading AND temp
                      ORDER BY time DESC, id DESC), 0),
    in_scale = ifnull((SELECT o.spo2_scale FROM observations o JOIN patients p ON p.id = o.patient
                       WHERE o.patient = s.patient AND o.imported = 0 AND o.spo2_scale > 0
                           AND o.time <= s.time
                           AND (o.time, o.reading) <= (s.time, s.reading)
                           AND (NOT o.voided OR o.reading = s.reading)
                           AND (o.time >= p.stay_start OR s.time < p.stay_start)
                       ORDER BY o.time DESC, o.reading DESC), 0)
    WHERE scored;
UPDATE observations SET missing = (in_resp = 0) + 2 * (in_spo2 = 0) + 4 * (in_oxygen = 0)
    + 8 * (in_sys = 0) + 16 * (in_pulse = 0) + 32 * (in_conscious = 0) + 64 * (in_temp = 0)
    WHERE scored;
UPDATE observations SET was_complete = scored AND missing = 0;

DROP VIEW nearby;
DROP TABLE authors;
DROP TABLE bare;
DROP TABLE observed;
