# A ROS 2 node's executor is one thread, below the thread of a driver.
unit: ms
on-miss: continue
processors:
  cpu: {}
  node: {policy: ros2, inside: cpu, priority: 2}
tasks:
  - name: driver
    core: cpu
    priority: 1
    period: 10
    steps: [{run: {1: 0.9, 2: 0.1}}, {signal: scan}]
  - {name: scan, core: node, keep-last: 1, execution: {2: 0.8, 5: 0.2}, max-miss: 0.05}
  - {name: control, core: node, period: 15, deadline: 7, keep-last: 1, execution: 2, max-miss: 0.1}
  - {name: status, core: node, period: 60, keep-last: 1, execution: {3: 0.5, 6: 0.5}}
