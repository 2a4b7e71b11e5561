package org.stochrt.engine;

import java.util.Locale;
import org.stochrt.engine.effort.Budgets;

/** How much work an analysis may spend. The work is estimated, never timed, so results repeat. */
public enum Effort {
  /** A tenth of the normal work. */
  QUICK(0.1),
  /** Seconds, and half a minute at the most. */
  NORMAL(1),
  /** Ten times the normal work. */
  THOROUGH(10);

  private final double factor;

  Effort(double factor) {
    this.factor = factor;
  }

  double work() {
    return Budgets.NORMAL * factor;
  }

  /** Returns the word used on the command line. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
