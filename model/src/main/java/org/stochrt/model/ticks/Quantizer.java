package org.stochrt.model.ticks;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.stochrt.api.Chain;
import org.stochrt.api.DistributionType;
import org.stochrt.api.InputException;
import org.stochrt.api.Options;
import org.stochrt.api.Place;
import org.stochrt.api.Ranking;
import org.stochrt.api.Scheduler;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.Time;
import org.stochrt.api.TimeKind;
import org.stochrt.api.Timebase;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.ChainSpec;
import org.stochrt.api.spec.HighestPriority;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.model.Level;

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
    Unit unit = spec.unit().or(() -> resultUnit).orElseGet(() -> impliedUnit(stated));
    List<Time> times =
        Stream.of(
                options.times(),
                optionTimes,
                spec.chains().stream().flatMap(chain -> chain.deadline().stream()).toList())
            .flatMap(List::stream)
            .toList();
    Timebase timebase =
        spec.place()
            .blame(
                () ->
                    spec.resolution()
                        .map(tick -> timebase(unit, tick))
                        .orElseGet(() -> Resolution.choose(unit, stated, times))
                        .withResultsIn(resultUnit.orElse(unit)));
    Partition.check(spec);

    List<String> warnings = new ArrayList<>();
    List<Task> tasks = new ArrayList<>();

    Map<String, Set<TimeKind>> rounded = new HashMap<>();
    long sign = spec.highestPriority() == HighestPriority.LOWEST_NUMBER ? 1 : -1;
    for (StatedTask entry : stated) {
      OptionalLong priority = entry.spec.priority();
      Task task =
          entry
              .blame(() -> entry.inTicks(timebase, warnings::add))
              .priority(priority.isPresent() ? sign * priority.getAsLong() : tasks.size())
              .onMiss(entry.spec.onMiss().orElse(spec.onMiss()))
              .build();
      tasks.add(task);

      Optional.of(entry.blame(() -> entry.rounded(timebase)))
          .filter(kinds -> !kinds.isEmpty())
          .ifPresent(kinds -> rounded.put(task.name(), kinds));
    }
    StatedParameters.unused(spec, scheduler).ifPresent(warnings::add);
    LockRules.check(spec, timebase, warnings::add);
    var partition = new Partition(tasks, spec.chains());
    partition.cores().forEach(own -> Bandwidths.check(spec, own, warnings::add));
    List<Chain> chains =
        spec.chains().stream()
            .map(chain -> chain.place().blame(() -> inTicks(chain, partition, timebase)))
            .toList();
    if (partition.hasLookalikes()) {
      warnings.add("some cores' labels differ only in letter case, and count as different cores");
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
    boolean coarse = spec.resolution().isPresent() && !rounded.isEmpty();
    Set<String> reranked =
        coarse && cores.get(0).ranking() instanceof Ranking.PerTask
            ? reranked(
                cores,
                () ->
                    quantize(
                            spec.toBuilder().defaultResolution().build(),
                            scheduler,
                            optionTimes,
                            resultUnit)
                        .cores())
            : Set.of();
    var loss = new RoundingLoss(rounded, reranked, coarse);
    cores.stream().flatMap(loss::warnings).forEach(warnings::add);
    return new Quantized(cores, List.copyOf(tasks), loss, List.copyOf(warnings));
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

  /**
   * Returns the tasks that have another place than with the default tick, as when two periods
   * merge.
   */
  private static Set<String> reranked(List<TaskSet> cores, Supplier<List<TaskSet>> byDefault) {
    Map<String, List<Integer>> places = places(cores);
    try {
      places.entrySet().removeAll(places(byDefault.get()).entrySet());
    } catch (InputException e) {
      // No default tick fits, so only an order that the times do not set is known to be kept.
      cores.forEach(
          core ->
              core.tasks().stream()
                  .filter(
                      task ->
                          core.ranking() instanceof Ranking.PerTask ranking
                              && ranking.rank(task) == (double) task.priority())
                  .forEach(task -> places.remove(task.name())));
    }
    return places.keySet();
  }

  private static Map<String, List<Integer>> places(List<TaskSet> cores) {
    Map<String, List<Integer>> places = new HashMap<>();
    for (TaskSet core : cores) {
      for (Task task : core.tasks()) {
        Level level = Level.of(core, task);
        places.put(task.name(), List.of(level.higher().size(), level.tied().size()));
      }
    }
    return places;
  }

  /** If every time has its own unit, the first one serves. A bare number among them is refused. */
  private static Unit impliedUnit(List<StatedTask> tasks) {
    List<Optional<Unit>> units = tasks.stream().flatMap(task -> task.units().stream()).toList();
    if (units.isEmpty() || units.contains(Optional.<Unit>empty())) {
      return Unit.TICK;
    }
    return units.get(0).filter(unit -> unit != Unit.S).orElse(Unit.MS);
  }

  private static Timebase timebase(Unit unit, Time tick) {
    BigDecimal factor = tick.unit().orElse(unit).in(unit);
    if (!tick.isRate()) {
      return Timebase.of(unit, tick.amount().multiply(factor), 1);
    }
    if (tick.amount().precision() > 15) {
      throw new InputException(
          "the resolution " + tick + " has too many digits", "give 15 at most");
    }
    return Timebase.of(
        unit,
        factor.scaleByPowerOfTen(tick.amount().scale()),
        tick.amount().unscaledValue().longValueExact());
  }
}
