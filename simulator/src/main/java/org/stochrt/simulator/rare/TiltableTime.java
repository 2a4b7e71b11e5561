package org.stochrt.simulator.rare;

import com.google.common.primitives.Doubles;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.stochrt.api.Distribution;
import org.stochrt.model.distribution.AliasTable;
import org.stochrt.model.distribution.Mixture;
import org.stochrt.model.distribution.PiecewiseUniform;

/**
 * A time that can be drawn under any tilt. What is tilted is its load: the largest value of the
 * cell that it falls in. The parts of a wide sum or mixture are tilted one by one, which needs no
 * convolution and so loses nothing at a fine tick.
 */
interface TiltableTime extends Tiltable {
  /** The mass that is cut off an unbounded time. */
  double CUT = 1e-20;

  /** A sum or a mixture with more points than this is taken apart. */
  int FEW_POINTS = 1 << 16;

  /** A draw, to which each part adds. */
  final class Draw {
    long value;
    double load;

    /** Where a family puts each of its times, from some place on. */
    long[] times = {};

    int first;
  }

  /** A time under one tilt. */
  record Tilted(double logMoment, BiConsumer<RandomGenerator, Draw> draws) {}

  /** Returns no less than E exp(−gX). */
  double transform(double g);

  /** Draws a value in proportion to its length, as a gap that covers a given instant is. */
  long lengthBiased(RandomGenerator random);

  /** Draws a value as it truly is. */
  long plain(RandomGenerator random);

  static TiltableTime of(Distribution time) {
    List<Distribution> split = parts(time);
    if (split.isEmpty()) {
      return new CellTable(time);
    }
    List<TiltableTime> parts = split.stream().map(TiltableTime::of).toList();
    double[] means = split.stream().mapToDouble(Distribution::mean).toArray();
    if (time instanceof Mixture mixture) {
      double[] weights = IntStream.range(0, means.length).mapToDouble(mixture::weight).toArray();
      Arrays.setAll(means, i -> means[i] * weights[i]);
      return new Mixed(
          parts, Doubles.asList(weights), CellTable.table(weights), CellTable.table(means));
    }
    return new Summed(parts, CellTable.table(means));
  }

  private static List<Distribution> parts(Distribution time) {
    if (time.points(1, limit(time)) <= FEW_POINTS) {
      return List.of();
    }
    return time instanceof Mixture mixture
        ? mixture.parts()
        : time.summands().size() > 1 ? time.summands() : List.of();
  }

  /** Returns about the bins of each table that a time takes. */
  static DoubleStream tables(Distribution time) {
    List<Distribution> parts = parts(time);
    return parts.isEmpty()
        ? DoubleStream.of(PiecewiseUniform.size(time, limit(time)))
        : parts.stream().flatMapToDouble(TiltableTime::tables);
  }

  /** Returns the largest value that is kept. */
  static long limit(Distribution time) {
    return Double.isFinite(time.max()) ? (long) time.max() : time.upperQuantile(CUT);
  }

  /** Independent parts that add up. */
  record Summed(List<TiltableTime> parts, AliasTable byMean) implements TiltableTime {
    @Override
    public Tilted tilted(double theta, long cap) {
      List<Tilted> each = parts.stream().map(part -> part.tilted(theta, cap)).toList();
      return new Tilted(
          each.stream().mapToDouble(Tilted::logMoment).sum(),
          (random, draw) -> each.forEach(part -> part.draws.accept(random, draw)));
    }

    @Override
    public double transform(double g) {
      return parts.stream().mapToDouble(part -> part.transform(g)).reduce(1, (a, b) -> a * b);
    }

    @Override
    public long lengthBiased(RandomGenerator random) {
      long biased = byMean.value(random.nextLong());
      return IntStream.range(0, parts.size())
          .mapToLong(
              i -> i == biased ? parts.get(i).lengthBiased(random) : parts.get(i).plain(random))
          .sum();
    }

    @Override
    public long plain(RandomGenerator random) {
      return parts.stream().mapToLong(part -> part.plain(random)).sum();
    }
  }

  /** Parts of which one is chosen. */
  record Mixed(
      List<TiltableTime> parts, List<Double> weights, AliasTable byWeight, AliasTable byMean)
      implements TiltableTime {
    @Override
    public Tilted tilted(double theta, long cap) {
      List<Tilted> each = parts.stream().map(part -> part.tilted(theta, cap)).toList();
      double[] logs =
          IntStream.range(0, each.size())
              .mapToDouble(i -> Math.log(weights.get(i)) + each.get(i).logMoment)
              .toArray();
      AliasTable choice = CellTable.tableOfLogs(logs);
      return new Tilted(
          TiltedWork.logSum(logs),
          (random, draw) ->
              each.get((int) choice.value(random.nextLong())).draws.accept(random, draw));
    }

    @Override
    public double transform(double g) {
      return IntStream.range(0, parts.size())
          .mapToDouble(i -> weights.get(i) * parts.get(i).transform(g))
          .sum();
    }

    @Override
    public long lengthBiased(RandomGenerator random) {
      return parts.get((int) byMean.value(random.nextLong())).lengthBiased(random);
    }

    @Override
    public long plain(RandomGenerator random) {
      return parts.get((int) byWeight.value(random.nextLong())).plain(random);
    }
  }
}
