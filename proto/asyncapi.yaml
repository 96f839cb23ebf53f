asyncapi: 3.0.0
info:
  title: cuffd
  version: "1"
  description: >-
    The MQTT topics of a base station for blood pressure on hospital wards, as the station sees them.
    Any MQTT 3.1.1 or 5 client can be a cuff. The prefix `cuffd/v1` is a setting. A message holds at
    most 64 KiB.
  license: {name: MIT}
defaultContentType: application/json
servers:
  broker: {host: "127.0.0.1:1883", protocol: mqtt}

channels:
  reading:
    address: cuffd/v1/cuff/{device}/reading
    parameters: {device: {$ref: "#/components/parameters/device"}}
    messages: {reading: {$ref: "#/components/messages/reading"}}
  waveform:
    address: cuffd/v1/cuff/{device}/waveform
    parameters: {device: {$ref: "#/components/parameters/device"}}
    messages: {snippet: {$ref: "#/components/messages/snippet"}}
  gatt:
    address: cuffd/v1/cuff/{device}/gatt
    parameters: {device: {$ref: "#/components/parameters/device"}}
    messages: {measurement: {$ref: "#/components/messages/measurement"}}
  status:
    address: cuffd/v1/cuff/{device}/status
    parameters: {device: {$ref: "#/components/parameters/device"}}
    messages: {status: {$ref: "#/components/messages/status"}}
  receipt:
    address: cuffd/v1/cuff/{device}/receipt
    parameters: {device: {$ref: "#/components/parameters/device"}}
    messages: {receipt: {$ref: "#/components/messages/receipt"}}
  command:
    address: cuffd/v1/cuff/{device}/command
    parameters: {device: {$ref: "#/components/parameters/device"}}
    messages: {command: {$ref: "#/components/messages/command"}}
  alarm:
    address: cuffd/v1/alarm
    messages: {alarm: {$ref: "#/components/messages/alarm"}}
  station:
    address: cuffd/v1/station
    messages: {presence: {$ref: "#/components/messages/presence"}}
  heartbeat:
    address: cuffd/v1/heartbeat/{station}
    parameters: {station: {description: Its client id}}
    messages: {heartbeat: {$ref: "#/components/messages/heartbeat"}}

operations:
  takeReading:
    action: receive
    channel: {$ref: "#/channels/reading"}
    bindings: {mqtt: {qos: 1}}
  takeSnippet:
    action: receive
    channel: {$ref: "#/channels/waveform"}
    bindings: {mqtt: {qos: 1}}
  takeMeasurement:
    action: receive
    channel: {$ref: "#/channels/gatt"}
    bindings: {mqtt: {qos: 1}}
  takeStatus:
    action: receive
    channel: {$ref: "#/channels/status"}
    bindings: {mqtt: {qos: 1, retain: true}}
  sendReceipt:
    action: send
    channel: {$ref: "#/channels/receipt"}
    bindings: {mqtt: {qos: 0}}
  sendCommand:
    action: send
    channel: {$ref: "#/channels/command"}
    bindings: {mqtt: {qos: 1, retain: false}}
  sendAlarm:
    action: send
    channel: {$ref: "#/channels/alarm"}
    bindings: {mqtt: {qos: 1}}
  sendPresence:
    action: send
    channel: {$ref: "#/channels/station"}
    bindings: {mqtt: {qos: 1, retain: true}}
  sendHeartbeat:
    action: send
    channel: {$ref: "#/channels/heartbeat"}
    bindings: {mqtt: {qos: 0}}

components:
  parameters:
    device:
      description: 1 to 64 of A-Z a-z 0-9 . _ - and the colon

  messages:
    reading:
      summary: One reading, or up to 500. Each is judged alone, and so is each of its fields.
      payload:
        oneOf:
          - {$ref: "openapi.yaml#/components/schemas/SentReading"}
          - type: array
            minItems: 1
            maxItems: 500
            items: {$ref: "openapi.yaml#/components/schemas/SentReading"}
      examples:
        - payload: {sys: 120, dia: 80}
        - payload: {id: a1-7, sys: 210, dia: 91, pulse: 77, flags: [irregular], receipt: true}
        - payload: [{id: a1-8, temp: 37.1, age_ms: 60000}, {id: a1-9, spo2: 96}]

    snippet:
      summary: Part of a signal. Snippets may repeat, and come in any order.
      payload:
        type: object
        required: [id, signal, rate, index, samples]
        properties:
          id: {description: That of the reading, type: [string, integer]}
          signal: {description: "In mmHg, mV and any unit", enum: [cuff, ecg, ppg]}
          rate: {description: In Hz, type: number, minimum: 25, maximum: 1000}
          scale: {description: A value is sample × scale + offset, type: number}
          offset: {type: number, default: 0}
          index: {description: The position of the first sample, type: integer, minimum: 0}
          samples: {description: Null is a gap, type: array, items: {type: [integer, "null"]}}
          last: {type: boolean}
          derive: {description: "No reading will follow, so the station computes it", type: boolean}
          time: {type: [string, number]}
          mrn: {type: string, maxLength: 64}
          receipt: {type: boolean}
      examples:
        - payload: {id: a1-7, signal: cuff, rate: 100, scale: 0.01, index: 0, samples: [17012, 17009]}

    measurement:
      summary: The bytes of a Bluetooth Blood Pressure Measurement (0x2A35).
      contentType: application/octet-stream
      payload: {type: string, format: binary}

    status:
      summary: A cuff's state, and its answer to a command. `lost` is its will.
      payload:
        type: object
        required: [state]
        properties:
          state: {$ref: "openapi.yaml#/components/schemas/CuffState"}
          battery: {type: integer, minimum: 0, maximum: 100}
          category: {$ref: "openapi.yaml#/components/schemas/CuffCategory"}
          time: {description: "The right time, sent live, proves its clock", type: [string, number]}
          queue_full: {description: "It has no safe room for more readings. Raises `cuff_queue`", type: boolean}
          dropped: {description: "Readings that it has lately lost. Raises `cuff_queue`", type: integer, minimum: 0}
          command: {description: The id of the command that is answered, type: string}
          answer: {description: "`taken`, or a word that says why not", type: string}
      examples:
        - payload: {state: idle, battery: 80, category: adult}

    receipt:
      summary: These readings are on disk, whether stored, rejected or duplicates.
      payload:
        type: object
        required: [ids, now]
        properties:
          ids: {type: array, items: {type: string}}
          now: {$ref: "openapi.yaml#/components/schemas/Time"}

    command:
      summary: A cuff answers it in a status, and must not obey it once it has expired.
      payload:
        type: object
        required: [id, do, expires, now]
        properties:
          id: {type: string}
          do: {enum: [measure, stop, schedule]}
          interval_min: {description: For a schedule; 0 is never, type: integer, minimum: 0}
          expires: {$ref: "openapi.yaml#/components/schemas/Time"}
          now: {$ref: "openapi.yaml#/components/schemas/Time"}

    alarm:
      summary: An alarm's events, in order and at least once. They name no patient.
      payload: {$ref: "openapi.yaml#/components/schemas/AlarmEvent"}

    presence:
      summary: Whether the station is up. `lost` is its will.
      payload:
        type: object
        required: [up, state]
        properties:
          up: {type: boolean}
          state: {enum: [up, "off", lost]}

    heartbeat:
      summary: Sent each second. The station must be allowed to read it back.
      payload:
        type: object
        properties:
          sent: {type: integer, description: "Only in a second copy at QoS 1, which measures the broker's queue"}
