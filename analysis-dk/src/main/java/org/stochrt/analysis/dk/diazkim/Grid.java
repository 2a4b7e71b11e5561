package org.stochrt.analysis.dk.diazkim;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.stochrt.analysis.dk.ExactCost;
import org.stochrt.api.Rounding;
import org.stochrt.model.Work;
import org.stochrt.model.arithmetic.Mass;

/** Arithmetic on one grid, with every time rounded the same way and all work counted. */
final class Grid {
  /** Keeps each array, and so each pass, to a small part of the heap. */
  static final int MOST_CELLS = 1 << 22;

  private final Precision precision;
  private final Rounding rounding;
  private final double negligible;
  private final Work work;

  /** Creates a grid on which each sum may lose {@code negligible} at either end. */
  Grid(Precision precision, Rounding rounding, double negligible, Work work) {
    this.precision = precision;
    this.rounding = rounding;
    this.negligible = negligible;
    this.work = work;
  }

  long step() {
    return precision.step();
  }

  boolean fourier() {
    return precision.fourier();
  }

  Rounding rounding() {
    return rounding;
  }

  Work work() {
    return work;
  }

  /** Returns the cell of an instant at which work arrives. */
  long cell(long time) {
    return rounding.divide(time, step());
  }

  /** Returns the cells to subtract when time is counted from this instant on. */
  long origin(long time) {
    return -cell(-time);
  }

  /** Returns the last cell that is not later than a time. */
  long cellBy(long time) {
    return Rounding.DOWN.divide(time, step());
  }

  Mass convolve(Mass a, Mass b) {
    reserve((double) a.length() + b.length());
    work.charge(a.convolutionWork(b, fourier()));
    return a.convolve(b, fourier()).trimmed(negligible);
  }

  Mass plus(Mass a, Mass b) {
    reserve((double) a.spanWith(b));
    return a.plus(b);
  }

  /** Returns the sum of some masses, each times its weight. */
  Mass mix(List<Mass> parts, IntToDoubleFunction weights) {
    long first = Long.MAX_VALUE;
    long last = Long.MIN_VALUE;
    double cells = 0;
    for (int i = 0; i < parts.size(); i++) {
      Mass part = parts.get(i);
      if (!part.isEmpty() && weights.applyAsDouble(i) > 0) {
        first = Math.min(first, part.first());
        last = Math.max(last, part.last());
        cells += part.length();
      }
    }
    reserve(first > last ? 0 : last - first + 1.0);
    work.charge(ExactCost.LOOK.times(parts.size()) + ExactCost.MIXED_CELL.times(cells));
    return Mass.mix(parts, weights);
  }

  /** Gives up on a distribution that would not fit in memory. */
  static void requireRoom(double cells) {
    if (cells > MOST_CELLS) {
      throw new Work.Exhausted("a distribution has too many cells");
    }
  }

  /** Counts an array of this many cells. */
  void reserve(double cells) {
    requireRoom(cells);
    work.charge(ExactCost.ARRAY.once() + ExactCost.ARRAY_CELL.times(cells));
  }
}
