-- Patients whose erasure has begun. It goes on in steps, across restarts, until their row is gone.
CREATE TABLE erasures (
    patient INTEGER PRIMARY KEY REFERENCES patients
) STRICT;

CREATE INDEX audit_to_erase ON audit (patient) WHERE patient IS NOT NULL;
