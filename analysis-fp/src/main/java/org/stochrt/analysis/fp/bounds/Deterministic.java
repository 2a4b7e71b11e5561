package org.stochrt.analysis.fp.bounds;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.stochrt.analysis.fp.FixedPriorityCost;
import org.stochrt.api.Analyzer;
import org.stochrt.api.Answers;
import org.stochrt.api.Burst;
import org.stochrt.api.Chain;
import org.stochrt.api.Details;
import org.stochrt.api.Feature;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Objective;
import org.stochrt.api.Offer;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.TimeKind;
import org.stochrt.model.Influence;
import org.stochrt.model.Level;
import org.stochrt.model.Requirement;
import org.stochrt.model.Work;
import org.stochrt.model.distribution.TaskTimes;

/**
 * Response-time analysis with the largest execution times, after Tindell, Burns and Wellings, "An
 * extendible approach for analyzing fixed priority hard real-time tasks".
 *
 * <p>C is the largest execution time of any state, T the shortest period, J the largest jitter, and
 * B the {@link Blocking}. A tied task counts as higher.
 */
public final class Deterministic implements Analyzer {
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
    return Set.of(
        Feature.MARKOV_TIMES,
        Feature.LOCKS,
        Feature.SEQUENTIAL,
        Feature.TRIGGERS,
        Feature.STEPS,
        Feature.DROPPED_RELEASES,
        Feature.CLOCKS,
        Feature.CHAINS,
        Feature.BURSTS);
  }

  @Override
  public boolean usesExactTime() {
    return true;
  }

  @Override
  public Offer offer(Request request, Task task) {
    Level level = Level.of(request.taskSet(), task);
    return Requirement.firstBroken(level, Requirement.ONE_CORE, Requirement.RANK_PER_TASK)
        .or(() -> Waits.refusal(level.taskSet(), Influence.on(level.taskSet(), task)))
        .map(Offer::decline)
        .orElseGet(
            () ->
                Offer.of(
                    Guarantee.BOUND,
                    FixedPriorityCost.BUSY_PERIOD_TASK.times(level.tasks().size()),
                    Question.WORST_CASE));
  }

  @Override
  public boolean dependsOnOrder(Request request, Task task) {
    TaskSet set = request.taskSet();
    return Blocking.dependsOnOrder(set)
        || hasTriggers(set)
        || set.tasks().stream().anyMatch(TaskTimes::sleeps)
        || set.objectives(task).stream().anyMatch(Chain.class::isInstance);
  }

  private static boolean hasTriggers(TaskSet set) {
    return set.joined().stream().anyMatch(task -> task.trigger().isPresent());
  }

  @Override
  public Answers analyze(Request request) {
    TaskSet set = request.taskSet();
    Supplier<Work> allowance =
        () -> new Work(request, Math.min(MOST_WORK, request.budget() / request.tasks().size()));
    var times = new HolisticAnalysis(set, false, allowance);
    // An inherited jitter rests on the shortest jobs too, which rounding has lengthened.
    // A wait as jitter rests on aborts, whose deadlines it has shortened.
    boolean triggers = hasTriggers(set) || set.joined().stream().anyMatch(TaskTimes::sleeps);
    HolisticAnalysis cautious = triggers ? new HolisticAnalysis(set, true, allowance) : times;
    var answers = Answers.builder();
    for (Task task : request.tasks()) {
      request.checkCancelled();
      BusyPeriod busyPeriod = times.busyPeriod(task, times.allowed(task));
      double response =
          Math.min(busyPeriod.responseTime(), times.withWaitsAsJitter(task, times.allowed(task)));
      if (response == LATE && busyPeriod.isExhausted()) {
        answers.decline(
            task,
            "the busy period with the largest execution times is too long to follow, since their"
                + " utilization is at or near 1; raise the effort, or lower the load");
        continue;
      }
      Result.Builder result = result(response, task.minDeadline());
      if (!triggers || response == LATE || cautious.isNeverLate(task)) {
        result.sustainable(TimeKind.values());
      }
      answers.add(task, result.build());
      for (Objective objective : set.objectives(task)) {
        List<Task> influences = Influence.on(set, task, objective);
        Optional<String> refusal =
            Influence.refusal(this, set, influences).or(() -> Waits.refusal(set, influences));
        if (refusal.isPresent()) {
          answers.decline(task, objective, refusal.get());
        } else if (objective instanceof Chain chain) {
          answers.add(task, chain, latency(chain, times, cautious));
        } else if (objective instanceof Burst) {
          answers.add(task, objective, result.build());
        }
      }
    }
    return answers.build();
  }

  private static Result latency(Chain chain, HolisticAnalysis times, HolisticAnalysis cautious) {
    Result.Builder result = result(LatencyBound.of(chain, times), chain.deadline());
    if (LatencyBound.of(chain, cautious) <= chain.deadline()) {
      // A longer period lengthens a latency, and so does a later write at the deadline.
      result.sustainable(TimeKind.EXECUTION, TimeKind.JITTER);
      if (chain.communication() == Chain.Communication.IMPLICIT) {
        result.sustainable(TimeKind.DEADLINE);
      }
    }
    return result.assume("every task on the path is past its offset").build();
  }

  private static Result.Builder result(double longest, long deadline) {
    return Result.bound(Question.WORST_CASE, 0, longest <= deadline ? 0 : 1)
        .details(Details.builder().time("responseTime", longest).build())
        .assume("every job takes its largest execution time, and comes as early as it can");
  }
}
