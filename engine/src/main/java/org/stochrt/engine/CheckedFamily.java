package org.stochrt.engine;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.stochrt.api.Distribution;
import org.stochrt.api.DistributionType;
import org.stochrt.api.Option;
import org.stochrt.api.Options;
import org.stochrt.api.Time;

/** A family of distributions whose members are checked before any analyzer relies on them. */
record CheckedFamily(DistributionType family) implements DistributionType {
  @Override
  public String name() {
    return family.name();
  }

  @Override
  public String description() {
    return family.description();
  }

  @Override
  public List<Option<?>> options() {
    return Blame.guard(family, family::options);
  }

  @Override
  public Distribution create(Options parameters, ToDoubleFunction<Time> ticks) {
    return Blame.guard(family, () -> checked(family.create(parameters, ticks)));
  }

  private Distribution checked(Distribution member) {
    double slack = 1e-9 * member.mean();
    if (!(0 <= member.min()
        && member.min() <= member.mean() + slack
        && member.mean() - slack <= member.max()
        && Double.isFinite(member.mean()))) {
      throw Blame.broke(family, "min, mean and max are not finite, at least 0 and in order");
    }
    double survival = member.survival(member.mean());
    if (!(member.variance() >= 0
        && Double.isFinite(member.variance())
        && survival >= 0
        && survival <= 1)) {
      throw Blame.broke(family, "its variance or survival function is out of range");
    }
    return member;
  }
}
