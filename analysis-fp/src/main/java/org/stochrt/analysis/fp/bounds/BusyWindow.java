package org.stochrt.analysis.fp.bounds;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.stochrt.analysis.fp.FixedPriorityCost;
import org.stochrt.analysis.fp.InParallel;
import org.stochrt.api.Analyzer;
import org.stochrt.api.Answers;
import org.stochrt.api.Feature;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Offer;
import org.stochrt.api.Option;
import org.stochrt.api.Question;
import org.stochrt.api.Ranking;
import org.stochrt.api.Request;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.TimeKind;
import org.stochrt.api.Timebase;
import org.stochrt.model.Influence;
import org.stochrt.model.Level;
import org.stochrt.model.Work;
import org.stochrt.model.distribution.Markov;
import org.stochrt.model.distribution.TaskTimes;

/**
 * A worst-case bound for fixed priority and EDF. A job misses only if, from some release on, the
 * work that can delay it keeps the core busy until its deadline.
 */
public final class BusyWindow implements Analyzer {
  /** The shares of the budget for one task's convolutions and for those of all. */
  private static final double TASK_SHARE = 0.02;

  private static final double REQUEST_SHARE = 0.08;

  /** What is left of those shares where another bound serves the task too. */
  private static final double BESIDE_CARRY_IN = 0.1;

  /** Even a small budget allows this much for all convolutions, if it has that. */
  private static final double LEAST_WORK = 2e7;

  @Override
  public String name() {
    return "busy-window";
  }

  @Override
  public String description() {
    return "worst-case bound under fixed priority or EDF, with late jobs, jitter and blocking";
  }

  @Override
  public List<Option<?>> options() {
    return List.of(WindowAnalyzer.METHOD);
  }

  @Override
  public Set<Feature> understands() {
    return Set.of(
        Feature.MARKOV_TIMES,
        Feature.LOCKS,
        Feature.SEQUENTIAL,
        Feature.STEPS,
        Feature.CLOCKS,
        Feature.DROPPED_RELEASES);
  }

  @Override
  public boolean dependsOnOrder(Request request, Task task) {
    return Blocking.dependsOnOrder(request.taskSet())
        || request.taskSet().tasks().stream().anyMatch(TaskTimes::sleeps);
  }

  @Override
  public boolean usesExactTime() {
    return true;
  }

  @Override
  public Offer offer(Request request, Task task) {
    Level level = Level.of(request.taskSet(), task);
    return BusyWindowScope.refusal(level)
        .map(Offer::decline)
        .orElseGet(
            () -> {
              double chernoff = FixedPriorityCost.WINDOWS_TASK.times(level.tasks().size());
              double work =
                  Math.min(
                      chernoff + allowance(request, level),
                      request.budget() / request.tasks().size());
              return Offer.of(Guarantee.BOUND, work, Question.WORST_CASE);
            });
  }

  /** Returns the work for one task's convolutions. */
  private static double allowance(Request request, Level level) {
    if (request.options().get(WindowAnalyzer.METHOD) == WindowAnalyzer.Method.CHERNOFF) {
      return 0;
    }
    int tasks = request.tasks().size();
    boolean served =
        Interference.refusal(level).isEmpty()
            && Influence.features(level.taskSet(), level.task()).isEmpty();
    double share = Math.min(TASK_SHARE, REQUEST_SHARE / tasks) * (served ? BESIDE_CARRY_IN : 1);
    return Math.max(share * request.budget(), Math.min(LEAST_WORK, request.budget() / 2) / tasks);
  }

  @Override
  public Answers analyze(Request request) {
    TaskSet set = request.taskSet();
    Function<Task, List<JobSums>> sums = JobSums.shared();
    var answers = Answers.builder();
    List<Task> tasks = request.tasks();
    if (set.ranking() instanceof Ranking.PerTask) {
      InParallel.forEach(
          request,
          tasks,
          task -> {
            Level level = Level.of(set, task);
            List<Task> asWork = Waits.asWork(level);
            Optional<List<Task>> asJitter =
                Waits.asJitter(
                    level,
                    () ->
                        new HolisticAnalysis(
                            set, false, () -> new Work(request, TASK_SHARE * request.budget())));
            answers.add(
                task,
                Stream.concat(
                        Stream.of(asWork)
                            .filter(counted -> !BusyWindowScope.isFull(counted))
                            .map(
                                counted ->
                                    result(
                                        request,
                                        level,
                                        new PriorityWindows(
                                            level, new LevelDemand(counted, sums), false),
                                        true)),
                        asJitter.stream()
                            .map(
                                counted ->
                                    result(
                                        request,
                                        level,
                                        new PriorityWindows(
                                            level, new LevelDemand(counted, sums), true),
                                        false)))
                    .min(Comparator.comparingDouble(Result::high))
                    .orElseGet(() -> Result.bound(Question.WORST_CASE, 0, 1).build()));
          });
    } else {
      // In turn, since each task gains from the windows that those before it convolved.
      var windows =
          new DeadlineWindows(
              set,
              new LevelDemand(
                  Waits.asWork(Level.of(set, set.tasks().get(set.tasks().size() - 1))), sums));
      for (int i = 0; i < tasks.size(); i++) {
        answers.add(tasks.get(i), result(request, Level.of(set, tasks.get(i)), windows, true));
        request.progress((i + 1.0) / tasks.size());
      }
    }
    return answers.build();
  }

  /** Sums the windows. They are not {@code sustainable} if they rest on the least work too. */
  private static Result result(
      Request request, Level level, BusyWindows windows, boolean sustainable) {
    Task task = level.task();
    var work = new Work(request, allowance(request, level));
    var union = new UnionBound(windows, task, work);
    // Without steps, a job of length zero never misses.
    double longer =
        (task.steps().isPresent() || task.maxPending().isPresent())
            ? 1
            : task.execution().survival(0);
    double enough = WindowAnalyzer.enough(request, task);
    double loosest = WindowAnalyzer.limits(task).max().orElse(1);
    union.convolve(
        work, Math.max(enough, Result.SMALLEST), enough > 0 ? Math.min(longer, loosest) : longer);
    // A job is also lost if an earlier one is late.
    double miss =
        (task.steps().isEmpty() && task.execution().max() == 0) || union.sum() == 0
            ? 0
            : WindowBound.safe(
                Math.min(longer, (task.maxPending().isPresent() ? 2 : 1) * union.sum()));
    Result.Builder result =
        new WindowBound(miss, union.leadingLength())
            .result()
            .assume(
                windows.demand.tasks.stream()
                        .allMatch(other -> Markov.within(other.execution()).isEmpty())
                    ? "execution times are independent"
                    : "execution times depend on each other only through each task's own Markov"
                        + " chain");
    if (sustainable) {
      result.sustainable(TimeKind.PERIOD, TimeKind.JITTER, TimeKind.EXECUTION);
    }
    if (sustainable
        && level.taskSet().ranking() instanceof Ranking.PerTask
        && windows.demand.tasks.stream()
            .allMatch(other -> other.execution().max() <= JobSums.abortCap(other))) {
      result.sustainable(TimeKind.DEADLINE);
    }
    if (windows.demand.leftOut() > 0) {
      result.assume("a run lasts no more than " + Timebase.MAX_TICKS + " ticks");
    }
    return result.build();
  }
}
