package org.stochrt.analysis.fp.bounds;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Request;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.Timebase;
import org.stochrt.model.Influence;
import org.stochrt.model.Work;
import org.stochrt.model.distribution.TaskTimes;

/**
 * The probability that a job has not ended by some time. Other jobs get budgets that none exceeds
 * in the longest run, but for a negligible chance. Where that is too loose, the jobs near it get
 * tighter ones, and the chance that one of them exceeds its own is added.
 */
final class ResponseTails {
  /**
   * The share of a limit that the tighter budgets may use up, and the limit where none is stated.
   */
  private static final double TIGHT = 1e-4;

  private static final double USUAL_LIMIT = 1e-9;

  /** A search for a budget stops at this ratio between its ends. */
  private static final double NEAR = 1.06;

  /** So far above a limit, a bound still helps an estimate, for the phasings that it leaves out. */
  private static final double OF_USE = 1e5;

  private static final double NONE = Double.POSITIVE_INFINITY;

  /**
   * What is asked of one bound: the work for it, a figure that is low enough, and one that is of no
   * use.
   */
  record Goal(double work, double enough, double useless) {}

  final ResponseBudgets loose;

  private final Request request;
  private final TaskSet set;
  private final List<Task> budgeted;
  private final Work searches;
  private final Function<DemandTerm, List<JobSums>> sums = JobSums.shared();

  /**
   * The chance that any job of a task in a run exceeds its loose budget, and that one job exceeds
   * its tight one.
   */
  private final Map<Task, Double> inRun = new HashMap<>();

  private final Map<Task, Double> inJob = new HashMap<>();
  private @Nullable ResponseBudgets tight;
  private final Map<TaskSet, DeadlineWindows> shared = new HashMap<>();

  /** Settles the budgets, for further tasks too, within some work. */
  ResponseTails(Request request, List<Task> further, double work) {
    this.request = request;
    set = request.taskSet();
    searches = new Work(request, work);
    budgeted =
        Stream.concat(HolisticAnalysis.budgeted(set).stream(), further.stream())
            .distinct()
            .toList();
    loose = new ResponseBudgets(set, true);
    var unused = HolisticAnalysis.settle(loose, budgeted, this::looseBudget);
  }

  private double looseBudget(Task task) {
    double reach = Math.min(HolisticAnalysis.reach(task), loose.abortedBy(task));
    double certain =
        HolisticAnalysis.longest(
            loose,
            task,
            reach,
            new Work(request, Math.max(1e6, searches.left() / budgeted.size() / 8)));
    if (certain < NONE || task.onMiss() == OnMiss.ABORT) {
      return certain;
    }
    var curve = new Curve(task, loose);
    double chance = JobSums.BEYOND / loose.within(task, (double) Timebase.MAX_TICKS);
    inRun.put(task, JobSums.BEYOND + curve.leftOut());
    return curve.holds(loose.end(task), chance) ? loose.end(task) : curve.least(chance, reach);
  }

  /** Returns the tighter budgets. Each rests on the loose ones alone, so none on itself. */
  private synchronized ResponseBudgets tight() {
    if (tight == null) {
      double limit =
          set.joined().stream()
              .flatMapToDouble(
                  task ->
                      DoubleStream.concat(
                          WindowAnalyzer.limits(task),
                          set.objectives(task).stream()
                              .flatMapToDouble(own -> own.limit().stream())))
              .filter(stated -> stated > 0)
              .min()
              .orElse(USUAL_LIMIT);
      double chance = TIGHT * limit / budgeted.size();
      tight = loose.cautiously();
      for (Task task : budgeted) {
        var curve = new Curve(task, loose);
        double budget =
            curve.least(chance, Math.min(loose.end(task) / NEAR, HolisticAnalysis.reach(task)));
        if (budget < NONE) {
          tight.set(task, budget);
          inJob.put(task, curve.at(budget, chance) + curve.leftOut());
        }
      }
    }
    return tight;
  }

