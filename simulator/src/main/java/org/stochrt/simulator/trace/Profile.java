package org.stochrt.simulator.trace;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.stochrt.api.Trace;
import org.stochrt.api.service.ExtremeValueFit;
import org.stochrt.api.service.HypothesisTest;
import org.stochrt.api.service.TraceProfile;
import org.stochrt.simulator.extreme.BlockMaxima;
import org.stochrt.simulator.statistics.Autocorrelation;

/** The summary of a trace, its tests, and the fit to its block maxima. */
public final class Profile implements TraceProfile {
  private static final int LAGS = 20;

  private final double[] sorted;
  private final double mean;
  private final double standardDeviation;
  private final List<Double> autocorrelation;
  private final HypothesisTest independence;
  private final HypothesisTest identicalDistribution;
  private final BlockMaxima.Verdict verdict;

  /** Describes a trace. The block and the force are as {@link BlockMaxima} takes them. */
  public Profile(Trace trace, Optional<Long> block, boolean force) {
    int count = trace.length();
    sorted = new double[count];
    Arrays.setAll(sorted, trace::at);
    double[] correlations = Autocorrelation.of(i -> sorted[i], count, Math.min(LAGS, count - 1));
    autocorrelation = Arrays.stream(correlations).boxed().toList();
    var maxima = new BlockMaxima(block, count);
    Arrays.stream(sorted).forEach(maxima::add);
    verdict = maxima.fit(force);
    Arrays.sort(sorted);
    mean = sorted[0] + Arrays.stream(sorted).map(x -> x - sorted[0]).sum() / count;
    double squares = Arrays.stream(sorted).map(x -> (x - mean) * (x - mean)).sum();
    standardDeviation = Math.sqrt(squares / Math.max(1, count - 1));
    var tests = new TraceTests(trace);
    independence = tests.independence();
    identicalDistribution = tests.identicalDistribution();
  }

  @Override
  public int count() {
    return sorted.length;
  }

  @Override
  public double mean() {
    return mean;
  }

  @Override
  public double standardDeviation() {
    return standardDeviation;
  }

  @Override
  public double quantile(double level) {
    // In decimal, so that 0.07 of 100 samples is 7 and not a hair more.
    int rank =
        BigDecimal.valueOf(level)
            .multiply(BigDecimal.valueOf(count()))
            .setScale(0, RoundingMode.CEILING)
            .intValue();
    return sorted[Math.max(0, rank - 1)];
  }

  @Override
  public List<Double> autocorrelation() {
    return autocorrelation;
  }

  @Override
  public HypothesisTest independence() {
    return independence;
  }

  @Override
  public HypothesisTest identicalDistribution() {
    return identicalDistribution;
  }

  @Override
  public Optional<ExtremeValueFit> fit() {
    return verdict.fit();
  }

  @Override
  public Optional<String> refusal() {
    return verdict.fit().isPresent() ? Optional.empty() : verdict.objection();
  }
}
