package org.stochrt.model.family;

import org.apache.commons.statistics.distribution.LogNormalDistribution;
import org.stochrt.api.Distribution;

/** The log-normal distribution, conditioned on a range. */
public final class Lognormal extends MomentFamily {
  @Override
  public String name() {
    return "lognormal";
  }

  @Override
  public String description() {
    return "log-normal, conditioned on min to max";
  }

  @Override
  Distribution member(double mean, double sd, Range range) {
    double variance = Math.log1p(sd * sd / (mean * mean));
    double mu = Math.log(mean) - variance / 2;
    double sigma = Math.sqrt(variance);
    // Weighting the density by x^k gives another log-normal.
    return Truncated.of(
        LogNormalDistribution.of(mu, sigma),
        range,
        mean,
        sd,
        k ->
            Math.exp(k * mu + k * k * variance / 2)
                * LogNormalDistribution.of(mu + k * variance, sigma)
                    .probability(range.min(), range.max()));
  }
}
