package org.stochrt.model.ticks;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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
import org.stochrt.api.spec.HighestPriority;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;

/** Turns a stated task set into one {@link TaskSet} in ticks for each core. */
public final class Quantizer {
  /**
   * A system in ticks.
   *
   * @param cores one task set for each core, or a single one under global scheduling
   * @param tasks all tasks, in their stated order
   * @param rephased the tasks that share a core with a rounded period or offset
   * @param warnings what the rounding changed
   */
  public record Quantized(
      List<TaskSet> cores, List<Task> tasks, Set<Task> rephased, List<String> warnings) {}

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
        spec.tasks().stream().map(task -> new StatedTask(task, families)).toList();
    Unit unit = spec.unit().or(() -> resultUnit).orElseGet(() -> impliedUnit(stated));
    List<Time> times = Stream.concat(options.times().stream(), optionTimes.stream()).toList();
    Timebase timebase =
        spec.place()
            .blame(
                () ->
                    spec.resolution()
                        .map(tick -> timebase(unit, tick))
                        .orElseGet(() -> Resolution.choose(unit, stated, times))
                        .withResultsIn(resultUnit.orElse(unit)));
    checkCores(spec);

    List<String> warnings = new ArrayList<>();
    List<Task> tasks = new ArrayList<>();
    Map<String, List<Task>> byCore = new LinkedHashMap<>();
    Set<String> rephasedCores = new HashSet<>();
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
      byCore.computeIfAbsent(task.core(), core -> new ArrayList<>()).add(task);
      if (entry.isRephased(timebase)) {
        rephasedCores.add(task.core());
        warnings.add(
            "the period or offset of "
                + task
                + " is rounded down to ticks of "
                + timebase
                + ", which changes the phasing, so no long-run result on its core can show that a"
                + " limit is met");
      }
    }
    if (byCore.keySet().stream().map(core -> core.toLowerCase(Locale.ROOT)).distinct().count()
        < byCore.size()) {
      warnings.add("some cores' labels differ only in letter case, and count as different cores");
    }
    List<TaskSet> cores =
        byCore.values().stream()
            .map(
                own ->
                    policyPlace.blame(
                        () ->
                            TaskSet.builder(scheduler, own)
                                .cores(spec.cores())
                                .timebase(timebase)
                                .options(options)
                                .build()))
            .toList();
    Set<Task> rephased =
        tasks.stream()
            .filter(task -> rephasedCores.contains(task.core()))
            .collect(Collectors.toUnmodifiableSet());
    return new Quantized(cores, List.copyOf(tasks), rephased, List.copyOf(warnings));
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

  private static void checkCores(TaskSetSpec spec) {
    TaskSpec first = spec.tasks().get(0);
    Map<Optional<String>, TaskSpec> firstOfCore = new HashMap<>();
    for (TaskSpec task : spec.tasks()) {
      if (task.core().isPresent() && spec.cores() > 1) {
        throw new InputException(
            task.place(),
            "task " + task.name() + " names a core, but 'cores' shares all cores among all tasks",
            "remove one of the two");
      }
      if (task.core().isPresent() != first.core().isPresent()) {
        throw new InputException(
            task.place(),
            "only one of " + first.name() + " and " + task.name() + " names a core",
            "give a core to all tasks, or to none");
      }
      TaskSpec peer = firstOfCore.computeIfAbsent(task.core(), core -> task);
      if (task.priority().isPresent() != peer.priority().isPresent()) {
        throw new InputException(
            task.place(),
            "only one of " + peer.name() + " and " + task.name() + " has a priority",
            "give a priority to all tasks of a core, or to none");
      }
    }
  }
}
