package org.stochrt.model.ticks;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.stochrt.api.CriticalSection;
import org.stochrt.api.Distribution;
import org.stochrt.api.DistributionType;
import org.stochrt.api.InputException;
import org.stochrt.api.Options;
import org.stochrt.api.Question;
import org.stochrt.api.Reservation;
import org.stochrt.api.Rounding;
import org.stochrt.api.Step;
import org.stochrt.api.Steps;
import org.stochrt.api.Task;
import org.stochrt.api.Time;
import org.stochrt.api.TimeKind;
import org.stochrt.api.Timebase;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.model.distribution.TaskTimes;

/** A task as stated, with what it needs of a tick and its form in ticks. */
final class TypedTask {
  private static final double NOTABLE_ROUNDING = 0.01;

  final TaskSpec spec;
  final TypedDistribution period;
  final TypedDistribution execution;
  final Optional<TypedDistribution> jitter;
  private final Steps<TypedDistribution> steps;

  private final Options parameters;
  private final String clock;

  /** Whether the set has several clocks, so that an offset can have any value. */
  final boolean drifts;

  TypedTask(
      TaskSpec spec,
      Function<String, DistributionType> families,
      TypedParameters typed,
      TypedProcessors processors,
      boolean drifts) {
    this.spec = spec;
    this.drifts = drifts;
    clock = processors.clock(spec);
    parameters = blame(typed::parse);
    BigDecimal speed = processors.speed(spec.core().orElse(""));
    period = new TypedDistribution(spec.period(), Role.PERIOD, families);
    execution =
        new TypedDistribution(spec.execution(), Role.EXECUTION, spec.scale(), speed, families);
    steps =
        spec.steps()
            .orElseGet(() -> Steps.of(List.of(Step.timed(Step.Kind.RUN, spec.execution()))))
            .map(
                step ->
                    step.map(
                        time ->
                            step.kind() == Step.Kind.RUN
                                ? new TypedDistribution(
                                    time, Role.EXECUTION, spec.scale(), speed, families)
                                : new TypedDistribution(time, Role.EXECUTION, families)));
    jitter =
        spec.jitter().map(delay -> new TypedDistribution(spread(delay), Role.JITTER, families));
  }

  private static DistributionSpec spread(DistributionSpec jitter) {
    return jitter instanceof DistributionSpec.Constant longest
        ? DistributionSpec.family("uniform", Map.of("max", longest.time().toString()))
        : jitter;
  }

  /** Runs an action, and makes any input error in it name this task. */
  <T> T blame(Supplier<T> action) {
    try {
      return action.get();
    } catch (InputException e) {
      throw new InputException(
          e.at(spec.place()).place(), "task " + spec.name() + ": " + e.problem(), e.remedy());
    }
  }

  Stream<TypedDistribution> distributions() {
    return Stream.of(Stream.of(period), ofJob(), jitter.stream()).flatMap(times -> times);
  }

  /** Returns the time of each run and wait. Both are rounded as an execution time is. */
  Stream<TypedDistribution> ofJob() {
    return steps.all().flatMap(step -> step.time().stream());
  }

  private Stream<Time> plainTimes() {
    return Stream.of(
            spec.deadline().stream(),
            spec.offset().stream(),
            parameters.times().stream(),
            spec.reservation().stream()
                .flatMap(server -> Stream.of(server.budget(), server.period())),
            spec.sections().stream()
                .flatMap(section -> Stream.of(section.start(), section.length()))
                .map(execution::scaled))
        .flatMap(times -> times);
  }

  List<Time> times() {
    return blame(
        () ->
            Stream.concat(distributions().flatMap(TypedDistribution::times), plainTimes())
                .toList());
  }

  List<Optional<Unit>> units() {
    return blame(
        () ->
            Stream.concat(
                    distributions().flatMap(TypedDistribution::units),
                    plainTimes().filter(time -> time.amount().signum() > 0).map(Time::unit))
                .toList());
  }

  /**
   * Returns the times that ticks change.
   *
   * @param tolerated whether the tick is fine enough for those that are continuous or measured
   */
  Set<TimeKind> rounded(Timebase timebase, boolean tolerated) {
    Predicate<TypedDistribution> changes =
        time ->
            !time.times().allMatch(timebase::holds)
                || (!tolerated
                    && (time.betweenTicks(timebase).findAny().isPresent()
                        || time.hasGapOfZero(timebase)));
    return RoundedTimes.kinds(
        changes.test(period),
        !spec.offset().stream().allMatch(timebase::holds) || (drifts && !tolerated),
        !spec.deadline().stream().allMatch(timebase::holds),
        jitter.filter(changes).isPresent(),
        ofJob().anyMatch(changes));
  }

