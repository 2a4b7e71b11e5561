package org.stochrt.it.differential;

/** The ways to write or to analyse one system that must not matter. */
enum Change {
  NONE,
  ANOTHER_UNIT,
  FINER_RESOLUTION,
  ANOTHER_ORDER,
  IDLE_TASK_BELOW,
  TASK_ON_ANOTHER_CORE,
  STEP_SPLIT_IN_TWO,
  SHORTHANDS_WRITTEN_OUT,
  PROCESSOR_WRITTEN_OTHERWISE,
  MORE_EFFORT
}
