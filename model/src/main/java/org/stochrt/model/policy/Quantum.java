package org.stochrt.model.policy;

import java.util.Optional;
import org.stochrt.api.InputException;
import org.stochrt.api.Option;
import org.stochrt.api.Rounding;
import org.stochrt.api.Scheduler;
import org.stochrt.api.Time;

/** The {@code quantum} option of the policies that decide again as time passes. */
final class Quantum {
  static final Option<Time> OPTION =
      Option.time(
          "quantum",
          "the time between decisions; by default a tenth of the least mean execution time");

  private Quantum() {}

  static long ticks(Scheduler.Context context) {
    Optional<Time> stated = context.options().find(OPTION);
    if (stated.isEmpty()) {
      double shortest =
          context.tasks().stream().mapToDouble(task -> task.execution().mean()).min().orElse(0);
      return Math.max(1, (long) (shortest / 10));
    }
    if (stated.get().amount().signum() == 0 || !context.timebase().holds(stated.get())) {
      throw new InputException(
          "the quantum "
              + stated.get()
              + " is not a whole, positive number of ticks of "
              + context.timebase(),
          "change the quantum or the resolution");
    }
    return context.timebase().ticks(stated.get(), Rounding.DOWN);
  }
}
