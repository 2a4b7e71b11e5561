package org.stochrt.model.arithmetic;

import com.google.common.math.LongMath;
import java.util.Arrays;
import org.stochrt.api.Pmf;

/**
 * The distribution of a sum of independent variables, with the relative accuracy of every point
 * kept. For long distributions where an absolute error will do, see {@link Mass#convolve}.
 */
public final class Convolution {
  private static final int MOST_CELLS = 1 << 25;

  private final Pmf few;
  private final Pmf many;
  private final long limit;

  /** For each point of {@code few}, how many of {@code many} keep the sum within the limit. */
  private final int[] partners;

  private Convolution(Pmf few, Pmf many, long limit) {
    this.few = few;
    this.many = many;
    this.limit = limit;
    partners = new int[few.size()];
  }

  /**
   * Returns the distribution of a + b by direct sums: over arrays, over pairs of points or by
   * merging, whichever costs least. Mass above {@code limit}, and either operand's tail, goes to
   * the tail.
   */
  public static Pmf of(Pmf a, Pmf b, long limit) {
    return (a.size() <= b.size() ? new Convolution(a, b, limit) : new Convolution(b, a, limit))
        .sum();
  }

  private Pmf sum() {
    var sum = Pmf.builder().addTail(few.tail() + many.tail() - few.tail() * many.tail());
    int count = many.size();
    int rows = 0;
    double beyond = 0;
    double pairs = 0;
    for (int i = 0; i < few.size(); i++) {
      while (count > 0 && few.value(i) + many.value(count - 1) > limit) {
        beyond += many.probability(--count);
      }
      sum.addTail(few.probability(i) * beyond);
      partners[i] = count;
      pairs += count;
      rows += count > 0 ? 1 : 0;
    }
    if (rows > 0) {
      addPoints(rows, pairs, sum);
    }
    return sum.build();
  }

  private void addPoints(int rows, double pairs, Pmf.Builder sum) {
    int columns = partners[0];
    long gap = Math.max(1, LongMath.gcd(gap(few, rows), gap(many, columns)));
    long first = few.value(0) + many.value(0);
    long span = (Math.min(limit, few.value(rows - 1) + many.value(columns - 1)) - first) / gap + 1;
    if (span > Math.min(MOST_CELLS, ArithmeticCost.MERGED_PRODUCT.times(pairs))) {
      merge(row(0, rows / 2), row(rows / 2, rows), sum);
      return;
    }
    int[] left = cells(few, rows, gap);
    int[] right = cells(many, columns, gap);
    double[] cells =
        DirectSums.work(right[columns - 1] + 1, left[rows - 1] + 1, rows)
                < ArithmeticCost.SCATTERED_PRODUCT.times(pairs)
            ? DirectSums.convolve(spread(many, right), spread(few, left), (int) span)
            : scatter(left, right, (int) span);
    for (int i = 0; i < cells.length; i++) {
      sum.add(first + i * gap, cells[i]);
    }
  }

  /** Returns the greatest common divisor of the distances between the first points. */
  private static long gap(Pmf pmf, int count) {
    long gap = 0;
    for (int i = 1; i < count && gap != 1; i++) {
      gap = LongMath.gcd(gap, pmf.value(i) - pmf.value(0));
    }
    return gap;
  }

  private static int[] cells(Pmf pmf, int count, long gap) {
    int[] cells = new int[count];
    Arrays.setAll(cells, i -> (int) ((pmf.value(i) - pmf.value(0)) / gap));
    return cells;
  }

  private static Mass spread(Pmf pmf, int[] places) {
    double[] cells = new double[places[places.length - 1] + 1];
    for (int i = 0; i < places.length; i++) {
      cells[places[i]] = pmf.probability(i);
    }
    return Mass.of(0, cells);
  }

  private double[] scatter(int[] left, int[] right, int span) {
    double[] cells = new double[span];
    for (int i = 0; i < left.length; i++) {
      double probability = few.probability(i);
      for (int j = 0; j < partners[i]; j++) {
        cells[left[i] + right[j]] += probability * many.probability(j);
      }
    }
    return cells;
  }

  /** Returns the sums that take one of the points {@code from} to {@code to} of the shorter. */
  private Pmf row(int from, int to) {
    var sum = Pmf.builder();
    if (to - from > 1) {
      int middle = (from + to) >>> 1;
      merge(row(from, middle), row(middle, to), sum);
    } else if (to > from) {
      for (int j = 0; j < partners[from]; j++) {
        sum.add(few.value(from) + many.value(j), few.probability(from) * many.probability(j));
      }
    }
    return sum.build();
  }

  private static void merge(Pmf a, Pmf b, Pmf.Builder sum) {
    int i = 0;
    int j = 0;
    while (i < a.size() || j < b.size()) {
      if (j == b.size() || (i < a.size() && a.value(i) <= b.value(j))) {
        sum.add(a.value(i), a.probability(i++));
      } else {
        sum.add(b.value(j), b.probability(j++));
      }
    }
  }
}
