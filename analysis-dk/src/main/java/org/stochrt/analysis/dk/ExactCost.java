package org.stochrt.analysis.dk;

import org.stochrt.model.Cost;

/** The prices of the operations of Díaz–Kim, the Loynes sampler and the state space. */
public enum ExactCost implements Cost {
  // Díaz–Kim, and what the analyses of periodic tasks share

  /** Computing one point of a distribution. */
  POINT(100),
  /** Visiting a task to find a level's workload. */
  LEVEL_TASK(600),
  /** One task's demand in a window. */
  DEMAND_TERM(20),
  /** Listing a job of the hyper-period. */
  TIMELINE_JOB(250),
  /** Listing a job that is to be analysed. */
  SUBJECT(60),
  /** Looking at one release, or comparing two ranks. */
  LOOK(10),
  /** Finding where to cut a task's tail. */
  TRUNCATION(3000),
  /** Computing one point for a generating function. */
  MOMENT_POINT(200),
  /** One term of a generating function. */
  MOMENT_TERM(50),
  /** One instant in the generating function of the backlog. */
  MOMENT_INSTANT(40),
  /** One job in the same. */
  MOMENT_JOB(1),
  /** Gathering the releases of an instant. */
  INSTANT(50),
  /** Adding a release to those of its instant. */
  RELEASE(6),
  /** Counting a job or a task to look up their total work. */
  KEY_ENTRY(3),
  /** Allocating an array. */
  ARRAY(60),
  /** Clearing a cell of it. */
  ARRAY_CELL(0.5),
  /** Adding a cell of one state's mass to that of the next state. */
  MIXED_CELL(0.7),
  /** Adding a distribution to a histogram. */
  RECORD(30),
  /** Adding one cell of it. */
  RECORD_CELL(3),
  /** Filling and reading an entry of a banded matrix. */
  BAND_ENTRY(6),
  /** A product in its elimination. */
  BAND_PRODUCT(0.5),

  // Forecasts of a pass of Díaz–Kim, in means over all that it does

  /** Preparing a task. */
  PASS_TASK(2e4),
  /** Expanding a cell of a job on a finer grid, and adding it to the stretches that hold it. */
  FINE_CELL(400),
  /** An instant of a walk, whatever its width. */
  WALK_INSTANT(300),
  /** A cell of the backlog at an instant. */
  WALK_CELL(1.5),
  /** A cell of the backlog times a point of a job. */
  WALK_PRODUCT(0.22),
  /** A cell of the backlog in a transform. */
  WALK_FOURIER_CELL(30),

  // The Loynes sampler

  /** Drawing a job and adding it to a sample path. */
  PATH_JOB(18),
  /** Counting a response time. */
  RESPONSE(30),
  /** Starting a sample. */
  SAMPLE(50),

  // The state space

  /** Moving a state to its next event. */
  EVENT(25),
  /** Visiting a pending job at an event. */
  EVENT_JOB(12),
  /** Visiting a task at an event. */
  EVENT_TASK(2),
  /** Packing the state that a step leads to, and looking it up. */
  STEP(50),
  /** What a look-up costs more in a table that has outgrown the caches. */
  CACHE_MISS(80),
  /** Finding the recurrent class of a state. */
  CLASS_STATE(40),
  /** Following a step for the same. */
  CLASS_STEP(10),
  /** Starting a sweep over the chain. */
  SWEEP(30),
  /** A state in a sweep. */
  SWEEP_STATE(5),
  /** A step in a sweep. */
  SWEEP_STEP(1.5),

  // Forecasts of a chain
  /** A task in a run of the scheduler from one state to the next. */
  RUN_TASK(20),
  /** Looking a step's state up, and sweeping over the step until the chain settles. */
  SOLVED_STEP(250);

  private final double price;

  ExactCost(double price) {
    this.price = price;
  }

  @Override
  public double once() {
    return price;
  }
}
