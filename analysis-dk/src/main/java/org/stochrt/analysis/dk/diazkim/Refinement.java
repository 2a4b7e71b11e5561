package org.stochrt.analysis.dk.diazkim;

import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.stochrt.analysis.dk.diazkim.Responses.Outcome;
import org.stochrt.analysis.dk.periodic.LevelWorkload;
import org.stochrt.api.Request;
import org.stochrt.api.Rounding;
import org.stochrt.model.Work;

/** Chooses and runs ever finer passes for the tasks that share one workload. */
final class Refinement {
  /** A pass with the work expected of it, and the most that it may take. */
  record PlannedPass(Precision precision, double work, double allowance) {}

  /** A bracket this narrow is refined only if that is cheap. */
  private static final double SHARP = 1.005;

  private static final double WIDE = 1.02;
  private static final double CHEAP = 1e9;

  /** A bracket's middle is off by less than this share of its width, as a rule. */
  private static final double CLEAR = 0.1;

  /** What the response times alone are worth, once the miss ratio is known. */
  static final double CURVE_WORK = 3e8;

  private static final double FIRST_WORK = 5e7;
  private static final double CURVE_TOLERANCE = 1e-12;
  private static final double LEAST_TOLERANCE = 1e-303;
  private static final int MOST_PASSES = 12;
  private static final int MOST_FAILURES = 4;

  private final Request request;
  private final LevelWorkload workload;
  private final List<Integer> indices;
  private final List<Bracket> brackets;
  private final PassForecast forecast;
  private final Expansions expansions;
  private final long finest;
  private final long coarsest;
  private final Set<Precision> tried = new HashSet<>();
  private Optional<Precision> last = Optional.empty();
  private double calibration = 1;
  private int failures;
  private boolean oneEnded;

  /** Starts with no pass done. A {@code grid} that is given is the only one used. */
  Refinement(
      Request request,
      LevelWorkload workload,
      List<Bracket> brackets,
      OptionalLong grid,
      Expansions expansions) {
    this.expansions = expansions;
    this.request = request;
    this.workload = workload;
    this.brackets = brackets;
    indices = brackets.stream().map(bracket -> workload.tasks().indexOf(bracket.task())).toList();
    forecast = new PassForecast(request, workload, indices);
    finest = finest(workload, grid);
    coarsest = grid.isPresent() ? finest : forecast.coarsest();
  }

  /** Returns the grid that was asked for, or the lattice if that is as good. */
  static long finest(LevelWorkload workload, OptionalLong grid) {
    long lattice = workload.lattice();
    return lattice % grid.orElse(1) == 0 ? lattice : grid.orElseThrow();
  }

  boolean isUrgent() {
    return (last.isEmpty() && !isDone()) || brackets.stream().anyMatch(Bracket::hasOpenLimit);
  }

  /** Returns whether a bracket is so wide that it goes before those that are nearly sharp. */
  boolean isWide() {
    return brackets.stream().anyMatch(bracket -> bracket.ratio() > WIDE);
  }

  /** Returns the work of the finest grid, by which the budget is shared out. */
  double demand() {
    return expected(Precision.rough(finest));
  }

  private double expected(Precision precision) {
    return calibration * forecast.work(precision);
  }

  private boolean isSettled() {
    return brackets.stream().allMatch(Bracket::isFinal);
  }

  private boolean isDone() {
    if (workload.regime() == LevelWorkload.Regime.UNSTABLE
        || failures >= MOST_FAILURES
        || tried.size() >= MOST_PASSES) {
      return true;
    }
    boolean settled = isSettled();
    return switch (request.purpose()) {
      case FULL -> settled && last.filter(done -> done.step() == finest).isPresent();
      case MISS -> settled;
      case VERDICT ->
          settled || (last.isPresent() && brackets.stream().noneMatch(Bracket::hasOpenLimit));
    };
  }

  /** Returns the next pass that is worth its work and fits in a share of the budget. */
  Optional<PlannedPass> plan(double share) {
    return (isDone() ? wholeCurve(share) : last.isEmpty() ? first(share) : finer(last.get(), share))
        .filter(precision -> !tried.contains(precision))
        .map(p -> new PlannedPass(p, expected(p), Math.min(share, 10 * expected(p) + FIRST_WORK)));
  }

