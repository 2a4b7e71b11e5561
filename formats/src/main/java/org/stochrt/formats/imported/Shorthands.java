package org.stochrt.formats.imported;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.primitives.Doubles;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.stochrt.api.Place;
import org.stochrt.api.Step;
import org.stochrt.api.Steps;
import org.stochrt.api.Time;
import org.stochrt.api.Trace;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.model.distribution.MappedTrace;

/**
 * Writes imported steps as {@code after}, {@code execution} and {@code critical} where that is the
 * same, since more analyzers take those.
 */
public final class Shorthands {
  private Shorthands() {}

  /**
   * Shortens tasks that all have steps. Their jobs keep their order anyway, unless cores are {@code
   * shared}.
   */
  public static List<TaskSpec> of(List<TaskSpec> tasks, boolean shared) {
    ListMultimap<String, TaskSpec> signallers = ArrayListMultimap.create();
    tasks.forEach(
        task ->
            steps(task)
                .all()
                .filter(step -> step.kind() == Step.Kind.SIGNAL)
                .map(Step::name)
                .distinct()
                .forEach(name -> signallers.put(name, task)));
    Map<String, String> after = new HashMap<>();
    signallers
        .asMap()
        .forEach(
            (name, sources) -> {
              TaskSpec source = sources.iterator().next();
              if (sources.size() == 1
                  && steps(source).shapes().stream()
                      .allMatch(shape -> endsBySignalling(shape, name))) {
                after.put(name, source.name());
              }
            });
    return tasks.stream()
        .map(
            task -> {
              TaskSpec.Builder shorter =
                  task.toBuilder().after(Stream.ofNullable(after.get(task.name())).toList());
              List<List<Step<DistributionSpec>>> shapes =
                  steps(task).shapes().stream()
                      .map(shape -> without(shape, after.keySet()))
                      .toList();
              shorter.steps(
                  steps(task)
                      .order()
                      .map(order -> Steps.table(shapes, order))
                      .orElseGet(() -> Steps.of(shapes.get(0))));
              shorten(shorter, shapes, steps(task).order());
              return shorter.sequential(shared || shorter.build().steps().isPresent()).build();
            })
        .toList();
  }

  private static Steps<DistributionSpec> steps(TaskSpec task) {
    return task.steps().orElseThrow();
  }

  private static boolean endsBySignalling(List<Step<DistributionSpec>> steps, String task) {
    List<Step<DistributionSpec>> rest =
        steps.stream()
            .dropWhile(step -> step.kind() != Step.Kind.SIGNAL || !step.name().equals(task))
            .toList();
    return rest.stream().allMatch(step -> step.kind() == Step.Kind.SIGNAL)
        && rest.stream().filter(step -> step.name().equals(task)).count() == 1;
  }

  private static List<Step<DistributionSpec>> without(
      List<Step<DistributionSpec>> steps, Set<String> signalled) {
    return orIdle(
        steps.stream()
            .filter(step -> step.kind() != Step.Kind.SIGNAL || !signalled.contains(step.name()))
            .toList());
  }

  /** Returns some steps, or a run of no length if there are none. */
  public static List<Step<DistributionSpec>> orIdle(List<Step<DistributionSpec>> steps) {
    return steps.isEmpty()
        ? List.of(Step.timed(Step.Kind.RUN, DistributionSpec.constant("0")))
        : steps;
  }

  private static void shorten(
      TaskSpec.Builder task, List<List<Step<DistributionSpec>>> shapes, Optional<Trace> order) {
    List<Step<DistributionSpec>> all = shapes.stream().flatMap(List::stream).toList();
    boolean onlyRuns = all.stream().allMatch(step -> step.kind() == Step.Kind.RUN);
    boolean fixed =
        all.stream()
            .allMatch(
                step ->
                    step.kind().namesLock()
                        || (step.kind() == Step.Kind.RUN
                            && step.time().orElseThrow() instanceof DistributionSpec.Constant));
    if (fixed && onlyRuns && order.isPresent()) {
      double[] works = shapes.stream().mapToDouble(shape -> work(shape).doubleValue()).toArray();
      task.execution(
          Doubles.min(works) == Doubles.max(works)
              ? DistributionSpec.constant(Time.of(work(shapes.get(0))))
              : DistributionSpec.sequence(
                  MappedTrace.of(order.get(), shape -> works[(int) shape - 1]), null));
    } else if (fixed && order.isEmpty()) {
      sections(all)
          .ifPresent(
              sections -> {
                task.execution(DistributionSpec.constant(Time.of(work(all))));
                sections.forEach(task::section);
              });
    } else if (onlyRuns && order.isEmpty()) {
      task.execution(task.build().execution());
    }
  }

  private static BigDecimal work(List<Step<DistributionSpec>> steps) {
    return steps.stream()
        .flatMap(step -> step.time().stream())
        .map(time -> ((DistributionSpec.Constant) time).time().amount())
        .reduce(BigDecimal.ZERO, BigDecimal::add);
  }

  /** Returns the sections among constant runs, if they are nested and none is empty. */
  private static Optional<List<TaskSpec.Section>> sections(List<Step<DistributionSpec>> steps) {
    List<TaskSpec.Section> sections = new ArrayList<>();
    Deque<Map.Entry<String, BigDecimal>> open = new ArrayDeque<>();
    BigDecimal done = BigDecimal.ZERO;
    for (Step<DistributionSpec> step : steps) {
      done = done.add(work(List.of(step)));
      if (step.kind() == Step.Kind.LOCK) {
        open.push(Map.entry(step.name(), done));
      } else if (step.kind() == Step.Kind.UNLOCK) {
        Map.Entry<String, BigDecimal> taken = open.pop();
        if (!taken.getKey().equals(step.name()) || taken.getValue().compareTo(done) == 0) {
          return Optional.empty();
        }
        sections.add(
            new TaskSpec.Section(
                step.name(),
                Time.of(taken.getValue()),
                Time.of(done.subtract(taken.getValue())),
                Place.NOWHERE));
      }
    }
    return Optional.of(sections);
  }
}
