package org.stochrt.engine.judge;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.stochrt.api.Chain;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Objective;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Question;
import org.stochrt.api.Ranking;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.spec.Doubt;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.engine.prepare.Session;
import org.stochrt.model.Influence;
import org.stochrt.model.Level;
import org.stochrt.model.Trait;
import org.stochrt.model.ticks.RoundedTimes;

/** Decides whom each doubt about a task set can reach, under the policy and the order analysed. */
public final class DoubtReach {
  private final Session session;

  /** For each core, the tasks about which each doubt matters. */
  private final Map<TaskSet, Map<Doubt, Set<String>>> live = new WeakHashMap<>();

  public DoubtReach(Session session) {
    this.session = session;
  }

  /** Returns the doubts that reach a task, the rounding's among them. */
  public List<Restriction> on(TaskSet core, Task task) {
    Stream<Restriction> stated =
        session.spec.doubts().stream()
            .filter(doubt -> reaches(doubt, core, task))
            .map(doubt -> restriction(doubt, task.execution().survival(task.maxDeadline())));
    return Stream.concat(stated, rounding(core, task, Optional.empty())).toList();
  }

  /** Returns those that reach one of its objectives. */
  public List<Restriction> on(TaskSet core, Task task, Objective objective) {

    Stream<Restriction> stated =
        session.spec.doubts().stream()
            .filter(doubt -> reaches(doubt, core, task, objective))
            .map(doubt -> restriction(doubt, 0));
    return Stream.concat(stated, rounding(core, task, Optional.of(objective))).toList();
  }

  /** Returns the stated doubts that reach a task that is wanted, or one of its objectives. */
  public List<Doubt> inForce() {
    return session.spec.doubts().stream()
        .filter(
            doubt ->
                doubt.effect() == Doubt.Effect.UNCHECKED
                    || session.system.cores().stream().anyMatch(core -> reachesWanted(doubt, core)))
        .toList();
  }

  private boolean reachesWanted(Doubt doubt, TaskSet core) {
    return session.wanted(core.tasks()).stream()
        .anyMatch(
            task ->
                reaches(doubt, core, task)
                    || core.objectives(task).stream()
                        .anyMatch(objective -> reaches(doubt, core, task, objective)));
  }

  /**
   * Says which results hold in spite of a doubt.
   *
   * @param tooLong the share of jobs that need more time than their deadline gives
   */
  private static Restriction restriction(Doubt doubt, double tooLong) {
    boolean aboutOrder = isAboutOrder(doubt);
    return new Restriction(
        doubt,
        (result, limit) -> {
          boolean bound =
              result.guarantee() == Guarantee.BOUND
                  && result.question() == Question.WORST_CASE
                  && result.high() <= limit;
          if (doubt.effect() == Doubt.Effect.SHAPE) {
            return bound && result.high() == 0;
          }
          // Such jobs are late in any order, and whatever follows an overrun.
          boolean lateAnyway = tooLong > limit && result.low() > limit;
          return (aboutOrder && bound)
              || ((aboutOrder || doubt.condition() == Doubt.Condition.OVERRUN) && lateAnyway);
        });
  }

  /** Returns whether only a worst-case bound decides a limit that the doubt reaches. */
  private static boolean isAboutOrder(Doubt doubt) {
    return doubt.effect() == Doubt.Effect.PHASE || doubt.effect() == Doubt.Effect.TIE;
  }

  private Stream<Restriction> rounding(TaskSet core, Task task, Optional<Objective> objective) {
    RoundedTimes rounded = session.system.rounded();
    String remedy = session.system.remedy();
    return rounded.affect(core, task, objective)
        ? Stream.of(
            Restriction.of(
                Doubt.Effect.UNDERSTATES,
                "rounding to ticks can hide misses",
                remedy,
                (result, limit) ->
                    rounded.keepUpperEnd(core, task, objective, result::isSustainable)),
            Restriction.of(
                Doubt.Effect.OVERSTATES,
                "rounding to ticks may have added misses",
                remedy,
                (result, limit) -> false))
        : Stream.empty();
  }

  private boolean reaches(Doubt doubt, TaskSet core, Task task, Objective objective) {
    if (!(objective instanceof Chain chain)) {
      return reaches(doubt, core, task);
    }
    Set<String> subjects = subjects(doubt, core);
    return doubt.chains().contains(chain.name())
        || (doubt.isConfined()
                ? chain.path().stream()
                : Influence.on(core, task, chain).stream().map(Task::name))
            .anyMatch(subjects::contains);
  }

