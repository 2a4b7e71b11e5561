package org.stochrt.simulator.extreme;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.stochrt.api.service.ExtremeValueFit;
import org.stochrt.api.service.HypothesisTest;

/** A fit to block maxima. It is made on maxima scaled to run from 0 to 1, so no unit can matter. */
final class GevFit implements ExtremeValueFit {
  private final int block;
  private final double origin;
  private final double unit;
  private final double[] scaled;
  private final Gev gev;
  private final HypothesisTest goodnessOfFit;

  /**
   * Fits sorted maxima that are not all equal.
   *
   * @param tied whether many are equal, which leaves the likelihood without a maximum
   */
  GevFit(double[] sorted, int block, boolean tied) {
    this.block = block;
    origin = sorted[0];
    unit = sorted[sorted.length - 1] - origin;
    scaled = Arrays.stream(sorted).map(x -> (x - origin) / unit).toArray();
    gev = tied ? GevEstimation.byMoments(scaled) : GevEstimation.byLikelihood(scaled);
    goodnessOfFit = GoodnessOfFit.of(scaled, gev);
  }

  @Override
  public int block() {
    return block;
  }

  @Override
  public int maxima() {
    return scaled.length;
  }

  @Override
  public double location() {
    return origin + unit * gev.location();
  }

  @Override
  public double scale() {
    return unit * gev.scale();
  }

  @Override
  public double shape() {
    return gev.shape();
  }

  @Override
  public HypothesisTest goodnessOfFit() {
    return goodnessOfFit;
  }

  /** Returns 1 − G^(1/block). */
  @Override
  public double exceedance(double time) {
    return -Math.expm1(-Math.exp(-gev.reduced((time - origin) / unit)) / block);
  }

  /** Returns the time that one sample exceeds with this probability. */
  private double time(double exceedance) {
    return unscaled(gev.at(reduced(exceedance)));
  }

  private double reduced(double exceedance) {
    return -Math.log(-block * Math.log1p(-exceedance));
  }

  private double unscaled(double x) {
    return Math.max(0, origin + unit * x);
  }

  /** Computes the levels, which takes some thousands of passes over the maxima. */
  @Override
  public List<ReturnLevel> returnLevels() {
    return DoubleStream.of(1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9)
        .mapToObj(p -> new ReturnLevel(p, time(p), limit(p, -1), limit(p, 1)))
        .toList();
  }

  private double limit(double exceedance, int sign) {
    return unscaled(GevEstimation.profileLimit(scaled, gev, reduced(exceedance), sign));
  }
}
