package org.stochrt.analysis.fp.bounds;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.stochrt.analysis.fp.FixedPriorityCost;
import org.stochrt.analysis.fp.InParallel;
import org.stochrt.api.Analyzer;
import org.stochrt.api.Answers;
import org.stochrt.api.Chain;
import org.stochrt.api.Distribution;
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
import org.stochrt.model.distribution.Markov;
import org.stochrt.model.distribution.TaskTimes;

/**
 * A worst-case bound for whole systems. A job misses only if, from some release on, the work that
 * can delay it keeps the core busy until its deadline.
 */
public final class BusyWindow implements Analyzer {
  /** The shares of the budget for one task's convolutions and for those of all. */
  private static final double TASK_SHARE = 0.02;

  private static final double REQUEST_SHARE = 0.08;

  /** The share for all searches for budgets. */
  private static final double SEARCH_SHARE = 0.5;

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
    return "worst-case bound for tasks and chains, under any policy that never idles";
  }

  @Override
  public List<Option<?>> options() {
    return List.of(WindowAnalyzer.METHOD);
  }

  @Override
  public Set<Feature> understands() {
    return Deterministic.FEATURES;
  }

  @Override
  public boolean dependsOnOrder(Request request, Task task) {
    return new Deterministic().dependsOnOrder(request, task);
  }

  @Override
  public boolean usesExactTime() {
    return true;
  }

  @Override
  public Offer offer(Request request, Task task) {
    Level level = Level.of(request.taskSet(), task);
    return refusal(request.taskSet(), task)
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

  private static Optional<String> refusal(TaskSet set, Task task) {
    var least = new ResponseBudgets(set, true);
    set.joined().forEach(other -> least.set(other, 0));
    return refusal(least, Influence.on(set, task))
        .or(
            () ->
                Optional.of(
                        "a job of " + task + " can be released with no time left to its deadline")
                    .filter(unused -> ResponseBudgets.jitter(task) >= task.minDeadline()))
        .or(
            () ->
                Optional.of(
                        "at the shortest periods the mean utilization is 1 or more, so a busy"
                            + " window need not end")
                    .filter(
                        unused ->
                            !Contention.usesOwnWindow(set)
                                && new Contention(set, task).busyWindow(least).isFull()));
  }

  private static Optional<String> refusal(ResponseBudgets budgets, List<Task> tasks) {
    return Discipline.refusal(budgets.set, tasks)
        .or(() -> tasks.stream().flatMap(task -> refusal(task, budgets).stream()).findFirst());
  }

  /** Returns why the jobs of a task that fall into a window are no fresh draws. */
  static Optional<String> refusal(Task task, ResponseBudgets budgets) {
    if (TaskTimes.hasTable(task)) {
      return Optional.of(
          "it needs times that are drawn on their own, and " + task + " has a table of jobs");
    }
    double jitter = ResponseBudgets.jitter(task);
    if (jitter >= (double) Timebase.MAX_TICKS) {
      return Optional.of("the jitter of " + task + " has no upper limit; give it a max");
    }
    boolean swaps = jitter - task.jitter().map(Distribution::min).orElse(0.0) > task.period().min();
    // Only jobs of positive length wait for each other.
    if (swaps
        && (task.isSequential() || task.reservation().isPresent())
        && !ResponseBudgets.isGoneByNextRelease(task)) {
      return Optional.of(
          "it needs releases that do not depend on a job's own execution time, and the jitter of "
              + task
              + " makes jobs wait for each other");
    }
    boolean mixed =
        task.trigger().isPresent() ? budgets.releases(task).size() > 1 : swaps && budgets.triggers;
    return mixed && TaskTimes.ofJob(task).anyMatch(time -> !Markov.within(time).isEmpty())
        ? Optional.of(
            "it needs the Markov times of " + task + " to come in one stream of releases, in order")
        : Optional.empty();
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
    var names = new ResponseBudgets(set, true);
    List<Task> overtaking =
        request.tasks().stream()
            .flatMap(task -> chains(set, task))
            .flatMap(chain -> chain.path().stream())
            .map(names::task)
            .filter(task -> DataPath.mayOvertake(set, task))
            .toList();
    var tails = new ResponseTails(request, overtaking, SEARCH_SHARE * request.budget());
    var bounds = new MissBounds(tails);
    var answers = Answers.builder();
    // In turn, where each task gains from the windows that those before it convolved.
    InParallel.forEach(
        tails.sharesWindows() ? request.toBuilder().executor(Runnable::run, 1).build() : request,
        request.tasks(),
        task -> {
          double work = allowance(request, Level.of(set, task));
          WindowBound found =
              bounds.of(
                  task,
                  new ResponseTails.Goal(
                      work,
                      WindowAnalyzer.enough(request, task),
                      WindowAnalyzer.limits(task).max().orElse(1)));
          // Without steps, a job of length zero never misses.
          double longer =
              task.steps().isPresent() || task.maxPending().isPresent()
                  ? 1
                  : task.execution().survival(0);
          double miss =
              task.steps().isEmpty() && task.execution().max() == 0
                  ? 0
                  : Math.min(longer, found.probability());
          answers.add(
              task,
              result(
                  new WindowBound(safe(miss), found.window()).result(),
                  tails,
                  Influence.on(set, task)));
          chains(set, task)
              .forEach(
                  chain -> {
                    List<Task> influences = Influence.on(set, task, chain);
                    double limit = chain.limit().orElse(1);
                    refusal(tails.loose, influences)
                        .ifPresentOrElse(
                            reason -> answers.decline(task, chain, reason),
                            () ->
                                answers.add(
                                    task,
                                    chain,
                                    result(
                                        Result.bound(
                                                Question.WORST_CASE,
                                                0,
                                                safe(
                                                    bounds.of(
                                                        chain,
                                                        new ResponseTails.Goal(
                                                            work,
                                                            request.purpose()
                                                                    == Request.Purpose.VERDICT
                                                                ? limit
                                                                : 0,
                                                            limit))))
                                            .assume(Deterministic.STEADY),
                                        tails,
                                        influences)));
                  });
        });
    return answers.build();
  }

  private static Stream<Chain> chains(TaskSet set, Task task) {
    return set.objectives(task).stream().filter(Chain.class::isInstance).map(Chain.class::cast);
  }

  private static double safe(double probability) {
    return probability == 0 ? 0 : WindowBound.safe(probability);
  }

  private static Result result(Result.Builder result, ResponseTails tails, List<Task> influences) {
    result
        .assume(
            influences.stream()
                    .flatMap(TaskTimes::ofJob)
                    .allMatch(time -> Markov.within(time).isEmpty())
                ? "execution times are independent"
                : "execution times depend on each other only through each task's own Markov chain")
        .sustainable(TimeKind.PERIOD, TimeKind.JITTER, TimeKind.EXECUTION);
    if (influences.stream()
        .allMatch(
            task ->
                !(Influence.coreOf(tails.loose.set, task).ranking() instanceof Ranking.PerJob)
                    && task.execution().max() <= JobSums.abortCap(task))) {
      result.sustainable(TimeKind.DEADLINE);
    }
    if (influences.stream().anyMatch(tails::restsOnRunLength)) {
      result.assume("a run lasts no more than " + Timebase.MAX_TICKS + " ticks");
    }
    return result.build();
  }
}
