openapi: 3.1.0
info:
  title: cuffd
  version: "1"
  description: >-
    The REST API of a base station for blood pressure on hospital wards. Each operation's `x-role` is
    the least role that may use it: open, viewer, nurse or admin. Lengths of text are in bytes of
    UTF-8. A JSON body holds at most 64 KiB. The MQTT topics are in asyncapi.yaml.
  license: {name: MIT, identifier: MIT}
servers:
  - url: http://127.0.0.1:8080
security:
  - token: []
  - cookie: []

paths:
  /api/v1/patients:
    get:
      operationId: listPatients
      tags: [Patients]
      summary: Lists patients, in the order of admission
      x-role: viewer
      parameters:
        - {name: ward, in: query, schema: {type: string}}
        - {name: mrn, in: query, schema: {type: string}}
        - name: search
          in: query
          description: Words that must all be in the name or mrn, whatever their order, case or accents
          schema: {type: string, maxLength: 200}
        - {name: admitted, in: query, schema: {type: boolean}}
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/after"}
        - {$ref: "#/components/parameters/order"}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Patients"}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: admitPatient
      tags: [Patients]
      summary: Admits a patient, or readmits the one with that mrn
      x-role: nurse
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/Admission"}}
      responses:
        "201":
          description: Created
          content:
            application/json: {schema: {$ref: "#/components/schemas/Patient"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/patients/{id}:
    parameters:
      - {$ref: "#/components/parameters/id"}
    get:
      operationId: getPatient
      tags: [Patients]
      summary: Reads a patient
      x-role: viewer
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Patient"}}
        default: {$ref: "#/components/responses/Problem"}
    patch:
      operationId: editPatient
      tags: [Patients]
      summary: Edits or moves a patient
      x-role: nurse
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/PatientChange"}}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Patient"}}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: erasePatient
      tags: [Patients]
      summary: Erases a discharged patient for good
      x-role: admin
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Erasure"}}
        "202":
          description: Begun; the rest follows in steps
          content:
            application/json: {schema: {$ref: "#/components/schemas/Erasure"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/patients/{id}/discharge:
    parameters:
      - {$ref: "#/components/parameters/id"}
    post:
      operationId: dischargePatient
      tags: [Patients]
      summary: Ends a patient's assignments and closes their alarms
      x-role: nurse
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Patient"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/patients/{id}/limits:
    parameters:
      - {$ref: "#/components/parameters/id"}
    get:
      operationId: getLimits
      tags: [Patients]
      summary: Reads a patient's limits
      x-role: viewer
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Limits"}}
        default: {$ref: "#/components/responses/Problem"}
    patch:
      operationId: editLimits
      tags: [Patients]
      summary: Changes the limits that are given
      x-role: nurse
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/Limits"}}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Limits"}}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: resetLimits
      tags: [Patients]
      summary: Puts back the limits of the patient's profile
      x-role: nurse
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Limits"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/wards:
    get:
      operationId: listWards
      tags: [Patients]
      summary: Lists the wards and their beds
      x-role: viewer
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/WardList"}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: addWard
      tags: [Patients]
      summary: Adds a ward
      x-role: admin
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/WardChange"}}
      responses:
        "201":
          description: Created
          content:
            application/json: {schema: {$ref: "#/components/schemas/WardRecord"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/wards/{id}:
    parameters:
      - {$ref: "#/components/parameters/id"}
    patch:
      operationId: editWard
      tags: [Patients]
      summary: Changes a ward's name, beds or profile
      x-role: admin
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/WardChange"}}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/WardRecord"}}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: removeWard
      tags: [Patients]
      summary: Removes a ward that has no patients
      x-role: admin
      responses:
        "204":
          description: Done
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/swaps:
    post:
      operationId: swap
      tags: [Patients]
      summary: Exchanges two patients' beds, cuffs or both
      x-role: nurse
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/Swap"}}
      responses:
        "204":
          description: Done
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/patients/{id}/monitoring:
    parameters:
      - {$ref: "#/components/parameters/id"}
    get:
      operationId: getMonitoring
      tags: [Patients]
      summary: Reads how a patient is watched, and their NEWS2
      x-role: viewer
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Monitoring"}}
        default: {$ref: "#/components/responses/Problem"}
    patch:
      operationId: editMonitoring
      tags: [Patients]
      summary: Turns the NEWS2 alarm or repeat measurements on or off
      x-role: nurse
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/MonitoringChange"}}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Monitoring"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/patients/{id}/away:
    parameters:
      - {$ref: "#/components/parameters/id"}
    post:
      operationId: startAway
      tags: [Patients]
      summary: Marks a patient as away from the bed
      x-role: nurse
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/AwayRequest"}}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Monitoring"}}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: endAway
      tags: [Patients]
      summary: Marks a patient as back
      x-role: nurse
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/profiles:
    get:
      operationId: getProfiles
      tags: [Patients]
      summary: Reads the limits that each profile starts with
      x-role: viewer
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Profiles"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/cuffs:
    get:
      operationId: listCuffs
      tags: [Cuffs]
      summary: Lists every cuff that has been heard or assigned
      x-role: viewer
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/after"}
        - {$ref: "#/components/parameters/order"}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Cuffs"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/patients/{id}/cuffs:
    parameters:
      - {$ref: "#/components/parameters/id"}
    post:
      operationId: assignCuff
      tags: [Cuffs]
      summary: Puts a cuff on a patient
      x-role: nurse
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/Assignment"}}
      responses:
        "201":
          description: Created
          content:
            application/json: {schema: {$ref: "#/components/schemas/WornCuff"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/patients/{id}/cuffs/{name}:
    parameters:
      - {$ref: "#/components/parameters/id"}
      - {$ref: "#/components/parameters/name"}
    delete:
      operationId: takeCuffOff
      tags: [Cuffs]
      summary: Ends an assignment
      x-role: nurse
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/cuffs/{name}/measure:
    parameters:
      - {$ref: "#/components/parameters/name"}
    post:
      operationId: measure
      tags: [Cuffs]
      summary: Asks a cuff to measure now, and waits up to 3 s for its answer
      x-role: nurse
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/CommandOutcome"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/cuffs/{name}/stop:
    parameters:
      - {$ref: "#/components/parameters/name"}
    post:
      operationId: stop
      tags: [Cuffs]
      summary: Asks a cuff to stop, and waits up to 3 s for its answer
      x-role: nurse
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/CommandOutcome"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/patients/{id}/readings:
    parameters:
      - {$ref: "#/components/parameters/id"}
    get:
      operationId: listReadings
      tags: [Readings]
      summary: Lists a patient's accepted and suspect readings
      x-role: viewer
      parameters:
        - {name: with_voided, in: query, schema: {type: boolean}}
        - {name: with_rejected, in: query, schema: {type: boolean}}
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/after"}
        - {$ref: "#/components/parameters/order"}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Readings"}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: enterReading
      tags: [Readings]
      summary: Stores values and observations from a nurse
      x-role: nurse
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/Entry"}}
      responses:
        "201":
          description: Created
          content:
            application/json: {schema: {$ref: "#/components/schemas/Entered"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/patients/{id}/observations:
    parameters:
      - {$ref: "#/components/parameters/id"}
    get:
      operationId: listObservations
      tags: [Readings]
      summary: Lists a patient's sets of observations, voided ones too
      x-role: viewer
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/after"}
        - {$ref: "#/components/parameters/order"}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/ObservationSets"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/observations/{id}/void:
    parameters:
      - {$ref: "#/components/parameters/id"}
    post:
      operationId: voidObservations
      tags: [Readings]
      summary: Strikes out a set and its reading
      x-role: nurse
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/Voiding"}}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/ObservationSet"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/observations/{id}/told:
    parameters:
      - {$ref: "#/components/parameters/id"}
    post:
      operationId: recordTold
      tags: [Readings]
      summary: Records who was told of a set
      x-role: nurse
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/Telling"}}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/ObservationSet"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/news2/bands:
    get:
      operationId: getNews2Bands
      tags: [Readings]
      summary: Gives the scoring bands and the responses
      x-role: viewer
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/News2Bands"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/patients/{id}/limits/history:
    parameters:
      - {$ref: "#/components/parameters/id"}
    get:
      operationId: getLimitsHistory
      tags: [Readings]
      summary: Gives each state of a patient's limits, oldest first
      x-role: viewer
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/LimitsHistory"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/readings:
    get:
      operationId: listReview
      tags: [Readings]
      summary: Lists what waits for review; give either verdict or unassigned
      x-role: viewer
      parameters:
        - {name: verdict, in: query, schema: {type: string, enum: [rejected]}}
        - {name: unassigned, in: query, schema: {type: boolean}}
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/after"}
        - {$ref: "#/components/parameters/order"}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Readings"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/readings/{id}:
    parameters:
      - {$ref: "#/components/parameters/id"}
    get:
      operationId: getReading
      tags: [Readings]
      summary: Reads a reading
      x-role: viewer
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/CategorisedReading"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/readings/{id}/void:
    parameters:
      - {$ref: "#/components/parameters/id"}
    post:
      operationId: voidReading
      tags: [Readings]
      summary: Strikes a reading out
      x-role: nurse
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/Voiding"}}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/CategorisedReading"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/readings/{id}/assign:
    parameters:
      - {$ref: "#/components/parameters/id"}
    post:
      operationId: assignReading
      tags: [Readings]
      summary: Gives a reading to a patient
      x-role: nurse
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/Reassignment"}}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/CategorisedReading"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/readings/{id}/dismiss:
    parameters:
      - {$ref: "#/components/parameters/id"}
    post:
      operationId: dismissReading
      tags: [Readings]
      summary: Takes a reading off the review list
      x-role: nurse
      requestBody:
        content:
          application/json: {schema: {$ref: "#/components/schemas/Dismissal"}}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/CategorisedReading"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/readings/{id}/waveform:
    parameters:
      - {$ref: "#/components/parameters/id"}
    get:
      operationId: getWaveform
      tags: [Readings]
      summary: Reads the signals behind a reading, with their analysis
      x-role: viewer
      parameters:
        - {name: method, in: query, schema: {$ref: "#/components/schemas/Method"}}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Waveforms"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/readings/{id}/waveform.csv:
    parameters:
      - {$ref: "#/components/parameters/id"}
    get:
      operationId: getSamples
      tags: [Readings]
      summary: Gives every sample of one signal
      x-role: viewer
      parameters:
        - {name: signal, in: query, schema: {type: string, enum: [cuff, ecg, ppg]}}
      responses:
        "200":
          description: OK
          content:
            text/csv: {schema: {type: string}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/simulation:
    get:
      operationId: simulate
      tags: [Readings]
      summary: Measures a simulated arm, and stores nothing
      x-role: viewer
      parameters:
        - {name: sys, in: query, schema: {type: integer, minimum: 40, maximum: 260}}
        - {name: dia, in: query, schema: {type: integer, minimum: 20, maximum: 200}}
        - {name: pulse, in: query, schema: {type: integer, minimum: 30, maximum: 220}}
        - {name: movement, in: query, schema: {type: integer, minimum: 0, maximum: 5}}
        - {name: vibration, in: query, schema: {type: integer, minimum: 0, maximum: 5}}
        - {name: seed, in: query, schema: {type: integer, minimum: 0, maximum: 4294967295}}
        - {name: rhythm, in: query, schema: {type: string, enum: [regular, fibrillation, ectopic]}}
        - {name: sweep, in: query, schema: {type: string, enum: [steady, stepped, inflation]}}
        - {name: method, in: query, schema: {$ref: "#/components/schemas/Method"}}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Simulation"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/patients/{id}/trend:
    parameters:
      - {$ref: "#/components/parameters/id"}
    get:
      operationId: getTrend
      tags: [History]
      summary: Gives each vital's range, mean and count in buckets of time
      x-role: viewer
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - name: bucket
          in: query
          description: By default, chosen to suit the period
          schema: {type: string, enum: [auto, 1m, 2m, 5m, 10m, 15m, 30m, 1h, 2h, 3h, 4h, 6h, 12h, 1d, 1w, 1mo]}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Trend"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/patients/{id}/summary:
    parameters:
      - {$ref: "#/components/parameters/id"}
    get:
      operationId: getSummary
      tags: [History]
      summary: Gives the statistics of a period
      x-role: viewer
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {name: day, in: query, schema: {$ref: "#/components/schemas/Hours"}}
        - {name: night, in: query, schema: {$ref: "#/components/schemas/Hours"}}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Summary"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/patients/{id}/import:
    parameters:
      - {$ref: "#/components/parameters/id"}
    post:
      operationId: importReadings
      tags: [History]
      summary: Adds the readings of a log of up to 32 MiB
      x-role: nurse
      parameters:
        - {name: dry_run, in: query, schema: {type: boolean}}
        - {name: dates, in: query, schema: {type: string, enum: [dmy, mdy, ymd]}}
        - name: columns
          in: query
          description: The first table's columns in place of any header, such as date,sys,dia
          schema: {type: string}
        - name: person
          in: query
          description: Whose lines to take from a file with several people
          schema: {type: string}
        - name: ignore
          in: query
          description: Columns to ignore, by heading or by number from 1, such as Room,4
          schema: {type: string}
      requestBody:
        required: true
        content:
          text/csv: {schema: {type: string}}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Import"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/patients/{id}/export.csv:
    parameters:
      - {$ref: "#/components/parameters/id"}
    get:
      operationId: exportReadings
      tags: [History]
      summary: Streams a patient's readings
      x-role: viewer
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
      responses:
        "200":
          description: OK
          content:
            text/csv: {schema: {type: string}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/wards/{id}/quiet:
    parameters:
      - {$ref: "#/components/parameters/id"}
    get:
      operationId: getQuiet
      tags: [Alarms]
      summary: Reads a ward's choices for fewer alarms
      x-role: viewer
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Quiet"}}
        default: {$ref: "#/components/responses/Problem"}
    patch:
      operationId: editQuiet
      tags: [Alarms]
      summary: Changes the choices that are given
      x-role: admin
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/Quiet"}}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Quiet"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/patients/{id}/limits/suggested:
    parameters:
      - {$ref: "#/components/parameters/id"}
    get:
      operationId: suggestLimits
      tags: [Alarms]
      summary: Suggests wider limits, and says what they would have spared
      x-role: viewer
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Suggestion"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/patients/{id}/close-watch:
    parameters:
      - {$ref: "#/components/parameters/id"}
    delete:
      operationId: stopCloseWatch
      tags: [Alarms]
      summary: Puts the patient's cuff back on its interval
      x-role: nurse
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/alarm-report:
    get:
      operationId: getAlarmReport
      tags: [Alarms]
      summary: Counts how often alarms sounded
      x-role: nurse
      parameters:
        - {name: ward, in: query, schema: {type: string}}
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/AlarmReport"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/alarm-report.csv:
    get:
      operationId: exportAlarmReport
      tags: [Alarms]
      summary: The same as one table
      x-role: nurse
      parameters:
        - {name: ward, in: query, schema: {type: string}}
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
      responses:
        "200":
          description: OK
          content:
            text/csv: {schema: {type: string}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/alarms:
    get:
      operationId: listAlarms
      tags: [Alarms]
      summary: Lists alarms, in the order in which they were raised
      x-role: viewer
      parameters:
        - {name: patient, in: query, schema: {$ref: "#/components/schemas/Id"}}
        - {name: open, in: query, schema: {type: boolean}}
        - {name: ward, in: query, schema: {type: string}}
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/after"}
        - {$ref: "#/components/parameters/order"}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Alarms"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/alarms/{id}:
    parameters:
      - {$ref: "#/components/parameters/id"}
    get:
      operationId: getAlarm
      tags: [Alarms]
      summary: Reads an alarm
      x-role: viewer
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Alarm"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/alarms/{id}/ack:
    parameters:
      - {$ref: "#/components/parameters/id"}
    post:
      operationId: acknowledgeAlarm
      tags: [Alarms]
      summary: Acknowledges an alarm; a repeat changes nothing
      x-role: nurse
      requestBody:
        content:
          application/json: {schema: {$ref: "#/components/schemas/Acknowledgement"}}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Alarm"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/alarms/{id}/timeline:
    parameters:
      - {$ref: "#/components/parameters/id"}
    get:
      operationId: getTimeline
      tags: [Alarms]
      summary: Gives an alarm's events and notifications
      x-role: viewer
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Timeline"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/patients/{id}/pause:
    parameters:
      - {$ref: "#/components/parameters/id"}
    post:
      operationId: startPause
      tags: [Alarms]
      summary: Pauses a patient's alarms
      x-role: nurse
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/PauseRequest"}}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Spell"}}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: endPause
      tags: [Alarms]
      summary: Ends the pause
      x-role: nurse
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/patients/{id}/notes:
    parameters:
      - {$ref: "#/components/parameters/id"}
    get:
      operationId: listNotes
      tags: [Notes]
      summary: Lists a patient's notes, voided ones too
      x-role: viewer
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/after"}
        - {$ref: "#/components/parameters/order"}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/PatientNotes"}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: addNote
      tags: [Notes]
      summary: Adds a note to an admitted patient
      x-role: nurse
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/NewNote"}}
      responses:
        "201":
          description: Created
          content:
            application/json: {schema: {$ref: "#/components/schemas/PatientNote"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/notes/{id}/void:
    parameters:
      - {$ref: "#/components/parameters/id"}
    post:
      operationId: voidNote
      tags: [Notes]
      summary: Strikes a note out; a repeat changes nothing
      x-role: nurse
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/NoteVoiding"}}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/PatientNote"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/handover:
    get:
      operationId: getHandover
      tags: [Notes]
      summary: Gives each admitted patient's range in the shift, and latest note
      x-role: viewer
      parameters:
        - {name: ward, in: query, schema: {type: string}}
        - {name: hours, in: query, schema: {type: integer, minimum: 1, maximum: 24, default: 12}}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Handover"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/destinations:
    get:
      operationId: listDestinations
      tags: [Alarms]
      summary: Lists where notifications go, and how each has fared
      x-role: viewer
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Destinations"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/destinations/{name}/test:
    parameters:
      - {$ref: "#/components/parameters/name"}
    post:
      operationId: testDestination
      tags: [Alarms]
      summary: Queues a test message
      x-role: admin
      responses:
        "202":
          description: Accepted
          content:
            application/json: {schema: {$ref: "#/components/schemas/Delivery"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/ward:
    get:
      operationId: getWard
      tags: [Station]
      summary: Gives the board's whole state
      x-role: viewer
      parameters:
        - {name: ward, in: query, schema: {type: string}}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Board"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/events:
    get:
      operationId: watchEvents
      tags: [Station]
      summary: Streams the events ward (Board), wards (its wards alone), patient (Tile), alarm (AlarmEvent) and heartbeat
      x-role: viewer
      parameters:
        - {name: ward, in: query, schema: {type: string}}
      responses:
        "200":
          description: OK
          content:
            text/event-stream: {schema: {type: string}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/displays:
    post:
      operationId: noteDisplay
      tags: [Station]
      summary: Says that a screen with sound is watching
      x-role: viewer
      requestBody:
        content:
          application/json: {schema: {$ref: "#/components/schemas/Display"}}
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/stats:
    get:
      operationId: getStats
      tags: [Station]
      summary: Counts the stored readings of each verdict
      x-role: viewer
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Stats"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/sinks:
    get:
      operationId: listSinks
      tags: [Station]
      summary: Lists the sinks, and how far behind each is
      x-role: admin
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Sinks"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/sinks/{name}/resend:
    parameters:
      - {$ref: "#/components/parameters/name"}
    post:
      operationId: resendParked
      tags: [Station]
      summary: Has a sink try all that it has parked now
      x-role: admin
      responses:
        "202":
          description: Accepted
          content:
            application/json: {schema: {$ref: "#/components/schemas/ParkedCount"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/parked:
    get:
      operationId: listParked
      tags: [Station]
      summary: Lists what receivers have refused, and what waits behind it
      x-role: admin
      parameters:
        - {name: sink, in: query, schema: {type: string}}
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/after"}
        - {$ref: "#/components/parameters/order"}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/ParkedList"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/parked/{id}/dismiss:
    parameters:
      - {$ref: "#/components/parameters/id"}
    post:
      operationId: dismissParked
      tags: [Station]
      summary: Gives up sending something that is parked
      x-role: admin
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/ParkedDismissal"}}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/ParkedCount"}}
        default: {$ref: "#/components/responses/Problem"}

  /healthz:
    get:
      operationId: getHealth
      tags: [Station]
      summary: Answers 200 while subscribed and able to write, else 503
      x-role: open
      security: []
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Health"}}
        default: {$ref: "#/components/responses/Problem"}

  /metrics:
    get:
      operationId: getMetrics
      tags: [Station]
      summary: Gives the station's figures for Prometheus
      x-role: viewer
      responses:
        "200":
          description: OK
          content:
            text/plain: {schema: {type: string}}
        default: {$ref: "#/components/responses/Problem"}

  /:
    get:
      operationId: getDashboard
      tags: [Station]
      summary: Serves the dashboard
      x-role: open
      security: []
      responses:
        "200":
          description: OK
          content:
            text/html: {schema: {type: string}}
        "304": {description: Unchanged}
        default: {$ref: "#/components/responses/Problem"}

  /web/{rest}:
    parameters:
      - {$ref: "#/components/parameters/rest"}
    get:
      operationId: getDashboardFile
      tags: [Station]
      summary: Serves one of the dashboard's files
      x-role: open
      security: []
      responses:
        "200":
          description: OK
          content:
            "*/*": {schema: {type: string}}
        "304": {description: Unchanged}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/session:
    post:
      operationId: signIn
      tags: [Access]
      summary: Trades a token, or a name and password, for a cookie
      x-role: open
      security: []
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/SignIn"}}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Session"}}
        default: {$ref: "#/components/responses/Problem"}
    get:
      operationId: getSession
      tags: [Access]
      summary: Says who you are
      x-role: viewer
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Session"}}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: signOut
      tags: [Access]
      summary: Signs out
      x-role: viewer
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/session/password:
    post:
      operationId: changePassword
      tags: [Access]
      summary: Changes your own password, ends your sessions, and sets a new cookie
      x-role: viewer
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/PasswordChange"}}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Session"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/users:
    get:
      operationId: listUsers
      tags: [Access]
      summary: Lists users
      x-role: admin
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/after"}
        - {$ref: "#/components/parameters/order"}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Users"}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: addUser
      tags: [Access]
      summary: Adds a user
      x-role: admin
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/NewUser"}}
      responses:
        "201":
          description: Created
          content:
            application/json: {schema: {$ref: "#/components/schemas/Account"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/users/{id}:
    parameters:
      - {$ref: "#/components/parameters/id"}
    patch:
      operationId: editUser
      tags: [Access]
      summary: Changes a user's role or password
      x-role: admin
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/UserChange"}}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Account"}}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: removeUser
      tags: [Access]
      summary: Removes a user
      x-role: admin
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/tokens:
    get:
      operationId: listTokens
      tags: [Access]
      summary: Lists API tokens, without their secrets
      x-role: admin
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/after"}
        - {$ref: "#/components/parameters/order"}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Tokens"}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: addToken
      tags: [Access]
      summary: Makes a token, whose secret is shown only this once
      x-role: admin
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/NewAccount"}}
      responses:
        "201":
          description: Created
          content:
            application/json: {schema: {$ref: "#/components/schemas/IssuedToken"}}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/tokens/{id}:
    parameters:
      - {$ref: "#/components/parameters/id"}
    delete:
      operationId: removeToken
      tags: [Access]
      summary: Revokes a token
      x-role: admin
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}

  /api/v1/audit:
    get:
      operationId: listAudit
      tags: [Access]
      summary: Lists who did what
      x-role: admin
      parameters:
        - {name: patient, in: query, schema: {$ref: "#/components/schemas/Id"}}
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/after"}
        - {$ref: "#/components/parameters/order"}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Audit"}}
        default: {$ref: "#/components/responses/Problem"}

  /fhir/metadata:
    get:
      operationId: fhirMetadata
      tags: [FHIR]
      summary: Gives the CapabilityStatement
      x-role: viewer
      responses:
        "200": {$ref: "#/components/responses/Fhir"}
        default: {$ref: "#/components/responses/Fhir"}

  /fhir/Patient:
    get:
      operationId: fhirSearchPatients
      tags: [FHIR]
      summary: Searches patients
      x-role: viewer
      parameters:
        - {name: identifier, in: query, schema: {type: string}}
        - {name: _count, in: query, schema: {type: integer, minimum: 1, maximum: 1000}}
      responses:
        "200": {$ref: "#/components/responses/Fhir"}
        default: {$ref: "#/components/responses/Fhir"}

  /fhir/Patient/{id}:
    parameters:
      - {$ref: "#/components/parameters/id"}
    get:
      operationId: fhirPatient
      tags: [FHIR]
      summary: Reads a patient
      x-role: viewer
      responses:
        "200": {$ref: "#/components/responses/Fhir"}
        default: {$ref: "#/components/responses/Fhir"}

  /fhir/Device:
    get:
      operationId: fhirSearchDevices
      tags: [FHIR]
      summary: Searches cuffs
      x-role: viewer
      parameters:
        - {name: identifier, in: query, schema: {type: string}}
        - {name: _count, in: query, schema: {type: integer, minimum: 1, maximum: 1000}}
      responses:
        "200": {$ref: "#/components/responses/Fhir"}
        default: {$ref: "#/components/responses/Fhir"}

  /fhir/Device/{id}:
    parameters:
      - {$ref: "#/components/parameters/id"}
    get:
      operationId: fhirDevice
      tags: [FHIR]
      summary: Reads a cuff
      x-role: viewer
      responses:
        "200": {$ref: "#/components/responses/Fhir"}
        default: {$ref: "#/components/responses/Fhir"}

  /fhir/Observation:
    get:
      operationId: fhirSearchObservations
      tags: [FHIR]
      summary: Searches a patient's vital signs
      x-role: viewer
      parameters:
        - {name: patient, in: query, schema: {type: string}}
        - {name: subject, in: query, schema: {type: string}}
        - {name: code, in: query, schema: {type: string}}
        - {name: category, in: query, schema: {type: string}}
        - {name: status, in: query, schema: {type: string}}
        - {name: date, in: query, schema: {type: string}}
        - {name: _sort, in: query, schema: {type: string}}
        - {name: _count, in: query, schema: {type: integer, minimum: 1, maximum: 1000}}
      responses:
        "200": {$ref: "#/components/responses/Fhir"}
        default: {$ref: "#/components/responses/Fhir"}

  /fhir/Observation/$lastn:
    get:
      operationId: fhirLatest
      tags: [FHIR]
      summary: Gives the newest of each sign
      x-role: viewer
      parameters:
        - {name: patient, in: query, schema: {type: string}}
        - {name: subject, in: query, schema: {type: string}}
        - {name: code, in: query, schema: {type: string}}
        - {name: category, in: query, schema: {type: string}}
        - {name: status, in: query, schema: {type: string}}
        - {name: date, in: query, schema: {type: string}}
        - {name: max, in: query, schema: {type: integer, minimum: 1, maximum: 200}}
      responses:
        "200": {$ref: "#/components/responses/Fhir"}
        default: {$ref: "#/components/responses/Fhir"}

  /fhir/Observation/{name}:
    parameters:
      - {$ref: "#/components/parameters/name"}
    get:
      operationId: fhirObservation
      tags: [FHIR]
      summary: Reads one sign of a reading, such as 412-bp
      x-role: viewer
      responses:
        "200": {$ref: "#/components/responses/Fhir"}
        default: {$ref: "#/components/responses/Fhir"}

components:
  securitySchemes:
    token: {type: http, scheme: bearer}
    cookie: {type: apiKey, in: cookie, name: cuffd_session}

  parameters:
    id: {name: id, in: path, required: true, schema: {$ref: "#/components/schemas/Id"}}
    name: {name: name, in: path, required: true, schema: {type: string, maxLength: 64}}
    rest: {name: rest, in: path, required: true, schema: {type: string}}
    from: {name: from, in: query, description: Included, schema: {$ref: "#/components/schemas/Time"}}
    to: {name: to, in: query, description: Not included, schema: {$ref: "#/components/schemas/Time"}}
    limit: {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 100}}
    after: {name: after, in: query, description: The `next` of a list, schema: {type: string}}
    order: {name: order, in: query, schema: {type: string, enum: [oldest, newest], default: oldest}}

  responses:
    Problem:
      description: >-
        400 for a body that is not JSON, 401 without credentials, 403 for too low a role, 404, 409 for
        a conflict, 413 for too large a body, 422 for a bad field or argument, 429 after too many wrong
        passwords, and 503 while the database or the broker cannot be used.
      content:
        application/problem+json: {schema: {$ref: "#/components/schemas/Problem"}}
    Fhir:
      description: A FHIR R4 resource; for an error, an OperationOutcome. See docs/fhir.md.
      content:
        application/fhir+json: {schema: {type: object, required: [resourceType]}}

  schemas:
    Id: {type: integer, minimum: 1}
    Time: {type: string, format: date-time}
    Cursor: {description: Pass it back as `after` until it is null, type: [string, "null"]}
    Device: {type: string, pattern: "^[A-Za-z0-9._:-]{1,64}$"}
    Note: {type: string, maxLength: 500}
    ExpectedPatient:
      description: >-
        Whose the reading or cuff was when it was shown, or null for nobody's. If that is no longer
        so, the answer is 409 and nothing changes. Left out, it is not checked.
      type: [integer, "null"]
      minimum: 1
    Hours: {type: string, examples: ["22:00-06:00"]}
    Vital: {enum: [sys, dia, map, pulse, spo2, temp, resp]}
    Profile: {enum: [adult, obstetric, paediatric, neonatal]}
    Priority: {enum: [low, medium, high]}
    Role: {enum: [viewer, nurse, admin]}
    Verdict: {enum: [accepted, suspect, rejected]}
    Source: {enum: [cuff, nurse, import]}
    Flag: {enum: [movement, loose_cuff, position, irregular, time_unknown]}
    Method: {enum: [ratio, slope, count, threshold]}
    CuffState: {enum: [idle, measuring, "off", lost]}
    CuffCategory: {enum: [adult, paediatric, neonatal]}
    Problem:
      description: RFC 9457. The detail names the cause.
      type: object
      required: [type, title, status, detail]
      properties:
        type: {type: string}
        title: {type: string}
        status: {type: integer}
        detail: {type: string}
    PatientChange:
      type: object
      properties:
        name: {type: string, maxLength: 200}
        mrn: {type: [string, "null"], maxLength: 64}
        born: {type: [string, "null"], format: date}
        ward: {type: [string, "null"], maxLength: 64}
        bed: {type: [string, "null"], maxLength: 32}
        profile: {$ref: "#/components/schemas/Profile"}
        interval_min: {type: [integer, "null"], minimum: 1, maximum: 1440}
    Admission:
      type: object
      allOf:
        - {$ref: "#/components/schemas/PatientChange"}
      required: [name]
      properties:
        readmit: {type: boolean, description: "They are the discharged patient with this mrn, though the name differs"}
    Particulars:
      type: object
      allOf:
        - {$ref: "#/components/schemas/PatientChange"}
      required: [id, admitted, discharged, name, mrn, born, ward, bed, profile, interval_min]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        admitted: {$ref: "#/components/schemas/Time"}
        discharged: {oneOf: [{$ref: "#/components/schemas/Time"}, {type: "null"}]}
        cautions: {type: array, items: {enum: [like_name, age_profile, shared_bed]}}
    WardChange:
      type: object
      properties:
        name: {type: string, maxLength: 64}
        beds: {type: array, items: {type: string, maxLength: 32}, description: "In order; at most 1,000 in a request"}
        profile: {$ref: "#/components/schemas/Profile"}
    WardRecord:
      type: object
      allOf:
        - {$ref: "#/components/schemas/WardChange"}
      required: [id, name, beds, profile]
      properties:
        id: {$ref: "#/components/schemas/Id"}
    WardList:
      type: object
      required: [wards, next]
      properties:
        wards: {type: array, items: {$ref: "#/components/schemas/WardRecord"}}
        next: {$ref: "#/components/schemas/Cursor"}
    Swap:
      type: object
      required: [patients]
      properties:
        patients:
          description: As they are before the swap. If either is not so, nothing is done.
          type: array
          minItems: 2
          maxItems: 2
          items:
            type: object
            required: [id]
            properties:
              id: {$ref: "#/components/schemas/Id"}
              ward: {type: [string, "null"]}
              bed: {type: [string, "null"]}
              devices: {type: array, maxItems: 8, items: {$ref: "#/components/schemas/Device"}}
        beds: {type: boolean}
        cuffs: {type: boolean}
        from: {$ref: "#/components/schemas/Time"}
    Patient:
      type: object
      allOf:
        - {$ref: "#/components/schemas/Particulars"}
      required: [devices]
      properties:
        devices: {type: array, items: {$ref: "#/components/schemas/Device"}}
    Patients:
      type: object
      required: [patients, next]
      properties:
        patients: {type: array, items: {$ref: "#/components/schemas/Patient"}}
        next: {$ref: "#/components/schemas/Cursor"}
    Erasure:
      type: object
      required: [finished]
      properties:
        finished: {type: boolean}
    VitalLimits:
      description: Null is off. Those that are on must rise.
      type: object
      properties:
        critical_low: {type: [number, "null"]}
        low: {type: [number, "null"]}
        high: {type: [number, "null"]}
        critical_high: {type: [number, "null"]}
    Limits:
      type: object
      properties:
        sys: {$ref: "#/components/schemas/VitalLimits"}
        dia: {$ref: "#/components/schemas/VitalLimits"}
        map: {$ref: "#/components/schemas/VitalLimits"}
        pulse: {$ref: "#/components/schemas/VitalLimits"}
        spo2: {$ref: "#/components/schemas/VitalLimits"}
        temp: {$ref: "#/components/schemas/VitalLimits"}
        resp: {$ref: "#/components/schemas/VitalLimits"}
    Profiles:
      type: object
      required: [notice, profiles]
      properties:
        notice: {type: string}
        profiles: {type: object, additionalProperties: {$ref: "#/components/schemas/Limits"}}
    Quiet:
      type: object
      properties:
        confirm: {type: boolean}
        rest_min: {type: integer, minimum: 60, maximum: 240}
        suggest: {type: boolean}
        close_watch: {type: boolean}
    Suggestion:
      type: object
      required: [limits, offered, from, sounded, would_sound]
      properties:
        limits: {$ref: "#/components/schemas/Limits"}
        offered: {type: boolean, description: Whether the ward has chosen suggestions}
        from: {$ref: "#/components/schemas/Time"}
        sounded: {type: integer}
        would_sound: {type: integer}
    AlarmReport:
      type: object
      required: [ward, from, to, bed_days, reminders, priorities, days, beds, conditions, choices]
      properties:
        ward: {type: [string, "null"]}
        from: {$ref: "#/components/schemas/Time"}
        to: {$ref: "#/components/schemas/Time"}
        bed_days: {type: number}
        reminders: {type: integer}
        priorities:
          type: array
          items:
            type: object
            properties:
              priority: {enum: [high, medium, low]}
              soundings: {type: integer}
              per_bed_day: {type: [number, "null"]}
              acknowledged: {type: integer}
              median_s: {type: [number, "null"]}
              p90_s: {type: [number, "null"]}
        days:
          type: array
          items:
            type: object
            properties: {date: {type: string, format: date}, high: {type: integer}, medium: {type: integer}, low: {type: integer}}
        beds:
          type: array
          items:
            type: object
            properties: {ward: {type: [string, "null"]}, bed: {type: string}, high: {type: integer}, medium: {type: integer}, low: {type: integer}}
        conditions:
          type: array
          items:
            type: object
            properties: {condition: {type: string}, title: {type: string}, high: {type: integer}, medium: {type: integer}, low: {type: integer}}
        choices:
          type: array
          items:
            type: object
            properties:
              choice: {enum: [none, confirm, rest, suggest, all]}
              medium: {type: integer}
              spared: {type: integer}
              high: {type: integer}
              reminders: {type: integer}
              limit_changes: {type: integer}
    MonitoringChange:
      type: object
      properties:
        news2_alarm: {type: boolean, description: "Whether news2_when is always; setting it to false gives never"}
        news2_when: {enum: [observed, always, never], description: "Which scores raise the alarm; observed is those with a part that a nurse entered"}
        repeat: {type: boolean}
    Monitoring:
      type: object
      allOf:
        - {$ref: "#/components/schemas/MonitoringChange"}
      required: [spo2_scale, away, news2, news2_alarm, news2_when, repeat]
      properties:
        spo2_scale: {enum: [1, 2]}
        away: {oneOf: [{$ref: "#/components/schemas/Spell"}, {type: "null"}]}
        news2: {oneOf: [{$ref: "#/components/schemas/News2"}, {type: "null"}]}
        last_news2: {oneOf: [{$ref: "#/components/schemas/SetScore"}, {type: "null"}]}
        observations_due: {oneOf: [{$ref: "#/components/schemas/Time"}, {type: "null"}]}
    News2:
      type: object
      required: [total, complete, missing, band, time]
      properties:
        total: {type: integer}
        complete: {type: boolean}
        missing: {type: array, items: {enum: [resp, spo2, oxygen, sys, pulse, consciousness, temp]}}
        band: {enum: [low, low_medium, medium, high]}
        time: {$ref: "#/components/schemas/Time"}
    Spell:
      description: A pause, or a time away.
      type: object
      required: [by, until, reason]
      properties:
        by: {type: string}
        until: {$ref: "#/components/schemas/Time"}
        reason: {type: string}
    AwayRequest:
      type: object
      required: [minutes]
      properties:
        minutes: {type: integer, minimum: 1, maximum: 720}
        reason: {$ref: "#/components/schemas/Note"}
    PauseRequest:
      type: object
      required: [minutes, reason]
      properties:
        minutes: {type: integer, minimum: 1, maximum: 15}
        reason: {$ref: "#/components/schemas/Note"}
    Cuff:
      type: object
      required: [device, state, category, heard, clock_wrong]
      properties:
        device: {$ref: "#/components/schemas/Device"}
        state: {oneOf: [{$ref: "#/components/schemas/CuffState"}, {type: "null"}]}
        category: {oneOf: [{$ref: "#/components/schemas/CuffCategory"}, {type: "null"}]}
        battery: {type: integer, minimum: 0, maximum: 100}
        heard: {oneOf: [{$ref: "#/components/schemas/Time"}, {type: "null"}]}
        clock_wrong: {type: boolean}
    WornCuff:
      type: object
      allOf:
        - {$ref: "#/components/schemas/Cuff"}
      required: [patient, from]
      properties:
        patient: {oneOf: [{$ref: "#/components/schemas/Id"}, {type: "null"}]}
        from: {oneOf: [{$ref: "#/components/schemas/Time"}, {type: "null"}]}
    Cuffs:
      type: object
      required: [cuffs, next]
      properties:
        cuffs: {type: array, items: {$ref: "#/components/schemas/WornCuff"}}
        next: {$ref: "#/components/schemas/Cursor"}
    Assignment:
      type: object
      required: [device]
      properties:
        device: {$ref: "#/components/schemas/Device"}
        from: {$ref: "#/components/schemas/Time"}
        move: {type: boolean}
        expected_patient: {$ref: "#/components/schemas/ExpectedPatient"}
    CommandOutcome:
      type: object
      required: [taken, answer]
      properties:
        taken: {type: boolean}
        answer: {description: The cuff's own word or no_answer, type: string}
    Values:
      description: In mmHg, per minute, % and °C. What was not measured is left out.
      type: object
      properties:
        sys: {type: integer}
        dia: {type: integer}
        map: {type: integer}
        pulse: {type: integer}
        spo2: {type: integer}
        temp: {type: number}
        resp: {type: integer}
    SentReading:
      description: The plain form. docs/mqtt.md has the other spellings that are understood.
      type: object
      properties:
        id: {type: [string, integer]}
        time: {description: RFC 3339 or Unix time, type: [string, number]}
        age_ms: {type: integer}
        sys: {type: number}
        dia: {type: number}
        map: {type: number}
        pulse: {type: number}
        spo2: {type: number}
        temp: {type: number}
        resp: {type: number}
        unit: {enum: [mmHg, kPa]}
        flags: {type: array, items: {$ref: "#/components/schemas/Flag"}}
        mrn: {type: string, maxLength: 64}
        error: {type: string}
        user: {description: "Which of a shared cuff's users", type: [integer, string]}
        receipt: {type: boolean}
    Observations:
      type: object
      properties:
        oxygen: {type: boolean}
        oxygen_flow: {description: In L/min; it implies oxygen, type: number, minimum: 0.1, maximum: 80}
        consciousness: {enum: [alert, confused, voice, pain, unresponsive]}
        spo2_scale: {enum: [1, 2]}
    ObservationSet:
      type: object
      allOf:
        - {$ref: "#/components/schemas/Values"}
        - {$ref: "#/components/schemas/Observations"}
      required: [id, patient, time, entered, by, source, reading, spo2_scale, news2, told, voided]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        patient: {$ref: "#/components/schemas/Id"}
        time: {$ref: "#/components/schemas/Time"}
        entered: {$ref: "#/components/schemas/Time"}
        by: {type: [string, "null"]}
        source: {enum: [nurse, import]}
        reading: {oneOf: [{$ref: "#/components/schemas/Id"}, {type: "null"}]}
        news2: {oneOf: [{$ref: "#/components/schemas/SetScore"}, {type: "null"}]}
        told: {oneOf: [{$ref: "#/components/schemas/Told"}, {type: "null"}]}
        voided: {oneOf: [{$ref: "#/components/schemas/Voided"}, {type: "null"}]}
    ObservationSets:
      type: object
      required: [observations, next]
      properties:
        observations: {type: array, items: {$ref: "#/components/schemas/ObservationSet"}}
        next: {$ref: "#/components/schemas/Cursor"}
    SetScore:
      type: object
      allOf:
        - {$ref: "#/components/schemas/News2"}
      required: [parts, values, response]
      properties:
        parts:
          description: The points of each part that is not missing
          type: object
          additionalProperties: {type: integer}
        values:
          description: What was scored, some of which may be from the chart around the set
          type: object
          additionalProperties: {type: [number, boolean, string]}
        response: {type: string}
    Telling:
      type: object
      required: [whom]
      properties:
        whom: {type: string, maxLength: 200}
        expected_patient: {$ref: "#/components/schemas/ExpectedPatient"}
    Told:
      type: object
      required: [whom, by, time]
      properties:
        whom: {type: string}
        by: {type: string}
        time: {$ref: "#/components/schemas/Time"}
    News2Band:
      description: A range with its ends included, null where it is open; or one value.
      type: object
      required: [points]
      properties:
        from: {type: [number, "null"]}
        to: {type: [number, "null"]}
        value: {type: [boolean, string]}
        points: {type: integer}
    News2Bands:
      type: object
      required: [bands, responses]
      properties:
        bands:
          description: By part, and spo2_scale_2_air and spo2_scale_2_oxygen
          type: object
          additionalProperties: {type: array, items: {$ref: "#/components/schemas/News2Band"}}
        responses:
          type: array
          items:
            type: object
            required: [score, band, interval_min, response]
            properties:
              score: {type: string}
              band: {enum: [low, low_medium, medium, high]}
              interval_min: {type: integer}
              response: {type: string}
    LimitsHistory:
      type: object
      required: [limits]
      properties:
        limits:
          type: array
          items:
            type: object
            required: [from, limits]
            properties:
              from: {$ref: "#/components/schemas/Time"}
              limits: {$ref: "#/components/schemas/Limits"}
    Entry:
      type: object
      allOf:
        - {$ref: "#/components/schemas/SentReading"}
        - {$ref: "#/components/schemas/Observations"}
    Entered:
      description: The reading; or only a time, where there were observations and no values.
      type: object
      allOf:
        - {$ref: "#/components/schemas/Observations"}
      properties:
        observation: {$ref: "#/components/schemas/ObservationSet"}
      anyOf:
        - {$ref: "#/components/schemas/Reading"}
        - {required: [time], properties: {time: {$ref: "#/components/schemas/Time"}}}
    Reading:
      type: object
      allOf:
        - {$ref: "#/components/schemas/Values"}
      required: [id, device, patient, time, received, verdict, reasons, flags, source, clock]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        device: {type: [string, "null"]}
        patient: {oneOf: [{$ref: "#/components/schemas/Id"}, {type: "null"}]}
        time: {$ref: "#/components/schemas/Time"}
        received: {$ref: "#/components/schemas/Time"}
        map_derived: {type: boolean}
        verdict: {$ref: "#/components/schemas/Verdict"}
        reasons: {type: array, items: {type: string}}
        flags: {type: array, items: {$ref: "#/components/schemas/Flag"}}
        source: {$ref: "#/components/schemas/Source"}
        clock: {enum: [sender, arrival, wrong]}
        sent_id: {type: string}
        mrn: {type: string}
        error: {type: string}
        advice: {type: string}
        unassigned_because: {type: string}
        critical: {type: boolean}
        has_waveform: {type: boolean}
        voided: {$ref: "#/components/schemas/Voided"}
        payload: {description: What a rejected reading arrived as, type: string}
        payload_size: {type: integer}
    Voided:
      type: object
      required: [by, time, reason]
      properties:
        by: {type: string}
        time: {$ref: "#/components/schemas/Time"}
        reason: {type: string}
    CategorisedReading:
      type: object
      allOf:
        - {$ref: "#/components/schemas/Reading"}
      required: [category]
      properties:
        category: {oneOf: [{$ref: "#/components/schemas/Category"}, {type: "null"}]}
    Readings:
      type: object
      required: [readings, next]
      properties:
        readings: {type: array, items: {$ref: "#/components/schemas/Reading"}}
        next: {$ref: "#/components/schemas/Cursor"}
    Category:
      type: object
      required: [scheme, name, label]
      properties:
        scheme: {enum: [acc_aha, esc, esh]}
        name: {type: string}
        label: {type: string}
    Voiding:
      type: object
      required: [reason]
      properties:
        reason: {$ref: "#/components/schemas/Note"}
        expected_patient: {$ref: "#/components/schemas/ExpectedPatient"}
    Dismissal:
      type: object
      properties:
        reason: {$ref: "#/components/schemas/Note"}
    Reassignment:
      type: object
      required: [patient]
      properties:
        patient: {$ref: "#/components/schemas/Id"}
        expected_patient: {$ref: "#/components/schemas/ExpectedPatient"}
    Refusal:
      type: object
      required: [code, advice]
      properties:
        code: {type: string}
        advice: {type: string}
    Result:
      type: object
      required: [sys, dia, map, pulse, amplitude, irregular]
      properties:
        sys: {type: integer}
        dia: {type: integer}
        map: {type: integer}
        pulse: {type: integer}
        amplitude: {type: number}
        irregular: {type: boolean}
    Outcome:
      description: Has one of the two.
      type: object
      properties:
        result: {$ref: "#/components/schemas/Result"}
        refusal: {$ref: "#/components/schemas/Refusal"}
    Trace:
      description: The points of its curves are `step` seconds apart.
      type: object
      allOf:
        - {$ref: "#/components/schemas/Outcome"}
      required: [rate, method, step, ramp, pulses, beats, envelope]
      properties:
        rate: {type: number}
        method: {$ref: "#/components/schemas/Method"}
        step: {type: number}
        ramp: {type: array, items: {type: [number, "null"]}}
        pulses: {type: array, items: {type: [number, "null"]}}
        beats: {type: array, items: {$ref: "#/components/schemas/TraceBeat"}}
        envelope: {type: array, items: {$ref: "#/components/schemas/EnvelopePoint"}}
    EnvelopePoint:
      type: object
      required: [pressure, height]
      properties:
        pressure: {type: number}
        height: {type: number}
    TraceBeat:
      type: object
      allOf:
        - {$ref: "#/components/schemas/EnvelopePoint"}
      required: [seconds, verdict]
      properties:
        seconds: {type: number}
        verdict: {type: string}
    Coverage:
      type: object
      required: [complete, missing, gaps]
      properties:
        complete: {type: boolean}
        missing: {type: integer}
        gaps: {type: array, items: {type: array, items: {type: number}}}
    StoredTrace:
      type: object
      allOf:
        - {$ref: "#/components/schemas/Coverage"}
        - {$ref: "#/components/schemas/Trace"}
    Strip:
      type: object
      allOf:
        - {$ref: "#/components/schemas/Coverage"}
      required: [rate, step, values, beats]
      properties:
        rate: {type: number}
        step: {type: number}
        values: {type: array, items: {type: [number, "null"]}}
        beats: {type: array, items: {$ref: "#/components/schemas/StripBeat"}}
        rate_per_min: {type: integer}
        irregular: {type: boolean}
        refusal: {$ref: "#/components/schemas/Refusal"}
    StripBeat:
      type: object
      required: [seconds, distinct]
      properties:
        seconds: {type: number}
        distinct: {type: boolean}
    Waveforms:
      type: object
      properties:
        cuff: {$ref: "#/components/schemas/StoredTrace"}
        ecg: {$ref: "#/components/schemas/Strip"}
        ppg: {$ref: "#/components/schemas/Strip"}
    Simulation:
      type: object
      required: [cuff, truth, methods]
      properties:
        cuff: {$ref: "#/components/schemas/Trace"}
        truth: {$ref: "#/components/schemas/Values"}
        methods: {type: object, additionalProperties: {$ref: "#/components/schemas/Outcome"}}
    Range:
      type: object
      required: [n, min, mean, max]
      properties:
        n: {type: integer}
        min: {type: number}
        mean: {type: number}
        max: {type: number}
    Bucket:
      type: object
      required: [start, n]
      properties:
        start: {$ref: "#/components/schemas/Time"}
        n: {type: integer}
        sys: {$ref: "#/components/schemas/Range"}
        dia: {$ref: "#/components/schemas/Range"}
        map: {$ref: "#/components/schemas/Range"}
        pulse: {$ref: "#/components/schemas/Range"}
        spo2: {$ref: "#/components/schemas/Range"}
        temp: {$ref: "#/components/schemas/Range"}
        resp: {$ref: "#/components/schemas/Range"}
    Trend:
      type: object
      required: [bucket, timezone, buckets]
      properties:
        bucket: {type: string}
        timezone: {type: string}
        buckets: {type: array, items: {$ref: "#/components/schemas/Bucket"}}
    Share:
      type: object
      required: [n, percent]
      properties:
        n: {type: integer}
        percent: {type: [number, "null"]}
    Statistics:
      type: object
      allOf:
        - {$ref: "#/components/schemas/Range"}
      required: [sd, cv, arv, within_limits]
      properties:
        sd: {type: [number, "null"]}
        cv: {type: [number, "null"]}
        arv: {type: [number, "null"]}
        within_limits: {$ref: "#/components/schemas/Share"}
    VitalSummary:
      type: object
      allOf:
        - {$ref: "#/components/schemas/Statistics"}
      required: [day, night, dip]
      properties:
        day: {oneOf: [{$ref: "#/components/schemas/Statistics"}, {type: "null"}]}
        night: {oneOf: [{$ref: "#/components/schemas/Statistics"}, {type: "null"}]}
        dip: {type: [number, "null"]}
    Dipping:
      type: object
      required: [pattern, percent, day_n, night_n, enough]
      properties:
        pattern: {enum: [riser, non_dipper, dipper, extreme_dipper]}
        percent: {type: number}
        day_n: {type: integer}
        night_n: {type: integer}
        enough: {type: boolean}
    Summary:
      type: object
      required: [n, first, last, day, night, within_limits, category, dipping]
      properties:
        n: {type: integer}
        first: {oneOf: [{$ref: "#/components/schemas/Time"}, {type: "null"}]}
        last: {oneOf: [{$ref: "#/components/schemas/Time"}, {type: "null"}]}
        day: {$ref: "#/components/schemas/Hours"}
        night: {$ref: "#/components/schemas/Hours"}
        within_limits: {$ref: "#/components/schemas/Share"}
        category: {oneOf: [{$ref: "#/components/schemas/Category"}, {type: "null"}]}
        dipping: {oneOf: [{$ref: "#/components/schemas/Dipping"}, {type: "null"}]}
        sys: {$ref: "#/components/schemas/VitalSummary"}
        dia: {$ref: "#/components/schemas/VitalSummary"}
        map: {$ref: "#/components/schemas/VitalSummary"}
        pulse: {$ref: "#/components/schemas/VitalSummary"}
        spo2: {$ref: "#/components/schemas/VitalSummary"}
        temp: {$ref: "#/components/schemas/VitalSummary"}
        resp: {$ref: "#/components/schemas/VitalSummary"}
    Import:
      type: object
      required: [imported, duplicates, rejected, dropped, skipped, dry_run, problems, notices,
        columns]
      properties:
        imported: {type: integer}
        duplicates: {type: integer}
        rejected: {type: integer}
        skipped: {type: integer}
        dry_run: {type: boolean}
        dropped: {description: Values left out of readings that were kept, type: integer}
        problems:
          description: The lines that were rejected, and the values that were dropped
          type: array
          items: {$ref: "#/components/schemas/RefusedLine"}
        notices: {type: array, items: {$ref: "#/components/schemas/ImportNotice"}}
        columns: {type: array, items: {$ref: "#/components/schemas/ImportColumn"}}
    ImportNotice:
      type: object
      required: [line, count, text]
      properties:
        line: {description: The first that it is true of, type: integer}
        count: {type: integer}
        text: {type: string}
    ImportColumn:
      type: object
      required: [line, column, heading, taken_as, samples]
      properties:
        line: {description: That of its header, type: integer}
        column: {description: From 1, type: integer}
        heading: {type: string}
        taken_as:
          enum: [ignored, person, sys, dia, sys/dia, map, pulse, spo2, temp, resp, date, time,
            date_and_time, year, month, day, hour, minute, am/pm, zone, unit, flags, irregular,
            movement, loose_cuff, verdict, on_oxygen, oxygen_flow, consciousness, spo2_scale,
            entered_by]
        samples: {type: array, items: {type: string}}
    RefusedLine:
      type: object
      required: [line, reason]
      properties:
        line: {type: integer}
        reason: {type: string}
    Alarm:
      type: object
      required: [id, revision, kind, condition, title, message, patient, ward, bed, subject,
        priority, active, open, paused, acknowledged, raised, closed, breaches, causes, past_causes]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        revision: {type: integer}
        kind: {enum: [clinical, technical]}
        condition: {description: One of those in docs/alarms.md, type: string}
        title: {type: string}
        message: {type: string}
        patient: {oneOf: [{$ref: "#/components/schemas/Id"}, {type: "null"}]}
        ward: {type: [string, "null"]}
        bed: {type: [string, "null"]}
        subject: {type: [string, "null"]}
        priority: {$ref: "#/components/schemas/Priority"}
        active: {type: boolean}
        open: {type: boolean}
        paused: {type: boolean}
        confirming: {type: boolean, description: It is silent while the cuff measures again}
        acknowledged: {oneOf: [{$ref: "#/components/schemas/Acknowledged"}, {type: "null"}]}
        raised: {$ref: "#/components/schemas/Time"}
        closed: {oneOf: [{$ref: "#/components/schemas/Time"}, {type: "null"}]}
        breaches: {type: integer}
        causes: {type: array, items: {$ref: "#/components/schemas/Cause"}}
        past_causes: {type: array, items: {$ref: "#/components/schemas/Cause"}}
    Acknowledged:
      type: object
      required: [by, time]
      properties:
        by: {type: string}
        time: {$ref: "#/components/schemas/Time"}
        note: {type: string}
    Cause:
      type: object
      required: [vital, value, limit, time]
      properties:
        vital: {$ref: "#/components/schemas/Vital"}
        value: {type: number}
        limit: {type: number}
        time: {$ref: "#/components/schemas/Time"}
    Alarms:
      type: object
      required: [alarms, next]
      properties:
        alarms: {type: array, items: {$ref: "#/components/schemas/Alarm"}}
        next: {$ref: "#/components/schemas/Cursor"}
    Acknowledgement:
      type: object
      properties:
        note: {$ref: "#/components/schemas/Note"}
        revision:
          type: integer
          minimum: 1
          description: >-
            The alarm's revision that was shown. The answer is 409 if it is still unacknowledged and
            has worsened or come back since.
    AlarmEvent:
      type: object
      required: [type, timestamp, data]
      properties:
        type: {type: string, pattern: "^alarm[.][a-z]+$", examples: [alarm.raised]}
        timestamp: {$ref: "#/components/schemas/Time"}
        data: {$ref: "#/components/schemas/Alarm"}
    Delivery:
      type: object
      required: [time, destination, message_id, outcome, attempts, error, finished]
      properties:
        time: {$ref: "#/components/schemas/Time"}
        destination: {type: string}
        recipient: {type: string, description: Where it is for one address of a list}
        message_id: {type: string}
        outcome: {enum: [waiting, delivered, dropped, failed]}
        attempts: {type: integer}
        error: {type: [string, "null"]}
        finished: {oneOf: [{$ref: "#/components/schemas/Time"}, {type: "null"}]}
    TimelineEvent:
      type: object
      required: [time, type]
      properties:
        time: {$ref: "#/components/schemas/Time"}
        type: {type: string}
        reading: {$ref: "#/components/schemas/Reading"}
        by: {type: string}
        note: {type: [string, "null"]}
    TimelineNotification:
      type: object
      allOf:
        - {$ref: "#/components/schemas/Delivery"}
      required: [type, event]
      properties:
        type: {const: notification}
        event: {type: string}
    TimelineEntry:
      anyOf:
        - {$ref: "#/components/schemas/TimelineEvent"}
        - {$ref: "#/components/schemas/TimelineNotification"}
    Timeline:
      type: object
      required: [timeline, earlier]
      properties:
        timeline: {type: array, items: {$ref: "#/components/schemas/TimelineEntry"}}
        earlier: {description: How many older entries are left out, type: integer}
    NewNote:
      type: object
      required: [text]
      properties:
        text: {$ref: "#/components/schemas/Note"}
    NoteVoiding:
      type: object
      required: [reason]
      properties:
        reason: {$ref: "#/components/schemas/Note"}
    PatientNote:
      type: object
      required: [id, patient, time, by, text, alarm, alarm_title, voided]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        patient: {$ref: "#/components/schemas/Id"}
        time: {$ref: "#/components/schemas/Time"}
        by: {type: string}
        text: {$ref: "#/components/schemas/Note"}
        alarm: {description: The alarm that it acknowledged, type: [integer, "null"]}
        alarm_title: {type: [string, "null"]}
        voided: {oneOf: [{$ref: "#/components/schemas/Voided"}, {type: "null"}]}
    PatientNotes:
      type: object
      required: [notes, next]
      properties:
        notes: {type: array, items: {$ref: "#/components/schemas/PatientNote"}}
        next: {$ref: "#/components/schemas/Cursor"}
    Extremes:
      type: object
      required: [min, max]
      properties:
        min: {type: number}
        max: {type: number}
    Shift:
      type: object
      required: [id, range, notes, note]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        range:
          type: object
          propertyNames: {$ref: "#/components/schemas/Vital"}
          additionalProperties: {$ref: "#/components/schemas/Extremes"}
        notes: {description: How many the shift has, type: integer}
        note: {oneOf: [{$ref: "#/components/schemas/PatientNote"}, {type: "null"}]}
    Handover:
      type: object
      required: [from, patients]
      properties:
        from: {$ref: "#/components/schemas/Time"}
        patients: {type: array, items: {$ref: "#/components/schemas/Shift"}}
    Destination:
      type: object
      required: [name, kind, priority, after_s, wards, names, waiting, last_delivery, failing_since,
        error, last_test]
      properties:
        name: {type: string}
        kind: {enum: [webhook, ntfy, email]}
        priority: {$ref: "#/components/schemas/Priority"}
        after_s: {type: number}
        wards: {type: array, items: {type: string}}
        names: {type: boolean}
        waiting: {type: integer}
        last_delivery: {oneOf: [{$ref: "#/components/schemas/Time"}, {type: "null"}]}
        failing_since: {oneOf: [{$ref: "#/components/schemas/Time"}, {type: "null"}]}
        error: {type: [string, "null"]}
        last_test: {oneOf: [{$ref: "#/components/schemas/Delivery"}, {type: "null"}]}
    Destinations:
      type: object
      required: [destinations, next]
      properties:
        destinations: {type: array, items: {$ref: "#/components/schemas/Destination"}}
        next: {$ref: "#/components/schemas/Cursor"}
    LatestValues:
      type: object
      allOf:
        - {$ref: "#/components/schemas/Values"}
      required: [reading, time, verdict, source]
      properties:
        reading: {$ref: "#/components/schemas/Id"}
        time: {$ref: "#/components/schemas/Time"}
        verdict: {$ref: "#/components/schemas/Verdict"}
        source: {$ref: "#/components/schemas/Source"}
        irregular: {type: boolean}
    Latest:
      type: object
      properties:
        pressure: {$ref: "#/components/schemas/LatestValues"}
        pulse: {$ref: "#/components/schemas/LatestValues"}
        spo2: {$ref: "#/components/schemas/LatestValues"}
        temp: {$ref: "#/components/schemas/LatestValues"}
        resp: {$ref: "#/components/schemas/LatestValues"}
    Tile:
      type: object
      allOf:
        - {$ref: "#/components/schemas/Particulars"}
      required: [cuffs, limits, paused, away, due, news2, latest, recent]
      properties:
        cuffs: {type: array, items: {$ref: "#/components/schemas/Cuff"}}
        limits: {$ref: "#/components/schemas/Limits"}
        paused: {oneOf: [{$ref: "#/components/schemas/Spell"}, {type: "null"}]}
        close_watch: {type: [integer, "null"], description: The minutes between measurements while they are watched closely}
        limits_suggested: {type: boolean}
        last_news2: {oneOf: [{$ref: "#/components/schemas/SetScore"}, {type: "null"}]}
        observations_due: {oneOf: [{$ref: "#/components/schemas/Time"}, {type: "null"}]}
        away: {oneOf: [{$ref: "#/components/schemas/Spell"}, {type: "null"}]}
        due: {oneOf: [{$ref: "#/components/schemas/Time"}, {type: "null"}]}
        news2: {oneOf: [{$ref: "#/components/schemas/News2"}, {type: "null"}]}
        loosened:
          description: By vital, the profile's value of each limit that is off for this patient, or wider
          type: object
          additionalProperties: {type: object, additionalProperties: {type: number}}
        latest: {$ref: "#/components/schemas/Latest"}
        recent: {description: "[time, sys, dia], oldest first", type: array, items: {type: array}}
    Board:
      type: object
      required: [now, timezone, patients, alarms]
      properties:
        now: {$ref: "#/components/schemas/Time"}
        timezone: {type: string}
        wards: {type: array, items: {$ref: "#/components/schemas/WardRecord"}}
        patients: {type: array, items: {$ref: "#/components/schemas/Tile"}}
        alarms: {type: array, items: {$ref: "#/components/schemas/Alarm"}}
    Heartbeat:
      type: object
      required: [now, broker_fault, storage_fault]
      properties:
        now: {$ref: "#/components/schemas/Time"}
        broker_fault: {type: [string, "null"]}
        storage_fault: {type: [string, "null"]}
    Display:
      type: object
      properties:
        ward: {type: string, maxLength: 64}
    Stats:
      type: object
      required: [readings]
      properties:
        readings: {$ref: "#/components/schemas/VerdictCounts"}
    VerdictCounts:
      type: object
      required: [accepted, suspect, rejected]
      properties:
        accepted: {type: integer}
        suspect: {type: integer}
        rejected: {type: integer}
    Sink:
      type: object
      required: [name, kind, lag, delivered, refused, parked, failing, error, error_time]
      properties:
        name: {type: string}
        kind: {enum: [hl7, influx]}
        lag: {$ref: "#/components/schemas/Lag"}
        delivered: {oneOf: [{$ref: "#/components/schemas/Time"}, {type: "null"}]}
        refused: {type: integer, description: How many changes were given up}
        parked: {type: integer}
        failing: {type: boolean}
        error: {type: [string, "null"]}
        error_time: {oneOf: [{$ref: "#/components/schemas/Time"}, {type: "null"}]}
    Parked:
      type: object
      required: [id, sink, patient, patient_name, mrn, reading, change, since, attempts, error]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        sink: {type: string}
        patient: {$ref: "#/components/schemas/Id"}
        patient_name: {type: string}
        mrn: {type: [string, "null"]}
        reading: {$ref: "#/components/schemas/Id"}
        change: {enum: [filed, withdrawn, doubted]}
        since: {$ref: "#/components/schemas/Time"}
        attempts: {type: integer, description: 0 while it waits behind another}
        error: {type: [string, "null"]}
    ParkedList:
      type: object
      required: [parked, next]
      properties:
        parked: {type: array, items: {$ref: "#/components/schemas/Parked"}}
        next: {$ref: "#/components/schemas/Cursor"}
    ParkedDismissal:
      type: object
      required: [reason]
      properties:
        reason: {type: string, minLength: 1, maxLength: 500}
        whole_patient: {type: boolean, description: Also all else that the sink holds of this patient}
    ParkedCount:
      type: object
      required: [count]
      properties:
        count: {type: integer}
    Lag:
      type: object
      required: [readings, corrections, since]
      properties:
        readings: {type: integer}
        corrections: {type: integer}
        since: {oneOf: [{$ref: "#/components/schemas/Time"}, {type: "null"}]}
    Sinks:
      type: object
      required: [sinks, next]
      properties:
        sinks: {type: array, items: {$ref: "#/components/schemas/Sink"}}
        next: {$ref: "#/components/schemas/Cursor"}
    Health:
      type: object
      required: [status]
      properties:
        status: {const: ok}
    Password: {type: string, minLength: 10, maxLength: 256}
    SignIn:
      description: Either the token, or the other two.
      type: object
      properties:
        token: {type: string}
        name: {type: string}
        password: {type: string}
    Session:
      type: object
      required: [name, role]
      properties:
        name: {type: string}
        role: {$ref: "#/components/schemas/Role"}
        user: {type: integer, description: The user's id. Left out for a token.}
    PasswordChange:
      type: object
      required: [current, password]
      properties:
        current: {type: string}
        password: {type: string, minLength: 10, maxLength: 256}
    NewAccount:
      type: object
      required: [name, role]
      properties:
        name: {type: string, maxLength: 64}
        role: {$ref: "#/components/schemas/Role"}
    NewUser:
      type: object
      allOf:
        - {$ref: "#/components/schemas/NewAccount"}
      required: [password]
      properties:
        password: {$ref: "#/components/schemas/Password"}
    UserChange:
      type: object
      properties:
        role: {$ref: "#/components/schemas/Role"}
        password: {$ref: "#/components/schemas/Password"}
    Account:
      type: object
      allOf:
        - {$ref: "#/components/schemas/NewAccount"}
      required: [id, created]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        created: {$ref: "#/components/schemas/Time"}
    IssuedToken:
      type: object
      allOf:
        - {$ref: "#/components/schemas/Account"}
      required: [token]
      properties:
        token: {type: string}
    Users:
      type: object
      required: [users, next]
      properties:
        users: {type: array, items: {$ref: "#/components/schemas/Account"}}
        next: {$ref: "#/components/schemas/Cursor"}
    Tokens:
      type: object
      required: [tokens, next]
      properties:
        tokens: {type: array, items: {$ref: "#/components/schemas/Account"}}
        next: {$ref: "#/components/schemas/Cursor"}
    AuditEntry:
      type: object
      required: [id, time, by, action, patient, detail]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        time: {$ref: "#/components/schemas/Time"}
        by: {type: string}
        action: {type: string}
        patient: {oneOf: [{$ref: "#/components/schemas/Id"}, {type: "null"}]}
        patient_name: {description: As it is now, type: string}
        detail: {type: string}
    Audit:
      type: object
      required: [audit, next]
      properties:
        audit: {type: array, items: {$ref: "#/components/schemas/AuditEntry"}}
        next: {$ref: "#/components/schemas/Cursor"}
