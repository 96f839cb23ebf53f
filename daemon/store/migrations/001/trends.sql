-- The tally of each patient's day: a cache of readings, explained in daemon/store/trends.c.
CREATE TABLE trend_days (
    patient INTEGER NOT NULL,
    start   INTEGER NOT NULL,
    end     INTEGER NOT NULL,
    tally   BLOB,  -- struct tally of daemon/ward/trend.h; NULL while it is stale
    PRIMARY KEY (patient, start)
) STRICT, WITHOUT ROWID;

CREATE INDEX trend_days_stale ON trend_days (patient) WHERE tally IS NULL;

-- No day is as long as the 48 hours that these look back.
CREATE TRIGGER trend_days_corrected AFTER UPDATE OF patient, verdict, voided ON readings BEGIN
    UPDATE trend_days SET tally = NULL WHERE patient IN (old.patient, new.patient)
        AND start BETWEEN old.time - 172800000 AND old.time AND end > old.time;
END;

CREATE TRIGGER trend_days_deleted AFTER DELETE ON readings BEGIN
    UPDATE trend_days SET tally = NULL WHERE patient = old.patient AND tally IS NOT NULL
        AND start BETWEEN old.time - 172800000 AND old.time AND end > old.time;
END;
