package org.stochrt.engine.experiment;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Options;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.spec.Generator;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.engine.Settings;
import org.stochrt.engine.Stochrt;
import org.stochrt.engine.load.PluginFaults;

/**
 * A generator with its options, and what is then set in each of its task sets.
 *
 * @param onMiss what becomes of late jobs, unless the generator decides
 * @param cores the cores that the tasks share, likewise
 */
public record SetMaker(
    Stochrt engine,
    Generator generator,
    Options options,
    Optional<OnMiss> onMiss,
    Optional<Integer> cores,
    List<TaskParameter> parameters) {
  /** Returns the set that belongs to a seed. */
  public TaskSetSpec make(int tasks, double utilization, long seed) {
    var random = new SplittableRandom(seed);
    TaskSetSpec.Builder drawn =
        PluginFaults.guard(
            generator, () -> generator.generate(tasks, utilization, options, random).toBuilder());
    onMiss.ifPresent(drawn::onMiss);
    cores.ifPresent(drawn::cores);
    TaskSetSpec set = drawn.build();
    if (parameters.isEmpty()) {
      return set;
    }
    Map<String, TaskSpec.Builder> changed = new LinkedHashMap<>();
    set.tasks().forEach(task -> changed.put(task.name(), task.toBuilder()));
    for (TaskSet core : engine.inTicks(set, Settings.DEFAULT)) {
      for (Task task : core.tasks()) {
        // One draw for all parameters, so that those of one share go to the same tasks.
        double ticket = random.nextDouble();
        long priority =
            requireNonNull(changed.get(task.name())).build().priority().orElse(task.priority() + 1);
        parameters.stream()
            .filter(own -> ticket < own.share())
            .forEach(
                own ->
                    requireNonNull(changed.get(task.name()))
                        .parameter(own.key(), own.value(task, priority, core.timebase(), random)));
      }
    }
    return drawn.tasks(changed.values().stream().map(TaskSpec.Builder::build).toList()).build();
  }

  /** Returns the text of releases before 1.2, if they could make these sets. */
  Optional<String> formerIdentity() {
    return generator instanceof UUniFast && parameters.isEmpty()
        ? UUniFast.former(options, onMiss.orElse(OnMiss.ABORT), cores.orElse(1))
        : Optional.empty();
  }

  String identity() {
    return formerIdentity()
        .orElseGet(() -> List.of(generator.name(), options, onMiss, cores, parameters).toString());
  }
}
