package org.stochrt.engine.experiment;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.stochrt.api.InputException;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Option;
import org.stochrt.api.Options;
import org.stochrt.api.Rounding;
import org.stochrt.api.Step;
import org.stochrt.api.Steps;
import org.stochrt.api.Time;
import org.stochrt.api.Timebase;
import org.stochrt.api.Unit;
import org.stochrt.api.spec.DistributionSpec;
import org.stochrt.api.spec.Generator;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;

/** Makes seeded random task sets, listed in rate-monotonic order. */
public final class UUniFast implements Generator {
  private static final int[] AUTOMOTIVE_MS = {1, 2, 5, 10, 20, 50, 100, 200, 1000};

  /**
   * In per cent, from Kramer, Ziegenbein and Hamann, "Real world automotive benchmarks for free".
   * The other 15 belong to tasks tied to the crankshaft, which have no period.
   */
  private static final int[] AUTOMOTIVE_SHARES = {3, 2, 2, 25, 25, 3, 20, 1, 4};

  private static final double LONG_MODE = 1.83;
  private static final double LONG_CHANCE = 0.025;
  private static final double DEVIATION = 0.3;
  private static final double LEAST = 0.4;
  private static final double MOST = 3;
  private static final double CUT_MEAN = cutMean();
  private static final int MOST_TASKS = 10_000;
  private static final int MOST_ATTEMPTS = 10_000;

  private enum Periods {
    LOG_UNIFORM,
    HARMONIC,
    AUTOMOTIVE
  }

  private enum Execution {
    TWO_MODE,
    CONTINUOUS
  }

  private enum Arrivals {
    PERIODIC,
    RANDOM
  }

  private static final Option<Periods> PERIODS =
      Option.choice("periods", "how periods are drawn", Periods.LOG_UNIFORM);
  private static final Option<Time> MIN_PERIOD =
      Option.unroundedTime("min-period", "the shortest period, by default 10ms");
  private static final Option<Time> MAX_PERIOD =
      Option.unroundedTime("max-period", "the longest period, by default 1s");
  private static final Option<Execution> EXECUTION =
      Option.choice("execution", "the shape of the execution times", Execution.TWO_MODE);
  private static final Option<Arrivals> ARRIVALS =
      Option.choice("arrivals", "when jobs arrive", Arrivals.PERIODIC);
  private static final Option<Double> DEADLINES =
      Option.number("deadlines", "the shortest deadline, as a share of the period", 0, 1);
  private static final Option<Double> JITTER =
      Option.number("jitter", "the longest release delay, as a share of the period", 0, 1);
  private static final Option<Double> WAITS =
      Option.number("waits", "the longest sleep in mid-job, as a share of the period", 0, 1);

  /** Times are in µs. Stored sweeps name it by its text, so its components stay as they are. */
  private record Recipe(
      Periods periods,
      long minPeriod,
      long maxPeriod,
      Execution execution,
      Arrivals arrivals,
      OnMiss onMiss,
      int cores) {}

  private record Load(long period, double utilization) {}

  /** Creates the generator. */
  public UUniFast() {}

  @Override
  public String name() {
    return "uunifast";
  }

  @Override
  public String description() {
    return "utilizations by UUniFast, and priorities in rate-monotonic order";
  }

  @Override
  public List<Option<?>> options() {
    return List.of(PERIODS, MIN_PERIOD, MAX_PERIOD, EXECUTION, ARRIVALS, DEADLINES, JITTER, WAITS);
  }

  /** The utilization is right up to the rounding of the times. */
  @Override
  public TaskSetSpec generate(
      int tasks, double utilization, Options options, RandomGenerator random) {
    check(tasks, utilization);
    Recipe recipe = recipe(options, OnMiss.ABORT, 1);
    List<Load> loads =
        Arrays.stream(utilizations(tasks, utilization, random))
            .mapToObj(share -> new Load(period(recipe, random), share))
            .sorted(Comparator.comparingLong(Load::period))
            .toList();
    return TaskSetSpec.builder()
        .name("generated")
        .unit(Unit.US)
        .tasks(
            IntStream.range(0, tasks)
                .mapToObj(i -> task("t" + (i + 1), recipe, options, loads.get(i), random))
                .toList())
        .build();
  }

  private static TaskSpec task(
      String name, Recipe recipe, Options options, Load load, RandomGenerator random) {
    DoubleFunction<String> share =
        part -> Long.toString(Math.max(1, Math.round(part * load.period)));
    TaskSpec.Builder task = TaskSpec.builder(name, arrivals(recipe, load), execution(recipe, load));
    options
        .find(DEADLINES)
        .ifPresent(least -> task.deadline(Time.parse(share.apply(random.nextDouble(least, 1)))));
    options
        .find(JITTER)
        .ifPresent(most -> task.jitter(DistributionSpec.constant(share.apply(most))));
    options
        .find(WAITS)
        .ifPresent(
            most -> {
              Step<DistributionSpec> half =
                  Step.timed(
                      Step.Kind.RUN,
                      execution(recipe, new Load(load.period, load.utilization / 2)));
              task.steps(
                  Steps.of(
                      List.of(
                          half,
                          Step.timed(
                              Step.Kind.WAIT,
                              DistributionSpec.family(
                                  "uniform",
                                  new TreeMap<>(Map.of("min", "0", "max", share.apply(most))))),
                          half)));
            });
    return task.build();
  }

  private static Recipe recipe(Options options, OnMiss onMiss, int cores) {
    if (options.get(PERIODS) == Periods.AUTOMOTIVE && !options.allTimes().isEmpty()) {
      throw new InputException(
          "automotive periods are fixed, from 1ms to 1s",
          "leave out --min-period and --max-period");
    }
    long least = micros(options.find(MIN_PERIOD), "10ms");
    long most = micros(options.find(MAX_PERIOD), "1s");
    if (least < 100 || most < least) {
      throw new InputException(
          "the periods range from " + least + "us to " + most + "us",
          "give a --min-period of 100us or more, and a --max-period no shorter");
    }
    return new Recipe(
        options.get(PERIODS),
        least,
        most,
        options.get(EXECUTION),
        options.get(ARRIVALS),
        onMiss,
        cores);
  }

  private static long micros(Optional<Time> time, String fallback) {
    return Timebase.of(Unit.US, BigDecimal.ONE, 1)
        .ticks(time.orElse(Time.parse(fallback)).orIn(Unit.MS), Rounding.DOWN);
  }

  /** Returns the text by which releases before 1.2 knew these options, if they had them all. */
  static Optional<String> former(Options options, OnMiss onMiss, int cores) {
    return Stream.of(DEADLINES, JITTER, WAITS).anyMatch(option -> options.find(option).isPresent())
        ? Optional.empty()
        : Optional.of(recipe(options, onMiss, cores).toString());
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
    if (recipe.arrivals() == Arrivals.PERIODIC) {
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
    if (recipe.execution() == Execution.TWO_MODE) {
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
