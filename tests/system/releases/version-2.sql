PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE users (
    id       INTEGER PRIMARY KEY AUTOINCREMENT,
    name     TEXT NOT NULL UNIQUE COLLATE NOCASE,
    role     INTEGER NOT NULL,  -- 1 viewer, 2 nurse, 3 admin
    password TEXT NOT NULL,     -- its Argon2id hash
    created  INTEGER NOT NULL
) STRICT;
INSERT INTO users VALUES(1,'sample',3,'$argon2id$v=19$m=19456,t=2,p=1$JRzbOKo9t6o3wzhnkjVLYw$8JBY4p+tvePDL820npbkvasSDFu07sNiYfrMSiuAdoI',1797835579992);
CREATE TABLE credentials (
    id      INTEGER PRIMARY KEY AUTOINCREMENT,
    kind    INTEGER NOT NULL,  -- 0 token, 1 session
    hash    BLOB NOT NULL UNIQUE,
    name    TEXT NOT NULL,
    role    INTEGER NOT NULL,
    parent  INTEGER REFERENCES credentials ON DELETE CASCADE,
    user    INTEGER REFERENCES users ON DELETE CASCADE,
    created INTEGER NOT NULL,
    expires INTEGER
) STRICT;
INSERT INTO credentials VALUES(1,0,X'7f070698dbaa2ebe6e587f9617faa02ff2933606c1c33005bdfa14017deae195','admin',3,NULL,NULL,1797835579881,NULL);
CREATE TABLE audit (
    id      INTEGER PRIMARY KEY AUTOINCREMENT,
    time    INTEGER NOT NULL,
    actor   TEXT NOT NULL,
    action  TEXT NOT NULL,
    patient INTEGER,
    detail  TEXT NOT NULL
) STRICT;
INSERT INTO audit VALUES(1,1797835579970,'admin','ward.added',NULL,'4B');
INSERT INTO audit VALUES(2,1797835579970,'admin','patient.admitted',1,'ward 4B, bed 1, profile adult');
INSERT INTO audit VALUES(3,1797835579973,'admin','cuff.assigned',1,'cuff cuff-1 from 2026-12-20T06:46:19.955Z');
INSERT INTO audit VALUES(4,1797835579975,'admin','patient.admitted',2,'ward , bed , profile obstetric');
INSERT INTO audit VALUES(5,1797835579977,'admin','cuff.assigned',2,'cuff cuff-3 from 2026-12-20T06:46:19.974Z');
INSERT INTO audit VALUES(6,1797835579992,'admin','user.added',NULL,'sample, admin');
INSERT INTO audit VALUES(7,1797835579995,'admin','limit.changed',1,'sys.high from 160 to 150');
INSERT INTO audit VALUES(8,1797835580005,'admin','patient.opened',1,'their record');
INSERT INTO audit VALUES(9,1797835580007,'admin','reading.voided',1,'reading 2: Moved');
INSERT INTO audit VALUES(10,1797835580011,'admin','alarm.acknowledged',1,'alarm 1, pressure_high');
INSERT INTO audit VALUES(11,1797835580011,'admin','note.added',1,'with an acknowledgement');
INSERT INTO audit VALUES(12,1797835580013,'admin','reading.entered',1,'reading 7');
INSERT INTO audit VALUES(13,1797835580017,'admin','import.started',1,'1 readings');
INSERT INTO audit VALUES(14,1797835580017,'admin','import.finished',1,'1 imported, 0 duplicates, 0 rejected');
INSERT INTO audit VALUES(15,1797835580022,'admin','patient.opened',2,'their record');
INSERT INTO audit VALUES(16,1797835580920,'admin','cuff.taken_off',2,'cuff cuff-3');
INSERT INTO audit VALUES(17,1797835580920,'admin','patient.discharged',2,'ward , bed ');
CREATE TABLE alarms (
    id              INTEGER PRIMARY KEY AUTOINCREMENT,
    condition       TEXT NOT NULL,
    patient         INTEGER NOT NULL,  -- 0 where it is nobody's
    subject         TEXT NOT NULL,
    raised          INTEGER NOT NULL,
    revision        INTEGER NOT NULL,
    milder_revision INTEGER NOT NULL,  -- the last one before it worsened, or 0
    ward            TEXT NOT NULL,
    bed             TEXT NOT NULL,
    message         TEXT NOT NULL,
    priority        INTEGER NOT NULL,  -- 1 low, 2 medium, 3 high
    active          INTEGER NOT NULL,
    closed          INTEGER,
    acknowledged    INTEGER,
    acknowledged_by TEXT NOT NULL,
    note            TEXT NOT NULL,
    timer_steady    INTEGER NOT NULL,  -- when it last began to sound, or was acknowledged
    paused_at       INTEGER NOT NULL,  -- a priority, or 0 if it is not paused
    breaches        INTEGER NOT NULL,
    concerns        INTEGER NOT NULL
, score INTEGER NOT NULL DEFAULT 0, acknowledged_score INTEGER NOT NULL DEFAULT 0, confirming INTEGER NOT NULL DEFAULT 0) STRICT;
INSERT INTO alarms VALUES(1,'pressure_high',1,'',1797835579998,4,0,'4B','1','Systolic 204 mmHg, above 200',3,1,NULL,1797835580011,'admin','Seen',1797835580011,0,2,1,0,0,0);
INSERT INTO alarms VALUES(2,'check_patient',1,'',1797835579998,1,0,'4B','1','A message of the cuff could not be read',2,1,NULL,NULL,'','',1797835579998,0,0,256,0,0,0);
INSERT INTO alarms VALUES(3,'unassigned_reading',0,'unworn',1797835580001,1,0,'','','A critical reading from cuff unworn waits for review',3,1,NULL,NULL,'','',1797835580001,0,0,0,0,0,0);
CREATE TABLE alarm_causes (
    alarm           INTEGER NOT NULL REFERENCES alarms ON DELETE CASCADE,
    vital           INTEGER NOT NULL,
    active          INTEGER NOT NULL,
    priority        INTEGER NOT NULL,
    value           INTEGER NOT NULL,
    broken_limit    INTEGER NOT NULL,
    time            INTEGER NOT NULL,
    latest_priority INTEGER NOT NULL,
    baseline        INTEGER NOT NULL,  -- the value that "worse" is measured from
    PRIMARY KEY (alarm, vital)
) STRICT, WITHOUT ROWID;
INSERT INTO alarm_causes VALUES(1,0,1,3,204,200,1797831979997,3,204);
INSERT INTO alarm_causes VALUES(1,1,0,3,125,120,1797828379997,2,0);
CREATE TABLE alarm_events (
    id      INTEGER PRIMARY KEY AUTOINCREMENT,
    alarm   INTEGER NOT NULL REFERENCES alarms ON DELETE CASCADE,
    type    INTEGER NOT NULL,
    time    INTEGER NOT NULL,
    reading INTEGER,
    actor   TEXT,
    note    TEXT,
    body    TEXT
) STRICT;
INSERT INTO alarm_events VALUES(1,1,1,1797835579998,2,NULL,NULL,'{"type":"alarm.raised","timestamp":"2026-12-21T06:46:19.998Z","data":{"id":1,"revision":1,"kind":"clinical","condition":"pressure_high","title":"Pressure high","message":"Diastolic 125 mmHg, above 120","patient":1,"ward":"4B","bed":"1","subject":null,"priority":"high","active":true,"open":true,"paused":false,"confirming":false,"acknowledged":null,"raised":"2026-12-21T06:46:19.998Z","closed":null,"breaches":1,"causes":[{"vital":"dia","value":125,"limit":120,"time":"2026-12-21T04:46:19.997Z"}],"past_causes":[]}}');
INSERT INTO alarm_events VALUES(2,1,0,1797835579998,3,NULL,NULL,NULL);
INSERT INTO alarm_events VALUES(3,2,1,1797835579998,4,NULL,NULL,'{"type":"alarm.raised","timestamp":"2026-12-21T06:46:19.998Z","data":{"id":2,"revision":1,"kind":"technical","condition":"check_patient","title":"Check patient","message":"A message of the cuff could not be read","patient":1,"ward":"4B","bed":"1","subject":null,"priority":"medium","active":true,"open":true,"paused":false,"confirming":false,"acknowledged":null,"raised":"2026-12-21T06:46:19.998Z","closed":null,"breaches":0,"causes":[],"past_causes":[]}}');
INSERT INTO alarm_events VALUES(4,3,1,1797835580001,6,NULL,NULL,'{"type":"alarm.raised","timestamp":"2026-12-21T06:46:20.001Z","data":{"id":3,"revision":1,"kind":"technical","condition":"unassigned_reading","title":"Unassigned reading","message":"A critical reading from cuff unworn waits for review","patient":null,"ward":null,"bed":null,"subject":"unworn","priority":"high","active":true,"open":true,"paused":false,"confirming":false,"acknowledged":null,"raised":"2026-12-21T06:46:20.001Z","closed":null,"breaches":0,"causes":[],"past_causes":[]}}');
INSERT INTO alarm_events VALUES(5,1,4,1797835580011,NULL,'admin','Seen','{"type":"alarm.acknowledged","timestamp":"2026-12-21T06:46:20.011Z","data":{"id":1,"revision":4,"kind":"clinical","condition":"pressure_high","title":"Pressure high","message":"Systolic 204 mmHg, above 200","patient":1,"ward":"4B","bed":"1","subject":null,"priority":"high","active":true,"open":true,"paused":false,"confirming":false,"acknowledged":{"by":"admin","time":"2026-12-21T06:46:20.011Z"},"raised":"2026-12-21T06:46:19.998Z","closed":null,"breaches":2,"causes":[{"vital":"sys","value":204,"limit":200,"time":"2026-12-21T05:46:19.997Z"}],"past_causes":[{"vital":"dia","value":125,"limit":120,"time":"2026-12-21T04:46:19.997Z"}]}}');
CREATE TABLE cuffs (
    id           INTEGER PRIMARY KEY,
    device       TEXT NOT NULL UNIQUE,
    state        INTEGER NOT NULL,
    category     INTEGER NOT NULL,
    battery      INTEGER NOT NULL,  -- -1 where unknown
    heard        INTEGER NOT NULL,
    heard_steady INTEGER NOT NULL,
    clock_proved INTEGER NOT NULL,
    clock_wrong  INTEGER NOT NULL,
    status_at    INTEGER NOT NULL,  -- steady, as is the next
    lost_at      INTEGER NOT NULL,
    beats        INTEGER NOT NULL,
    scheduled    INTEGER NOT NULL   -- minutes; -1 if none was ever sent, -2 if it may be lost
, clock_offset INTEGER NOT NULL DEFAULT 0, clock_offset_at INTEGER NOT NULL DEFAULT 0, last_time INTEGER NOT NULL DEFAULT 0, last_time_since INTEGER NOT NULL DEFAULT 0, last_fingerprint INTEGER NOT NULL DEFAULT 0, last_arrival INTEGER NOT NULL DEFAULT 0, last_vitals INTEGER NOT NULL DEFAULT 0, last_stuck INTEGER NOT NULL DEFAULT 0, back_at INTEGER NOT NULL DEFAULT 0, clock_pace INTEGER NOT NULL DEFAULT 0, clock_pace_since INTEGER NOT NULL DEFAULT 0) STRICT;
INSERT INTO cuffs VALUES(1,'cuff-1',0,0,-1,1797835579998,1797835579998,0,0,0,0,0,60,0,0,1797831979997,1797835579998,2907423713443228178,1797835579998,7,0,1797835579998,0,0);
INSERT INTO cuffs VALUES(2,'cuff-3',0,0,-1,1797835580018,1797835580018,0,0,0,0,0,0,0,0,0,0,0,0,0,0,1797835580018,0,0);
INSERT INTO cuffs VALUES(3,'barrier',0,0,-1,1797835580018,1797835580018,0,0,0,0,0,-1,0,0,0,0,0,0,0,0,1797835579999,0,0);
INSERT INTO cuffs VALUES(4,'unworn',0,0,-1,1797835580001,1797835580001,0,0,0,0,0,-1,0,0,0,0,0,0,0,0,1797835580001,0,0);
CREATE TABLE assignments (
    id      INTEGER PRIMARY KEY,
    device  TEXT NOT NULL,
    patient INTEGER NOT NULL REFERENCES patients,
    since   INTEGER NOT NULL,
    until   INTEGER CHECK (until >= since)
, user INTEGER NOT NULL DEFAULT 0) STRICT;
INSERT INTO assignments VALUES(1,'cuff-1',1,1797749179955,NULL,0);
INSERT INTO assignments VALUES(2,'cuff-3',2,1797749179974,1797835580920,0);
CREATE TABLE deliveries (
    id             INTEGER PRIMARY KEY AUTOINCREMENT,
    destination    TEXT NOT NULL,
    alarm          INTEGER REFERENCES alarms ON DELETE CASCADE,  -- NULL for a test
    event          INTEGER NOT NULL,
    message_id     TEXT NOT NULL,
    created        INTEGER NOT NULL,
    created_steady INTEGER NOT NULL,
    body           TEXT NOT NULL,     -- '' once it is finished
    state          INTEGER NOT NULL,  -- 0 waiting, 1 delivered, 2 dropped, 3 failed
    attempts       INTEGER NOT NULL,
    due_steady     INTEGER NOT NULL,
    error          TEXT NOT NULL,     -- of the last attempt that failed, or why it was dropped
    finished       INTEGER
, recipient TEXT NOT NULL DEFAULT '') STRICT;
CREATE TABLE destinations (
    name           TEXT PRIMARY KEY,
    delivered      INTEGER NOT NULL,
    failing        INTEGER NOT NULL,
    failing_steady INTEGER NOT NULL,
    held_steady    INTEGER NOT NULL,  -- it asked to be left alone until then
    error          TEXT NOT NULL
, rebuffs INTEGER NOT NULL DEFAULT 0) STRICT, WITHOUT ROWID;
CREATE TABLE facts (
    name  TEXT PRIMARY KEY,
    value INTEGER NOT NULL
) STRICT, WITHOUT ROWID;
INSERT INTO facts VALUES('alarm_topic_position',5);
INSERT INTO facts VALUES('broker.had_session',1);
INSERT INTO facts VALUES('first_token_made',1);
INSERT INTO facts VALUES('payload_bytes',44);
INSERT INTO facts VALUES('queue_reached',1797835579890);
INSERT INTO facts VALUES('readings.highest_deleted',0);
INSERT INTO facts VALUES('station_id',142138996266303);
INSERT INTO facts VALUES('verdict.0',6);
INSERT INTO facts VALUES('verdict.1',1);
INSERT INTO facts VALUES('verdict.2',2);
INSERT INTO facts VALUES('verdict.3',0);
CREATE TABLE monitoring (
    patient     INTEGER PRIMARY KEY REFERENCES patients,
    news2_alarm INTEGER NOT NULL,
    repeat      INTEGER NOT NULL,
    away_until  INTEGER NOT NULL,  -- 0 unless they are away
    away_steady INTEGER NOT NULL,
    away_by     TEXT NOT NULL,
    away_reason TEXT NOT NULL
, observed INTEGER NOT NULL DEFAULT 0) STRICT;
INSERT INTO monitoring VALUES(1,0,1,0,0,'','',1797835580013);
CREATE TABLE looks (
    patient INTEGER PRIMARY KEY REFERENCES patients,
    steady  INTEGER NOT NULL
) STRICT;
INSERT INTO looks VALUES(1,1797839899971);
CREATE TABLE repeats (
    id      INTEGER PRIMARY KEY,
    patient INTEGER NOT NULL REFERENCES patients,
    device  TEXT NOT NULL,
    steady  INTEGER NOT NULL,
    waiting INTEGER NOT NULL
) STRICT;
CREATE TABLE displays (
    ward   TEXT PRIMARY KEY,
    steady INTEGER NOT NULL
) STRICT, WITHOUT ROWID;
CREATE TABLE patients (
    id               INTEGER PRIMARY KEY AUTOINCREMENT,
    name             TEXT NOT NULL,
    mrn              TEXT NOT NULL,  -- '' where not given, as are the next three
    born             TEXT NOT NULL,
    ward             TEXT NOT NULL,
    bed              TEXT NOT NULL,
    profile          INTEGER NOT NULL,
    interval_min     INTEGER NOT NULL,  -- -1 for the default, 0 for never
    admitted         INTEGER NOT NULL,
    admitted_steady  INTEGER NOT NULL,
    discharged       INTEGER,
    stay_start       INTEGER NOT NULL,  -- the discharge before this stay, or 0
    rejudged_through INTEGER NOT NULL   -- the last reading stored when a limit last changed
, like_name INTEGER NOT NULL DEFAULT 0, shared_bed INTEGER NOT NULL DEFAULT 0) STRICT;
INSERT INTO patients VALUES(1,'Simulated Zoë','SIM-1','','4B','1',0,-1,1797835579970,1797835579971,NULL,0,0,0,0);
INSERT INTO patients VALUES(2,'Simulated 2','SIM-2','','','',1,-1,1797835579975,1797835579975,1797835580920,0,0,0,0);
CREATE TABLE limits (
    patient       INTEGER NOT NULL REFERENCES patients,
    vital         INTEGER NOT NULL,
    critical_low  INTEGER NOT NULL,
    low           INTEGER NOT NULL,
    high          INTEGER NOT NULL,
    critical_high INTEGER NOT NULL,
    PRIMARY KEY (patient, vital)
) STRICT, WITHOUT ROWID;
INSERT INTO limits VALUES(1,0,80,90,150,200);
INSERT INTO limits VALUES(1,1,0,40,100,120);
INSERT INTO limits VALUES(1,2,55,65,0,0);
INSERT INTO limits VALUES(1,3,40,50,120,140);
INSERT INTO limits VALUES(1,4,85,90,0,0);
INSERT INTO limits VALUES(1,5,330,350,385,400);
INSERT INTO limits VALUES(1,6,6,8,25,35);
INSERT INTO limits VALUES(2,0,80,90,150,159);
INSERT INTO limits VALUES(2,1,0,40,100,109);
INSERT INTO limits VALUES(2,2,55,65,0,0);
INSERT INTO limits VALUES(2,3,40,50,120,140);
INSERT INTO limits VALUES(2,4,90,95,0,0);
INSERT INTO limits VALUES(2,5,330,350,380,400);
INSERT INTO limits VALUES(2,6,6,10,25,30);
CREATE TABLE pauses (
    patient      INTEGER PRIMARY KEY REFERENCES patients,
    since        INTEGER NOT NULL,
    actor        TEXT NOT NULL,
    reason       TEXT NOT NULL,
    until        INTEGER NOT NULL,
    until_steady INTEGER NOT NULL
) STRICT;
CREATE TABLE probe (
    id    INTEGER PRIMARY KEY,
    bytes BLOB NOT NULL
) STRICT;
CREATE TABLE readings (
    id          INTEGER PRIMARY KEY,
    patient     INTEGER REFERENCES patients,
    time        INTEGER NOT NULL,
    verdict     INTEGER NOT NULL,  -- 0 accepted, 1 suspect, 2 rejected
    voided      INTEGER NOT NULL DEFAULT 0,
    source      INTEGER NOT NULL,  -- 0 cuff, 1 nurse, 2 import
    sys         INTEGER,
    dia         INTEGER,
    map         INTEGER,
    pulse       INTEGER,
    spo2        INTEGER,
    temp        INTEGER,
    resp        INTEGER,
    map_derived INTEGER NOT NULL,
    flags       INTEGER NOT NULL,
    dropped     INTEGER NOT NULL,
    failed      INTEGER NOT NULL,
    received    INTEGER NOT NULL,
    clock       INTEGER NOT NULL,
    device      TEXT NOT NULL,
    sent_id     TEXT,
    sent_time   INTEGER,
    fingerprint INTEGER,           -- NULL where a repeat cannot be told
    mrn         TEXT,
    error       TEXT,
    reasons     TEXT,
    review      INTEGER NOT NULL,  -- 0 none, 1 unassigned, 2 rejected
    doubt       INTEGER NOT NULL,
    critical    INTEGER NOT NULL
, early INTEGER NOT NULL DEFAULT 0, late INTEGER NOT NULL DEFAULT 0, unproved INTEGER NOT NULL DEFAULT 0, unreadable INTEGER NOT NULL DEFAULT 0) STRICT;
INSERT INTO readings VALUES(1,1,1797824779997,0,0,0,122,78,93,70,97,369,NULL,1,0,0,0,1797835579997,0,'cuff-1','a',1797824779997,9014141981452612105,NULL,NULL,NULL,0,0,0,0,10800000,0,0);
INSERT INTO readings VALUES(2,1,1797828379997,1,1,0,131,125,127,NULL,NULL,NULL,NULL,1,1,0,0,1797835579998,0,'cuff-1','b',1797828379997,1235307122009361699,NULL,NULL,replace('sys is only 6 mmHg above dia.\nThe cuff flagged movement.\n','\n',char(10)),0,0,0,0,7200001,1,0);
INSERT INTO readings VALUES(3,1,1797831979997,0,0,0,204,96,132,NULL,NULL,NULL,NULL,1,0,0,0,1797835579998,0,'cuff-1','c',1797831979997,2907423713443228178,NULL,NULL,NULL,0,0,0,0,3600001,1,0);
INSERT INTO readings VALUES(4,1,1797835579998,2,0,0,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0,0,0,0,1797835579998,1,'cuff-1',NULL,NULL,NULL,NULL,NULL,replace('The JSON cannot be read: it is malformed near byte 1.\n','\n',char(10)),2,0,0,0,0,0,1);
INSERT INTO readings VALUES(5,NULL,1797835579998,2,0,0,NULL,NULL,NULL,NULL,NULL,NULL,NULL,0,0,0,0,1797835579998,1,'barrier','barrier',NULL,7583954806157681387,NULL,NULL,replace('It holds no usable value.\n','\n',char(10)),2,0,0,0,0,0,1);
INSERT INTO readings VALUES(6,NULL,1797835580001,0,0,0,70,40,50,NULL,NULL,NULL,NULL,1,0,0,0,1797835580001,1,'unworn',NULL,NULL,NULL,NULL,NULL,NULL,1,1,1,0,0,0,0);
INSERT INTO readings VALUES(7,1,1797835580013,0,0,1,NULL,NULL,NULL,NULL,NULL,NULL,18,0,0,0,0,1797835580013,1,'',NULL,NULL,NULL,NULL,NULL,NULL,0,0,0,0,0,0,0);
INSERT INTO readings VALUES(8,1,1556697600000,0,0,2,135,85,102,NULL,NULL,NULL,NULL,1,0,0,0,1797835580017,0,'',NULL,NULL,NULL,NULL,NULL,NULL,0,0,0,0,0,0,0);
INSERT INTO readings VALUES(9,2,1797835580018,0,0,0,118,74,89,NULL,NULL,NULL,NULL,1,0,0,0,1797835580018,1,'cuff-3','d',NULL,6042864956549390603,NULL,NULL,NULL,0,0,0,0,0,0,0);
CREATE TABLE payloads (
    reading INTEGER PRIMARY KEY REFERENCES readings ON DELETE CASCADE,
    size    INTEGER NOT NULL,  -- as sent, which may be more than is kept
    bytes   BLOB NOT NULL
) STRICT;
INSERT INTO payloads VALUES(4,13,X'6e6f7420612072656164696e67');
INSERT INTO payloads VALUES(5,31,X'7b226964223a2262617272696572222c2272656365697074223a747275657d');
CREATE TABLE corrections (
    id           INTEGER PRIMARY KEY AUTOINCREMENT,
    reading      INTEGER NOT NULL REFERENCES readings ON DELETE CASCADE,
    kind         INTEGER NOT NULL,  -- enum correction of daemon/store/readings.h
    from_patient INTEGER,
    from_mrn     TEXT,              -- the record number that from_patient had until then
    to_patient   INTEGER,
    time         INTEGER NOT NULL,
    actor        TEXT NOT NULL,
    note         TEXT NOT NULL
) STRICT;
INSERT INTO corrections VALUES(1,2,0,1,'SIM-1',1,1797835580007,'admin','Moved');
CREATE TABLE newest (
    patient INTEGER NOT NULL,
    vital   INTEGER NOT NULL,
    reading INTEGER NOT NULL,
    time    INTEGER NOT NULL,
    steady  INTEGER NOT NULL,
    PRIMARY KEY (patient, vital)
) STRICT, WITHOUT ROWID;
INSERT INTO newest VALUES(1,0,3,1797831979997,1797831979997);
INSERT INTO newest VALUES(1,3,1,1797824779997,1797824779998);
INSERT INTO newest VALUES(1,4,1,1797824779997,1797824779998);
INSERT INTO newest VALUES(1,5,1,1797824779997,1797824779998);
INSERT INTO newest VALUES(1,6,7,1797835580013,1797835580013);
INSERT INTO newest VALUES(2,0,9,1797835580018,1797835580018);
CREATE TABLE erasures (
    patient INTEGER PRIMARY KEY REFERENCES patients
) STRICT;
CREATE TABLE sinks (
    name       TEXT NOT NULL,
    kind       TEXT NOT NULL,
    in_use     INTEGER NOT NULL,
    reading    INTEGER NOT NULL,  -- the last one dealt with
    correction INTEGER NOT NULL,  -- likewise
    delivered  INTEGER NOT NULL,  -- when the receiver last took something, or 0
    refused    INTEGER NOT NULL,  -- how many deliveries were given up
    failing    INTEGER NOT NULL,
    error      TEXT NOT NULL,     -- the last one, even if it has passed
    error_time INTEGER NOT NULL,
    PRIMARY KEY (name, kind)
) STRICT, WITHOUT ROWID;
CREATE TABLE trend_days (
    patient INTEGER NOT NULL,
    start   INTEGER NOT NULL,
    end     INTEGER NOT NULL,
    tally   BLOB,  -- struct tally of daemon/ward/trend.h; NULL while it is stale
    PRIMARY KEY (patient, start)
) STRICT, WITHOUT ROWID;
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
INSERT INTO waveforms VALUES(1,'cuff-3','d',2,'25 0.001 0','',0,0,0,0,1797835580020,1797835580020,200,200,1,1,1,9);
CREATE TABLE waveform_runs (
    waveform INTEGER NOT NULL REFERENCES waveforms ON DELETE CASCADE,
    start    INTEGER NOT NULL,
    end      INTEGER NOT NULL,
    samples  BLOB NOT NULL  -- differences, as zigzag varints
) STRICT;
INSERT INTO waveform_runs VALUES(1,0,200,X'004a4a4a4a4a4a4a4a4a4a4a4a4a9d074a4a4a4a4a4a4a4a4a4a4a4a4a9d074a4a4a4a4a4a4a4a4a4a4a4a9d074a4a4a4a4a4a4a4a4a4a4a4a4a9d074a4a4a4a4a4a4a4a4a4a4a4a9d074a4a4a4a4a4a4a4a4a4a4a4a4a9d074a4a4a4a4a4a4a4a4a4a4a4a9d074a4a4a4a4a4a4a4a4a4a4a4a4a9d074a4a4a4a4a4a4a4a4a4a4a4a9d074a4a4a4a4a4a4a4a4a4a4a4a4a9d074a4a4a4a4a4a4a4a4a4a4a4a9d074a4a4a4a4a4a4a4a4a4a4a4a4a9d074a4a4a4a4a4a4a4a4a4a4a4a9d074a4a4a4a4a4a4a4a4a4a4a4a4a9d074a4a4a4a4a4a4a4a4a');
CREATE TABLE limit_history (
    id      INTEGER PRIMARY KEY,
    patient INTEGER NOT NULL REFERENCES patients ON DELETE CASCADE,
    time    INTEGER NOT NULL,
    vital   INTEGER NOT NULL,
    which   INTEGER NOT NULL,  -- enum limit of daemon/ward/limits.h
    value   INTEGER NOT NULL   -- 0 is off
) STRICT;
INSERT INTO limit_history VALUES(1,1,1797835579970,0,0,80);
INSERT INTO limit_history VALUES(2,1,1797835579970,0,1,90);
INSERT INTO limit_history VALUES(3,1,1797835579970,0,2,160);
INSERT INTO limit_history VALUES(4,1,1797835579970,0,3,200);
INSERT INTO limit_history VALUES(5,1,1797835579970,1,0,0);
INSERT INTO limit_history VALUES(6,1,1797835579970,1,1,40);
INSERT INTO limit_history VALUES(7,1,1797835579970,1,2,100);
INSERT INTO limit_history VALUES(8,1,1797835579970,1,3,120);
INSERT INTO limit_history VALUES(9,1,1797835579970,2,0,55);
INSERT INTO limit_history VALUES(10,1,1797835579970,2,1,65);
INSERT INTO limit_history VALUES(11,1,1797835579970,2,2,0);
INSERT INTO limit_history VALUES(12,1,1797835579970,2,3,0);
INSERT INTO limit_history VALUES(13,1,1797835579970,3,0,40);
INSERT INTO limit_history VALUES(14,1,1797835579970,3,1,50);
INSERT INTO limit_history VALUES(15,1,1797835579970,3,2,120);
INSERT INTO limit_history VALUES(16,1,1797835579970,3,3,140);
INSERT INTO limit_history VALUES(17,1,1797835579970,4,0,85);
INSERT INTO limit_history VALUES(18,1,1797835579970,4,1,90);
INSERT INTO limit_history VALUES(19,1,1797835579970,4,2,0);
INSERT INTO limit_history VALUES(20,1,1797835579970,4,3,0);
INSERT INTO limit_history VALUES(21,1,1797835579970,5,0,330);
INSERT INTO limit_history VALUES(22,1,1797835579970,5,1,350);
INSERT INTO limit_history VALUES(23,1,1797835579970,5,2,385);
INSERT INTO limit_history VALUES(24,1,1797835579970,5,3,400);
INSERT INTO limit_history VALUES(25,1,1797835579970,6,0,6);
INSERT INTO limit_history VALUES(26,1,1797835579970,6,1,8);
INSERT INTO limit_history VALUES(27,1,1797835579970,6,2,25);
INSERT INTO limit_history VALUES(28,1,1797835579970,6,3,35);
INSERT INTO limit_history VALUES(29,2,1797835579975,0,0,80);
INSERT INTO limit_history VALUES(30,2,1797835579975,0,1,90);
INSERT INTO limit_history VALUES(31,2,1797835579975,0,2,150);
INSERT INTO limit_history VALUES(32,2,1797835579975,0,3,159);
INSERT INTO limit_history VALUES(33,2,1797835579975,1,0,0);
INSERT INTO limit_history VALUES(34,2,1797835579975,1,1,40);
INSERT INTO limit_history VALUES(35,2,1797835579975,1,2,100);
INSERT INTO limit_history VALUES(36,2,1797835579975,1,3,109);
INSERT INTO limit_history VALUES(37,2,1797835579975,2,0,55);
INSERT INTO limit_history VALUES(38,2,1797835579975,2,1,65);
INSERT INTO limit_history VALUES(39,2,1797835579975,2,2,0);
INSERT INTO limit_history VALUES(40,2,1797835579975,2,3,0);
INSERT INTO limit_history VALUES(41,2,1797835579975,3,0,40);
INSERT INTO limit_history VALUES(42,2,1797835579975,3,1,50);
INSERT INTO limit_history VALUES(43,2,1797835579975,3,2,120);
INSERT INTO limit_history VALUES(44,2,1797835579975,3,3,140);
INSERT INTO limit_history VALUES(45,2,1797835579975,4,0,90);
INSERT INTO limit_history VALUES(46,2,1797835579975,4,1,95);
INSERT INTO limit_history VALUES(47,2,1797835579975,4,2,0);
INSERT INTO limit_history VALUES(48,2,1797835579975,4,3,0);
INSERT INTO limit_history VALUES(49,2,1797835579975,5,0,330);
INSERT INTO limit_history VALUES(50,2,1797835579975,5,1,350);
INSERT INTO limit_history VALUES(51,2,1797835579975,5,2,380);
INSERT INTO limit_history VALUES(52,2,1797835579975,5,3,400);
INSERT INTO limit_history VALUES(53,2,1797835579975,6,0,6);
INSERT INTO limit_history VALUES(54,2,1797835579975,6,1,10);
INSERT INTO limit_history VALUES(55,2,1797835579975,6,2,25);
INSERT INTO limit_history VALUES(56,2,1797835579975,6,3,30);
INSERT INTO limit_history VALUES(57,1,1797835579995,0,2,150);
CREATE TABLE notes (
    id          INTEGER PRIMARY KEY AUTOINCREMENT,
    patient     INTEGER NOT NULL REFERENCES patients ON DELETE CASCADE,
    time        INTEGER NOT NULL,
    actor       TEXT NOT NULL,
    text        TEXT NOT NULL,
    -- Of the alarm that it acknowledged. An alarm of a disk outage leaves only its condition.
    alarm       INTEGER,
    condition   TEXT,
    voided      INTEGER,
    voided_by   TEXT,
    void_reason TEXT
) STRICT;
INSERT INTO notes VALUES(1,1,1797835580011,'admin','Seen',1,'pressure_high',NULL,NULL,NULL);
CREATE TABLE observations (
    reading       INTEGER PRIMARY KEY REFERENCES readings ON DELETE CASCADE,
    patient       INTEGER REFERENCES patients,  -- these four are copies of the reading's
    time          INTEGER NOT NULL,
    imported      INTEGER NOT NULL DEFAULT 0,
    voided        INTEGER NOT NULL DEFAULT 0,
    actor         TEXT NOT NULL DEFAULT '',     -- '' where it is not known

    -- As entered: see enum observation of daemon/ward/news2.h. 0 is "not given".
    breathing     INTEGER NOT NULL DEFAULT 0,
    consciousness INTEGER NOT NULL DEFAULT 0,
    spo2_scale    INTEGER NOT NULL DEFAULT 0,
    oxygen_flow   INTEGER NOT NULL DEFAULT 0,

    told_time     INTEGER NOT NULL DEFAULT 0,
    told_by       TEXT NOT NULL DEFAULT '',
    told_whom     TEXT NOT NULL DEFAULT '',

    -- What its NEWS2 is made of: its own values, and others from the chart around it.
    scored        INTEGER NOT NULL DEFAULT 0,   -- NEWS2 suited the patient
    in_resp       INTEGER NOT NULL DEFAULT 0,
    in_spo2       INTEGER NOT NULL DEFAULT 0,
    in_oxygen     INTEGER NOT NULL DEFAULT 0,
    in_sys        INTEGER NOT NULL DEFAULT 0,
    in_pulse      INTEGER NOT NULL DEFAULT 0,
    in_conscious  INTEGER NOT NULL DEFAULT 0,
    in_temp       INTEGER NOT NULL DEFAULT 0,
    in_scale      INTEGER NOT NULL DEFAULT 0,
    since         INTEGER NOT NULL DEFAULT 0,   -- the time of the oldest that a nurse entered
    was_complete  INTEGER NOT NULL DEFAULT 0,
    missing       INTEGER NOT NULL DEFAULT 0,   -- these two follow from the rest, for searching
    band          INTEGER NOT NULL DEFAULT 0
) STRICT;
INSERT INTO observations VALUES(7,1,1797835580013,0,0,'admin',0,1,0,0,0,'','',1,18,0,0,0,0,1,0,0,1797835580013,0,94,0);
CREATE TABLE parked (
    id         INTEGER PRIMARY KEY AUTOINCREMENT,
    sink       TEXT NOT NULL,
    sink_kind  TEXT NOT NULL,
    mrn        TEXT,              -- NULL where the sink needs no order
    patient    INTEGER NOT NULL,
    reading    INTEGER NOT NULL REFERENCES readings ON DELETE CASCADE,
    kind       INTEGER NOT NULL,  -- 0 filed, 1 withdrawn, 2 doubted
    revision   INTEGER NOT NULL,
    unsure     INTEGER NOT NULL,  -- the receiver may have it all the same
    since      INTEGER NOT NULL,
    attempts   INTEGER NOT NULL,
    error      TEXT NOT NULL,
    due_steady INTEGER            -- NULL for all but the first of a line
) STRICT;
CREATE TABLE wards (
    id      INTEGER PRIMARY KEY AUTOINCREMENT,
    name    TEXT NOT NULL UNIQUE,
    profile INTEGER NOT NULL DEFAULT 0  -- of a patient who is admitted without one
) STRICT;
INSERT INTO wards VALUES(1,'4B',0);
CREATE TABLE beds (
    ward     INTEGER NOT NULL REFERENCES wards ON DELETE CASCADE,
    position INTEGER NOT NULL,
    name     TEXT NOT NULL,
    PRIMARY KEY (ward, name)
) STRICT;
INSERT INTO beds VALUES(1,1,'1');
CREATE TABLE quiet_choices (
    ward        INTEGER PRIMARY KEY REFERENCES wards ON DELETE CASCADE,
    confirm     INTEGER NOT NULL,
    rest_min    INTEGER NOT NULL,
    suggest     INTEGER NOT NULL,
    close_watch INTEGER NOT NULL
) STRICT;
CREATE TABLE close_watches (
    patient      INTEGER PRIMARY KEY REFERENCES patients ON DELETE CASCADE,
    stage        INTEGER NOT NULL,  -- 1 on, 2 easing, 3 stopped by a nurse
    until_steady INTEGER NOT NULL
) STRICT;
DELETE FROM sqlite_sequence;
INSERT INTO sqlite_sequence VALUES('notes',1);
INSERT INTO sqlite_sequence VALUES('wards',1);
INSERT INTO sqlite_sequence VALUES('credentials',1);
INSERT INTO sqlite_sequence VALUES('audit',17);
INSERT INTO sqlite_sequence VALUES('patients',2);
INSERT INTO sqlite_sequence VALUES('users',1);
INSERT INTO sqlite_sequence VALUES('alarms',3);
INSERT INTO sqlite_sequence VALUES('alarm_events',5);
INSERT INTO sqlite_sequence VALUES('corrections',1);
INSERT INTO sqlite_sequence VALUES('waveforms',1);
CREATE INDEX credentials_by_parent ON credentials (parent);
CREATE INDEX audit_by_time ON audit (time);
CREATE INDEX audit_by_patient ON audit (patient, time) WHERE patient IS NOT NULL;
CREATE UNIQUE INDEX alarms_open ON alarms (patient, condition, subject) WHERE closed IS NULL;
CREATE INDEX alarms_open_by_time ON alarms (raised) WHERE closed IS NULL;
CREATE INDEX alarms_to_remind ON alarms (timer_steady)
    WHERE closed IS NULL AND acknowledged IS NOT NULL AND priority = 3;
