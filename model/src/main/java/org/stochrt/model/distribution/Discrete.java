package org.stochrt.model.distribution;

import com.google.common.math.LongMath;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import java.util.function.IntPredicate;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.stochrt.api.Distribution;
import org.stochrt.api.Pmf;
import org.stochrt.api.Rounding;
import org.stochrt.api.Trace;
import org.stochrt.api.spec.Dependence;

/** Finitely many whole values: a constant, a table, a histogram or a measured trace. */
public final class Discrete implements Distribution {
  private final Pmf pmf;
  private final Optional<Trace> trace;
  private final Optional<Measurement> measurement;

  /** The mass at point i and beyond. */
  private final double[] fromPoint;

  private final double mean;
  private final double variance;
  private final long lattice;
  private final OptionalDouble statedMean;

  private Discrete(
      Pmf pmf,
      Optional<Trace> trace,
      Optional<Measurement> measurement,
      OptionalDouble statedMean) {
    this.statedMean = statedMean;
    this.pmf = pmf;
    this.trace = trace;
    this.measurement = measurement;
    fromPoint = new double[pmf.size() + 1];
    long divisor = 0;
    double excess = 0;
    for (int i = pmf.size() - 1; i >= 0; i--) {
      fromPoint[i] = Math.min(1, fromPoint[i + 1] + pmf.probability(i));
      divisor = divisor == 1 ? 1 : LongMath.gcd(divisor, pmf.value(i));
      excess += pmf.probability(i) * (pmf.value(i) - pmf.value(0));
    }
    fromPoint[0] = 1;
    lattice = divisor;
    mean = pmf.value(0) + excess;
    // About the mean, so that a large time with almost no variance does not cancel.
    double squares = 0;
    for (int i = 0; i < pmf.size(); i++) {
      double deviation = (pmf.value(i) - pmf.value(0)) - excess;
      squares += pmf.probability(i) * deviation * deviation;
    }
    variance = squares;
  }

  /** Returns a constant. */
  public static Discrete of(long value) {
    return of(Pmf.of(value));
  }

  /** Returns a mass function that adds up to 1. */
  public static Discrete of(Pmf pmf) {
    return new Discrete(pmf, Optional.empty(), Optional.empty(), OptionalDouble.empty());
  }

  /** Returns values with weights, which are rescaled to add up to 1. */
  public static Discrete of(Map<Long, Double> weights) {
    double total = weights.values().stream().mapToDouble(Double::doubleValue).sum();
    var pmf = Pmf.builder();
    new TreeMap<>(weights).forEach((value, weight) -> pmf.add(value, weight / total));
    return of(pmf.build());
  }

  /** Returns the empirical distribution of a trace in whole ticks, which keeps its order. */
  public static Discrete of(Trace ticks) {
    return new Discrete(
        count(ticks).build(),
        Optional.of(ticks),
        Optional.of(
            new Measurement(
                ticks.length(), Optional.of(ticks), OptionalLong.empty(), Dependence.AUTO)),
        OptionalDouble.empty());
  }

  /**
   * Returns the same times as a measurement, or as none, that had this mean before its rounding.
   */
  public Discrete from(Optional<Measurement> origin, double unroundedMean) {
    return new Discrete(pmf, trace, origin, OptionalDouble.of(unroundedMean));
  }

  /** Returns the same times in ticks that are so many times as long, with none below the least. */
  public Discrete coarser(long parts, Rounding rounding, long least) {
    var cells = Pmf.builder();
    for (int i = 0; i < pmf.size(); i++) {
      cells.add(Math.max(least, rounding.divide(pmf.value(i), parts)), pmf.probability(i));
    }
    return new Discrete(
        cells.build(),
        trace.map(
            fine ->
                MappedTrace.of(
                    fine, ticks -> (double) Math.max(least, rounding.divide((long) ticks, parts)))),
        measurement.map(
            own ->
                new Measurement(
                    own.count(), own.recorded(), OptionalLong.empty(), own.dependence())),
        OptionalDouble.of(statedMean() / parts));
  }

  /** Returns how the times were measured, if they were. */
  public Optional<Measurement> measurement() {
    return measurement;
  }

  /** On its own, so that the sorted copy of a long trace is freed before the result is built. */
  private static Pmf.Builder count(Trace ticks) {
    long[] sorted = new long[ticks.length()];
    Arrays.setAll(sorted, i -> (long) ticks.at(i));
    Arrays.sort(sorted);
    long changes =
        IntStream.range(1, sorted.length).filter(i -> sorted[i] != sorted[i - 1]).count();
    var pmf = Pmf.builder((int) changes + 1);
    int first = 0;
    for (int i = 1; i <= sorted.length; i++) {
      if (i == sorted.length || sorted[i] != sorted[first]) {
        pmf.add(sorted[first], (double) (i - first) / sorted.length);
        first = i;
      }
    }
    return pmf;
  }

  @Override
  public double mean() {
    return mean;
  }

  @Override
  public double statedMean() {
    return statedMean.orElse(mean);
  }

  @Override
  public double variance() {
    return variance;
  }

  @Override
  public double min() {
    return (double) pmf.value(0);
  }

  @Override
  public double max() {
    return (double) pmf.value(pmf.size() - 1);
  }

  @Override
  public double survival(double x) {
    return fromPoint[firstPoint(i -> pmf.value(i) > x)];
  }

  @Override
  public DoubleSupplier sampler(RandomGenerator random) {
    return () -> {
      double u = random.nextDouble();
      return (double) pmf.value(firstPoint(i -> fromPoint[i + 1] <= u));
    };
  }

  @Override
  public boolean isDiscrete() {
    return true;
  }

  @Override
  public long lattice() {
    return lattice;
  }

  @Override
  public Pmf mass(long step, Rounding rounding, long limit) {
    return step == 1 && limit >= max() ? pmf : pmf.onGrid(step, rounding, limit);
  }

  @Override
  public double points(long step, long limit) {
    return Math.min(pmf.size(), Distribution.super.points(step, limit));
  }

  @Override
  public Optional<Trace> trace() {
    return trace;
  }

  @Override
  public OptionalLong measurements() {
    return measurement.stream().mapToLong(Measurement::count).findAny();
  }

  /** Bisects for the first point that passes a test which all later ones pass too. */
  private int firstPoint(IntPredicate test) {
    int low = 0;
    int high = pmf.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (test.test(middle)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }
}
