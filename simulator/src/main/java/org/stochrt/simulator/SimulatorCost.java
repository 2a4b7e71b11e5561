package org.stochrt.simulator;

import org.stochrt.model.Cost;

/** The prices of the simulator's operations. */
public enum SimulatorCost implements Cost {
  // Every schedule

  /** Drawing a job from tables, running it on one core, and counting its outcome. */
  JOB(40),
  /** Releasing a job later than its nominal release. */
  JITTER(20),
  /** A draw that has no table. */
  DRAW(80),
  /** Adding one part of a time that is a sum. */
  SUMMAND(5),
  /** Drawing and taking a further step of a job. */
  STEP(60),
  /** A step of a Markov chain. */
  MARKOV_STEP(10),
  /** Noting a job in a chain or a burst. */
  TRACKED_JOB(20),
  /** Starting a window of time. */
  WINDOW(200),
  /** Visiting a task for a window. */
  WINDOW_TASK(20),
  /** Copying a pending job into the next window. */
  PENDING_JOB(15),
  /** Checking whether a pending job is to be dropped. */
  SWEPT_JOB(10),

  // Sorted queues and several cores

  /** Moving the clock to the next event. */
  EVENT(70),
  /** The same on one core with no trigger or state, and the decision that follows. */
  LONE_DECISION(25),
  /** An event of one of two paired runs, with keying its draws and comparing its ends. */
  PAIRED_EVENT(100),
  /** Visiting a core at an event. */
  EVENT_CORE(6),

  /** Finding a place in a long queue. */
  BISECTION(40),
  /** Moving a job in a block of the queue. */
  COPIED_JOB(0.5),

  /** Showing a pending job to the policy of the general machine. */
  CONTENDER(25),

  /** Asking the policy for a rank again. */
  RANK(5),

  // Rare events
  /** Starting a machine for given jobs. */
  GIVEN_JOBS(1000),
  /** Placing and sorting a job of a phasing. */
  PHASED_JOB(60),
  /** A job under one tilt, in the search for windows. */
  WINDOW_TERM(2),
  /** Drawing a tilted job, and weighing it. */
  TILTED_JOB(50),
  /** A cell of a distribution under one tilt. */
  TILTED_CELL(30),

  // Forecasts, for what is not counted or not yet run

  /** Queueing a job by a rank of its own. */
  JOB_RANK(28),
  /** A decision of the policy. */
  DECISION(120),
  /** Visiting a core at a decision. */
  DECISION_CORE(12),
  /** Visiting a task at a decision. */
  DECISION_TASK(1),
  /** Preparing a task and reporting on it, whatever the number of jobs. */
  RESULT(3e5),
  /** An extreme-value fit and its test. */
  FIT(1.5e8);

  private final double price;

  SimulatorCost(double price) {
    this.price = price;
  }

  @Override
  public double once() {
    return price;
  }
}
