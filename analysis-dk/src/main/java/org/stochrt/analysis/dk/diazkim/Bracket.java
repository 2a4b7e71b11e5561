package org.stochrt.analysis.dk.diazkim;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.stochrt.analysis.dk.Exceedance;
import org.stochrt.analysis.dk.Proven;
import org.stochrt.analysis.dk.diazkim.Responses.Outcome;
import org.stochrt.analysis.dk.diazkim.Responses.Tail;
import org.stochrt.analysis.dk.periodic.Lateness;
import org.stochrt.analysis.dk.periodic.LevelWorkload;
import org.stochrt.api.Curve;
import org.stochrt.api.Details;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Question;
import org.stochrt.api.ResponseTime;
import org.stochrt.api.Result;
import org.stochrt.api.Rounding;
import org.stochrt.api.Task;
import org.stochrt.model.arithmetic.Mass;

/** What the passes so far have proven about one task. */
final class Bracket {
  /** A mean is given only if less than this share of the jobs was not followed to its end. */
  private static final double FOLLOWED = 1e-9;

  /**
   * Response times are given only if rounding down and up moves their mean by no more than this.
   */
  private static final double FINE = 0.02;

  private static final int DEADLINE_CELLS = 2048;

  private record Passes(Outcome down, Outcome up, long step) {}

  private final Task task;
  private final boolean neverLate;
  private final Optional<Task> abortingTask;
  private final boolean ownBacklog;
  private final LevelWorkload.Regime regime;
  private Optional<Passes> latest = Optional.empty();

  /** The ends for the workload, which under abort is only an upper bound on the schedule. */
  private double low;

  private double high;
  private double worstJob;

  Bracket(Task task, LevelWorkload workload, Lateness lateness) {
    this.task = task;
    regime = workload.regime();
    neverLate = lateness.isNeverLate(task);
    abortingTask = lateness.abortingTask(workload, task);
    ownBacklog =
        task.onMiss() == OnMiss.CONTINUE && workload.isInBacklog(workload.tasks().indexOf(task));
    high = neverLate ? 0 : task.execution().survival(0);
    worstJob = high;
    low = regime == LevelWorkload.Regime.UNSTABLE ? high : 0;
  }

  Task task() {
    return task;
  }

  /** Takes a pass that was rounded one way. */
  void narrow(Outcome outcome, Rounding rounding) {
    if (rounding == Rounding.UP) {
      high = Math.min(high, outcome.miss() + outcome.error());
      worstJob = Math.min(worstJob, outcome.worstJob());
    }
    low =
        Math.min(
            high, rounding == Rounding.UP ? low : Math.max(low, outcome.miss() - outcome.error()));
  }

  void narrow(Outcome down, Outcome up, long step) {
    narrow(up, Rounding.UP);
    narrow(down, Rounding.DOWN);
    Outcome best = latest.map(Passes::up).orElse(up);
    if (neverLate || up.miss() + up.error() <= best.miss() + best.error()) {
      latest = Optional.of(new Passes(down, up, step));
    }
  }

  /** Returns the grid of the last pass that gave both ends. */
  long step() {
    return latest.orElseThrow().step();
  }

  boolean isNeverLate() {
    return neverLate;
  }

  /**
   * Returns whether a curve lost its tail, and the miss ratio, being 0, asks for no deeper pass.
   */
  boolean hasCutCurve() {
    return neverLate
        && latest
            .flatMap(p -> p.up().curve())
            .filter(tail -> tail.error() > Result.SMALLEST)
            .isPresent();
  }

  /** Returns whether no pass could improve the miss ratio. */
  boolean isFinal() {
    return high <= Result.SMALLEST || Proven.isExact(low, high);
  }

  /** Returns the upper end over the lower one. */
  double ratio() {
    return isFinal() ? 1 : high / low;
  }

  /** Returns whether a limit lies inside the bracket. */
  boolean hasOpenLimit() {
    OptionalDouble worstCase = task.limit(Question.WORST_CASE);
    return !isFinal()
        && DoubleStream.concat(
                task.limit(Question.LONG_RUN).stream(),
                abortingTask.isEmpty() ? worstCase.stream() : DoubleStream.empty())
            .anyMatch(limit -> low <= limit && limit < high);
  }

  /** Returns whether the last pass saw the miss ratio above its own error. */
  boolean isResolved() {
    return isFinal() || latest.filter(p -> p.up().miss() > 10 * p.up().error()).isPresent();
  }

  /** Returns a guess at the miss ratio. */
  double size() {
    return low > 0 ? Math.sqrt(low) * Math.sqrt(high) : high / 100;
  }

  /**
   * Returns the grid on which one end is likely to pass the long-run limit, as a positive step for
   * the upper end and a negative one for the lower. It is 0 if that cannot be told. The logarithm
   * of each end nears the middle in step with the grid.
   */
  double stepToSettle() {
    Passes last = latest.orElseThrow();
    double down = last.down().miss() - last.down().error();
    double up = last.up().miss() + last.up().error();
    if (down <= 0 || task.limit(Question.WORST_CASE).isPresent() || abortingTask.isPresent()) {
      return 0;
    }
    double distance = Math.log(task.limit(Question.LONG_RUN).orElseThrow() / Math.sqrt(down * up));
    return 2 * last.step() * distance / Math.log(up / down);
  }

