package org.stochrt.model.ticks;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.stochrt.api.Chain;
import org.stochrt.api.DistributionType;
import org.stochrt.api.InputException;
import org.stochrt.api.Options;
import org.stochrt.api.Place;
import org.stochrt.api.Scheduler;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.Time;
import org.stochrt.api.Timebase;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.ChainSpec;
import org.stochrt.api.spec.HighestPriority;
import org.stochrt.api.spec.TaskSetSpec;

/** Turns a stated task set into one {@link TaskSet} in ticks for each core. */
public final class Quantizer {
  /**
   * A system in ticks.
   *
   * @param cores one task set for each core, or a single one under global scheduling
   * @param tasks all tasks, in their stated order
   * @param loss what the rounding leaves of a verdict
   * @param warnings what the rounding changed
   */
  public record Quantized(
      List<TaskSet> cores, List<Task> tasks, RoundingLoss loss, List<String> warnings) {}

  private final Function<String, DistributionType> families;

  /** Creates a quantizer. The lookup throws {@link InputException} for an unknown family. */
  public Quantizer(Function<String, DistributionType> families) {
    this.families = families;
  }

  /**
   * Puts a task set into ticks.
   *
   * @param spec the task set
   * @param scheduler the policy that it names
   * @param optionTimes further times that the tick should hold exactly
   * @param resultUnit the unit of results, and of bare numbers if the task set states none
   */
  public Quantized quantize(
      TaskSetSpec spec, Scheduler scheduler, List<Time> optionTimes, Optional<Unit> resultUnit) {
    Place policyPlace = spec.policy().place();
    Options options = policyPlace.blame(() -> Options.parse(scheduler, spec.policy().options()));
    List<StatedTask> stated =
        spec.tasks().stream()
            .map(
                task -> new StatedTask(task, families, new StatedParameters(spec, task, scheduler)))
            .toList();
    List<Time> times =
        Stream.of(
                options.times(),
                optionTimes,
                spec.chains().stream().flatMap(chain -> chain.deadline().stream()).toList())
            .flatMap(List::stream)
            .toList();
    Timebase timebase = Resolution.of(spec, stated, times, resultUnit);
    Partition.check(spec);

    List<String> warnings = new ArrayList<>();
    List<Task> tasks = inTicks(spec, stated, timebase, warnings::add);
    StatedParameters.unused(spec, scheduler).ifPresent(warnings::add);
    LockRules.check(spec, timebase, warnings::add);
    var partition = new Partition(tasks, spec.chains());
    partition.cores().forEach(own -> Bandwidths.check(spec, own, warnings::add));
    List<Chain> chains =
        spec.chains().stream()
            .map(chain -> chain.place().blame(() -> inTicks(chain, partition, timebase)))
            .toList();
    if (partition.hasLookalikes()) {
      warnings.add(
          "some cores' labels differ only in letter case, and count as different cores;"
              + " spell them alike if they are one");
    }
    List<TaskSet> cores =
        partition.cores().stream()
            .map(
                own ->
                    policyPlace.blame(
                        () ->
                            TaskSet.builder(scheduler, own)
                                .cores(spec.cores())
                                .timebase(timebase)
                                .options(options)
                                .locking(spec.locking())
                                .joined(partition.joined(own.get(0)))
                                .chains(
                                    chains.stream()
                                        .filter(
                                            chain -> own.contains(partition.named(chain.last())))
                                        .toList())
                                .build()))
            .toList();
    Optional<Supplier<List<TaskSet>>> byDefault =
        spec.resolution()
            .map(
                tick ->
                    () ->
                        quantize(
                                spec.toBuilder().defaultResolution().build(),
                                scheduler,
                                optionTimes,
                                resultUnit)
                            .cores());
    RoundingLoss loss = RoundingLoss.of(spec, stated, cores, byDefault);
    cores.stream().flatMap(loss::warnings).forEach(warnings::add);
    return new Quantized(cores, tasks, loss, List.copyOf(warnings));
  }

  private static List<Task> inTicks(
      TaskSetSpec spec, List<StatedTask> stated, Timebase timebase, Consumer<String> warnings) {
    long sign = spec.highestPriority() == HighestPriority.LOWEST_NUMBER ? 1 : -1;
    List<Task> tasks = new ArrayList<>();
    for (StatedTask entry : stated) {
      OptionalLong priority = entry.spec.priority();
      tasks.add(
          entry
              .blame(() -> entry.inTicks(timebase, warnings))
              .priority(priority.isPresent() ? sign * priority.getAsLong() : tasks.size())
              .onMiss(entry.spec.onMiss().orElse(spec.onMiss()))
              .build());
    }
    return List.copyOf(tasks);
  }

  private static Chain inTicks(ChainSpec chain, Partition partition, Timebase timebase) {
    double inTime =
        chain.path().stream()
            .map(partition::named)
            .mapToDouble(
                task -> (task.trigger().isPresent() ? 0 : task.period().max()) + task.maxDeadline())
            .sum();
    if (chain.deadline().isEmpty() && !(inTime <= Timebase.MAX_TICKS)) {
      throw new InputException(
          "the chain " + chain.name() + " has no deadline, and a period on its path has no max",
          "give it a deadline");
    }
    long deadline =
        chain
            .deadline()
            .map(time -> StatedTask.whole(time, "the chain's deadline", timebase))
            .orElse((long) inTime);
    return new Chain(
        chain.name(), chain.path(), chain.from(), chain.communication(), deadline, chain.limit());
  }
}
