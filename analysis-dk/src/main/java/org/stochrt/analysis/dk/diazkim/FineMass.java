package org.stochrt.analysis.dk.diazkim;

import org.stochrt.api.Rounding;
import org.stochrt.model.arithmetic.Mass;

/**
 * Work on a grid that divides the pass's own. Jobs are added there and rounded once, so that their
 * rounding errors do not pile up.
 */
record FineMass(Mass mass, long step) {
  /** Returns the ticks that it covers. */
  double range() {
    return (double) mass.length() * step;
  }

  /** Returns the mass on a multiple of its step. */
  Mass on(long coarse, Grid grid) {
    return on(coarse, grid.rounding(), grid);
  }

  /** Returns the same, rounded a given way. */
  Mass on(long coarse, Rounding rounding, Grid grid) {
    if (coarse == step || mass.isEmpty()) {
      return mass;
    }
    grid.reserve(mass.length());

    long ratio = coarse / step;
    long first = rounding.divide(mass.first(), ratio);
    double[] cells = new double[(int) (rounding.divide(mass.last(), ratio) - first + 1)];
    long end = first * ratio + (rounding == Rounding.UP ? 1 : ratio) - mass.first();
    int i = 0;
    for (int cell = 0; cell < cells.length; cell++, end += ratio) {
      for (; i < Math.min(end, mass.length()); i++) {
        cells[cell] += mass.cell(i);
      }
    }
    return Mass.of(first, cells).withError(mass.error());
  }
}
