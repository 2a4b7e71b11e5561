package org.stochrt.analysis.fp.bounds;

import java.util.Optional;
import org.stochrt.model.Level;
import org.stochrt.model.Requirement;

/**
 * The inflation bound of Chen, Günzel, von der Brüggen and Chen, "Critical instant for
 * probabilistic timing guarantees: refuted and revisited". Each higher task brings ⌈t/T⌉ jobs, but
 * they are the largest of all those that a longer window could hold.
 */
public final class Inflation extends WindowAnalyzer {
  @Override
  public String name() {
    return "inflation";
  }

  @Override
  public String description() {
    return "worst-case bound that takes the largest jobs of a longer window";
  }

  @Override
  Interference interference(Level level) {
    return Interference.inflation(level);
  }

  /**
   * Among tied tasks, the backlog of one overrun outlives its deadline, and so the longer window.
   */
  @Override
  Optional<String> refusal(Level level) {
    return super.refusal(level).or(() -> Requirement.firstBroken(level, Requirement.STRICT_ORDER));
  }
}
