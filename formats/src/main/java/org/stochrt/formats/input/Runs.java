package org.stochrt.formats.input;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.stochrt.api.InputException;
import org.stochrt.api.Step;
import org.stochrt.api.Steps;
import org.stochrt.api.Trace;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.DistributionSpec.Samples;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.formats.notes.Convention;
import org.stochrt.formats.notes.Notes;

/** Joins separate recordings of one program into one task set, whose traces have a run for each. */
public final class Runs {
  private Runs() {}

  /**
   * Returns the first task set with the samples and the doubts of the others.
   *
   * @throws InputException if they differ in more than their times
   */
  public static TaskSetSpec join(List<TaskSetSpec> runs) {
    TaskSetSpec first = runs.get(0);
    if (runs.size() == 1) {
      return first;
    }
    var notes = new Notes();
    notes.follow(Convention.FIRST_RUN);
    for (TaskSetSpec run : runs) {
      run.place().blame(() -> same("number of CPUs", List.of(first.cores(), run.cores())));
      run.place().blame(() -> same("set of threads", List.of(names(first), names(run))));
    }
    return notes.finish(
        first.toBuilder(), first.tasks().stream().map(task -> join(task.name(), runs)).toList());
  }

  private static Set<String> names(TaskSetSpec run) {
    return run.tasks().stream().map(TaskSpec::name).collect(Collectors.toCollection(TreeSet::new));
  }

  private static TaskSpec join(String name, List<TaskSetSpec> runs) {
    List<TaskSpec> all =
        runs.stream()
            .flatMap(run -> run.tasks().stream().filter(task -> task.name().equals(name)))
            .toList();
    TaskSpec first = all.get(0);
    same("priority of " + name, map(all, task -> task.priority().orElse(0)));
    same("CPU of " + name, map(all, task -> task.core().orElse("any")));
    same("period of " + name, map(all, Runs::period));
    TaskSpec.Builder joined = first.toBuilder();
    if (first.hasPeriod() && first.period() instanceof Samples) {
      joined.period(samples(map(all, TaskSpec::period)));
    }
    // A time that an option has replaced is the same in each run.
    if (all.stream().anyMatch(task -> task.steps().flatMap(Steps::order).isPresent())) {
      joined.steps(table(all));
    } else if (first.execution() instanceof Samples) {
      joined.execution(samples(map(all, TaskSpec::execution)));
    }
    if (all.stream().anyMatch(task -> task.jitter().orElse(null) instanceof Samples)) {
      joined.jitter(
          samples(
              map(
                  all,
                  task ->
                      task.jitter()
                          .orElseGet(
                              () ->
                                  DistributionSpec.samples(
                                      Trace.of(new double[order(task).length()]), Unit.US)))));
    }
    if (all.stream().allMatch(task -> task.observed().isPresent())) {
      joined.observed(samples(map(all, task -> task.observed().orElseThrow())));
    }
    // Only a run with an overrun shows what the thread does after one.
    all.forEach(task -> task.maxPending().ifPresent(joined::maxPending));
    all.forEach(task -> task.keepLast().ifPresent(joined::keepLast));
    runs.stream()
        .skip(1)
        .flatMap(run -> run.doubts().stream())
        .filter(doubt -> doubt.tasks().contains(name))
        .forEach(joined::doubt);
    return joined.build();
  }

  private static String period(TaskSpec task) {
    return !task.hasPeriod()
        ? "signalled"
        : task.period() instanceof DistributionSpec.Constant constant
            ? constant.time().toString()
            : "irregular";
  }

  private static <T> T same(String what, List<T> values) {
    List<T> distinct = values.stream().distinct().toList();
    if (distinct.size() > 1) {
      throw new InputException(
          "the runs differ in the " + what + ": " + distinct.get(0) + " and " + distinct.get(1),
          "choose the same threads with --thread and --period, or compare the runs with diff");
    }
    return distinct.get(0);
  }

  private static Steps<DistributionSpec> steps(TaskSpec task) {
    return task.steps()
        .orElseGet(() -> Steps.of(List.of(Step.timed(Step.Kind.RUN, task.execution()))));
  }

  private static Trace order(TaskSpec task) {
    return steps(task)
        .order()
        .orElseGet(
            () ->
                Trace.of(
                    DoubleStream.generate(() -> 1)
                        .limit(samples(List.of(task.execution())).trace().length())
                        .toArray()));
  }

  /** Jobs of one shape share it, whichever run they come from. */
  private static Steps<DistributionSpec> table(List<TaskSpec> runs) {
    Map<String, List<List<Step<DistributionSpec>>>> shapes = new LinkedHashMap<>();
    List<Trace> orders = new ArrayList<>();
    for (TaskSpec run : runs) {
      List<List<Step<DistributionSpec>>> own = steps(run).shapes();
      own.forEach(
          shape -> shapes.computeIfAbsent(shape.toString(), key -> new ArrayList<>()).add(shape));
      List<String> keys = List.copyOf(shapes.keySet());
      List<Integer> numbers = map(own, shape -> keys.indexOf(shape.toString()) + 1);
      Trace order = order(run);
      orders.add(
          Trace.of(
              IntStream.range(0, order.length())
                  .mapToDouble(job -> numbers.get((int) order.at(job) - 1))
                  .toArray()));
    }
    return Steps.table(shapes.values().stream().map(Runs::shape).toList(), Trace.ofRuns(orders));
  }

  private static List<Step<DistributionSpec>> shape(List<List<Step<DistributionSpec>>> runs) {
    return IntStream.range(0, runs.get(0).size())
        .mapToObj(
            place ->
                runs.get(0)
                    .get(place)
                    .<DistributionSpec>map(
                        unused -> samples(map(runs, run -> run.get(place).time().orElseThrow()))))
        .toList();
  }

  private static Samples samples(List<DistributionSpec> runs) {

    return DistributionSpec.runs(map(runs, Samples.class::cast));
  }

  private static <T, U> List<U> map(List<T> values, Function<T, U> change) {
    return values.stream().map(change).toList();
  }
}
