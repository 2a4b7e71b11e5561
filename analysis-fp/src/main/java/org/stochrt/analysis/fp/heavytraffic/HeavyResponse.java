package org.stochrt.analysis.fp.heavytraffic;

import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.stochrt.api.Curve;
import org.stochrt.api.OnMiss;
import org.stochrt.api.ResponseTime;
import org.stochrt.api.Result;
import org.stochrt.api.Task;

/** The distribution of a heavy-traffic response time, and of its fate at the deadline. */
final class HeavyResponse {
  /** The most evaluations of the closed form for the miss probability, and for any other point. */
  private static final int MISS_EVALUATIONS = 400_000;

  private static final int POINT_EVALUATIONS = 256;
  private static final int CURVE_POINTS = 80;

  private final IdleTime idle;
  private final SteadyBacklog backlog;
  private final Atoms work;
  private final Atoms coarseWork;
  private final boolean aborted;
  private final Atoms deadlines;
  private final double[] missAt;
  private final double unabortedMean;

  /**
   * Creates the response time that starts from a steady backlog plus some work. The weights of the
   * work leave out the jobs of length zero.
   */
  HeavyResponse(Task task, IdleTime idle, SteadyBacklog backlog, Atoms work) {
    this.idle = idle;
    this.backlog = backlog;
    this.work = work;
    coarseWork =
        isStepFunction()
            ? work
            : work.coarsened(Math.max(8, POINT_EVALUATIONS / 2 / backlog.cost()));
    aborted = task.onMiss() == OnMiss.ABORT;
    double meanBacklog = backlog.mean();
    unabortedMean = work.expect(x -> x + meanBacklog) / idle.drain();
    Atoms stated =
        task.deadline().isPresent()
            ? new Atoms(new double[] {(double) task.minDeadline()}, new double[] {1})
            : Atoms.of(task.period());
    int evaluations = MISS_EVALUATIONS / backlog.cost();
    deadlines =
        stated.coarsened(
            (int) Math.max(Math.sqrt(evaluations), evaluations / (work.size() + 1.0)) / 2);
    Atoms start = work.coarsened(evaluations / deadlines.size() / 2);
    missAt = Arrays.stream(deadlines.values).map(deadline -> survival(start, deadline)).toArray();
  }

  private boolean isStepFunction() {
    return idle.variance() == 0 && backlog.isZero();
  }

  private double survival(Atoms start, double t) {
    return Math.min(1, start.expect(x -> backlog.idleTimeSurvival(idle, t, x)));
  }

  double miss() {
    double miss =
        Math.min(
            1,
            IntStream.range(0, missAt.length)
                .mapToDouble(i -> deadlines.weights[i] * missAt[i])
                .sum());
    return isStepFunction() || work.size() == 0 ? miss : Math.max(miss, Result.SMALLEST);
  }

  /** Returns the mean if no job were aborted. */
  double unabortedMean() {
    return unabortedMean;
  }

  /** Returns P(response time &gt; t), where an aborted job never responds. */
  private double exceedance(double t) {
    double running = survival(coarseWork, t);
    if (!aborted) {
      return running;
    }
    double sum = 0;
    for (int i = 0; i < missAt.length; i++) {
      sum += deadlines.weights[i] * (deadlines.values[i] <= t ? missAt[i] : running);
    }
    return sum;
  }

  ResponseTime summary() {
    return ResponseTime.of(
        aborted ? meanOfFinished() : unabortedMean(), level -> exceededWith(1 - level));
  }

  private double meanOfFinished() {
    double finished = 1 - miss();
    if (finished < 1e-6) {
      return Double.NaN;
    }
    if (miss() < 1e-14) {
      return unabortedMean();
    }
    if (isStepFunction()) {
      return deadlines.coarsened(64).expect(d -> work.expect(x -> idle.survival(d, x) == 0 ? x : 0))
          / idle.drain()
          / finished;
    }
    // E[R; R ≤ D] is the integral of P(t < R ≤ D).
    double lost = miss();
    double end = Math.min(deadlines.max(), horizon(t -> exceedance(t) - lost <= 1e-10 * finished));
    return Quadrature.between(
            t -> exceedance(t) - lost, 0, end, 1e-7 * finished * Math.min(end, unabortedMean()))
        / finished;
  }

  /** Returns the first of the mean's doublings that passes a test, or a very late time. */
  private double horizon(DoublePredicate reached) {
    double t = Math.max(1, unabortedMean());
    for (int i = 0; i < 60 && !reached.test(t); i++) {
      t *= 2;
    }
    return t;
  }

  private double exceededWith(double probability) {
    // The slack lets a tail of exactly 0.001 count as reached at level 0.999.
    DoublePredicate reached = t -> exceedance(t) <= probability * (1 + 1e-12);
    if (aborted && miss() > probability * (1 + 1e-12)) {
      return Double.POSITIVE_INFINITY;
    }
    if (reached.test(0)) {
      return 0;
    }
    double low = 0;
    double high = horizon(reached);
    while (high - low > 1e-8 * high) {
      double middle = (low + high) / 2;
      if (reached.test(middle)) {
        high = middle;
      } else {
        low = middle;
      }
    }
    double before = low * idle.drain();
    return isStepFunction()
        ? Arrays.stream(work.values).filter(x -> x > before).findFirst().orElse(work.max())
            / idle.drain()
        : high;
  }

  /** Returns the curve up to the last deadline if jobs are aborted, and otherwise well beyond. */
  Curve curve() {
    double lost = aborted ? miss() : 0;
    double body = horizon(t -> exceedance(t) - lost <= 1e-9);
    double deadline = missAt.length == 1 ? deadlines.max() : Math.min(deadlines.max(), body);
    double end = aborted ? deadline : Math.max(deadline, body);
    var times = new TreeSet<>(List.of(deadline));
    for (int i = 0; i <= CURVE_POINTS; i++) {
      // Denser at the start, where a long curve has its body.
      times.add(end * Math.pow((double) i / CURVE_POINTS, end > 8 * unabortedMean() ? 2 : 1));
    }
    var curve = Curve.builder();
    times.forEach(t -> curve.add(t, exceedance(t)));
    return curve.build();
  }
}
