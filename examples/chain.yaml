# A sensor feeds a controller on another core, while a logger holds the bus now and then.
name: sense and act
unit: ms
tasks:
  - name: sensor
    core: a
    period: 5
    execution: {1: 0.8, 2: 0.2}
    deadline: 3
    critical: [{lock: bus, start: 0, length: 1}]
    bursts: [{misses: 2, within: 5, max: 0.01}]
  - name: logger
    core: a
    period: 10
    offset: 4
    execution: {1: 0.9, 3: 0.1}
    critical: [{lock: bus, start: 0, length: 3}]
  - name: control
    core: b
    after: sensor
    execution: {2: 0.9, 3: 0.1}
chains:
  - {name: reaction, path: [sensor, control], from: event, deadline: 10, max-miss: 0.01}