  /** Returns whether a task's times or its budget were cut where no run is likely to reach. */
  boolean restsOnRunLength(Task task) {
    return inRun.containsKey(task)
        || (task.onMiss() == OnMiss.CONTINUE
            && TaskTimes.ofJob(task).anyMatch(time -> time.max() >= (double) Timebase.MAX_TICKS));
  }

  /** Returns one task's rough bounds, for a search. */
  Curve curve(Task task) {
    return new Curve(task, budgeted.isEmpty() ? loose : tight());
  }

  /** Returns whether some tasks' bounds share windows, which one thread alone may use. */
  boolean sharesWindows() {
    return Influence.cores(set).stream()
        .anyMatch(core -> Discipline.of(core).order == Discipline.Order.DEADLINE);
  }

  private List<LevelDemand> demands(Contention contention, Task task, ResponseBudgets budgets) {
    return contention.demands(budgets, false).stream()
        .filter(
            demand ->
                !demand.isFull()
                    && demand.loads().stream()
                        .allMatch(load -> BusyWindow.refusal(load.task(), budgets).isEmpty())
                    && BusyWindow.refusal(task, budgets).isEmpty())
        .map(demand -> new LevelDemand(demand, sums))
        .toList();
  }

  /** Chernoff's bound on one task's response time, with all other budgets taken for granted. */
  final class Curve {
    private final Task task;
    private final List<LevelDemand> demands;
    private final NavigableMap<Long, Double> known = new TreeMap<>();

    private Curve(Task task, ResponseBudgets budgets) {
      this.task = task;
      demands = searches.left() > 0 ? demands(new Contention(set, task), task, budgets) : List.of();
    }

    private double leftOut() {
      return demands.stream().mapToDouble(LevelDemand::leftOut).max().orElse(0);
    }

    private boolean holds(double response, double chance) {
      return response > 0 && at(response, chance) <= chance;
    }

    /** Returns a bound, which is sharp only near some chance. */
    private double at(double response, double chance) {
      double least = known.getOrDefault((long) response, 1.0);
      for (LevelDemand demand : demands) {
        if (least > chance && searches.left() > 0 && response > demand.stated.delay()) {
          double before = demand.work();
          least =
              Math.min(
                  least,
                  new UnionBound(
                          new ReleaseWindows(
                              demand, demand, (long) response, ReleaseWindows.Grain.COARSE),
                          task,
                          new Work(request, 0),
                          chance / 8,
                          chance)
                      .sum());
          searches.spend(demand.work() - before);
        }
      }
      known.put((long) response, least);
      return least;
    }

    /**
     * Returns about the least response time that is exceeded with some chance at most, or infinity
     * if that is beyond a limit.
     */
    double least(double chance, double limit) {
      double high = Math.floor(limit);
      if (!holds(high, chance)) {
        return NONE;
      }
      double low = Math.max(0.5, task.execution().mean());
      while (high > NEAR * low && high > low + 1) {
        double middle = Math.ceil(Math.sqrt(low * high));
        if (middle >= high) {
          break;
        }
        boolean holds = holds(middle, chance);
        high = holds ? middle : high;
        low = holds ? low : middle;
      }
      return high;
    }
  }

  /** A sum over windows, the jobs for which it counts, and what must be added to it. */
  private record Attempt(UnionBound union, double jobs, double added) {
    double sum() {
      return jobs * union.sum() + added;
    }
  }

