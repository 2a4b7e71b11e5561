format: 1
name: flight
unit: ms
resolution: 1us
policy: round-robin:quantum=2ms
on-miss: continue
highest-priority: highest-number
tasks:
  - name: attitude
    period: 25Hz
    execution: {1: 0.5, 2: 0.5}
    scale: 2
    deadline: 25ms
    offset: 1
    jitter: 0.2
    priority: 2
    core: a
    on-miss: abort
    preemptible: false
    max-miss: 1e-6
    max-worst-case-miss: 1e-3
    unmodelled: ["a lock: not modelled"]
  - period: {uniform: [20, 30], step: 5}
    execution: {sum: [0.5, {gamma: {mean: 0.3, sd: 0.1, max: 1}}, {weibull: {mean: 0.2, sd: 0.1}}]}
    core: b
  - period: {exponential: {mean: 90, min: 10}}
    execution:
      mixture:
        - {probability: 0.9, time: {samples: [1 x 3, 2.5]}}
        - {probability: 0.1, time: {lognormal: {mean: 0.4, sd: 0.1, min: 0.1}}}
    core: b