  /**
   * Returns a pass that cuts nothing from the curve of a task that is never late, if it is cheap.
   */
  private Optional<Precision> wholeCurve(double share) {
    return Optional.of(new Precision(finest, LEAST_TOLERANCE, false))
        .filter(
            p ->
                request.purpose() == Request.Purpose.FULL
                    && brackets.stream().anyMatch(Bracket::hasCutCurve)
                    && expected(p) <= Math.min(share / 6, FIRST_WORK));
  }

  /** Returns whether a {@link Precision#thorough} pass of this much work is the first. */
  static boolean startsThorough(Request request, double work, double share) {
    return work <= Math.min(share / 3, 10 * firstWork(request));
  }

  private static double firstWork(Request request) {
    return request.purpose() == Request.Purpose.VERDICT ? FIRST_WORK / 10 : FIRST_WORK;
  }

  private Optional<Precision> first(double share) {

    if (failures == 0 && startsThorough(request, expected(Precision.thorough(finest)), share)) {
      return Optional.of(Precision.thorough(finest));
    }
    // Long bursts make a deep tail dear on any grid, so Markov times give that up first.
    boolean bursty = workload.isModulated();
    Stream<Precision> shallower =
        DoubleStream.of(1e-7, 1e-5).mapToObj(tolerance -> new Precision(coarsest, tolerance, true));
    return Stream.concat(
            steps(finest).mapToObj(Precision::rough), bursty ? shallower : Stream.empty())
        .filter(p -> !tried.contains(p))
        .filter(
            p ->
                (p.step() == coarsest && (!bursty || expected(p) <= share / 16))
                    || expected(p) <= Math.min(share / 8, firstWork(request)))
        .findFirst()
        .or(
            () ->
                Optional.of(
                    bursty ? Precision.shallow(coarsest) : new Precision(coarsest, 1e-5, true)))
        .filter(p -> expected(p) <= (isSettled() ? Math.min(share / 2, CURVE_WORK) : 3 * share));
  }

  private LongStream steps(long from) {
    return forecast
        .grids(finest)
        .takeWhile(step -> step <= coarsest)
        .filter(step -> step >= from || step == coarsest);
  }

  private Optional<Precision> finer(Precision done, double share) {
    boolean verdict = request.purpose() == Request.Purpose.VERDICT;
    List<Bracket> open =
        brackets.stream().filter(b -> verdict ? b.hasOpenLimit() : !b.isFinal()).toList();
    boolean resolved = open.stream().allMatch(Bracket::isResolved);
    double size =
        resolved
            ? open.stream().mapToDouble(Bracket::size).min().orElse(1)
            : Math.pow(done.tolerance(), 2);
    Precision exact = precision(finest, size, open.isEmpty() ? 1e-9 : 1e-11);
    boolean sharper =
        finest < done.step()
            || exact.tolerance() < done.tolerance()
            || (done.fourier() && !exact.fourier());
    if (sharper
        && !tried.contains(exact)
        && expected(exact)
            <= Math.min(share / 6, verdict ? FIRST_WORK : open.isEmpty() ? CURVE_WORK : CHEAP)) {
      return Optional.of(exact);
    }
    double ratio = open.stream().mapToDouble(Bracket::ratio).max().orElse(1);
    boolean urgent = open.stream().anyMatch(Bracket::hasOpenLimit);
    if (ratio <= SHARP && !urgent) {
      return Optional.empty();
    }
    // The logarithm of the ratio falls in step with the grid.
    double enough =
        !urgent
            ? done.step() * Math.log(SHARP) / Math.log(ratio) / 2
            : !verdict
                ? 0
                : resolved
                    ? Math.max(
                        done.step() / 32.0,
                        open.stream()
                            .mapToDouble(b -> Math.abs(b.stepToSettle()) / 2)
                            .min()
                            .orElseThrow())
                    : done.step() / 8.0;
    double accuracy = workload.isModulated() && ratio > 1.5 ? 2e-2 : 2e-3;
    double most = resolved ? share / 1.25 : Math.min(share / 4, CHEAP);
    // On the finest grid, what the tolerance does not explain is the transforms' noise.
    if (resolved
        && done.step() == finest
        && done.fourier()
        && (ratio - 1) * size > 10 * done.tolerance()) {
      return Optional.of(new Precision(finest, Math.min(done.tolerance(), size * 2e-3), false))
          .filter(p -> expected(p) <= most);
    }
    return steps((long) Math.min(done.step() / 2.0, enough))
        .mapToObj(step -> withLongCurve(precision(step, size, accuracy), most))
        .filter(p -> !tried.contains(p) && expected(p) <= most)
        .filter(
            p ->
                p.step() < done.step()
                    || (!resolved && p.tolerance() < done.tolerance())
                    || (p.step() == done.step() && p.tolerance() < done.tolerance() / 100))
        .findFirst();
  }

