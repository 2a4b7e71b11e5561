package org.stochrt.model.ticks;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.stochrt.api.Chain;
import org.stochrt.api.DistributionType;
import org.stochrt.api.InputException;
import org.stochrt.api.Ranking;
import org.stochrt.api.Scheduler;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.Time;
import org.stochrt.api.Timebase;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.ChainSpec;
import org.stochrt.api.spec.HighestPriority;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.model.policy.Quantum;

/** Turns a stated task set into one {@link TaskSet} in ticks for each core. */
public final class Quantizer {
  /**
   * A system in ticks.
   *
   * @param cores one task set for each core, or a single one under global scheduling
   * @param tasks all tasks, in their stated order
   * @param coarse makes the coarse view of those
   * @param rounded what even this view had to round
   * @param remedy what would avoid that
   * @param warnings what else to know of the set in ticks
   */
  public record Quantized(
      List<TaskSet> cores,
      List<Task> tasks,
      CoarseView coarse,
      RoundedTimes rounded,
      String remedy,
      List<String> warnings) {}

  private final Function<String, DistributionType> families;

  private final Function<String, Scheduler> schedulers;

  /** Creates a quantizer for sets with one policy. */
  public Quantizer(Function<String, DistributionType> families) {
    this(
        families,
        name -> {
          throw InputException.unknown("policy", name, List.of());
        });
  }

  /** Creates a quantizer. The lookups throw {@link InputException} for an unknown name. */
  public Quantizer(
      Function<String, DistributionType> families, Function<String, Scheduler> schedulers) {
    this.families = families;
    this.schedulers = schedulers;
  }

  /**
   * Puts a task set into the ticks of its coarse view.
   *
   * @param spec the task set
   * @param scheduler the policy that it names
   * @param optionTimes further times that the tick should hold exactly
   * @param resultUnit the unit of results, and of bare numbers if the task set states none
   */
  public Quantized quantize(
      TaskSetSpec spec, Scheduler scheduler, List<Time> optionTimes, Optional<Unit> resultUnit) {
    return quantize(spec, scheduler, optionTimes, resultUnit, false);
  }

  /** Returns the exact view, or the coarse one where only that remains. */
  public Quantized exactly(
      TaskSetSpec spec, Scheduler scheduler, List<Time> optionTimes, Optional<Unit> resultUnit) {
    if (spec.resolution().isEmpty()) {
      try {
        Quantized exact = quantize(spec, scheduler, optionTimes, resultUnit, true);
        if (exact.cores.get(0).timebase().parts() == 1
            || countsInTicks(new TypedProcessors(spec, scheduler, schedulers), exact.cores)
                .isEmpty()) {
          return exact;
        }
      } catch (InputException e) {
        // Either a time has too many of those ticks, or the coarse view fails in the same way.
      }
    }
    return quantize(spec, scheduler, optionTimes, resultUnit);
  }

  /** Returns a policy whose schedule depends on the length of a tick. */
  private static Optional<String> countsInTicks(TypedProcessors processors, List<TaskSet> cores) {
    return cores.stream()
        .filter(
            core ->
                core.ranking() instanceof Ranking.Dynamic
                    && !processors.scheduler(label(core.tasks())).usesExactTime())
        .map(TaskSet::policy)
        .findFirst();
  }

  private static String label(List<Task> core) {
    return core.get(0).core();
  }

