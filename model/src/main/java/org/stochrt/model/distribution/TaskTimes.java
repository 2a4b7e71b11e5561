package org.stochrt.model.distribution;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stochrt.api.CriticalSection;
import org.stochrt.api.Distribution;
import org.stochrt.api.Modulation;
import org.stochrt.api.Step;
import org.stochrt.api.Steps;
import org.stochrt.api.Task;
import org.stochrt.api.Trace;

/** The random times of a task, taken together. */
public final class TaskTimes {
  private TaskTimes() {}

  /** Returns the times of a job, the period and any jitter. */
  public static Stream<Distribution> of(Task task) {
    return Stream.of(ofJob(task), Stream.of(task.period()), task.jitter().stream())
        .flatMap(times -> times);
  }

  /** Returns the time of each run and wait. */
  public static Stream<Distribution> ofJob(Task task) {
    return steps(task).all().flatMap(step -> step.time().stream());
  }

  /** Returns a task's steps, with its execution time written out as one. */
  public static Steps<Distribution> steps(Task task) {
    return task.steps()
        .orElseGet(() -> Steps.of(List.of(Step.timed(Step.Kind.RUN, task.execution()))));
  }

  /** Returns whether a task takes its steps from a table of jobs. */
  public static boolean hasTable(Task task) {
    return task.steps().flatMap(Steps::order).isPresent();
  }

  /** Returns the samples of a step's time, if each job of a table has its own. */
  public static Optional<Trace> column(Steps<Distribution> steps, int shape, Distribution time) {
    return time.trace()
        .filter(trace -> steps.order().isPresent() && trace.length() == steps.jobs(shape));
  }

  /** Starts a copy of a task with the time of each run and wait changed. */
  public static Task.Builder map(Task task, UnaryOperator<Distribution> change) {
    return withSteps(task.toBuilder(), steps(task).map(step -> step.map(change)));
  }

  /**
   * Sets the steps with their execution time. Runs alone are left as that, which any analyzer
   * takes.
   */
  public static Task.Builder withSteps(Task.Builder task, Steps<Distribution> steps) {
    task.execution(total(steps, Step.Kind.RUN::equals));
    return steps.order().isEmpty() && steps.all().allMatch(step -> step.kind() == Step.Kind.RUN)
        ? task
        : task.steps(steps);
  }

  /** Returns the time that a job spends in some kinds of step, as if each were drawn on its own. */
  public static Distribution total(Steps<Distribution> steps, Predicate<Step.Kind> counted) {
    List<Distribution> sums =
        steps.shapes().stream()
            .map(
                shape ->
                    shape.stream()
                        .filter(step -> counted.test(step.kind()))
                        .flatMap(step -> step.time().stream())
                        .toList())
            .map(
                times ->
                    times.isEmpty()
                        ? Discrete.of(0)
                        : times.size() == 1 ? times.get(0) : Sum.of(times))
            .toList();
    return sums.size() == 1
        ? sums.get(0)
        : Mixture.of(
            sums,
            IntStream.range(0, sums.size()).mapToObj(shape -> (double) steps.jobs(shape)).toList());
  }

  /** Returns the time that a job runs or waits, not counting its joins. */
  public static Distribution length(Task task) {
    return total(steps(task), Step.Kind::isTimed);
  }

  /** Returns the tasks or locks that the steps of some kind name, each once. */
  public static Stream<String> named(Task task, Step.Kind kind) {
    if (task.steps().isEmpty() && task.sections().isEmpty()) {
      return Stream.empty();
    }
    return Stream.concat(
            task.steps().stream()
                .flatMap(Steps::all)
                .filter(step -> step.kind() == kind)
                .map(Step::name),
            kind == Step.Kind.LOCK
                ? task.sections().stream().map(CriticalSection::lock)
                : Stream.empty())
        .distinct();
  }

  /** Returns whether a job can leave the core of its own accord. */
  public static boolean sleeps(Task task) {
    return task.steps().stream()
        .flatMap(Steps::all)
        .anyMatch(step -> step.kind() == Step.Kind.WAIT || step.kind() == Step.Kind.JOIN);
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