  /** Returns what it takes to find a ratio of about {@code size} to a relative accuracy. */
  private Precision precision(long step, double size, double accuracy) {
    double tolerance = Math.max(LEAST_TOLERANCE, size * accuracy);
    return new Precision(step, tolerance, forecast.noise() <= 100 * tolerance);
  }

  /** Lowers the tolerance, at which a curve ends, if that is cheap. */
  private Precision withLongCurve(Precision precision, double most) {
    var deeper =
        new Precision(
            precision.step(),
            Math.min(precision.tolerance(), CURVE_TOLERANCE),
            precision.fourier());
    return request.purpose() == Request.Purpose.FULL
            && expected(deeper) <= Math.min(most / 4, CHEAP)
        ? deeper
        : precision;
  }

  /** Runs a pass and returns the work that it took. */
  double run(PlannedPass plan) {
    Precision precision = plan.precision();
    tried.add(precision);
    boolean exact = workload.lattice() % precision.step() == 0;
    List<Rounding> roundings = exact ? List.of(Rounding.UP) : neededEnds();
    List<Attempt> attempts =
        request.inParallel(
            roundings.size(),
            i -> attempt(precision, roundings.get(i), plan.allowance() / roundings.size()));
    List<List<Outcome>> outcomes = attempts.stream().map(Attempt::outcomes).toList();
    // An end that is left out saves time, and buys no finer grid.
    double spent =
        attempts.stream().mapToDouble(Attempt::work).sum() * (exact ? 1 : 2.0 / roundings.size());
    if (outcomes.stream().anyMatch(List::isEmpty)) {
      failures++;
      calibration *= 4;
      return spent;
    }
    for (int i = 0; i < brackets.size(); i++) {
      Outcome first = outcomes.get(0).get(i);
      if (exact || roundings.size() == 2) {
        brackets.get(i).narrow(first, outcomes.get(outcomes.size() - 1).get(i), precision.step());
      } else {
        brackets.get(i).narrow(first, roundings.get(0));
      }
    }
    oneEnded = !exact && roundings.size() == 1;
    last = Optional.of(precision);
    calibration = Double.isFinite(plan.work()) ? calibration * spent / plan.work() : 1;
    return spent;
  }

  /** A verdict needs only the end that seems about to pass its limit, until that has failed to. */
  private List<Rounding> neededEnds() {
    if (request.purpose() == Request.Purpose.VERDICT && last.isPresent() && !oneEnded) {
      DoubleSummaryStatistics steps =
          brackets.stream()
              .filter(Bracket::hasOpenLimit)
              .mapToDouble(bracket -> bracket.stepToSettle() / bracket.step())
              .summaryStatistics();
      if (steps.getMin() > CLEAR || steps.getMax() < -CLEAR) {
        return List.of(steps.getMin() > 0 ? Rounding.UP : Rounding.DOWN);
      }
    }
    return List.of(Rounding.DOWN, Rounding.UP);
  }

  /** The outcomes of a pass, or none if its work ran out. */
  private record Attempt(List<Outcome> outcomes, double work) {}

  /** A request with more work begins with the passes of the one before, so they are kept. */
  private Attempt attempt(Precision precision, Rounding rounding, double allowance) {
    boolean withCurves = request.purpose() == Request.Purpose.FULL;
    var work = new Work(request, allowance);
    Supplier<Attempt> pass =
        () ->
            new Attempt(
                Pass.run(
                    workload, forecast, indices, precision, rounding, withCurves, expansions, work),
                work.spent());
    try {
      // How far a curve is followed depends on the allowance.
      Attempt done =
          withCurves
              ? pass.get()
              : request.memoized(
                  List.of(workload.key(), indices, precision, rounding), Attempt.class, pass);
      return done.work <= allowance ? done : new Attempt(List.of(), allowance);
    } catch (Work.Exhausted e) {
      return new Attempt(List.of(), work.spent());
    }
  }

  /** Returns the brackets of which anything is known. */
  Stream<Bracket> known() {
    return brackets.stream().filter(bracket -> last.isPresent() || bracket.isFinal());
  }
}
