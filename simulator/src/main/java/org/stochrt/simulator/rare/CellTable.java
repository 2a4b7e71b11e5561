package org.stochrt.simulator.rare;

import com.google.common.base.Suppliers;
import com.google.common.math.LongMath;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.stochrt.api.Distribution;
import org.stochrt.api.Pmf;
import org.stochrt.model.distribution.AliasTable;
import org.stochrt.model.distribution.PiecewiseUniform;

/** A time's bins, gathered into few enough cells to be tilted again and again. */
final class CellTable implements TiltableTime {
  static final int MOST_CELLS = 1024;

  private final PiecewiseUniform.Bin[] bins;
  private final int[] firstBins;

  /** For each bin, the mass of its cell up to and including it. */
  private final double[] upTo;

  private final Supplier<AliasTable> byMass;
  private final Supplier<AliasTable> byLength;

  CellTable(Distribution time) {
    bins =
        PiecewiseUniform.bins(time, TiltableTime.limit(time)).stream()
            .sorted(Comparator.comparingLong(PiecewiseUniform.Bin::last))
            .toArray(PiecewiseUniform.Bin[]::new);
    int size = bins.length;
    long width =
        size <= MOST_CELLS ? 1 : 1 + (bins[size - 1].last() - bins[0].first()) / MOST_CELLS;
    firstBins =
        IntStream.rangeClosed(0, size)
            .filter(i -> i == 0 || i == size || bins[i].last() / width > bins[i - 1].last() / width)
            .toArray();
    upTo = new double[size];
    for (int cell = 0; cell < firstBins.length - 1; cell++) {
      for (int i = firstBins[cell]; i < firstBins[cell + 1]; i++) {
        upTo[i] = bins[i].mass() + (i > firstBins[cell] ? upTo[i - 1] : 0);
      }
    }
    byMass =
        Suppliers.memoize(
            () -> table(Arrays.stream(bins).mapToDouble(PiecewiseUniform.Bin::mass).toArray()));
    byLength =
        Suppliers.memoize(
            () -> table(Arrays.stream(bins).mapToDouble(bin -> bin.mass() * bin.last()).toArray()));
  }

  private DoubleStream cells(IntToDoubleFunction figure) {
    return IntStream.range(0, firstBins.length - 1).mapToDouble(figure);
  }

  private double mass(int cell) {
    return upTo[firstBins[cell + 1] - 1];
  }

  private long load(int cell, long cap) {
    return Math.min(cap, bins[firstBins[cell + 1] - 1].last());
  }

  @Override
  public Tilted tilted(double theta, long cap) {
    Supplier<double[]> logs =
        () -> cells(cell -> Math.log(mass(cell)) + theta * load(cell, cap)).toArray();
    Supplier<AliasTable> choice = Suppliers.memoize(() -> tableOfLogs(logs.get()));
    return new Tilted(
        TiltedWork.logSum(logs.get()),
        (random, draw) -> {
          int cell = (int) choice.get().value(random.nextLong());
          int last = firstBins[cell + 1] - 1;
          int found =
              last == firstBins[cell]
                  ? last
                  : Arrays.binarySearch(
                      upTo, firstBins[cell], last, random.nextDouble() * upTo[last]);
          draw.value += within(found < 0 ? -found - 1 : found, random);
          draw.load += load(cell, cap);
        });
  }

  private long within(int bin, RandomGenerator random) {
    return bins[bin].first() + (bins[bin].width() == 1 ? 0 : random.nextLong(bins[bin].width()));
  }

  @Override
  public double transform(double g) {
    return cells(cell -> mass(cell) * Math.exp(-g * bins[firstBins[cell]].first())).sum();
  }

  @Override
  public long lengthBiased(RandomGenerator random) {
    while (true) {
      int bin = (int) byLength.get().value(random.nextLong());
      long value = within(bin, random);
      if (random.nextDouble() * bins[bin].last() < value) {
        return value;
      }
    }
  }

  @Override
  public long plain(RandomGenerator random) {
    return within(bins.length == 1 ? 0 : (int) byMass.get().value(random.nextLong()), random);
  }

  /** Returns the largest number that divides every value. */
  long lattice() {
    return Arrays.stream(bins)
        .mapToLong(bin -> bin.width() == 1 ? bin.first() : 1)
        .reduce(0, LongMath::gcd);
  }

  static AliasTable tableOfLogs(double[] logs) {
    double total = TiltedWork.logSum(logs);
    return table(Arrays.stream(logs).map(log -> Math.exp(log - total)).toArray());
  }

  /** Returns a table that draws an index with a probability in proportion to its weight. */
  static AliasTable table(double[] weights) {
    double total = Arrays.stream(weights).sum();
    var pmf = Pmf.builder(weights.length);
    IntStream.range(0, weights.length).forEach(i -> pmf.add(i, weights[i] / total));
    return new AliasTable(pmf.build());
  }
}
