package org.stochrt.model.policy;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Optional;
import org.stochrt.api.InputException;
import org.stochrt.api.Option;
import org.stochrt.api.Options;
import org.stochrt.api.Rounding;
import org.stochrt.api.Scheduler;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.Time;
import org.stochrt.api.Timebase;
import org.stochrt.api.Unit;

/** The {@code quantum} option of the policies that decide again as time passes. */
public final class Quantum {
  static final Option<Time> OPTION =
      Option.time(
          "quantum",
          "the time between decisions; by default a tenth of the least mean execution time");

  private Quantum() {}

  static long ticks(Scheduler.Context context) {
    Optional<Time> stated = context.options().find(OPTION);
    if (stated.isEmpty()) {
      return byDefault(context.tasks(), context.timebase());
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

  /** Whole ticks of the coarse view, so that both views have the same quantum. */
  private static long byDefault(List<Task> tasks, Timebase timebase) {
    double shortest =
        tasks.stream().mapToDouble(task -> task.execution().statedMean()).min().orElse(0);
    long parts = timebase.parts();
    return parts * Math.max(1, (long) (shortest / parts / 10 * (1 + 1e-12)));
  }

  /** Says which quantum a core has, if the policy takes one and none is stated. */
  public static Optional<String> note(Scheduler policy, Options options, TaskSet core) {
    Timebase timebase = core.timebase();
    return policy.options().contains(OPTION) && options.find(OPTION).isEmpty()
        ? Optional.of(
            "the quantum is "
                + BigDecimal.valueOf(timebase.toUnit((double) byDefault(core.tasks(), timebase)))
                    .round(new MathContext(6))
                    .stripTrailingZeros()
                    .toPlainString()
                + (timebase.unit() == Unit.TICK ? "" : timebase.unit())
                + " by default; state the real one, as in "
                + policy.name()
                + ":quantum=TIME")
        : Optional.empty();
  }
}
