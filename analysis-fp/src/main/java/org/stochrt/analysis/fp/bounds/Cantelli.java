package org.stochrt.analysis.fp.bounds;

import java.util.Set;
import org.stochrt.analysis.fp.FixedPriorityCost;
import org.stochrt.api.Analyzer;
import org.stochrt.api.Answers;
import org.stochrt.api.Distribution;
import org.stochrt.api.Feature;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Offer;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.TimeKind;
import org.stochrt.model.Level;

/**
 * A bound that allows execution times to depend on each other in any way, after Marković, Roux,
 * Bozhko, Papadopoulos and Brandenburg, "CTA: a correlation-tolerant analysis of the
 * deadline-failure probability of dependent tasks".
 *
 * <p>Over the jobs of {@link CarryIn}, b is the sum of the means and a that of the deviations.
 */
public final class Cantelli implements Analyzer {
  private static final double MOST_WORK = 2e7;

  @Override
  public String name() {
    return "cantelli";
  }

  @Override
  public String description() {
    return "worst-case bound from means and deviations alone, safe under any dependence";
  }

  @Override
  public Set<Feature> understands() {
    return Set.of(Feature.CLOCKS);
  }

  @Override
  public boolean usesExactTime() {
    return true;
  }

  @Override
  public Offer offer(Request request, Task task) {
    Level level = Level.of(request.taskSet(), task);
    return Interference.refusal(level)
        .map(Offer::decline)
        .orElseGet(
            () ->
                Offer.of(
                    Guarantee.BOUND,
                    Math.min(
                        FixedPriorityCost.WINDOWS_TASK.times(level.tasks().size()),
                        request.budget() / request.tasks().size()),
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
      answers.add(
          task,
          bound(
              Interference.carryIn(Level.of(request.taskSet(), task)),
              Math.min(MOST_WORK, request.budget() / request.tasks().size() / 2)));
    }
    return answers.build();
  }

  private static Result bound(Interference jobs, double work) {
    Distribution own = jobs.own.execution();
    double[] means = jobs.figures(Distribution::mean);
    double[] deviations = jobs.figures(time -> Math.sqrt(time.variance()));
    boolean constant =
        own.isConstant() && jobs.higher.stream().allMatch(task -> task.execution().isConstant());
    // A job of length zero never misses.
    var best = new WindowBound(own.survival(0), jobs.own.minDeadline());
    for (long t : jobs.windows(work)) {
      double b = jobs.total(t, own.mean(), means);
      double a = jobs.total(t, Math.sqrt(own.variance()), deviations);
      if (constant ? b <= t : b < t) {
        best =
            best.orBetter(constant ? 0 : WindowBound.safe(a * a / (a * a + (t - b) * (t - b))), t);
      }
    }
    return best.result()
        .sustainable(TimeKind.PERIOD, TimeKind.EXECUTION)
        .assume("execution times may depend on each other in any way")
        .build();
  }
}
