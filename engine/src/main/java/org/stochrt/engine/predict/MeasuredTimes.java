package org.stochrt.engine.predict;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.stochrt.api.Distribution;
import org.stochrt.api.Question;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.service.HypothesisTest;
import org.stochrt.api.service.TraceInspector;
import org.stochrt.engine.Finding;
import org.stochrt.engine.load.PluginFaults;
import org.stochrt.engine.prepare.Session;
import org.stochrt.engine.prepare.Warnings;
import org.stochrt.engine.text.Figures;
import org.stochrt.model.Level;

/** The measured times of a task set: how many there are, and whether they are independent. */
public final class MeasuredTimes {
  /** With no exceedance in n samples, the 99% upper limit is this over n. */
  private static final double NONE_SEEN = -Math.log(0.01);

  private final Map<String, String> dependent = new LinkedHashMap<>();

  public MeasuredTimes(Session session) {
    Optional<TraceInspector> inspector = session.extensions.service(TraceInspector.class);
    for (Task task : session.system.tasks()) {
      times(task)
          .flatMap(time -> time.summands().stream())
          .flatMap(part -> part.trace().stream())
          .flatMap(
              trace ->
                  inspector
                      .map(found -> PluginFaults.guard(found, () -> found.independence(trace)))
                      .stream())
          .filter(HypothesisTest::rejected)
          .findFirst()
          .ifPresent(test -> dependent.put(task.name(), test.finding()));
    }
  }

  private static Stream<Distribution> times(Task task) {
    return Stream.concat(Stream.of(task.execution(), task.period()), task.jitter().stream());
  }

  private static List<Task> influences(TaskSet core, Task task) {
    return Level.of(core, task).influences();
  }

  /** Returns whether a trace that fails the test of independence can delay the task. */
  public boolean feelsDependence(TaskSet core, Task task) {
    return !dependent.isEmpty()
        && influences(core, task).stream().anyMatch(other -> dependent.containsKey(other.name()));
  }

  /** Returns the length of the shortest measurement that a task's results rest on. */
  public static OptionalLong count(TaskSet core, Task task) {
    return count(influences(core, task));
  }

  /** Returns the length of the shortest measurement among some tasks. */
  public static OptionalLong count(List<Task> tasks) {
    return tasks.stream()
        .flatMap(MeasuredTimes::times)
        .flatMapToLong(time -> time.measurements().stream())
        .min();
  }

  /** Adds what limits the trust in a task's findings: dependence, and too few samples. */
  public void warn(TaskSet core, Task task, List<Finding> findings, Warnings warnings) {
    if (feelsDependence(core, task)) {
      influences(core, task).stream()
          .filter(other -> dependent.containsKey(other.name()))
          .forEach(
              other ->
                  warnings.about(
                      other,
                      "the trace fails the test of independence, so results that assume independent"
                          + " times may understate the misses; "
                          + (findings.stream().anyMatch(found -> found.result().isReplay())
                              ? "the replay keeps the recorded order"
                              : "--analyzer simulation:samples=replay keeps the recorded order")));
    }
    count(core, task)
        .ifPresent(
            count -> {
              if (Arrays.stream(Question.values())
                  .anyMatch(question -> task.limit(question).orElse(1) < NONE_SEEN / count)) {
                warnings.about(
                    task,
                    "the limit lies below what a trace of "
                        + count
                        + " samples can show: times longer than any measured may still have a"
                        + " probability of up to "
                        + Figures.upper(Math.min(1, NONE_SEEN / count))
                        + "; measure for longer, or model the tail (stochrt fit)");
              }
            });
  }
}
