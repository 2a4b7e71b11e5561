package org.stochrt.engine;

import java.util.Optional;

/** One factor on execution times, and what sets it. */
public final class Margin {
  private final double factor;
  private final Optional<String> limitedBy;
  private final Optional<Verdict> beyond;
  private final Optional<Finding> basis;

  Margin(
      double factor,
      Optional<String> limitedBy,
      Optional<Verdict> beyond,
      Optional<Finding> basis) {
    this.factor = factor;
    this.limitedBy = limitedBy;
    this.beyond = beyond;
    this.basis = basis;
  }

  /**
   * Returns the factor, to 1% and rounded down. It is 0 if no factor makes the limits hold, and
   * infinite if none breaks them.
   */
  public double factor() {
    return factor;
  }

  /** Returns the task whose limit gives way first, or whose level becomes unstable. */
  public Optional<String> limitedBy() {
    return limitedBy;
  }

  /**
   * Returns that task's verdict just beyond the factor. If unknown, the true factor may be larger.
   */
  public Optional<Verdict> verdictBeyond() {
    return beyond;
  }

  /** Returns the result that shows that task's limit to hold at the factor. */
  public Optional<Finding> basis() {
    return basis;
  }
}
