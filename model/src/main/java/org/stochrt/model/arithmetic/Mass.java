package org.stochrt.model.arithmetic;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;

/**
 * Probability mass on consecutive whole numbers, adding up to 1 at most. It is immutable.
 *
 * <p>It carries a bound on its total absolute {@link #error()}, from trimming and from Fourier
 * transforms. So the true probability of any event lies within that distance of the computed one.
 */
public final class Mass {
  /** No mass at all. */
  public static final Mass NONE = new Mass(0, new double[0], 0);

  /** Below this many cells, counting the zeros of an operand cannot pay. */
  private static final int NARROW = 16;

  /** Longer spectra are not kept: they are seldom used twice, and would fill the heap. */
  private static final int LONGEST_KEPT = 1 << 16;

  final double[] cells;
  final int from;
  private final int to;
  private final long first;
  private final double error;

  /** Counted on first use. A race only counts twice. */
  private int points = -1;

  /** Spectra of this mass, since one execution time is added again and again. */
  private volatile List<Fourier.Filter> filters = List.of();

  private Mass(long first, double[] cells, int from, int to, double error) {
    this.first = first;
    this.cells = cells;
    this.from = from;
    this.to = to;
    this.error = error;
  }

  private Mass(long first, double[] cells, double error) {
    this(first, cells, 0, cells.length, error);
  }

  /** Returns all the mass on one value. */
  public static Mass at(long value) {
    return of(value, new double[] {1});
  }

  /** Returns the mass of {@code first} and the values after it. The array must not change. */
  public static Mass of(long first, double[] cells) {
    return new Mass(first, cells, 0);
  }

  /** Returns the lowest value. */
  public long first() {
    return first;
  }

  /** Returns the highest value. */
  public long last() {
    return first + length() - 1;
  }

  /** Returns the number of cells. */
  public int length() {
    return to - from;
  }

  /** Returns whether there is no cell. */
  public boolean isEmpty() {
    return to == from;
  }

  /** Returns the mass at {@code first() + index}, which is 0 beyond the end. */
  public double cell(int index) {
    return index < length() ? cells[from + index] : 0;
  }

  /** Returns the number of cells that are not 0. */
  public int points() {
    if (points < 0) {
      int count = 0;
      for (int i = from; i < to; i++) {
        count += cells[i] > 0 ? 1 : 0;
      }
      points = count;
    }
    return points;
  }

  /** Returns a bound on the sum of the cells' absolute errors. */
  public double error() {
    return error;
  }

  /** Returns the sum of the cells. */
  public double total() {
    double sum = 0;
    for (int i = to - 1; i >= from; i--) {
      sum += cells[i];
    }
    return sum;
  }

  /** Returns the sum of each value times its mass. */
  public double moment() {
    double sum = 0;
    for (int i = length() - 1; i >= 0; i--) {
      sum += (first + i) * cells[from + i];
    }
    return sum;
  }

  /** Returns this mass with a larger bound on its error. */
  public Mass withError(double more) {
    return new Mass(first, cells, from, to, error + more);
  }

  /** Adds a constant to each value. */
  public Mass shifted(long distance) {
    return new Mass(first + distance, cells, from, to, error);
  }

  /** Returns the part above a value. It takes the whole error with it. */
  public Mass above(long value) {
    int skipped = countUpTo(value);
    return new Mass(first + skipped, cells, from + skipped, to, error);
  }

  /** Returns what {@link #above} leaves, with no error of its own. */
  public Mass upTo(long value) {
    return new Mass(first, cells, from, from + countUpTo(value), 0);
  }

  private int countUpTo(long value) {
    return (int) Math.max(0, Math.min(length(), value - first + 1));
  }

  /** Returns the distribution of the larger of this variable and a constant. */
  public Mass atLeast(long value) {
    if (first >= value || isEmpty()) {
      return this;
    }
    int piled = countUpTo(value);
    double[] raised = Arrays.copyOfRange(cells, from + piled - 1, to);
    raised[0] = upTo(value).total();
    return new Mass(value, raised, error);
  }

  /** Returns the number of cells that {@link #plus} would have. */
  public long spanWith(Mass other) {
    return isEmpty() || other.isEmpty()
        ? (long) length() + other.length()
        : Math.max(last(), other.last()) - Math.min(first, other.first) + 1;
  }

