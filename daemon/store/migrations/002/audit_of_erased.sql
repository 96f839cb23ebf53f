-- Under version 1, a look at a record could be audited just after its patient had been erased.
DELETE FROM audit WHERE patient IS NOT NULL AND patient NOT IN (SELECT id FROM patients)
    AND 'patient ' || patient IN (SELECT detail FROM audit WHERE action = 'patient.erased');
