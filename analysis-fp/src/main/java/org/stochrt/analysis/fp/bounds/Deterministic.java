package org.stochrt.analysis.fp.bounds;

import org.stochrt.analysis.fp.FixedPriorityCost;
import org.stochrt.api.Analyzer;
import org.stochrt.api.Answers;
import org.stochrt.api.Details;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Offer;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.TimeKind;
import org.stochrt.model.Level;
import org.stochrt.model.Requirement;
import org.stochrt.model.Work;

/**
 * Response-time analysis with the largest execution times, after Tindell, Burns and Wellings, "An
 * extendible approach for analyzing fixed priority hard real-time tasks".
 *
 * <p>C is the largest execution time, T the shortest period, J the largest jitter, and B the
 * longest job of a lower task that cannot be preempted. A tied task counts as higher.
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
  public Offer offer(Request request, Task task) {
    Level level = Level.of(request.taskSet(), task);
    return Requirement.firstBroken(level, Requirement.ONE_CORE, Requirement.RANK_PER_TASK)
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
    return false;
  }

  @Override
  public Answers analyze(Request request) {
    var answers = Answers.builder();
    for (Task task : request.tasks()) {
      request.checkCancelled();
      var busyPeriod =
          new BusyPeriod(
              Level.of(request.taskSet(), task),
              new Work(request, Math.min(MOST_WORK, request.budget() / request.tasks().size())));
      double response = busyPeriod.responseTime();
      if (busyPeriod.isExhausted()) {
        answers.decline(
            task,
            "the busy period with the largest execution times is too long to follow, since their"
                + " utilization is at or near 1");
      } else {
        answers.add(
            task,
            Result.bound(Question.WORST_CASE, 0, response == LATE ? 1 : 0)
                .details(Details.builder().time("responseTime", response).build())
                .sustainable(TimeKind.values())
                .assume("every job takes its largest execution time, and comes as early as it can")
                .build());
      }
    }
    return answers.build();
  }
}
