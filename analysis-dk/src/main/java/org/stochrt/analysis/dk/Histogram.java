package org.stochrt.analysis.dk;

import java.util.Arrays;
import org.stochrt.model.arithmetic.Mass;

/**
 * Weighted response times. Its buckets start one unit wide, and double whenever there would be too
 * many. Bucket b holds the times above b - 1 widths and up to b widths.
 */
public final class Histogram {
  private final long unit;
  private final int mostBuckets;
  private double[] buckets = new double[64];
  private int doublings;
  private double unfinished;
  private double weightedUnits;

  /** Starts an empty histogram of times that are multiples of {@code unit} ticks. */
  public Histogram(long unit, int mostBuckets) {
    this.unit = unit;
    this.mostBuckets = mostBuckets;
  }

  /** Adds jobs that finish after this many units. */
  public void add(long units, double weight) {
    reach(units);
    buckets[(int) bucket(units)] += weight;
    weightedUnits += units * weight;
  }

  /** Adds the same weight at each of a range of units. */
  public void addEach(long first, long last, double weight) {
    reach(last);
    for (long b = bucket(first); b <= bucket(last); b++) {
      buckets[(int) b] +=
          weight * (Math.min(last, b << doublings) - Math.max(first - 1, (b - 1) << doublings));
    }
    weightedUnits += weight * (last - first + 1) * (first + last) / 2;
  }

  /** Adds a distribution of times in units, with negative ones taken as 0. */
  public void add(Mass times) {
    Mass valid = times.atLeast(0);
    if (!valid.isEmpty()) {
      reach(valid.last());
      for (int i = 0; i < valid.length(); i++) {
        buckets[(int) bucket(valid.first() + i)] += valid.cell(i);
      }
      weightedUnits += valid.moment();
    }
  }

  /** Adds another histogram of the same unit and size. */
  public void add(Histogram other) {
    double moment = weightedUnits + other.weightedUnits;
    for (int b = other.buckets.length - 1; b >= 0; b--) {
      if (other.buckets[b] > 0) {
        add((long) b << other.doublings, other.buckets[b]);
      }
    }
    weightedUnits = moment;
    unfinished += other.unfinished;
  }

  /** Adds jobs that never finish. */
  public void addUnfinished(double weight) {
    unfinished += weight;
  }

  private long bucket(long units) {
    return -(-units >> doublings);
  }

  private void reach(long units) {
    while (bucket(units) >= mostBuckets) {
      double[] wider = new double[buckets.length];
      for (int b = 0; b < buckets.length; b++) {
        wider[(b + 1) / 2] += buckets[b];
      }
      buckets = wider;
      doublings++;
    }
    if (bucket(units) >= buckets.length) {
      buckets = Arrays.copyOf(buckets, (int) Math.min(mostBuckets, 2 * bucket(units)));
    }
  }

  /** Returns the distribution of what has been added, which must be something. */
  public Exceedance exceedance() {
    int last = buckets.length - 1;
    while (last > 0 && buckets[last] == 0) {
      last--;
    }
    double[] above = new double[last + 1];
    double finished = 0;
    for (int b = last; b >= 0; b--) {
      above[b] = unfinished + finished;
      finished += buckets[b];
    }
    double total = unfinished + finished;
    Arrays.setAll(above, b -> above[b] / total);
    return new Exceedance(above, unit << doublings, unit * weightedUnits / finished);
  }
}
