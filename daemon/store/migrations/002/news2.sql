-- news2_alarm becomes an enum news2_when of daemon/ward/news2.h, in which 0 and 1 keep their places
-- as the default and "always".

-- The time of the newest thing that a nurse has entered, or 0.
ALTER TABLE monitoring ADD COLUMN observed INTEGER NOT NULL DEFAULT 0;

-- Of a news2 alarm: the total that it shows, and the one that was acknowledged.
ALTER TABLE alarms ADD COLUMN score INTEGER NOT NULL DEFAULT 0;
ALTER TABLE alarms ADD COLUMN acknowledged_score INTEGER NOT NULL DEFAULT 0;