  /**
   * Returns a bound on the probability that a job of a task is still there after some time.
   *
   * @param orOlder whether it also counts if an older job is still there then. A busy window covers
   *     those, but the window from a release only its own job.
   */
  WindowBound exceeds(Task task, double response, boolean orOlder, Goal goal) {
    var best =
        new WindowBound(1, (long) Math.max(0, Math.min(response, (double) task.minDeadline())));
    if (response <= ResponseBudgets.jitter(task)) {
      return best;
    }
    long time = (long) Math.min(response, HolisticAnalysis.reach(task));

    var contention = new Contention(set, task);
    List<Task> influences = budgeted.isEmpty() ? List.of() : Influence.on(set, task);
    double risk = influences.stream().mapToDouble(other -> inRun.getOrDefault(other, 0.0)).sum();
    List<LevelDemand> far = demands(contention, task, loose);
    Predicate<LevelDemand> isCommon =
        demand ->
            !demand.stated.single()
                && contention.isByDeadline()
                && time >= task.minDeadline()
                && time <= task.maxDeadline()
                && demand.stated.loads().stream().noneMatch(load -> load.releases().triggered());
    // The first task to use the windows of its core convolves them for all.
    boolean forAll =
        far.stream().anyMatch(isCommon) && !shared.containsKey(Influence.coreOf(set, task));
    var work = new Work(request, goal.work * (forAll ? request.tasks().size() : 1));
    List<Attempt> attempts = new ArrayList<>();
    BiFunction<BusyWindows, LevelDemand, Attempt> attempt =
        (windows, demand) ->
            new Attempt(
                new UnionBound(
                    windows, task, work, Math.max(demand.leftOut() + risk, goal.enough / 1e3), 1),
                orOlder && demand.stated.single() && !loose.isAlone(task)
                    ? Math.min((double) Timebase.MAX_TICKS, loose.within(task, loose.end(task)))
                    : 1,
                demand.leftOut() + risk);
    for (LevelDemand demand : far) {
      attempts.add(
          attempt.apply(
              isCommon.test(demand)
                  ? shared.computeIfAbsent(
                      Influence.coreOf(set, task), core -> new DeadlineWindows(demand))
                  : new ReleaseWindows(demand, demand, time, ReleaseWindows.Grain.FINE),
              demand));
    }
    double wanted = goal.useless < 1 ? goal.useless : USUAL_LIMIT;
    if (!budgeted.isEmpty()
        && attempts.stream().allMatch(one -> one.sum() > wanted)
        && influences.stream().anyMatch(other -> tight().end(other) < loose.end(other))) {
      for (LevelDemand near : demands(contention, task, tight())) {
        far.stream()
            .filter(demand -> !demand.stated.single())
            .findAny()
            .or(() -> Optional.of(near).filter(demand -> demand.stated.single()))
            .map(
                rest ->
                    attempt.apply(
                        new ReleaseWindows(near, rest, time, ReleaseWindows.Grain.FINE), near))
            .ifPresent(
                one ->
                    attempts.add(
                        new Attempt(
                            one.union,
                            one.jobs,
                            one.added
                                + exposure(
                                    influences, (double) one.union.distance() + (double) time))));
      }
    }
    attempts.sort(Comparator.comparingDouble(Attempt::sum));
    for (Attempt one : attempts.subList(0, Math.min(2, attempts.size()))) {
      if (best.probability() > wanted) {
        one.union.convolve(
            work,
            Math.max(Math.max(goal.enough, one.added) / one.jobs, Result.SMALLEST),
            goal.enough > 0 ? Math.min(1, goal.useless * (forAll ? OF_USE : 1)) : 1);
      }
      best = best.orBetter(one.sum(), one.union.leadingLength());
    }
    return best;
  }

  /**
   * Returns the chance that a job exceeds its tight budget, of all that can bear on a window of
   * some length.
   */
  private double exposure(List<Task> influences, double length) {
    double longest =
        influences.stream()
            .filter(budgeted::contains)
            .mapToDouble(
                task ->
                    loose.end(task)
                        + loose.releases(task).stream()
                            .mapToDouble(ArrivalCurve::jitter)
                            .max()
                            .orElseThrow())
            .max()
            .orElse(0);
    return influences.stream()
        .filter(inJob::containsKey)
        .mapToDouble(
            task -> requireNonNull(inJob.get(task)) * loose.within(task, length + 3 * longest))
        .sum();
  }
}