  Task.Builder inTicks(Timebase timebase, Consumer<String> warnings) {
    if (period.mean(timebase) < 1) {
      throw new InputException(
          "the period is shorter than one tick of " + timebase,
          "give a period above 0, or a finer resolution");
    }
    var rounder = new DistributionRounder(timebase);
    Steps<Distribution> timed =
        steps.map(step -> step.map(time -> fitting(rounder.of(time), timebase)));
    Distribution cost = fitting(TaskTimes.total(timed, Step.Kind.RUN::equals), timebase);
    notableGrowth("execution time", cost.mean() / execution.mean(timebase))
        .ifPresent(growth -> warnings.accept("rounding up to ticks of " + timebase + " " + growth));
    Distribution gaps = fitting(rounder.of(period), timebase);
    notableGrowth("period", gaps.mean() / period.mean(timebase))
        .ifPresent(
            growth ->
                warnings.accept(
                    "releases are at least one tick of " + timebase + " apart, which " + growth));
    var task =
        TaskTimes.withSteps(Task.builder(spec.name(), gaps, cost), timed)
            .preemptible(spec.preemptible())
            .clock(clock)
            .message(spec.frame().isPresent());
    if (spec.deadline().isPresent()) {
      long deadline = timebase.ticks(spec.deadline().get(), Rounding.DOWN);
      if (deadline == 0) {
        throw new InputException(
            "the deadline is shorter than one tick of " + timebase,
            "give a deadline above 0, or a finer resolution");
      }
      task.deadline(deadline);
    }
    spec.offset().ifPresent(offset -> task.offset(timebase.ticks(offset, Rounding.DOWN)));
    jitter.ifPresent(delay -> task.jitter(fitting(rounder.of(delay), timebase)));
    spec.core().ifPresent(task::core);
    for (Question question : Question.values()) {
      spec.limit(question).ifPresent(limit -> task.limit(question, limit));
    }
    if (!spec.hasPeriod() && (spec.offset().isPresent() || jitter.isPresent())) {
      throw new InputException(
          spec.trigger().map(name -> "it comes after " + name).orElse("signals release it")
              + ", and so can have no offset or jitter",
          "remove them, or give it a period");
    }
    spec.maxPending().ifPresent(task::maxPending);
    spec.keepLast().ifPresent(task::keepLast);
    spec.reservation().ifPresent(server -> task.reservation(inTicks(server, timebase)));
    return task.parameters(parameters)
        .sequential(spec.isSequential())
        .bursts(spec.bursts())
        .sections(
            spec.sections().stream()
                .map(section -> section.place().blame(() -> inTicks(section, timebase)))
                .toList());
  }

  private static Reservation inTicks(TaskSpec.Server server, Timebase timebase) {
    long budget = whole(server.budget(), "the budget", timebase);
    long period = whole(server.period(), "the server period", timebase);
    if (budget == 0 || budget > period) {
      throw new InputException(
          "the reservation's budget is " + server.budget() + " in " + server.period(),
          "give a budget above 0, and up to the period");
    }
    return new Reservation(budget, period);
  }

  private CriticalSection inTicks(TaskSpec.Section section, Timebase timebase) {
    long length = whole(execution.scaled(section.length()), "a section's length", timebase);
    if (length == 0) {
      throw new InputException("a section's length is 0", "give a time above 0");
    }
    return new CriticalSection(
        section.lock(),
        whole(execution.scaled(section.start()), "a section's start", timebase),
        length);
  }

  /** Converts a time that can be rounded safely in neither direction, and so in neither view. */
  static long whole(Time time, String what, Timebase timebase) {
    if (!timebase.holds(time) || timebase.ticks(time, Rounding.DOWN) % timebase.parts() != 0) {
      throw new InputException(
          what + ", " + time + ", is not a whole number of ticks of " + timebase,
          "change it or the resolution");
    }
    return timebase.ticks(time, Rounding.DOWN);
  }

  /** Says by how much the ticks lengthen a mean, if that is worth a warning. */
  private Optional<String> notableGrowth(String time, double ratio) {
    double growth = ratio - 1;
    return growth > NOTABLE_ROUNDING
        ? Optional.of(
            String.format(
                Locale.ROOT,
                "adds %.0f%% to the mean %s of %s; a finer resolution would avoid that",
                100 * growth,
                time,
                spec.name()))
        : Optional.empty();
  }

  private static Distribution fitting(Distribution ticks, Timebase timebase) {
    double reach =
        Double.isFinite(ticks.max())
            ? ticks.max()
            : ticks.mean() + 100 * Math.sqrt(ticks.variance());
    if (!(reach <= Timebase.MAX_TICKS)) {
      throw new InputException(
          "a time is too large for ticks of " + timebase + ": it takes over 2^53 of them",
          "set a coarser 'resolution:' or --resolution, or shorten the time");
    }
    return ticks;
  }
}
