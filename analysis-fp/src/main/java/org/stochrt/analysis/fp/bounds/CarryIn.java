package org.stochrt.analysis.fp.bounds;

import org.stochrt.api.Request;
import org.stochrt.api.Task;
import org.stochrt.api.TimeKind;
import org.stochrt.model.Level;

/**
 * The carry-in bound of Chen, Günzel, von der Brüggen and Chen, "Critical instant for probabilistic
 * timing guarantees: refuted and revisited". Each higher task brings ⌈(t + D)/T⌉ independent jobs.
 */
public final class CarryIn extends WindowAnalyzer {
  @Override
  public String name() {
    return "carry-in";
  }

  @Override
  public String description() {
    return "worst-case bound that adds a carried-in job for each higher task";
  }

  @Override
  public boolean dependsOnOrder(Request request, Task task) {
    return false;
  }

  @Override
  Interference interference(Level level) {
    return Interference.carryIn(level);
  }

  @Override
  TimeKind[] sustained() {
    return new TimeKind[] {TimeKind.PERIOD, TimeKind.EXECUTION};
  }
}
