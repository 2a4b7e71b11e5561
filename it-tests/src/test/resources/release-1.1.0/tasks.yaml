format: 1
name: stored
unit: ms
policy: fixed-priority
on-miss: abort
locking: inheritance
tasks:
  - name: fast
    period: 4
    execution: {1: 0.5, 2: 0.5}
    core: a
    bursts:
      - {misses: 2, within: 3, max: 0.001}
  - name: slow
    period: 8
    execution: {uniform: [1, 3], step: 1}
    deadline: 4
    core: a
    max-miss: 0.6
  - name: fusion
    period: 10
    execution: {markov: {states: [2, 4],
      transitions: [[0.9, 0.1], [0.3, 0.7]]}}
    core: b
    critical:
      - {lock: bus, start: 1, length: 1}
    parameters: {promotion: 4}
  - name: planner
    after: fusion
    execution: 2
    deadline: 8
    core: b
    max-miss: 0.01
    sequential: true
    critical:
      - {lock: bus, start: 0, length: 1}
    unmodelled:
      - interrupts
      - the cache is not modelled
    overstated:
      - the times are from a debug build
      - the cache is not modelled
  - name: decode
    period: 10
    execution: {samples: decode.csv, series: decode, max: 3ms, dependence: none, unit: us}
    jitter: {histogram: wakeups.csv, max: 300us, unit: us}
    core: c
    max-miss: 0.5
    reservation: {budget: 3, period: 10}
    # Measured on the system as it ran. Remove it once you change that system.
    observed: {samples: responses.csv, unit: us}
  - name: phases
    period: 10
    execution: {samples: [1 x 3, 2], measured: false}
    core: d
chains:
  - name: sense-to-act
    path: [fusion, planner]
    from: event
    communication: implicit
    deadline: 30
    max-miss: 0.0001
    unmodelled:
      - the bus
