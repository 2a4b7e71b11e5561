# The task set in the experiments of Zagalo, Abdeddaïm, Bar-Hen and Cucu-Grosjean, "Response time
# stochastic analysis for fixed-priority stable real-time systems". The highest priority is first.
tasks:
  - name: t1
    period: 4
    execution: {1: 0.5, 2: 0.5}
  - name: t2
    period: 6
    execution: {1: 0.5, 2: 0.5}
  - name: t3
    period: 8
    execution: {1: 0.5, 2: 0.3, 3: 0.2}
  - name: t4
    period: 10
    execution: {1: 0.6, 2: 0.2, 3: 0.2}
  - name: t5
    period: 12
    execution: {1: 0.5, 2: 0.3, 3: 0.1, 4: 0.1}
