package org.stochrt.engine;

import java.util.Optional;
import org.stochrt.engine.search.Threshold;

/** One factor on execution times, and what sets it. */
public final class Margin {
  /**
   * The factors that were tried in turn, where longer jobs may help. A failure that lies between
   * two of them, or outside their range, can go unseen.
   *
   * @param from the smallest
   * @param to the largest
   * @param step the widest gap between two, as a share of the smaller
   * @since 1.1
   */
  public record Scan(double from, double to, double step) {}

  private final Threshold found;

  Margin(Threshold found) {
    this.found = found;
  }

  /**
   * Returns the factor, to 1% and rounded down. It is 0 if no factor makes the limits hold, and
   * infinite if none breaks them.
   */
  public double factor() {
    return found.factor();
  }

  /**
   * Returns the task or chain whose limit gives way first, or the task whose level becomes
   * unstable.
   */
  public Optional<String> limitedBy() {
    return found.limitedBy();
  }

  /**
   * Returns that task's verdict just beyond the factor. If unknown, the true factor may be larger.
   */
  public Optional<Verdict> verdictBeyond() {
    return found.beyond();
  }

  /** Returns the result that shows that task's limit to hold at the factor. */
  public Optional<Finding> basis() {
    return found.basis();
  }

  /**
   * Returns how finely the search looked for the first failure from below. It is empty where misses
   * provably never fall as the factor grows.
   *
   * @since 1.1
   */
  public Optional<Scan> scan() {
    return found.scan();
  }
}
