<?xml version="1.0" ?>
<simulation cycles_per_ms="1000" duration="500000" etm="wcet">
  <sched class="simso.schedulers.FP" overhead="0"/>
  <processors><processor id="1" name="P" speed="1.0"/></processors>
  <tasks>
    <field name="priority" type="int"/>
    <task id="1" name="a" period="10" deadline="9" WCET="6" ACET="5" et_stddev="1" modes="2000, 6000" proba="0.75, 0.25" priority="2"/>
    <task id="2" name="b" period="20" deadline="20" WCET="4" ACET="4" modes="4000" proba="1" activationDate="2.5" abort_on_miss="no" priority="3"/>
    <task id="3" name="c" period="40" deadline="40" WCET="12" ACET="12" modes="12000" proba="1" priority="1"/>
  </tasks>
</simulation>
