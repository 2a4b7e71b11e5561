package org.stochrt.api;

/** Expands a distribution on a grid from its survival and cumulative functions. */
final class GridMass {
  private GridMass() {}

  static Pmf of(Distribution distribution, long step, Rounding rounding, long limit) {
    var mass = Pmf.builder();
    double below = 0;
    double above = 1;
    for (long cell = (long) Math.floor(distribution.min() / step);
        above > 0 && cell <= limit / step;
        cell++) {
      double edge = (double) (rounding == Rounding.UP ? cell : cell + 1) * step;
      // A value on the edge belongs to the next cell, and any distribution may have mass there.
      if (rounding == Rounding.DOWN) {
        edge = Math.nextDown(edge);
      }
      double survival = distribution.survival(edge);
      // Subtract within the nearer tail, where both terms are small and so accurate.
      if (survival > 0.5) {
        double cumulative = Math.max(below, distribution.cumulative(edge));
        mass.add(cell, cumulative - below);
        below = cumulative;
      } else {
        mass.add(cell, Math.max(0, above - survival));
      }
      above = Math.min(above, survival);
    }
    return mass.addTail(above).build();
  }
}