CREATE INDEX alarms_by_patient ON alarms (patient, raised);
CREATE INDEX alarms_by_time ON alarms (raised);
CREATE INDEX alarm_events_by_alarm ON alarm_events (alarm);
CREATE INDEX assignments_by_device ON assignments (device, since);
CREATE INDEX assignments_by_patient ON assignments (patient);
CREATE UNIQUE INDEX assignments_worn ON assignments (device) WHERE until IS NULL;
CREATE INDEX deliveries_by_alarm ON deliveries (alarm, destination);
CREATE INDEX deliveries_waiting ON deliveries (destination, due_steady) WHERE state = 0;
CREATE INDEX deliveries_finished ON deliveries (finished) WHERE finished IS NOT NULL;
CREATE INDEX looks_in_order ON looks (steady);
CREATE INDEX repeats_by_patient ON repeats (patient, steady);
CREATE INDEX repeats_waiting ON repeats (steady) WHERE waiting;
CREATE UNIQUE INDEX patients_by_mrn ON patients (mrn) WHERE mrn != '';
CREATE INDEX patients_by_ward ON patients (ward) WHERE discharged IS NULL;
CREATE INDEX patients_by_admission ON patients (admitted);
CREATE INDEX readings_by_patient ON readings (patient, time) WHERE patient IS NOT NULL;
CREATE INDEX readings_as_sent ON readings (ifnull(sent_id, sent_time), device, fingerprint)
    WHERE fingerprint IS NOT NULL;