  private boolean reaches(Doubt doubt, TaskSet core, Task task) {
    Set<String> subjects = subjects(doubt, core);
    if (subjects.isEmpty() || doubt.isConfined()) {
      return subjects.contains(task.name());
    }
    List<Task> influences = Influence.on(core, task);
    if (isAboutOrder(doubt) && Trait.PHASE_INDEPENDENT.holds(core, task)) {
      return false;
    }
    // Unless a job is aborted, a level keeps one preemptive core equally busy in any order.
    return subjects.contains(task.name())
        || (influences.stream().anyMatch(other -> subjects.contains(other.name()))
            && !(doubt.effect() == Doubt.Effect.TIE
                && core.ranking() instanceof Ranking.PerTask
                && Level.of(core, task).tied().isEmpty()
                && influences.stream()
                    .allMatch(other -> other.equals(task) || other.onMiss() == OnMiss.CONTINUE)
                && Trait.MONOTONE.holds(core, task)));
  }

  private Set<String> subjects(Doubt doubt, TaskSet core) {
    return live.computeIfAbsent(core, this::subjects).getOrDefault(doubt, Set.of());
  }

  /** Returns each doubt's tasks on the joined cores, less those for which it cannot show. */
  private Map<Doubt, Set<String>> subjects(TaskSet joined) {
    Map<Doubt, Set<String>> subjects = new HashMap<>();
    for (TaskSet core : Influence.cores(joined)) {
      Map<Doubt.Condition, Set<String>> ruledOut =
          new EnumMap<>(Map.of(Doubt.Condition.ALWAYS, Set.of()));
      for (Doubt doubt : session.spec.doubts()) {
        Set<String> cleared =
            ruledOut.computeIfAbsent(doubt.condition(), condition -> ruledOut(core, condition));
        List<Task> own = named(core, doubt.tasks());
        own.stream()
            .filter(task -> !cleared.contains(task.name()))
            .filter(
                task ->
                    doubt.effect() != Doubt.Effect.TIE
                        || own.stream().anyMatch(other -> tie(core, task, other)))
            .forEach(
                task -> subjects.computeIfAbsent(doubt, key -> new HashSet<>()).add(task.name()));
      }
    }
    return subjects;
  }

  private Set<String> ruledOut(TaskSet core, Doubt.Condition condition) {
    if (condition == Doubt.Condition.CHANGED) {
      boolean unchanged =
          session.system.cores().stream().anyMatch(own -> own.tasks().equals(core.tasks()))
              && session.spec.tasks().stream()
                  .allMatch(task -> task.scale().compareTo(BigDecimal.ONE) == 0);
      return session.spec.tasks().stream()
          .filter(task -> unchanged && task.observed().isPresent())
          .map(TaskSpec::name)
          .collect(Collectors.toSet());
    }
    List<String> names =
        session.spec.doubts().stream()
            .filter(doubt -> doubt.condition() == condition)
            .flatMap(doubt -> doubt.tasks().stream())
            .toList();
    return Overruns.ruledOut(session, core, named(core, names), condition);
  }

  private static List<Task> named(TaskSet core, List<String> names) {
    Set<String> wanted = new HashSet<>(names);
    return core.tasks().stream().filter(task -> wanted.contains(task.name())).toList();
  }

  /** Returns whether two tasks can release jobs of one rank at one instant. */
  private static boolean tie(TaskSet core, Task one, Task other) {
    boolean equal =
        core.ranking() instanceof Ranking.PerTask fixed
            ? fixed.rank(one) == fixed.rank(other)
            : core.ranking() instanceof Ranking.PerJob perJob
                && perJob.rank(one, 0, one.minDeadline())
                    == perJob.rank(other, 0, other.minDeadline());
    boolean strictlyPeriodic =
        Stream.of(one, other)
            .allMatch(
                task ->
                    task.period().isConstant()
                        && task.jitter().isEmpty()
                        && task.trigger().isEmpty());
    return !one.equals(other)
        && equal
        && (!strictlyPeriodic
            || BigInteger.valueOf(one.offset() - other.offset())
                    .mod(
                        BigInteger.valueOf((long) one.period().min())
                            .gcd(BigInteger.valueOf((long) other.period().min())))
                    .signum()
                == 0);
  }
}
