-- The first schema: one file for each subject, run in the order of their names.
--
-- Times are UTC milliseconds; those named "steady" are by the clock that never jumps
-- (daemon/base/clock.h). Values are whole steps of their vital (proto/vital.h). A number that stands
-- for a word is an enum of daemon/ward/. Ids that leave the station are AUTOINCREMENT, so that none is
-- ever used twice.

-- Single named values: the station's id, counts, and how far each follower of a table has come.
CREATE TABLE facts (
    name  TEXT PRIMARY KEY,
    value INTEGER NOT NULL
) STRICT, WITHOUT ROWID;

INSERT INTO facts VALUES ('station_id', random() & 0xffffffffffff);