  private Quantized quantize(
      TaskSetSpec spec,
      Scheduler scheduler,
      List<Time> optionTimes,
      Optional<Unit> resultUnit,
      boolean exact) {
    var processors = new TypedProcessors(spec, scheduler, schedulers);
    boolean drift = processors.drift();
    List<TypedTask> stated =
        spec.tasks().stream()
            .map(
                task ->
                    new TypedTask(
                        task,
                        families,
                        new TypedParameters(
                            spec, task, processors.scheduler(task.core().orElse(""))),
                        processors,
                        drift))
            .toList();
    List<Time> times =
        Stream.of(
                processors.times().toList(),
                optionTimes,
                spec.chains().stream().flatMap(chain -> chain.deadline().stream()).toList())
            .flatMap(List::stream)
            .toList();
    Timebase coarse = Resolution.of(spec, stated, times, resultUnit);
    Timebase timebase = exact ? ExactTick.of(coarse, stated, times) : coarse;
    Partition.check(spec, processors);
    List<String> warnings = new ArrayList<>(processors.check());
    List<Task> tasks = inTicks(spec, stated, timebase, warnings::add);
    warnings.addAll(TypedParameters.unused(spec, processors));
    LockRules.check(spec, processors, timebase, warnings::add);
    var partition = new Partition(tasks, spec.chains(), processors);
    partition
        .cores()
        .forEach(own -> Bandwidths.check(spec, processors.cores(label(own)), own, warnings::add));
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
                own -> {
                  List<Task> joined = partition.joined(own.get(0));
                  List<Chain> among =
                      chains.stream()
                          .filter(chain -> joined.contains(partition.named(chain.last())))
                          .toList();
                  return processors
                      .place(label(own))
                      .blame(
                          () ->
                              processors.start(own, timebase).joined(joined).chains(among).build());
                })
            .toList();
    cores.stream()
        .flatMap(
            core ->
                Quantum.note(
                    processors.scheduler(label(core.tasks())),
                    processors.options(label(core.tasks())),
                    core)
                    .stream())
        .distinct()
        .forEach(warnings::add);
    RoundedTimes rounded =
        ViewRounding.of(
            stated,
            times,
            cores,
            () ->
                spec.resolution().isEmpty()
                    ? cores
                    : exactly(
                            spec.toBuilder().defaultResolution().build(),
                            scheduler,
                            optionTimes,
                            resultUnit)
                        .cores());
    String remedy =
        spec.resolution().isPresent()
            ? "use a finer resolution, or the default"
            : rounded.kinds().isEmpty()
                ? "give each gap of 0 a length"
                : countsInTicks(processors, cores)
                    .map(
                        name ->
                            "state a fine resolution, or let " + name + " declare usesExactTime()")
                    .orElse("no tick holds them all, so type times and rates with fewer digits");

    return new Quantized(
        cores,
        tasks,
        new CoarseView(timebase.parts(), own -> processors.start(own, coarse)),
        rounded,
        remedy,
        List.copyOf(warnings));
  }

  private static List<Task> inTicks(
      TaskSetSpec spec, List<TypedTask> stated, Timebase timebase, Consumer<String> warnings) {
    long sign = spec.highestPriority() == HighestPriority.LOWEST_NUMBER ? 1 : -1;
    List<Task> tasks = new ArrayList<>();
    for (TypedTask entry : stated) {
      OptionalLong priority = entry.spec.priority();
      tasks.add(
          entry
              .blame(() -> entry.inTicks(timebase, warnings))
              .priority(priority.isPresent() ? sign * priority.getAsLong() : tasks.size())
              .onMiss(entry.spec.onMiss().orElse(spec.onMiss()))
              .build());
    }
    return TriggerRates.link(stated, tasks, timebase);
  }

  private static Chain inTicks(ChainSpec chain, Partition partition, Timebase timebase) {
    double inTime =
        chain.path().stream()
            .map(partition::named)
            .mapToDouble(
                task ->
                    (task.triggers().size() + task.signallers().size() == 1
                            ? 0
                            : task.period().max())
                        + task.maxDeadline())
            .sum();
    if (chain.deadline().isEmpty() && !(inTime <= Timebase.MAX_TICKS)) {
      throw new InputException(
          "the chain " + chain.name() + " has no deadline, and a period on its path has no max",
          "give it a deadline");
    }
    long deadline =
        chain
            .deadline()
            .map(time -> TypedTask.whole(time, "the chain's deadline", timebase))
            .orElse((long) inTime);
    Task counted =
        partition.named(
            chain.path().get(chain.from() == Chain.Start.AGE ? chain.path().size() - 1 : 0));
    if (chain.missRate().isPresent() && chain.from() == Chain.Start.EVENT) {
      throw new InputException(
          "the chain " + chain.name() + " starts at any instant, so its misses have no rate",
          "give 'max-miss' as a ratio");
    }
    return new Chain(
        chain.name(),
        chain.path(),
        chain.from(),
        chain.communication(),
        deadline,
        chain
            .missRate()
            .map(
                limit ->
                    OptionalDouble.of(
                        Math.min(
                            1, limit.misses() / limit.jobs(counted.period().mean(), timebase))))
            .orElse(chain.limit()));
  }
}
