package org.stochrt.engine.judge;

import java.util.Optional;
import org.stochrt.engine.Observation;
import org.stochrt.model.Interval;

/**
 * What the real system did, beside what the model says without it.
 *
 * @param real the observed jobs
 * @param model the range of the model's miss ratio, if there is a result
 */
public record ObservedCheck(Observation real, Optional<Interval> model) {
  /** Returns whether the real system missed more than the model allows. */
  public boolean isAboveModel() {
    return model.filter(range -> real.low() > range.high()).isPresent();
  }

  /** Returns whether it missed less. */
  public boolean isBelowModel() {
    return model.filter(range -> real.high() < range.low()).isPresent();
  }
}
