# Two threads under SCHED_DEADLINE. The decoder's hard frames come in runs.
unit: ms
on-miss: continue
tasks:
  - name: control
    period: 10
    execution: {1: 0.9, 2: 0.09, 4: 0.01}
    reservation: {budget: 2, period: 5}
    max-miss: 0.02
  - name: decoder
    period: 40
    deadline: 80
    execution:
      markov: {states: [{uniform: [4, 8]}, {uniform: [10, 20]}], transitions: [[0.98, 0.02], [0.2, 0.8]]}
    reservation: {budget: 10, period: 20}
    max-miss: 1e-4