CREATE INDEX readings_to_review ON readings (review, time) WHERE review > 0;
CREATE INDEX readings_unassigned ON readings (device, critical) WHERE review = 1;
CREATE TRIGGER readings_recount AFTER UPDATE OF verdict ON readings BEGIN
    UPDATE facts SET value = value - 1 WHERE name = 'verdict.' || old.verdict;
    UPDATE facts SET value = value + 1 WHERE name = 'verdict.' || new.verdict;
END;
CREATE TRIGGER readings_uncount AFTER DELETE ON readings BEGIN
    UPDATE facts SET value = value - 1 WHERE name = 'verdict.' || old.verdict;
    UPDATE facts SET value = old.id WHERE name = 'readings.highest_deleted' AND value < old.id;
END;
CREATE TRIGGER payloads_count AFTER INSERT ON payloads BEGIN
    UPDATE facts SET value = value + length(new.bytes) WHERE name = 'payload_bytes';
END;
CREATE TRIGGER payloads_uncount AFTER DELETE ON payloads BEGIN
    UPDATE facts SET value = value - length(old.bytes) WHERE name = 'payload_bytes';
END;
CREATE INDEX corrections_by_reading ON corrections (reading);
CREATE INDEX audit_to_erase ON audit (patient) WHERE patient IS NOT NULL;
CREATE INDEX trend_days_stale ON trend_days (patient) WHERE tally IS NULL;
CREATE TRIGGER trend_days_corrected AFTER UPDATE OF patient, verdict, voided ON readings BEGIN
    UPDATE trend_days SET tally = NULL WHERE patient IN (old.patient, new.patient)
        AND start BETWEEN old.time - 172800000 AND old.time AND end > old.time;
