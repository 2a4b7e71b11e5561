package org.stochrt.analysis.fp.bounds;

import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.stochrt.analysis.fp.FixedPriorityCost;
import org.stochrt.analysis.fp.InParallel;
import org.stochrt.api.Analyzer;
import org.stochrt.api.Answers;
import org.stochrt.api.Chain;
import org.stochrt.api.Details;
import org.stochrt.api.Feature;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Objective;
import org.stochrt.api.Offer;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.TimeKind;
import org.stochrt.model.Influence;
import org.stochrt.model.Work;

/**
 * Response-time analysis with the largest execution times and jitter and the shortest periods,
 * after Tindell, Burns and Wellings, "An extendible approach for analyzing fixed priority hard
 * real-time tasks", and Spuri, "Analysis of deadline scheduled real-time systems".
 */
public final class Deterministic implements Analyzer {
  /** Those that both this and the bound by busy windows model. */
  static final Set<Feature> FEATURES =
      Set.of(
          Feature.MARKOV_TIMES,
          Feature.STATEFUL_POLICY,
          Feature.LOCKS,
          Feature.SEQUENTIAL,
          Feature.TRIGGERS,
          Feature.RESERVATIONS,
          Feature.STEPS,
          Feature.DROPPED_RELEASES,
          Feature.PROCESSORS,
          Feature.CLOCKS,
          Feature.SWITCH_COSTS,
          Feature.WINDOWS,
          Feature.THREADS,
          Feature.RUN_TO_COMPLETION,
          Feature.DATA_AGE,
          Feature.CHAINS);

  static final String STEADY = "every task on the path is past its offset, and has written once";

  private static final double MOST_WORK = 1e9;
  private static final double LATE = Double.POSITIVE_INFINITY;

  @Override
  public String name() {
    return "deterministic";
  }

  @Override
  public String description() {
    return "classic response-time analysis: 0 if the longest jobs fit, and otherwise no more than"
        + " 1";
  }

  @Override
  public Set<Feature> understands() {
    return Stream.concat(FEATURES.stream(), Stream.of(Feature.BURSTS))
        .collect(Collectors.toUnmodifiableSet());
  }

  @Override
  public boolean usesExactTime() {
    return true;
  }

  @Override
  public Offer offer(Request request, Task task) {
    List<Task> influences = Influence.on(request.taskSet(), task);
    return Discipline.refusal(request.taskSet(), influences)
        .map(Offer::decline)
        .orElseGet(
            () ->
                Offer.of(
                    Guarantee.BOUND,
                    Math.min(
                        FixedPriorityCost.BUSY_PERIOD_TASK.times(influences.size()),
                        request.budget() / request.tasks().size()),
                    Question.WORST_CASE));
  }

  @Override
  public boolean dependsOnOrder(Request request, Task task) {
    TaskSet set = request.taskSet();
    return Blocking.dependsOnOrder(set)
        || !HolisticAnalysis.budgeted(set).isEmpty()
        || set.objectives(task).stream().anyMatch(Chain.class::isInstance);
  }

  /** The longest response times under one set of budgets. */
  private record Times(ResponseBudgets budgets, Supplier<Work> allowance) {
    /** Returns it if the task has no job that is aborted or dropped, and it is within a limit. */
    double response(Task task, double limit, Work work) {
      double allowed =
          Math.min(
              Math.min(limit, budgets.room(task)),
              task.onMiss() == OnMiss.ABORT
                  ? (double) task.minDeadline()
                  : HolisticAnalysis.reach(task));
      return budgets.joined(task).stream().allMatch(joined -> response(joined, LATE, work) < LATE)
          ? HolisticAnalysis.longest(budgets, task, allowed, work)
          : LATE;
    }

    double latency(Chain chain) {
      DataPath path =
          DataPath.of(
              chain,
              budgets,
              task -> response(task, budgets.room(task, 1), allowance.get()) == LATE);
      return path.fixed
          + path.legs.stream()
              .mapToDouble(
                  leg -> {
                    double response = response(leg.task(), leg.longest(), allowance.get());
                    return leg.timed() || response == LATE ? response : 0;
                  })
              .sum();
    }
  }

  @Override
  public Answers analyze(Request request) {
    TaskSet set = request.taskSet();
    Supplier<Work> allowance =
        () -> new Work(request, Math.min(MOST_WORK, request.budget() / request.tasks().size()));
    List<Task> budgeted = HolisticAnalysis.budgeted(set);
    var times = new Times(HolisticAnalysis.certain(set, budgeted, false, allowance), allowance);
    // Budgets rest on the shortest jobs and on aborts too, which rounding has moved the other way.
    boolean rounded =
        set.joined().stream()
            .anyMatch(
                task ->
                    task.trigger().isPresent()
                        || (task.onMiss() == OnMiss.ABORT
                            && times.budgets.end(task) >= task.maxDeadline()
                            && !budgeted.isEmpty()));
    var cautious =
        new Times(
            rounded
                ? HolisticAnalysis.certain(set, budgeted, true, allowance)
                : times.budgets.cautiously(),
            allowance);
    var answers = Answers.builder();
    InParallel.forEach(
        request,
        request.tasks(),
        task -> {
          Work work = allowance.get();
          double deadline = (double) task.minDeadline();
          double response = times.response(task, deadline, work);
          if (response == LATE && work.left() < 0) {
            answers.decline(
                task,
                "the busy period with the largest execution times is too long to follow, since"
                    + " their utilization is at or near 1; raise the effort, or lower the load");
            return;
          }
          Result.Builder result = result(response, task.minDeadline());
          if (!rounded
              || response == LATE
              || cautious.response(task, deadline, allowance.get()) < LATE) {
            result.sustainable(TimeKind.values());
          }
          answers.add(task, result.build());
          for (Objective objective : set.objectives(task)) {
            Discipline.refusal(set, Influence.on(set, task, objective))
                .ifPresentOrElse(
                    reason -> answers.decline(task, objective, reason),
                    () ->
                        answers.add(
                            task,
                            objective,
                            objective instanceof Chain chain
                                ? latency(chain, times, cautious)
                                : result.build()));
          }
        });
    return answers.build();
  }

  private static Result latency(Chain chain, Times times, Times cautious) {
    Result.Builder result = result(times.latency(chain), chain.deadline());
    if (cautious.latency(chain) <= chain.deadline()) {
      result.sustainable(TimeKind.values());
    } else if (HolisticAnalysis.budgeted(times.budgets.set).isEmpty()) {
      if (chain.communication() == Chain.Communication.IMPLICIT) {
        result.sustainable(TimeKind.DEADLINE);
      }
      // A longer period lengthens a latency, and so does a later write at the deadline.
      result.sustainable(TimeKind.EXECUTION, TimeKind.JITTER);
    }
    return result.assume(STEADY).build();
  }

  private static Result.Builder result(double longest, long deadline) {
    return Result.bound(Question.WORST_CASE, 0, longest <= deadline ? 0 : 1)
        .details(Details.builder().time("responseTime", longest).build())
        .assume("every job takes its largest execution time, and comes as early as it can");
  }
}
