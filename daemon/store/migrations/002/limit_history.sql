-- Each value that each of a patient's limits has had, in the order of the ids.
CREATE TABLE limit_history (
    id      INTEGER PRIMARY KEY,
    patient INTEGER NOT NULL REFERENCES patients ON DELETE CASCADE,
    time    INTEGER NOT NULL,
    vital   INTEGER NOT NULL,
    which   INTEGER NOT NULL,  -- enum limit of daemon/ward/limits.h
    value   INTEGER NOT NULL   -- 0 is off
) STRICT;

CREATE INDEX limit_history_by_limit ON limit_history (patient, vital, which);

-- Limits are saved at admission, or just after their change was audited, so one of those two is
-- the station's time.
CREATE TRIGGER limits_remember AFTER INSERT ON limits BEGIN
    INSERT INTO limit_history (patient, time, vital, which, value)
        SELECT new.patient,
            max((SELECT admitted FROM patients WHERE id = new.patient),
                ifnull((SELECT time FROM audit WHERE patient = new.patient ORDER BY id DESC), 0)),
            new.vital, cell.which, cell.value
        FROM (SELECT 0 AS which, new.critical_low AS value UNION ALL SELECT 1, new.low
              UNION ALL SELECT 2, new.high UNION ALL SELECT 3, new.critical_high) AS cell
        WHERE cell.value IS NOT (SELECT value FROM limit_history WHERE patient = new.patient
                                 AND vital = new.vital AND which = cell.which ORDER BY id DESC);
END;

-- Each patient's last stay is made again from the audit trail: "sys.high from 160 to off".
CREATE TEMP TABLE cells AS
    WITH vitals (vital, name, steps) AS (VALUES (0, 'sys', 1), (1, 'dia', 1), (2, 'map', 1),
             (3, 'pulse', 1), (4, 'spo2', 1), (5, 'temp', 10), (6, 'resp', 1)),
         kinds (which, name) AS (VALUES (0, 'critical_low'), (1, 'low'), (2, 'high'),
             (3, 'critical_high'))
    SELECT vital, which, steps, vitals.name || '.' || kinds.name || ' from ' AS lead
    FROM vitals, kinds;

CREATE TEMP TABLE changes AS
    SELECT a.id, a.patient, a.time, vital, which,
        CAST(round(steps * CAST(substr(detail, length(lead) + 1) AS REAL)) AS INTEGER) AS old,
        CAST(round(steps * CAST(substr(detail, instr(detail, ' to ') + 4) AS REAL)) AS INTEGER)
            AS new
    FROM audit a JOIN patients p ON p.id = a.patient JOIN cells ON instr(detail, lead) = 1
    WHERE action = 'limit.changed' AND a.time >= p.admitted;
CREATE INDEX temp.changes_by_limit ON changes (patient, vital, which, id);

INSERT INTO limit_history (patient, time, vital, which, value)
    SELECT l.patient, admitted, vital, which, ifnull(
        (SELECT old FROM changes c
         WHERE (c.patient, c.vital, c.which) = (l.patient, l.vital, cells.which) ORDER BY c.id),
        CASE which WHEN 0 THEN critical_low WHEN 1 THEN low WHEN 2 THEN high ELSE critical_high END)
    FROM limits l JOIN patients p ON p.id = l.patient JOIN cells USING (vital);
INSERT INTO limit_history (patient, time, vital, which, value)
    SELECT patient, time, vital, which, new FROM changes ORDER BY id;

-- Whatever the trail lacks, the history ends with the limits that are in force.
REPLACE INTO limits SELECT * FROM limits;

DROP TABLE changes;
DROP TABLE cells;
