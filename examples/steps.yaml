# yaml-language-server: $schema=../schema/task-set.schema.json
name: camera and accelerator
unit: ms
on-miss: continue
tasks:
  - name: detect
    core: cpu
    period: 10
    max-pending: 1
    max-miss: 0.2
    steps:
      - run: 1
      - wait: 2
      - signal: infer
      - join: infer
      - run: 1
  - name: log
    core: cpu
    period: 10
    execution: 6
  - name: infer
    core: gpu
    execution: {3: 0.9, 8: 0.1}
