package org.stochrt.engine.experiment;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.stochrt.api.InputException;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;

/** Makes seeded random task sets, listed in rate-monotonic order. */
public final class Generator {
  private static final int[] AUTOMOTIVE_MS = {1, 2, 5, 10, 20, 50, 100, 200, 1000};

  /** In per cent. The other 15 belong to tasks tied to the crankshaft, which have no period. */
  private static final int[] AUTOMOTIVE_SHARES = {3, 2, 2, 25, 25, 3, 20, 1, 4};

  private static final double LONG_MODE = 1.83;
  private static final double LONG_CHANCE = 0.025;
  private static final double DEVIATION = 0.3;
  private static final double LEAST = 0.4;
  private static final double MOST = 3;
  private static final double CUT_MEAN = cutMean();
  private static final int MOST_TASKS = 10_000;
  private static final int MOST_ATTEMPTS = 10_000;

  private record Load(long period, double utilization) {}

  private Generator() {}

  /** Returns a task set with this mean utilization, up to the rounding of its times. */
  public static TaskSetSpec generate(Recipe recipe, int tasks, double utilization, long seed) {
    check(tasks, utilization);
    var random = new SplittableRandom(seed);
    List<Load> loads =
        Arrays.stream(utilizations(tasks, utilization, random))
            .mapToObj(share -> new Load(period(recipe, random), share))
            .sorted(Comparator.comparingLong(Load::period))
            .toList();
    return TaskSetSpec.builder()
        .name("generated")
        .unit(Unit.US)
        .onMiss(recipe.onMiss())
        .cores(recipe.cores())
        .tasks(
            IntStream.range(0, tasks)
                .mapToObj(
                    i ->
                        TaskSpec.builder(
                                "t" + (i + 1),
                                arrivals(recipe, loads.get(i)),
                                execution(recipe, loads.get(i)))
                            .build())
                .toList())
        .build();
  }

  static void check(int tasks, double utilization) {
    if (tasks < 1 || tasks > MOST_TASKS || !(utilization > 0 && utilization <= tasks)) {
      throw new InputException(
          tasks + " tasks cannot have a utilization of " + utilization,
          "give from 1 to "
              + MOST_TASKS
              + " tasks, and a utilization above 0 and up to their number");
    }
  }

  /**
   * UUniFast, from Bini and Buttazzo, "Measuring the performance of schedulability tests". A draw
   * that gives one task more than a whole core is discarded.
   */
  private static double[] utilizations(int tasks, double total, RandomGenerator random) {
    double[] shares = new double[tasks];
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      double left = total;
      for (int i = 0; i < tasks; i++) {
        double rest =
            i == tasks - 1 ? 0 : left * Math.pow(random.nextDouble(), 1.0 / (tasks - 1 - i));
        shares[i] = left - rest;
        left = rest;
      }
      if (Arrays.stream(shares).allMatch(share -> share <= 1)) {
        return shares;
      }
    }
    throw new InputException(
        "a utilization of " + total + " nearly always overloads one of " + tasks + " tasks",
        "give more tasks or less utilization");
  }

  private static long period(Recipe recipe, RandomGenerator random) {
    return switch (recipe.periods()) {
      case LOG_UNIFORM -> {
        double period =
            recipe.minPeriod()
                * Math.pow((double) recipe.maxPeriod() / recipe.minPeriod(), random.nextDouble());
        // Whole milliseconds, as in the literature, where that leaves two digits.
        long grain = period >= 10_000 ? 1000 : period >= 1000 ? 100 : 10;
        yield Math.max(
            recipe.minPeriod(), Math.min(recipe.maxPeriod(), Math.round(period / grain) * grain));
      }
      case HARMONIC ->
          recipe.minPeriod()
              << random.nextInt(
                  Long.SIZE - Long.numberOfLeadingZeros(recipe.maxPeriod() / recipe.minPeriod()));
      case AUTOMOTIVE -> {
        int ticket = random.nextInt(Arrays.stream(AUTOMOTIVE_SHARES).sum());
        int row = 0;
        while (ticket >= AUTOMOTIVE_SHARES[row]) {
          ticket -= AUTOMOTIVE_SHARES[row++];
        }
        yield 1000L * AUTOMOTIVE_MS[row];
      }
    };
  }

  private static DistributionSpec arrivals(Recipe recipe, Load load) {
    if (recipe.arrivals() == Recipe.Arrivals.PERIODIC) {
      return DistributionSpec.constant(Long.toString(load.period));
    }
    Map<BigDecimal, Double> gaps = new TreeMap<>();
    for (long quarters = 2; quarters <= 6; quarters++) {
      gaps.put(BigDecimal.valueOf(25 * quarters * load.period, 2), 0.2);
    }
    return DistributionSpec.table(gaps);
  }

  private static DistributionSpec execution(Recipe recipe, Load load) {
    double mean = load.utilization * load.period;
    if (recipe.execution() == Recipe.Execution.TWO_MODE) {
      long usual = Math.max(1, Math.round(mean / (1 + LONG_CHANCE * (LONG_MODE - 1))));
      return DistributionSpec.table(
          new TreeMap<>(
              Map.of(usual, 1 - LONG_CHANCE, Math.round(usual * LONG_MODE), LONG_CHANCE)));
    }
    double uncut = Math.max(1, mean / CUT_MEAN);
    Map<String, String> parameters = new LinkedHashMap<>();
    parameters.put("mean", tenths(uncut));
    parameters.put("sd", tenths(DEVIATION * uncut));
    parameters.put("min", tenths(LEAST * uncut));
    parameters.put("max", tenths(MOST * uncut));
    return DistributionSpec.family("lognormal", parameters);
  }

  private static String tenths(double time) {
    return BigDecimal.valueOf(time)
        .round(new MathContext(time < 1000 ? 3 : 0))
        .setScale(time < 100 ? 1 : 0, RoundingMode.HALF_EVEN)
        .toPlainString();
  }

  /** Returns the mean of the log-normal of mean 1 after it is cut. */
  private static double cutMean() {
    double variance = Math.log1p(DEVIATION * DEVIATION);
    DoubleUnaryOperator kept =
        mu ->
            NormalDistribution.of(mu, Math.sqrt(variance))
                .probability(Math.log(LEAST), Math.log(MOST));
    return kept.applyAsDouble(variance / 2) / kept.applyAsDouble(-variance / 2);
  }
}