END;
CREATE TRIGGER trend_days_deleted AFTER DELETE ON readings BEGIN
    UPDATE trend_days SET tally = NULL WHERE patient = old.patient AND tally IS NOT NULL
        AND start BETWEEN old.time - 172800000 AND old.time AND end > old.time;
END;
CREATE INDEX waveforms_as_sent ON waveforms (device, sent_id, signal);
CREATE INDEX waveforms_by_reading ON waveforms (reading);
CREATE INDEX waveforms_unsettled ON waveforms (device) WHERE NOT settled;
CREATE INDEX waveforms_to_expire ON waveforms (started) WHERE settled;
CREATE INDEX waveform_runs_in_order ON waveform_runs (waveform, end);
CREATE INDEX readings_unproved ON readings (patient) WHERE unproved;
CREATE INDEX limit_history_by_limit ON limit_history (patient, vital, which);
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
CREATE INDEX notes_by_patient ON notes (patient, time);
CREATE INDEX observations_in_order ON observations (patient, time);
CREATE INDEX observations_complete ON observations (patient, time)
    WHERE scored AND missing = 0 AND NOT voided AND NOT imported;
CREATE INDEX observations_worrying ON observations (patient, time)
    WHERE band > 0 AND NOT voided AND NOT imported;
CREATE INDEX observations_with_breathing ON observations (patient, imported, time)
    WHERE breathing > 0;
CREATE INDEX observations_with_consciousness ON observations (patient, imported, time)
    WHERE consciousness > 0;
CREATE INDEX observations_with_scale ON observations (patient, imported, time) WHERE spo2_scale > 0;
CREATE TRIGGER observations_follow AFTER UPDATE OF patient, voided ON readings BEGIN
    UPDATE observations SET patient = new.patient, voided = new.voided WHERE reading = new.id;
END;
CREATE INDEX parked_in_line ON parked (sink, sink_kind, mrn);
CREATE INDEX parked_due ON parked (sink, sink_kind, due_steady) WHERE due_steady IS NOT NULL;
CREATE INDEX parked_by_reading ON parked (reading);
CREATE TRIGGER parked_move_up AFTER DELETE ON parked BEGIN
    UPDATE parked SET due_steady = 0 WHERE due_steady IS NULL AND id = (SELECT min(id) FROM parked
        WHERE sink = old.sink AND sink_kind = old.sink_kind AND mrn = old.mrn);
END;
CREATE INDEX alarms_to_confirm ON alarms (timer_steady) WHERE closed IS NULL AND confirming = 1;
COMMIT;
PRAGMA application_id = 1668638310;
PRAGMA user_version = 2;
