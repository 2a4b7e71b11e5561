package org.stochrt.formats.amalthea;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import org.stochrt.api.InputException;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.formats.imported.Shapes;

/**
 * A random time in milliseconds, as a sum.
 *
 * @param fixed the constant part, not yet rounded
 * @param parts the random parts
 * @param min the least value of the sum, roughly
 * @param max its largest value, roughly, which may be infinite
 */
record Amount(BigDecimal fixed, List<DistributionSpec> parts, double min, double max) {
  static final Amount ZERO = of(BigDecimal.ZERO);

  static Amount of(BigDecimal fixed) {
    return new Amount(fixed, List.of(), fixed.doubleValue(), fixed.doubleValue());
  }

  static Amount of(DistributionSpec part, double min, double max) {
    return part instanceof DistributionSpec.Constant constant
        ? of(constant.time().amount())
        : new Amount(BigDecimal.ZERO, List.of(part), min, max);
  }

  static Amount sum(List<Amount> terms) {
    return new Amount(
        terms.stream().map(Amount::fixed).reduce(BigDecimal.ZERO, BigDecimal::add),
        terms.stream().flatMap(term -> term.parts.stream()).toList(),
        terms.stream().mapToDouble(Amount::min).sum(),
        terms.stream().mapToDouble(Amount::max).sum());
  }

  /** Returns one of the branches, drawn in proportion to its weight. */
  static Amount mixture(List<Amount> branches, List<Double> weights, RoundingMode safe) {
    double total = total(weights);
    if (branches.stream().distinct().count() == 1) {
      return branches.get(0);
    }
    return of(
        DistributionSpec.mixture(
            branches.stream().map(branch -> branch.spec(safe)).toList(),
            weights.stream().map(weight -> weight / total).toList()),
        branches.stream().mapToDouble(Amount::min).min().orElseThrow(),
        branches.stream().mapToDouble(Amount::max).max().orElseThrow());
  }

  static double total(List<Double> weights) {
    double total = weights.stream().mapToDouble(Double::doubleValue).sum();
    if (!(total > 0 && Double.isFinite(total))) {
      throw new InputException("no branch or bin has a weight", "give each a weight above 0");
    }
    if (weights.stream().anyMatch(weight -> weight < 0)) {
      throw new InputException("a branch or bin has a negative weight", "give 0 or more");
    }
    return total;
  }

  /** Returns what is left of this sum after its first terms. */
  Amount after(Amount start) {
    return new Amount(
        fixed.subtract(start.fixed), parts.subList(start.parts.size(), parts.size()), 0, max);
  }

  boolean startsWith(Amount start) {
    return fixed.compareTo(start.fixed) >= 0
        && parts.size() >= start.parts.size()
        && parts.subList(0, start.parts.size()).equals(start.parts);
  }

  boolean isZero() {
    return parts.isEmpty() && fixed.signum() == 0;
  }

  DistributionSpec spec(RoundingMode safe) {
    List<DistributionSpec> all = new ArrayList<>(parts);
    if (all.isEmpty() || fixed.signum() != 0) {
      // Thirds that add up to a whole must not be rounded past it.
      BigDecimal exact = fixed.round(new MathContext(20));
      all.add(0, Shapes.constant(Shapes.quotient(exact, BigDecimal.ONE, safe)));
    }
    return all.size() == 1 ? all.get(0) : DistributionSpec.sum(all);
  }
}
