-- How far a reading's time may be from the truth, in milliseconds. A move of its cuff that is
-- entered afterwards needs to know.
ALTER TABLE readings ADD COLUMN early INTEGER NOT NULL DEFAULT 0;
ALTER TABLE readings ADD COLUMN late INTEGER NOT NULL DEFAULT 0;
-- It may breach a limit, and was dated by a clock that may be slow.
ALTER TABLE readings ADD COLUMN unproved INTEGER NOT NULL DEFAULT 0;
ALTER TABLE readings ADD COLUMN unreadable INTEGER NOT NULL DEFAULT 0;

CREATE INDEX readings_unproved ON readings (patient) WHERE unproved;

-- See struct cuff of daemon/ward/cuffs.h.
ALTER TABLE cuffs ADD COLUMN clock_offset INTEGER NOT NULL DEFAULT 0;
ALTER TABLE cuffs ADD COLUMN clock_offset_at INTEGER NOT NULL DEFAULT 0;
ALTER TABLE cuffs ADD COLUMN last_time INTEGER NOT NULL DEFAULT 0;
ALTER TABLE cuffs ADD COLUMN last_time_since INTEGER NOT NULL DEFAULT 0;
ALTER TABLE cuffs ADD COLUMN last_fingerprint INTEGER NOT NULL DEFAULT 0;
ALTER TABLE cuffs ADD COLUMN last_arrival INTEGER NOT NULL DEFAULT 0;
ALTER TABLE cuffs ADD COLUMN last_vitals INTEGER NOT NULL DEFAULT 0;
ALTER TABLE cuffs ADD COLUMN last_stuck INTEGER NOT NULL DEFAULT 0;
ALTER TABLE cuffs ADD COLUMN back_at INTEGER NOT NULL DEFAULT 0;
ALTER TABLE cuffs ADD COLUMN clock_pace INTEGER NOT NULL DEFAULT 0;
ALTER TABLE cuffs ADD COLUMN clock_pace_since INTEGER NOT NULL DEFAULT 0;

-- Which of a shared cuff's users the wearer is: one more than its number, or 0 until it names one.
ALTER TABLE assignments ADD COLUMN user INTEGER NOT NULL DEFAULT 0;
