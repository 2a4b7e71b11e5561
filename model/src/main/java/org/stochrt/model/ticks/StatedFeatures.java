package org.stochrt.model.ticks;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.stochrt.api.Chain;
import org.stochrt.api.Feature;
import org.stochrt.api.InputException;
import org.stochrt.api.Steps;
import org.stochrt.api.spec.Dependence;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.Format;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;

/** The features that a task set states, which a writer of files must be able to express. */
public final class StatedFeatures {
  private StatedFeatures() {}

  /**
   * Checks that a format can hold a task set.
   *
   * @throws InputException naming the first feature that it does not understand
   */
  public static void check(TaskSetSpec set, Format format) {
    Map<Feature, Predicate<TaskSpec>> uses = new LinkedHashMap<>();
    uses.put(
        Feature.MARKOV_TIMES,
        task ->
            times(task)
                .anyMatch(
                    time ->
                        time instanceof DistributionSpec.Mixture mixture
                            && mixture.chain().isPresent()));
    uses.put(
        Feature.STEPS,
        task -> task.steps().isPresent() || (!task.hasPeriod() && task.triggers().size() != 1));
    uses.put(
        Feature.DROPPED_RELEASES,
        task -> task.maxPending().isPresent() || task.keepLast().isPresent());
    uses.put(Feature.LOCKS, task -> !task.sections().isEmpty());
    uses.put(Feature.SEQUENTIAL, TaskSpec::isSequential);
    uses.put(Feature.TRIGGERS, task -> task.trigger().isPresent());
    uses.put(Feature.RESERVATIONS, task -> task.reservation().isPresent());
    uses.put(
        Feature.CHAINS,
        task -> set.chains().stream().anyMatch(chain -> chain.path().contains(task.name())));
    uses.put(
        Feature.PROCESSORS,
        task ->
            !set.processors().isEmpty() || task.clock().isPresent() || task.missRate().isPresent());
    uses.put(
        Feature.DATA_AGE,
        task ->
            set.chains().stream()
                .anyMatch(
                    chain -> chain.from() == Chain.Start.AGE || chain.missRate().isPresent()));
    uses.put(Feature.BURSTS, task -> !task.bursts().isEmpty());
    uses.put(Feature.PARAMETERS, task -> !task.parameters().isEmpty());
    uses.put(
        Feature.OBSERVATIONS,
        task -> task.observed().isPresent() || times(task).anyMatch(StatedFeatures::saysMore));
    uses.keySet().removeAll(format.understands());
    for (TaskSpec task : set.tasks()) {
      uses.forEach(
          (feature, test) -> {
            if (test.test(task)) {
              throw new InputException(
                  task.place(),
                  "the format "
                      + format.name()
                      + " cannot hold "
                      + feature
                      + ", which "
                      + task.name()
                      + " brings in",
                  "write a task-set file, or take that out");
            }
          });
    }
  }

  private static Stream<DistributionSpec> times(TaskSpec task) {
    return Stream.of(
            Stream.of(task.period(), task.execution()),
            task.jitter().stream(),
            task.steps().stream().flatMap(Steps::all).flatMap(step -> step.time().stream()))
        .flatMap(times -> times)
        .flatMap(StatedFeatures::withParts);
  }

  private static Stream<DistributionSpec> withParts(DistributionSpec time) {
    List<DistributionSpec> parts =
        time instanceof DistributionSpec.Sum sum
            ? sum.parts()
            : time instanceof DistributionSpec.Mixture mixture ? mixture.parts() : List.of();
    return Stream.concat(Stream.of(time), parts.stream().flatMap(StatedFeatures::withParts));
  }

  private static boolean saysMore(DistributionSpec time) {
    return time instanceof DistributionSpec.Samples samples
        ? samples.max().isPresent()
            || samples.dependence() != Dependence.AUTO
            || samples.trace().runs().size() > 1
        : time instanceof DistributionSpec.Histogram rows && rows.max().isPresent();
  }
}
