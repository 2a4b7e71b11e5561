# t4 misses about once in a billion jobs, which no plain simulation sees.
tasks:
  - {name: t1, period: 10, execution: {2: 0.999, 5: 0.001}}
  - {name: t2, period: 15, execution: {3: 0.999, 7: 0.001}}
  - {name: t3, period: 30, execution: {5: 0.99, 9: 0.01}}
  - {name: t4, period: 60, execution: {9: 0.999, 16: 0.001}}
