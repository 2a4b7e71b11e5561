package org.stochrt.model.distribution;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.stochrt.api.Distribution;
import org.stochrt.api.Modulation;
import org.stochrt.api.Task;

/** The random times of a task, taken together. */
public final class TaskTimes {
  private TaskTimes() {}

  /** Returns the execution time, the period and any jitter. */
  public static Stream<Distribution> of(Task task) {
    return Stream.concat(Stream.of(task.execution(), task.period()), task.jitter().stream());
  }

  /** Returns the modulations within all of them. */
  public static List<Modulation> modulations(Task task) {
    return of(task).flatMap(time -> Markov.within(time).stream()).toList();
  }

  /** Returns why an analyzer that follows one chain, in the execution time, must decline. */
  public static Optional<String> beyondOneChain(Task task) {
    return modulations(task).size() > (Markov.folded(task.execution()).isPresent() ? 1 : 0)
        ? Optional.of(
            "it models one Markov chain for each execution time, and " + task + " has another")
        : Optional.empty();
  }
}