  /** Adds the masses of two disjoint events, cell by cell. */
  public Mass plus(Mass other) {
    if (isEmpty() || other.isEmpty()) {
      return isEmpty() ? other.withError(error) : withError(other.error);
    }
    long start = Math.min(first, other.first);
    double[] sum = new double[Math.toIntExact(spanWith(other))];
    System.arraycopy(cells, from, sum, (int) (first - start), length());
    int offset = (int) (other.first - start);
    for (int i = 0; i < other.length(); i++) {
      sum[offset + i] += other.cells[other.from + i];
    }
    return new Mass(start, sum, error + other.error);
  }

  /** Returns the sum of some masses, each times its weight, which is not negative. */
  public static Mass mix(List<Mass> parts, IntToDoubleFunction weights) {
    long start = Long.MAX_VALUE;
    long end = Long.MIN_VALUE;
    double error = 0;
    for (int k = 0; k < parts.size(); k++) {
      Mass part = parts.get(k);
      error += weights.applyAsDouble(k) * part.error;
      if (weights.applyAsDouble(k) > 0 && !part.isEmpty()) {
        start = Math.min(start, part.first);
        end = Math.max(end, part.last());
      }
    }
    if (start > end) {
      return NONE.withError(error);
    }
    double[] sum = new double[Math.toIntExact(end - start + 1)];
    for (int k = 0; k < parts.size(); k++) {
      Mass part = parts.get(k);
      if (weights.applyAsDouble(k) > 0 && !part.isEmpty()) {
        DirectSums.addOne(
            part, part.length(), weights.applyAsDouble(k), sum, (int) (part.first - start));
      }
    }
    return new Mass(start, sum, error);
  }

  /** Cuts up to {@code negligible} of mass off each end, and adds what it cuts to the error. */
  public Mass trimmed(double negligible) {
    int end = to;
    double right = 0;
    while (end > from && right + cells[end - 1] <= negligible) {
      right += cells[--end];
    }
    int start = from;
    double left = 0;
    while (start < end && left + cells[start] <= negligible) {
      left += cells[start++];
    }
    return new Mass(first + start - from, cells, start, end, error + left + right);
  }

  /** Returns the work of {@link #convolve}. */
  public double convolutionWork(Mass other, boolean fourier) {
    double direct = Math.min(directWork(other), other.directWork(this));
    return ArithmeticCost.CONVOLUTION.once()
        + ArithmeticCost.CELL.times((double) length() + other.length())
        + (fourier ? Math.min(direct, fourierWork(other)) : direct);
  }

  /**
   * Returns the distribution of the sum of two independent variables, by the cheapest method.
   *
   * @param fourier whether a Fourier transform may be used, which adds some 1e-13 to the error
   */
  public Mass convolve(Mass other, boolean fourier) {
    double inherited = error + (other.error > 0 ? other.error * total() : 0);
    if (isEmpty() || other.isEmpty()) {
      return NONE.withError(inherited);
    }
    int length = length() + other.length() - 1;
    double asSignal = directWork(other);
    double asTaps = other.directWork(this);
    if (fourier && fourierWork(other) < Math.min(asSignal, asTaps)) {
      double[] sum = new double[length];
      double noise =
          Fourier.work(this, other) <= Fourier.work(other, this)
              ? Fourier.convolve(this, other, sum)
              : Fourier.convolve(other, this, sum);
      return new Mass(first + other.first, sum, inherited + noise).trimmed(noise / 16);
    }
    return new Mass(
        first + other.first,
        asSignal <= asTaps
            ? DirectSums.convolve(this, other, length)
            : DirectSums.convolve(other, this, length),
        inherited);
  }

  private double directWork(Mass taps) {
    boolean worthCounting = taps.length() <= length() || points() > NARROW;
    return DirectSums.work(length(), taps.length(), worthCounting ? taps.points() : taps.length());
  }

  private double fourierWork(Mass other) {
    int width = Math.min(length(), other.length());
    return width <= NARROW
        ? Double.POSITIVE_INFINITY
        : Math.min(Fourier.work(this, other), Fourier.work(other, this));
  }

  Optional<Fourier.Filter> filter(int size) {
    for (Fourier.Filter filter : filters) {
      if (filter.size() == size) {
        return Optional.of(filter);
      }
    }
    return Optional.empty();
  }

  Fourier.Filter keep(Fourier.Filter filter) {
    if (filter.size() <= Math.min(LONGEST_KEPT, 8L * length())) {
      filters = Stream.concat(filters.stream(), Stream.of(filter)).toList();
    }
    return filter;
  }
}
