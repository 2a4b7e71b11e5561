# Rate-monotonic order breaks the strict limit of the brake. Try: stochrt assign priorities.yaml
unit: ms
tasks:
  - name: display
    period: 8
    execution: {2: 0.9, 5: 0.1}
    max-miss: 0.1
  - name: brake
    period: 10
    execution: {3: 0.9, 5: 0.1}
    max-miss: 1e-6
  - name: logger
    period: 40
    execution: {4: 0.5, 12: 0.5}
    max-miss: 0.1
