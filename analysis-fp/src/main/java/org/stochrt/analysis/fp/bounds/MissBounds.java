package org.stochrt.analysis.fp.bounds;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stochrt.api.Chain;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Task;
import org.stochrt.model.Influence;

/** Adds up the ways in which a job or a chain's data can be late, aborted or dropped. */
final class MissBounds {
  /** The search for a chain's budgets tries so many common chances, between these. */
  private static final int SPLITS = 7;

  private static final double LEAST_CHANCE = 1e-32;
  private static final double NEVER = Double.POSITIVE_INFINITY;

  private final ResponseTails tails;
  private final ResponseBudgets budgets;

  MissBounds(ResponseTails tails) {
    this.tails = tails;
    budgets = tails.loose;
  }

  /** Returns the bound for a job of a task, given that it is released. */
  WindowBound of(Task task, ResponseTails.Goal goal) {
    WindowBound late = late(task, (double) task.minDeadline(), goal);
    return new WindowBound(given(task, late.probability()), late.window());
  }

  /** Returns the chance that a job does not finish within some time. */
  private WindowBound late(Task task, double response, ResponseTails.Goal goal) {
    double most =
        Math.min(
            Math.min(response, budgets.room(task, task.keepLast())),
            task.onMiss() == OnMiss.ABORT ? (double) task.minDeadline() : NEVER);
    double room = budgets.room(task, task.maxPending());
    WindowBound own =
        most == NEVER ? new WindowBound(0, 0) : tails.exceeds(task, most, most == room, goal);
    // A job is also lost if an earlier one stays too long, or one that it joins is lost.
    double sum =
        own.probability()
            + (room == NEVER
                ? 0
                : room == most
                    ? own.probability()
                    : tails.exceeds(task, room, true, goal).probability());
    for (Task joined : budgets.joined(task)) {
      sum += ResponseBudgets.signals(task, joined).getMax() * lost(joined, goal);
    }
    return new WindowBound(Math.min(1, sum), own.window());
  }

  private double lost(Task task, ResponseTails.Goal goal) {
    return late(task, NEVER, goal).probability();
  }

  /** Turns a bound for each release that could come into one for each that does. */
  private double given(Task task, double chance) {
    if (chance == 0 || chance >= 1 || task.trigger().isEmpty()) {
      return chance;
    }
    double possible = 1;
    if (!DataPath.isFixedByRoot(task, budgets)) {
      DataPath path = DataPath.toRelease(task, budgets);
      possible =
          budgets.within(
              task,
              path.fixed + path.legs.stream().mapToDouble(leg -> budgets.end(leg.task())).sum());
    }
    var rough = new ResponseTails.Goal(0, 1e-3, 1);
    double comes =
        1 - possible * ancestors(task).distinct().mapToDouble(source -> lost(source, rough)).sum();
    return comes > 0 ? Math.min(1, possible * chance / comes) : 1;
  }

  private Stream<Task> ancestors(Task task) {
    return Influence.sources(task)
        .map(budgets::task)
        .flatMap(source -> Stream.concat(Stream.of(source), ancestors(source)));
  }

  /** Returns the bound for a chain. */
  double of(Chain chain, ResponseTails.Goal goal) {
    double bound = of(chain, DataPath.of(chain, budgets, task -> false), goal);
    return bound <= goal.enough()
            || chain.path().stream()
                .map(budgets::task)
                .noneMatch(task -> DataPath.mayOvertake(budgets.set, task))
        ? bound
        : Math.min(bound, of(chain, DataPath.of(chain, budgets, task -> true), goal));
  }

  private double of(Chain chain, DataPath path, ResponseTails.Goal goal) {
    double slack = chain.deadline() - path.fixed;
    if (!(slack >= 0) || path.legs.stream().anyMatch(leg -> leg.jobs() == NEVER)) {
      return 1;
    }
    double[] split = split(path.legs, slack);
    double sum = 0;
    for (int i = 0; i < split.length && sum < 1; i++) {
      DataPath.Leg leg = path.legs.get(i);
      double parts = split.length * leg.jobs();
      sum +=
          leg.jobs()
              * late(
                      leg.task(),
                      leg.timed() ? Math.min(split[i], leg.longest()) : leg.longest(),
                      new ResponseTails.Goal(goal.work(), goal.enough() / parts, goal.useless()))
                  .probability();
    }
    return switch (chain.from()) {
      case EVENT -> Math.min(1, sum);
      case RELEASE -> given(budgets.task(chain.path().get(0)), Math.min(1, sum));
      // An age counts only where the last task writes.
      case AGE -> given(budgets.task(chain.last()), sum < 0.5 ? sum / (1 - sum) : 1);
    };
  }

  /**
   * Gives all legs about the same chance to exceed their budgets, and then shares out what is left.
   */
  private double[] split(List<DataPath.Leg> legs, double slack) {
    Map<Task, ResponseTails.Curve> curves = new HashMap<>();
    double[] caps =
        legs.stream()
            .mapToDouble(
                leg ->
                    !leg.timed()
                        ? 0
                        : Math.min(
                            Math.min(slack, leg.longest()),
                            Math.min(
                                leg.task().onMiss() == OnMiss.ABORT
                                    ? (double) leg.task().minDeadline()
                                    : NEVER,
                                HolisticAnalysis.reach(leg.task()))))
            .toArray();
    if (Arrays.stream(caps).sum() <= slack) {
      return caps;
    }
    double[] best = {};
    double low = Math.log(LEAST_CHANCE);
    double high = 0;
    for (int i = 0; i < SPLITS; i++) {
      double chance = Math.exp((low + high) / 2);
      double[] tried = new double[caps.length];
      Arrays.setAll(
          tried,
          j ->
              caps[j] == 0
                  ? 0
                  : Math.min(
                      caps[j],
                      curves
                          .computeIfAbsent(legs.get(j).task(), tails::curve)
                          .least(chance / legs.get(j).jobs(), caps[j])));
      boolean fits = Arrays.stream(tried).sum() <= slack;
      best = fits || Arrays.stream(best).sum() > slack || i == 0 ? tried : best;
      high = fits ? Math.log(chance) : high;
      low = fits ? low : Math.log(chance);
    }
    double[] shares = best;
    double full =
        IntStream.range(0, caps.length)
            .filter(j -> shares[j] >= caps[j])
            .mapToDouble(j -> shares[j])
            .sum();
    double total = Arrays.stream(shares).sum();
    boolean room = total <= slack && total > full;
    return IntStream.range(0, caps.length)
        .mapToDouble(
            j ->
                Math.floor(
                    !room
                        ? shares[j] * Math.min(1, slack / total)
                        : shares[j] >= caps[j]
                            ? shares[j]
                            : shares[j] * (slack - full) / (total - full)))
        .toArray();
  }
}
