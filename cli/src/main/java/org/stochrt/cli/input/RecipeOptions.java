package org.stochrt.cli.input;

import java.math.BigDecimal;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.InputException;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Rounding;
import org.stochrt.api.Time;
import org.stochrt.api.Timebase;
import org.stochrt.api.Unit;
import org.stochrt.engine.experiment.Recipe;
import picocli.CommandLine.Option;

/** The options that say how to make random task sets. */
public final class RecipeOptions {
  private static final Timebase MICROSECONDS = Timebase.of(Unit.US, BigDecimal.ONE, 1);

  @Option(
      names = "--periods",
      paramLabel = "KIND",
      order = 30,
      description = "log-uniform (default), harmonic or automotive.")
  private Recipe.Periods periods = Recipe.Periods.LOG_UNIFORM;

  @Option(
      names = "--min-period",
      paramLabel = "TIME",
      order = 31,
      description = "Default: 10ms. A bare number is in ms.")
  private @Nullable Time minPeriod;

  @Option(names = "--max-period", paramLabel = "TIME", order = 32, description = "Default: 1s.")
  private @Nullable Time maxPeriod;

  @Option(
      names = "--execution",
      paramLabel = "KIND",
      order = 33,
      description = "two-mode (default) or continuous.")
  private Recipe.Execution execution = Recipe.Execution.TWO_MODE;

  @Option(
      names = "--arrivals",
      paramLabel = "KIND",
      order = 34,
      description = "periodic (default) or random.")
  private Recipe.Arrivals arrivals = Recipe.Arrivals.PERIODIC;

  @Option(
      names = "--on-miss",
      paramLabel = "ACTION",
      order = 35,
      description = "abort (default) or continue.")
  private OnMiss onMiss = OnMiss.ABORT;

  @Option(
      names = "--cores",
      paramLabel = "N",
      order = 36,
      description = "The number of cores that the tasks share. Default: 1.")
  private int cores = 1;

  public Recipe recipe() {
    if (periods == Recipe.Periods.AUTOMOTIVE && (minPeriod != null || maxPeriod != null)) {
      throw new InputException(
          "automotive periods are fixed, from 1ms to 1s",
          "leave out --min-period and --max-period");
    }
    return new Recipe(
        periods,
        micros(minPeriod, "10ms"),
        micros(maxPeriod, "1s"),
        execution,
        arrivals,
        onMiss,
        cores);
  }

  private static long micros(@Nullable Time time, String fallback) {
    return MICROSECONDS.ticks(
        Objects.requireNonNullElse(time, Time.parse(fallback)).orIn(Unit.MS), Rounding.DOWN);
  }
}
