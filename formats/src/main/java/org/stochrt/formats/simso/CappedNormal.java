package org.stochrt.formats.simso;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.commons.numbers.gamma.Erfc;
import org.stochrt.api.Time;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.formats.imported.Shapes;

/**
 * SimSo's model of average times: a normal draw, of which all beyond the WCET counts as the WCET.
 */
record CappedNormal(BigDecimal mean, BigDecimal sd, BigDecimal wcet) {
  /** Returns the normal conditioned on 0 to the WCET, mixed with the mass at either end. */
  DistributionSpec spec() {
    if (sd.signum() == 0 || wcet.signum() == 0) {
      return Shapes.constant(mean.min(wcet));
    }
    double below = beyond(mean);
    double above = beyond(wcet.subtract(mean));
    if (below + above > 1 - 1e-12) {
      return Shapes.constant(wcet);
    }
    return DistributionSpec.mixture(
        List.of(
            Shapes.moments("normal", mean, sd, BigDecimal.ZERO, Optional.of(wcet)),
            Shapes.constant(BigDecimal.ZERO),
            Shapes.constant(wcet)),
        List.of(1 - below - above, below, above));
  }

  private double beyond(BigDecimal distance) {
    return Erfc.value(distance.doubleValue() / sd.doubleValue() / Math.sqrt(2)) / 2;
  }

  /** Returns the parameters, if {@link #spec()} gives this distribution. */
  static Optional<CappedNormal> of(DistributionSpec spec) {
    if (!(spec instanceof DistributionSpec.Mixture mixture
        && mixture.parts().size() == 3
        && mixture.parts().get(0) instanceof DistributionSpec.Family normal
        && normal.name().equals("normal")
        && normal.named().keySet().equals(Set.of("mean", "sd", "max"))
        && normal.named().values().stream().allMatch(text -> text.matches("[\\d.]+")))) {
      return Optional.empty();
    }
    Function<String, BigDecimal> value = key -> new BigDecimal(normal.named().get(key));
    var found = new CappedNormal(value.apply("mean"), value.apply("sd"), value.apply("max"));
    return found.spec() instanceof DistributionSpec.Mixture same
            && same.probabilities().equals(mixture.probabilities())
            && constants(same).equals(constants(mixture))
        ? Optional.of(found)
        : Optional.empty();
  }

  private static List<Time> constants(DistributionSpec.Mixture mixture) {
    return mixture.parts().stream()
        .filter(DistributionSpec.Constant.class::isInstance)
        .map(part -> ((DistributionSpec.Constant) part).time())
        .toList();
  }
}
