package org.stochrt.engine;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.stochrt.api.MarkovChain;
import org.stochrt.api.Trace;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.engine.predict.ModelSpec;
import org.stochrt.model.measured.FitCheck;
import org.stochrt.model.measured.FittedTimes;
import org.stochrt.model.measured.HiddenMarkov;
import org.stochrt.model.measured.Trends;

/**
 * The model that a prediction makes of a trace, and how well it reproduces the trace. Independent
 * times have one state. Times are in the unit of the samples.
 *
 * @since 1.1
 */
public final class MarkovFit {
  /** The quantile of the sums that is compared. */
  public static final double SUM_LEVEL = 0.99;

  private static final List<Integer> SUM_JOBS = List.of(2, 5, 10, 20, 50, 100);
  private static final int DRAWN = 200_000;

  /**
   * One hidden state.
   *
   * @param share its share of the jobs
   * @param mean the mean of its times
   * @param standardDeviation their deviation
   * @param stay the mean number of jobs for which it lasts, which is infinite for the only state
   */
  public record State(double share, double mean, double standardDeviation, double stay) {}

  /**
   * The {@link #SUM_LEVEL} quantile of the sum of some successive times.
   *
   * @param jobs how many
   * @param measured the quantile in the trace
   * @param model that of the model
   * @param independent that of independent draws from the trace
   */
  public record SumTail(int jobs, double measured, double model, double independent) {}

  private final Optional<HiddenMarkov> hidden;
  private final FittedTimes model;
  private final List<SumTail> sums;
  private final int warmUp;
  private final OptionalDouble drift;

  MarkovFit(Trace trace, boolean dependent) {
    hidden = dependent ? Optional.of(HiddenMarkov.of(trace, () -> {})) : Optional.empty();
    FittedTimes shuffled = FittedTimes.independent(trace);
    model = hidden.map(fit -> fit.over(trace)).orElse(shuffled);
    Trace ofModel = FitCheck.draw(model, dependent ? DRAWN : 1, new SplittableRandom(1));
    Trace independent = FitCheck.draw(shuffled, dependent ? DRAWN : 1, new SplittableRandom(1));
    int longest = trace.runs().stream().mapToInt(Trace::length).max().orElseThrow();
    sums =
        SUM_JOBS.stream()
            .filter(jobs -> dependent && 10 * jobs <= longest)
            .map(
                jobs ->
                    new SumTail(
                        jobs,
                        FitCheck.sumQuantile(trace, jobs, SUM_LEVEL),
                        FitCheck.sumQuantile(ofModel, jobs, SUM_LEVEL),
                        FitCheck.sumQuantile(independent, jobs, SUM_LEVEL)))
            .toList();
    List<Trends> trends = trace.runs().stream().map(Trends::new).toList();
    warmUp = trends.stream().mapToInt(Trends::warmUp).max().orElseThrow();
    drift =
        trends.stream()
            .flatMap(run -> run.drift(warmUp).stream().boxed())
            .max(Comparator.comparingDouble(ratio -> Math.abs(ratio - 1)))
            .map(OptionalDouble::of)
            .orElse(OptionalDouble.empty());
  }

  /** Returns the states, in the order of their mean. */
  public List<State> states() {
    MarkovChain chain = chain();
    return IntStream.range(0, chain.size())
        .mapToObj(
            i -> {
              double mean = model.expected(i, x -> x);
              return new State(
                  chain.stationary(i),
                  mean,
                  Math.sqrt(model.expected(i, x -> (x - mean) * (x - mean))),
                  1 / (1 - chain.transition(i, i)));
            })
        .toList();
  }

  /** Returns the transitions between the states. */
  public MarkovChain chain() {
    return model.chain();
  }

  /** Returns the likeliest state of a sample. Both count from 0. */
  public int stateAt(int sample) {
    return hidden.isPresent() ? hidden.get().stateAt(sample) : 0;
  }

  /** Returns the model's autocorrelation at lags 1 to {@code lags}; none for a constant trace. */
  public List<Double> autocorrelation(int lags) {
    return Arrays.stream(FitCheck.autocorrelation(model, lags)).boxed().toList();
  }

  /** Returns the tails of sums of 2 to 100 times, as far as a dependent trace is long enough. */
  public List<SumTail> sums() {
    return sums;
  }

  /** Returns the {@code skip} that removes a warm-up, or 0 if none shows. */
  public int warmUp() {
    return warmUp;
  }

  /** Returns the mean of a run's last quarter over that of its first, if its times drift. */
  public OptionalDouble drift() {
    return drift;
  }

  /** Returns the model as a time for a task set, with a few dozen values in each state. */
  public DistributionSpec toSpec() {
    return ModelSpec.of(model);
  }
}