  /** Returns no more than the share of jobs that are longer than the deadline, and so must miss. */
  private double tooLong() {
    long deadline = task.minDeadline();
    long step = Math.max(1, deadline / DEADLINE_CELLS);
    return task.execution().max() > deadline
        ? task.execution().mass(step, Rounding.DOWN, deadline).tail()
        : 0;
  }

  private boolean isExact(double floor) {
    return neverLate || Proven.isExact(floor, high);
  }

  /** Returns the lower end for the real schedule. */
  double floor() {
    double sure = tooLong();
    return Math.min(high, abortingTask.isEmpty() ? Math.max(low, sure) : sure);
  }

  double high() {
    return high;
  }

  /** Returns the mean of a function of the response time, if the {@link #result} has a mean. */
  double meanOf(DoubleUnaryOperator function) {
    return latest.orElseThrow().up().curve().orElseThrow().exceedance().meanOf(function);
  }

  Result result() {
    return result(false);
  }

  /** Returns the result, on request with the distribution of the backlog. */
  Result result(boolean withBacklog) {
    double floor = floor();
    Result.Builder result = neverLate ? Proven.never() : Proven.between(floor, high);
    if (!isExact(floor)) {
      abortingTask.ifPresent(other -> result.assume(Lateness.assumption(other)));
    }
    if (regime == LevelWorkload.Regime.UNSTABLE && !neverLate && abortingTask.isEmpty()) {
      result.assume("the backlog ahead of the task grows without end");
    }
    var details = Details.builder().number("worstJob", worstJob);
    if (ownBacklog) {
      double mean =
          regime == LevelWorkload.Regime.UNSTABLE
              ? Double.POSITIVE_INFINITY
              : latest
                  .map(p -> (p.down().meanBacklog() + p.up().meanBacklog()) / 2)
                  .orElse(Double.NaN);
      details.time("meanBacklog", mean);
      latest
          .filter(unused -> withBacklog)
          .ifPresent(passes -> details.curve("backlog", backlog(passes)));
    }
    latest.ifPresent(
        passes -> {
          details.time("grid", (double) passes.step());
          passes
              .up()
              .curve()
              .ifPresent(up -> describe(result, passes.down().curve().orElseThrow(), up, floor));
        });
    return result.details(details.build()).build();
  }

  private static Curve backlog(Passes passes) {
    List<Mass> parts = passes.up().backlog();
    long last =
        parts.stream().filter(part -> !part.isEmpty()).mapToLong(Mass::last).max().orElse(0);
    var curve = Curve.builder();
    // Each value of the body, and ever fewer of the tail.
    for (long cell = 0; cell <= last; cell += 1 + cell / 100) {
      long at = cell;
      curve.add(
          (double) (cell * passes.step()),
          parts.stream().mapToDouble(part -> part.above(at).total()).sum());
    }
    return curve.build();
  }

  /** A coarse grid can prove a miss ratio and still be far off for the response times. */
  private void describe(Result.Builder result, Tail down, Tail up, double floor) {
    Exceedance upper = up.exceedance();
    boolean coarse = Math.abs(upper.mean() - down.exceedance().mean()) > FINE * upper.mean();
    if (!coarse) {
      result.responseTime(
          ResponseTime.of(
              up.unfollowed() <= Math.max(FOLLOWED, up.error()) && abortingTask.isEmpty()
                  ? upper.mean()
                  : Double.NaN,
              level -> upper.quantile(level) <= up.reach() ? upper.quantile(level) : Double.NaN));
    }
    if (!coarse || !isExact(floor)) {
      result.exceedance(curve(down, up, floor));
    }
  }

  private Curve curve(Tail down, Tail up, double floor) {
    Exceedance upper = up.exceedance();
    long deadline = task.minDeadline();
    long end =
        Math.min(up.reach(), upper.end(Math.max(Result.SMALLEST, up.error() + up.unfollowed())));
    if (task.onMiss() == OnMiss.ABORT || neverLate) {
      end = Math.min(end, deadline);
    }
    var curve = Curve.builder();
    double above = 1;
    for (long t : upper.times(end, deadline)) {
      double most = upper.atMost(t) + up.error() + (t > deadline ? up.unfollowed() : 0);
      double least = abortingTask.isEmpty() ? down.exceedance().atLeast(t) - down.error() : 0;
      most = t == deadline ? high : t < deadline ? Math.max(most, high) : most;
      above = Math.min(above, neverLate && most == 0 ? 0 : Math.max(Result.SMALLEST, most));
      least = Math.min(above, t <= deadline ? Math.max(least, floor) : least);
      curve.add((double) t, above, least, above);
    }
    return curve.build();
  }
}
