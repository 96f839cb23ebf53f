-- A mail that some of a list refused is queued again for each of those alone. '' is the whole list.
ALTER TABLE deliveries ADD COLUMN recipient TEXT NOT NULL DEFAULT '';

-- How often in a row it has turned the station away, for its credentials or its rate.
ALTER TABLE destinations ADD COLUMN rebuffs INTEGER NOT NULL DEFAULT 0;
