package org.stochrt.model.rules;

/**
 * Gives a {@link Machine} its releases and its draws, and hears how jobs end. A simulation draws
 * ahead. The state space draws when it must, and may pause the machine instead of drawing.
 */
public interface Environment {
  /** What {@link #draw} returns to pause. */
  long PAUSE = Long.MIN_VALUE;

  /** How a job ended. */
  enum Ending {
    FINISHED,
    ABORTED,
    DROPPED
  }

  /** Returns the next nominal release by a clock, or an earlier time at which to stop. */
  long nextRelease();

  /**
   * Creates and {@link Machine#release releases} the jobs whose clock is due, or returns false to
   * pause.
   */
  boolean releaseDue();

  /** Notes that a job has triggered another. */
  default void triggered(ActiveJob job, ActiveJob source) {}

  /**
   * Sets the shape and the times of a triggered job as it is released, or returns false to pause.
   */
  boolean prepare(ActiveJob job);

  /**
   * Makes a draw that was put off. It may put off a run again until that starts, if it is longer
   * than 0.
   *
   * @param mark the negative number that stands for it
   */
  default long draw(ActiveJob job, int slot, long mark, boolean starts) {
    throw new IllegalStateException("no draw was put off");
  }

  /** Notes the end of a job, while it is still among those of its task. */
  void ended(ActiveJob job, Ending how);
}
