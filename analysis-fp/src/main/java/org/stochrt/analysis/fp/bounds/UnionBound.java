package org.stochrt.analysis.fp.bounds;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.stochrt.analysis.fp.FixedPriorityCost;
import org.stochrt.api.Task;
import org.stochrt.api.Timebase;
import org.stochrt.model.Work;

/**
 * The sum over the releases that can start a task's busy window. Only the least distance of each is
 * known, so it counts with the likeliest overflow from there on.
 */
final class UnionBound {
  /**
   * The tail closes the sum once it is this share of one term. Convolving lowers only the terms.
   */
  private static final double NEGLIGIBLE = 1e-7;

  /** Stretches whose bounds are this close share the larger, since counting candidates is dear. */
  private static final double ALIKE = 1.03;

  /** Convolving stops once Chernoff's terms are this share of the sum. */
  private static final double SETTLED = 0.01;

  /** The least and the most of the work that one convolution may take. */
  private static final double LEAST_SHARE = 1.0 / 200;

  private static final double MOST_SHARE = 1.0 / 8;

  /** From this many stretches on, each doubling asks if an overflow this likely ends all hope. */
  private static final int FIRST_LOOK = 16;

  private static final double LIKELY = 0.5;
  private static final int MOST_STRETCHES = 200_000;

  private final BusyWindows windows;

  private final List<BusyWindows.Stretch> stretches = new ArrayList<>();
  private final double[] candidates;
  private final double tail;
  private final double straddling;

  /** The terms that are convolved, those that are not, and the largest of the latter. */
  private double convolved;

  private double rough;
  private double largestRough;
  private @Nullable Overflow roughest;

  private double largest;
  private long leadingLength;

  /** Sums the windows until the rest is far below a floor, or one alone is above a ceiling. */
  UnionBound(BusyWindows windows, Task task, Work work, double floor, double ceiling) {
    straddling = windows.demand.straddling();
    this.windows = windows;

    long nearest = windows.nearest(task);
    double likeliest = Math.max(Double.MIN_NORMAL, floor) / NEGLIGIBLE;
    double rest = 1;
    for (int i = 0; rest > NEGLIGIBLE * likeliest; i++) {
      work.spend(0);
      BusyWindows.Stretch stretch = windows.stretch(i);
      if (stretch.end() > nearest) {
        stretches.add(stretch);
        likeliest = Math.max(likeliest, stretch.overflow().probability());
        rest = stretch.tail();
        if (stretch.overflow().probability() > ceiling
            || stretches.size() > MOST_STRETCHES
            || isHopeless(stretch, work)) {
          rest = 1;
          break;
        }
        if (stretch.end() > Timebase.MAX_TICKS) {
          break;
        }
      }
    }
    tail = rest;
    candidates = new double[stretches.size()];
    Arrays.fill(candidates, Double.NaN);
    addUp();
  }

  /**
   * Returns whether the windows so far add up to 1 already. Near a load of 1 thousands more would
   * follow. Chernoff's bound alone cannot tell, so now and then a likely overflow is convolved.
   */
  private boolean isHopeless(BusyWindows.Stretch stretch, Work work) {
    Overflow overflow = stretch.overflow();
    double least = windows.demand.leastConvolution();
    if (stretches.size() < FIRST_LOOK
        || Integer.bitCount(stretches.size()) > 1
        || overflow.probability() < LIKELY) {
      return false;
    }
    if (!overflow.isConvolved() && work.left() > least) {
      overflow.convolve(work, Math.max(least, MOST_SHARE / 2 * work.left()));
    }
    return overflow.isConvolved()
        && windows.candidates(stretch.end()).orElse(stretches.size() / 2.0) * overflow.probability()
            >= 1;
  }

  /** Returns the sum, which may exceed 1, and is 0 only if the longest jobs fit. */
  double sum() {
    return convolved + rough + tail;
  }

  /** Returns the distance from which the tail stands for the windows. */
  long distance() {
    return stretches.get(stretches.size() - 1).end();
  }

  /** Returns the length of the window that adds the most. */
  long leadingLength() {
    return leadingLength;
  }

  /**
   * Convolves the largest terms first, until the sum is below one figure or never will be below
   * another.
   */
  void convolve(Work work, double enough, double useless) {
    double whole = work.left();
    double least = windows.demand.leastConvolution();
    for (Overflow next = roughest;
        next != null
            && sum() > enough
            && convolved + tail < useless
            && rough > SETTLED * sum()
            && work.left() > least;
        next = roughest) {
      double share = Math.max(LEAST_SHARE, Math.min(MOST_SHARE, largestRough / sum()));
      next.convolve(work, Math.max(least, Math.min(work.left(), share * whole)));
      work.spend(FixedPriorityCost.DEMAND_TERM.times(stretches.size()) + least / 4);
      addUp();
    }
  }

  private void addUp() {
    convolved = 0;
    rough = 0;
    largestRough = 0;
    largest = -1;
    roughest = null;
    if (windows.candidates(1).isEmpty()) {
      stretches.forEach(stretch -> add(stretch.overflow(), stretch.overflow().probability()));
      return;
    }
    int last = stretches.size() - 1;
    double peak =
        stretches.stream()
            .mapToDouble(stretch -> stretch.overflow().probability())
            .max()
            .orElseThrow();
    double negligible = NEGLIGIBLE * peak / candidates(last);
    Overflow likeliest = stretches.get(last).overflow();
    double least = likeliest.probability();
    for (int i = last - 1; i >= 0; i--) {
      Overflow nearer = stretches.get(i).overflow();
      if (nearer.probability() > Math.max(negligible, ALIKE * least)) {
        add(likeliest, (candidates(last) - candidates(i)) * likeliest.probability());
        last = i;
        least = nearer.probability();
      }
      likeliest = nearer.probability() > likeliest.probability() ? nearer : likeliest;
    }
    add(likeliest, candidates(last) * likeliest.probability());
  }

  private void add(Overflow overflow, double term) {
    if (term >= largest) {
      largest = term;
      leadingLength = overflow.length;
    }
    if (overflow.isConvolved()) {
      convolved += term;
    } else {
      rough += term;
      if (term > largestRough) {
        largestRough = term;
        roughest = overflow;
      }
    }
  }

  /**
   * Returns the number of candidates up to the end of a stretch. A triggered one counts in each
   * stretch that it can fall into.
   */
  private double candidates(int stretch) {
    if (Double.isNaN(candidates[stretch])) {
      candidates[stretch] =
          windows.candidates(stretches.get(stretch).end()).orElseThrow() + straddling * stretch;
    }
    return candidates[stretch];
  }
}
