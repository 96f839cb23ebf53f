-- Written to learn whether the disk has room again; otherwise empty.
CREATE TABLE probe (
    id    INTEGER PRIMARY KEY,
    bytes BLOB NOT NULL
) STRICT;
