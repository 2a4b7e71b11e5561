package org.stochrt.cli.command;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.api.spec.Selection;
import org.stochrt.cli.console.CommandContext;
import org.stochrt.cli.console.Status;
import org.stochrt.cli.input.Decimals;
import org.stochrt.cli.input.RecipeOptions;
import org.stochrt.cli.input.RunOptions;
import org.stochrt.cli.output.HtmlOption;
import org.stochrt.cli.output.OutputFile;
import org.stochrt.cli.output.SweepLog;
import org.stochrt.engine.Settings;
import org.stochrt.engine.experiment.Sweep;
import org.stochrt.engine.experiment.SweepSummary;
import org.stochrt.report.html.SweepPage;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Analyse a grid of random task sets, and stream a row of CSV for each result.",
    footer = {
      "%nThe default analyzers are heavy-traffic and carry-in. At normal effort, each may spend"
          + " about 0.05 s on a set.",
      "%nExample: stochrt sweep --utilization 0.5:0.9:0.1 --tasks 5,10 --sets 20 --output sweep.csv"
    })
final class SweepCommand extends Action {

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
      order = 22,
      description = "The limit behind the acceptance ratios of --html. Default: 1e-6.")
  private double maxMiss = 1e-6;

  @Option(
      names = "--shard",
      paramLabel = "K/N",
      order = 70,
      description = "Do only the Kth of N parts, counted from 1.")
  private String shard = "1/1";

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      converter = OutputFile.class,
      order = 81,
      description =
          "Write to this file. If it holds the start of the same sweep, go on from there.")
  private @Nullable Path file;

  @Mixin private final RecipeOptions recipe = new RecipeOptions();
  @Mixin private final RunOptions run = new RunOptions();
  @Mixin private final HtmlOption html = new HtmlOption();

  @Override
  int run(CommandContext context) {
    Settings settings = run.settings(context);
    settings =
        settings.analyzers().isEmpty()
            ? settings.withAnalyzers("heavy-traffic", "carry-in")
            : settings;
    var sweep =
        new Sweep(
            recipe.recipe(),
            utilizations.stream()
                .flatMap(text -> Place.of("--utilization").blame(() -> steps(text)).stream())
                .toList(),
            taskCounts,
            sets,
            policies.stream().map(policy -> policy.at(Place.of("--policy"))).toList(),
            Sweep.forEachSet(settings));
    Matcher part = Pattern.compile("([1-9]\\d{0,8})/([1-9]\\d{0,8})").matcher(shard);
    if (!part.matches() || Long.parseLong(part.group(1)) > Long.parseLong(part.group(2))) {
      throw new InputException(
          Place.of("--shard"),
          "'" + shard + "' is not a shard",
          "write K/N with K from 1 to N, such as 2/8");
    }
    if (!(maxMiss >= 0 && maxMiss <= 1)) {
      throw new InputException(
          Place.of("--max-miss"), "the limit is " + maxMiss, "give a probability from 0 to 1");
    }
    var summary = new SweepSummary(maxMiss);
    var log =
        new SweepLog(
            sweep, Long.parseLong(part.group(1)) - 1, Long.parseLong(part.group(2)), summary);
    if (file == null) {
      log.writeTo(context, context.console().out());
    } else {
      log.resume(context, file);
    }
    long seed = settings.seed();
    html.write(() -> SweepPage.of(summary, seed, log.otherReleases().stream().toList()));
    return Status.contradicted(log.contradictions(), context.console());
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
