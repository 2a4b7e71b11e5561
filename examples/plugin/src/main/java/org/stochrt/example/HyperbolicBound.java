package org.stochrt.example;

import org.stochrt.api.Analyzer;
import org.stochrt.api.Answers;
import org.stochrt.api.Details;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Offer;
import org.stochrt.api.Question;
import org.stochrt.api.Ranking;
import org.stochrt.api.Request;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;

/**
 * Bini, Buttazzo and Buttazzo, "Rate monotonic analysis: the hyperbolic bound". No job misses if
 * the product of 1 + U over all tasks is 2 at most, where U is a task's maximum utilization.
 */
public final class HyperbolicBound implements Analyzer {
  @Override
  public String name() {
    return "hyperbolic";
  }

  @Override
  public String description() {
    return "a quick proof that rate-monotonic tasks never miss";
  }

  @Override
  public Offer offer(Request request, Task task) {
    TaskSet set = request.taskSet();
    if (set.cores() > 1 || !(set.ranking() instanceof Ranking.PerTask ranking)) {
      return Offer.decline("it needs fixed priorities on one core");
    }
    for (Task one : set.tasks()) {
      if (!one.preemptible()
          || one.jitter().isPresent()
          || one.minDeadline() < one.period().min()) {
        return Offer.decline("it needs preemption, no jitter, and no deadline before the period");
      }
      if (set.tasks().stream()
          .anyMatch(
              other ->
                  one.period().min() < other.period().min()
                      && ranking.rank(one) >= ranking.rank(other))) {
        return Offer.decline("the priorities are not rate monotonic");
      }
    }
    return Offer.of(Guarantee.BOUND, 100, Question.WORST_CASE);
  }

  @Override
  public Answers analyze(Request request) {
    double product =
        request.taskSet().tasks().stream()
            .mapToDouble(task -> 1 + task.maxUtilization())
            .reduce(1, (a, b) -> a * b);
    Result result =
        Result.bound(Question.WORST_CASE, 0, product <= 2 ? 0 : 1)
            .details(Details.builder().number("product", product).build())
            .build();
    var answers = Answers.builder();
    request.tasks().forEach(task -> answers.add(task, result));
    return answers.build();
  }
}
