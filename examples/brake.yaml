# A wheel's speed goes from one ECU over CAN to the brake's, which has a clock of its own.
unit: ms
on-miss: continue
processors:
  wheel: {clock: own, switch: 5us}
  can: {can: 500kbit}
  brake: {clock: own, switch: 5us}
tasks:
  - {name: sense, core: wheel, period: 5, execution: {0.4: 0.99, 1.2: 0.01}}
  - {name: diagnose, core: wheel, period: 50, execution: {uniform: [2, 9]}}
  - {name: engine, core: can, period: 2, clock: own, frame: {id: 0x080, bytes: 8}}
  - {name: speed, core: can, after: sense, frame: {id: 0x120, bytes: 4}}
  - {name: lights, core: can, period: 20, clock: own, frame: {id: 0x400, bytes: 8}}
  - {name: control, core: brake, period: 5, execution: {1: 0.999, 3: 0.001}, max-miss: 1e-7/h}
chains:
  - {name: stop, path: [sense, speed, control], deadline: 11, max-miss: 1e-7/h}
  - {name: reading, path: [sense, speed, control], measure: age, deadline: 7, max-miss: 0.05}
