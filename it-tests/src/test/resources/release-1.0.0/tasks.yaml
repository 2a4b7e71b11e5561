format: 1
name: stored
unit: ms
policy: fixed-priority
on-miss: abort
highest-priority: highest-number
tasks:
  - name: fast
    period: 250Hz
    execution: {1: 0.5, 2: 0.5}
    priority: 2
    core: a
    max-worst-case-miss: 0.001
  - name: slow
    period: 8
    execution: {uniform: {min: 1, max: 3, step: 1}}
    deadline: 4
    priority: 1
    core: a
    max-miss: 0.6
  - name: bus
    period: {8: 0.5, 12: 0.5}
    execution: {sum: [1, {1: 0.9, 2: 0.1}]}
    offset: 1
    jitter: {0: 0.5, 1: 0.5}
    priority: 2
    core: b
    on-miss: continue
  - name: log
    period: 20
    execution: 3
    priority: 1
    core: b
    preemptible: false
