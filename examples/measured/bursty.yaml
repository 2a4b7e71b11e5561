# Long jobs come in bursts, which independent draws would miss.
name: bursty
unit: us
on-miss: continue
tasks:
  - name: solver
    period: 1000
    deadline: 2000
    execution: {samples: bursty.csv}
    max-miss: 1e-4
