# Small enough to check by hand: control misses 1 deadline in 16.
unit: ms
tasks:
  - name: sensor
    period: 4
    execution: {1: 0.5, 2: 0.5}
  - name: control
    period: 8
    execution: {3: 0.75, 5: 0.25}
    max-miss: 0.1
