package org.stochrt.cli.input;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.api.spec.Selection;
import org.stochrt.cli.console.CommandContext;
import org.stochrt.engine.Settings;
import org.stochrt.engine.experiment.PluginDigest;
import org.stochrt.engine.experiment.Shard;
import org.stochrt.engine.experiment.Sweep;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say what a sweep computes, on one machine or on a cluster. */
public final class SweepOptions {
  private static final int MOST_STEPS = 10_000;

  @Option(
      names = {"--utilization", "--utilizations"},
      paramLabel = "U",
      split = ",",
      order = 1,
      description = "Mean utilizations, each a number or FROM:TO:STEP. Default: 0.5:0.95:0.05.")
  private List<String> utilizations = List.of("0.5:0.95:0.05");

  @Option(
      names = "--tasks",
      paramLabel = "N",
      split = ",",
      order = 2,
      description = "Numbers of tasks. Default: 10.")
  private List<Integer> taskCounts = List.of(10);

  @Option(
      names = "--sets",
      paramLabel = "N",
      order = 3,
      description = "The number of sets at each point of the grid. Default: 100.")
  private long sets = 100;

  @Option(
      names = "--policy",
      paramLabel = "NAME[:key=value,…]",
      order = 20,
      description = "Default: fixed-priority, in rate-monotonic order. Repeatable.")
  private List<Selection> policies = List.of(Selection.parse("fixed-priority"));

  @Option(
      names = "--max-miss",
      paramLabel = "P",
      converter = Probability.class,
      order = 22,
      description = "The limit behind the acceptance ratios of --html. Default: 1e-6.")
  private double maxMiss = 1e-6;

  @Option(
      names = "--shard",
      paramLabel = "K/N",
      order = 70,
      description = "Do only the Kth of N parts, counted from 1.")
  private String shard = "1/1";

  @Mixin private final RecipeOptions recipe = new RecipeOptions();
  @Mixin private final RunOptions run = new RunOptions();

  public Sweep sweep(CommandContext context) {
    Settings settings = run.settings(context);
    settings =
        settings.analyzers().isEmpty()
            ? settings.withAnalyzers("heavy-traffic", "carry-in")
            : settings;
    return new Sweep(
        recipe.recipe(),
        utilizations.stream()
            .flatMap(text -> Place.of("--utilization").blame(() -> steps(text)).stream())
            .toList(),
        taskCounts,
        sets,
        policies.stream().map(policy -> policy.at(Place.of("--policy"))).toList(),
        Sweep.forEachSet(settings),
        PluginDigest.of(context.engine().extensions()));
  }

  public Shard shard() {
    return Place.of("--shard").blame(() -> Shard.parse(shard));
  }

  public double maxMiss() {

    return maxMiss;
  }

  /** Counts in decimals, so that 0.1 steps land on 0.7 and not beside it. */
  private static List<Double> steps(String text) {
    List<BigDecimal> numbers = Arrays.stream(text.split(":", -1)).map(Decimals::parse).toList();
    if (numbers.size() == 1) {
      return List.of(numbers.get(0).doubleValue());
    }
    List<Double> steps =
        numbers.size() != 3
            ? List.of()
            : Stream.iterate(
                    numbers.get(0),
                    u -> u.compareTo(numbers.get(1)) <= 0,
                    u -> u.add(numbers.get(2)))
                .limit(MOST_STEPS)
                .map(BigDecimal::doubleValue)
                .toList();
    if (steps.isEmpty() || steps.size() == MOST_STEPS) {
      throw new InputException(
          "'" + text + "' is not a range of fewer than " + MOST_STEPS + " steps",
          "write FROM:TO:STEP, such as 0.5:0.9:0.1");
    }
    return steps;
  }
}
