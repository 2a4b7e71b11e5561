# Needs the plug-in: stochrt analyze tasks.yaml --plugins target
unit: ms
policy: shortest-task-first
tasks:
  - name: filter
    period: 10
    execution: {triangular: [2, 3, 7]}
  - name: sensor
    period: 5
    execution: {1: 0.9, 2: 0.1}
