package org.stochrt.engine.load;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;
import org.stochrt.api.Distribution;
import org.stochrt.api.DistributionType;
import org.stochrt.api.Option;
import org.stochrt.api.Options;
import org.stochrt.api.Time;
import org.stochrt.model.distribution.SamplerProbe;

/** A family of distributions whose members are checked before any analyzer relies on them. */
final class CheckedFamily implements DistributionType {
  private static final String BUILT_IN = "org.stochrt.model.family";
  private static final int MOST_REMEMBERED = 1000;

  private final DistributionType family;

  /**
   * The parameters whose sampler has passed. A member is made anew for every tick that is tried.
   */
  private final Set<String> probed = ConcurrentHashMap.newKeySet();

  CheckedFamily(DistributionType family) {
    this.family = family;
  }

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
    return PluginFaults.guard(family, family::options);
  }

  @Override
  public Distribution create(Options parameters, ToDoubleFunction<Time> ticks) {
    return PluginFaults.guard(
        family, () -> probed(checked(family.create(parameters, ticks)), parameters.toString()));
  }

  /** The probe takes milliseconds, which a sweep cannot spare for families that tests have held. */
  private Distribution probed(Distribution member, String parameters) {
    if (!family.getClass().getPackageName().equals(BUILT_IN) && !probed.contains(parameters)) {
      SamplerProbe.flaw(member)
          .ifPresent(
              flaw -> {
                throw PluginFaults.broke(family, flaw);
              });
      if (probed.size() >= MOST_REMEMBERED) {
        probed.clear();
      }
      probed.add(parameters);
    }
    return member;
  }

  private Distribution checked(Distribution member) {
    double slack = 1e-9 * member.mean();
    if (!(0 <= member.min()
        && member.min() <= member.mean() + slack
        && member.mean() - slack <= member.max()
        && Double.isFinite(member.mean()))) {
      throw PluginFaults.broke(family, "min, mean and max are not finite, at least 0 and in order");
    }
    double survival = member.survival(member.mean());
    if (!(member.variance() >= 0
        && Double.isFinite(member.variance())
        && survival >= 0
        && survival <= 1)) {
      throw PluginFaults.broke(family, "its variance or survival function is out of range");
    }
    return member;
  }
}
