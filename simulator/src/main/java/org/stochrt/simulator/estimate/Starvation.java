package org.stochrt.simulator.estimate;

import java.util.OptionalDouble;
import org.stochrt.api.Answers;
import org.stochrt.api.Curve;
import org.stochrt.api.Question;
import org.stochrt.api.Ranking;
import org.stochrt.api.Request;
import org.stochrt.api.ResponseTime;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.Interval;
import org.stochrt.simulator.schedule.Scope;

/** Behind a backlog that grows without end, only a job of length zero can meet its deadline. */
public final class Starvation {
  private Starvation() {}

  /**
   * Returns whether all tasks starve under a dynamic policy. They then need no run, which would
   * rank a long backlog at each decision.
   */
  public static boolean isTotal(Request request, boolean replay) {
    TaskSet set = request.taskSet();
    if (!(set.ranking() instanceof Ranking.Dynamic ranking && ranking.servesBacklogFirst())) {
      return false;
    }
    Scope scope = Scope.of(set, request.tasks());
    return scope.tracked().isEmpty()
        && scope.platform().isPlain()
        && scope.tasks().stream()
            .allMatch(t -> t.trigger().isEmpty() && miss(t, replay).isPresent())
        && Load.overloads(scope.tasks(), set.cores(), replay);
  }

  /** Answers a request whose starvation {@link #isTotal is total}. */
  public static Answers answers(Request request, boolean replay) {
    var answers = Answers.builder();
    for (Task task : request.tasks()) {
      double miss = miss(task, replay).orElseThrow();
      var result = Result.estimate(Question.LONG_RUN, miss, miss, miss);
      describe(task, new Interval(miss, miss, miss), result);
      answers.add(task, (replay ? result.replay() : result).build());
    }
    return answers.build();
  }

  /** Returns the miss probability of a task that starves, if its times alone decide it. */
  static OptionalDouble miss(Task task, boolean replay) {
    double empty = task.execution().cumulative(0);
    if (empty > 0 && task.jitter().isPresent() && (replay || task.deadline().isEmpty())) {
      return OptionalDouble.empty();
    }
    double tooLate = task.jitter().map(delay -> delay.survival(task.maxDeadline())).orElse(0.0);
    return OptionalDouble.of(Math.min(1, task.execution().survival(0) + empty * tooLate));
  }

  static void describe(Task task, Interval miss, Result.Builder result) {
    result.assume(
        "the backlog of the level grows without end, so in the long run every job of positive"
            + " length misses");
    if (task.jitter().isEmpty()) {
      double empty = task.execution().cumulative(0);
      result
          .responseTime(ResponseTime.of(Double.NaN, level -> level <= empty ? 0 : Double.NaN))
          .exceedance(
              Curve.builder()
                  .add(0, miss.value(), miss.low(), miss.high())
                  .add(
                      (double) Math.max(1, task.minDeadline()),
                      miss.value(),
                      miss.low(),
                      miss.high())
                  .build());
    }
  }
}
