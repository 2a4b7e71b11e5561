package org.stochrt.engine;

import org.stochrt.engine.text.Figures;

/**
 * Two results that exclude each other beyond what chance explains, so that one is wrong.
 *
 * @param task the name of the task, or of the chain
 * @param above the result that lies above
 * @param below the result that lies below
 */
public record Contradiction(String task, Finding above, Finding below) {
  /**
   * Returns what the two results claim, as a lower-case clause without the task's name.
   *
   * @since 1.1
   */
  public String reason() {
    return "results contradict each other, so an analyzer has a bug: "
        + above.label()
        + " puts the "
        + above.result().question()
        + " miss probability at "
        + Figures.significant(above.result().low(), 7)
        + " or more, but "
        + below.label()
        + " puts the "
        + below.result().question()
        + " one at "
        + Figures.significant(below.result().high(), 7)
        + " or less";
  }
}
