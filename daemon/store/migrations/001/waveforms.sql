-- One signal of one measurement. A cuff may use an id again, so nothing here is unique.
CREATE TABLE waveforms (
    id        INTEGER PRIMARY KEY AUTOINCREMENT,
    device    TEXT NOT NULL,
    sent_id   TEXT NOT NULL,
    signal    INTEGER NOT NULL,
    form      TEXT NOT NULL,     -- rate, scale and offset
    mrn       TEXT NOT NULL,
    time_kind INTEGER NOT NULL,
    time      INTEGER NOT NULL,
    derive    INTEGER NOT NULL,
    receipt   INTEGER NOT NULL,
    started   INTEGER NOT NULL,
    heard     INTEGER NOT NULL,
    length    INTEGER NOT NULL,
    held      INTEGER NOT NULL,
    ended     INTEGER NOT NULL,
    state     INTEGER NOT NULL,  -- enum waveform_state of daemon/ward/waveform.h
    settled   INTEGER NOT NULL,
    reading   INTEGER REFERENCES readings ON DELETE CASCADE
) STRICT;

CREATE INDEX waveforms_as_sent ON waveforms (device, sent_id, signal);
CREATE INDEX waveforms_by_reading ON waveforms (reading);
CREATE INDEX waveforms_unsettled ON waveforms (device) WHERE NOT settled;
CREATE INDEX waveforms_to_expire ON waveforms (started) WHERE settled;

-- Runs of samples, which never overlap. Neighbours are merged when their waveform closes.
CREATE TABLE waveform_runs (
    waveform INTEGER NOT NULL REFERENCES waveforms ON DELETE CASCADE,
    start    INTEGER NOT NULL,
    end      INTEGER NOT NULL,
    samples  BLOB NOT NULL  -- differences, as zigzag varints
) STRICT;

CREATE INDEX waveform_runs_in_order ON waveform_runs (waveform, end);
