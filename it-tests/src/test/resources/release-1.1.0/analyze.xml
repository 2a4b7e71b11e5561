<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="stochrt" tests="5" failures="2" errors="0">
  <testsuite name="stored (fixed-priority)" tests="5" failures="2" errors="0">
    <testcase classname="stored (fixed-priority)" name="fast, 2 misses in 3 jobs: max">
      <system-out>met: state-space proves a long-run share of windows of 0, within the long-run limit of 0.001</system-out>
    </testcase>
    <testcase classname="stored (fixed-priority)" name="slow: max-miss">
      <system-out>met: state-space proves a long-run miss probability of 0.1667, within the long-run limit of 0.6</system-out>
    </testcase>
    <testcase classname="stored (fixed-priority)" name="planner: max-miss">
      <failure type="unknown" message="unknown: the long-run limit of 0.01 is open: the results are within it, but the task set leaves out load or delay (see the warnings); model that, and remove 'unmodelled' from a converted file">unknown: the long-run limit of 0.01 is open: the results are within it, but the task set leaves out load or delay (see the warnings); model that, and remove 'unmodelled' from a converted file</failure>
    </testcase>
    <testcase classname="stored (fixed-priority)" name="decode: max-miss">
      <system-out>likely-met: the prediction finds a long-run miss probability of 0, within the long-run limit of 0.5; this rests on traces of 120 to 1000 measured samples</system-out>
    </testcase>
    <testcase classname="stored (fixed-priority)" name="chain sense-to-act: max-miss">
      <failure type="unknown" message="unknown: the long-run limit of 1e-4 is open: the results are within it, but the task set leaves out load or delay (see the warnings); model that, and remove 'unmodelled' from a converted file">unknown: the long-run limit of 1e-4 is open: the results are within it, but the task set leaves out load or delay (see the warnings); model that, and remove 'unmodelled' from a converted file</failure>
    </testcase>
    <system-err>warning: fixed-priority makes no use of the tasks' promotion; remove that, or see in stochrt list which policy does
warning: chain sense-to-act: not modelled: the bus
warning: planner: not modelled: interrupts
warning: planner: the cache is not modelled
warning: planner: may overstate the misses: the times are from a debug build
warning: what is not modelled, or may overstate the misses, holds verdicts back; model it, or if it is harmless delete it from the task-set file that 'stochrt convert' writes</system-err>
  </testsuite>
</testsuites>
