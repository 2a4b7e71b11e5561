# Three stages that share a core. Measure.java timed each of them 3,000 times, on a virtual
# AMD EPYC core with OpenJDK 17.
name: pipeline
unit: ms
tasks:
  - name: parse
    period: 2
    execution: {samples: parse.csv, unit: us}
    max-miss: 0.01
  - name: sort
    period: 4
    execution: {samples: sort.csv, unit: us}
    max-miss: 0.01
  - name: compress
    period: 12
    execution: {samples: compress.csv, unit: us}
    max-miss: 0.1
