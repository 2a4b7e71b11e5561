package org.stochrt.analysis.fp.bounds;

/**
 * The points of a tilted sum that weigh more than some threshold, in ascending order, and a bound
 * on the weight of all the others.
 */
final class TiltedPoints {
  static final TiltedPoints ZERO = new TiltedPoints(new long[] {0}, new double[] {1}, 1, 0, 0);

  final long[] values;
  final double[] weights;
  final int size;
  final double lost;

  /** The points that were visited to make these from their operands. */
  final double visits;

  private TiltedPoints(long[] values, double[] weights, int size, double lost, double visits) {
    this.values = values;
    this.weights = weights;
    this.size = size;
    this.lost = lost;
    this.visits = visits;
  }

  /** Returns one job of a term. */
  static TiltedPoints of(Term term, double theta) {
    long[] values = new long[term.pmf().size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = term.pmf().value(i);
    }
    return new TiltedPoints(values, term.tilted(theta), values.length, 0, 0);
  }

  /** Returns the sum with an independent one, without the pairs of at most the threshold. */
  TiltedPoints plus(TiltedPoints other, double threshold) {
    if (other.size > size) {
      return other.plus(this, threshold);
    }
    // Each point of the shorter moves a copy of the longer, which is merged in from the top down.
    int room = size * other.size;
    long[] sumValues = new long[room];
    double[] sumWeights = new double[room];
    int count = 0;
    double dropped = 0;
    double visited = 0;
    for (int row = 0; row < other.size; row++) {
      long shift = other.values[row];
      double factor = other.weights[row];
      int old = count - 1;
      int top = count + size;
      int at = top;
      for (int i = size - 1; i >= 0; i--) {
        double weight = weights[i] * factor;
        if (weight <= threshold) {
          dropped += weight;
          continue;
        }
        long value = values[i] + shift;
        for (; old >= 0 && sumValues[old] > value; old--) {
          sumValues[--at] = sumValues[old];
          sumWeights[at] = sumWeights[old];
        }
        if (old >= 0 && sumValues[old] == value) {
          weight += sumWeights[old--];
        }
        sumValues[--at] = value;
        sumWeights[at] = weight;
      }
      System.arraycopy(sumValues, at, sumValues, old + 1, top - at);
      System.arraycopy(sumWeights, at, sumWeights, old + 1, top - at);
      visited += size + top - at;
      count = old + 1 + top - at;
    }
    return new TiltedPoints(sumValues, sumWeights, count, lost + other.lost + dropped, visited);
  }

  /** Returns Σ exp(−θ(x − start)) q(x) over x ≥ start, where q is the sum with another. */
  double discountedFrom(long start, TiltedPoints other, double theta) {
    double sum = 0;
    // The other's points from j on, discounted to the first of them.
    double beyond = 0;
    int j = other.size;
    for (int i = 0; i < size; i++) {
      for (; j > 0 && values[i] + other.values[j - 1] >= start; j--) {
        long gap = j == other.size ? 0 : other.values[j] - other.values[j - 1];
        beyond = other.weights[j - 1] + beyond * Math.exp(-theta * gap);
      }
      if (j < other.size) {
        sum += weights[i] * beyond * Math.exp(-theta * (values[i] + other.values[j] - start));
      }
    }
    return sum;
  }
}
