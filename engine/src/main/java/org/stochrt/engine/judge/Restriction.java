package org.stochrt.engine.judge;

import java.util.function.BiPredicate;
import org.stochrt.api.Result;
import org.stochrt.api.spec.Doubt;

/**
 * A doubt that reaches a task or an objective.
 *
 * @param doubt what it is, and its direction
 * @param yieldsTo whether a result decides a limit all the same
 */
public record Restriction(Doubt doubt, BiPredicate<Result, Double> yieldsTo) {
  /** Returns a doubt of the engine's own. */
  public static Restriction of(
      Doubt.Effect effect, String what, String remedy, BiPredicate<Result, Double> yieldsTo) {
    return new Restriction(Doubt.of(effect, what, remedy), yieldsTo);
  }
}
