package org.stochrt.cli.input;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.api.spec.Selection;
import org.stochrt.cli.console.CommandContext;
import org.stochrt.engine.Stochrt;
import org.stochrt.engine.experiment.GeneratedSets;
import org.stochrt.engine.experiment.Shard;
import org.stochrt.engine.experiment.Sweep;
import org.stochrt.engine.experiment.TaskSets;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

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
      description = "Default: fixed-priority, or a file's own. Repeatable.")
  private List<Selection> policies = List.of();

  @Option(
      names = "--sets-from",
      paramLabel = "FOLDER",
      order = 4,
      description = "Take the task sets in this folder's files, in place of random ones.")
  private @Nullable Path folder;

  @Option(
      names = "--details",
      order = 71,
      description = "Add each row's verdict and response times.")
  private boolean details;

  @Spec(Spec.Target.MIXEE)
  private @Nullable CommandSpec command;

  @Option(
      names = "--max-miss",
      paramLabel = "P",
      converter = Probability.class,
      order = 22,
      description =
          "The limit behind verdicts and acceptance ratios. Default: a file's own, or 1e-6.")
  private @Nullable Double maxMiss;

  @Option(
      names = "--shard",
      paramLabel = "K/N",
      order = 70,
      description = "Do only the Kth of N parts, counted from 1.")
  private String shard = "1/1";

  @Mixin private final RecipeOptions recipe = new RecipeOptions();
  @Mixin private final RunOptions run = new RunOptions();

  /** Returns the sweep, which reads any {@link #folder()} through a function. */
  public Sweep sweep(CommandContext context, Function<Path, TaskSets> reader) {
    Stochrt engine = context.engine();
    TaskSets chosen =
        folder == null
            ? new GeneratedSets(
                recipe.maker(engine),
                utilizations.stream()
                    .flatMap(text -> Place.of("--utilization").blame(() -> steps(text)).stream())
                    .toList(),
                taskCounts,
                sets)
            : own(reader, folder);
    return Sweep.of(
        engine,
        chosen,
        policies.isEmpty() && chosen.arePlain()
            ? List.of(Selection.parse("fixed-priority"))
            : policies.stream().map(policy -> policy.at(Place.of("--policy"))).toList(),
        run.settings(context),
        maxMiss == null ? OptionalDouble.empty() : OptionalDouble.of(maxMiss),
        details);
  }

  private TaskSets own(Function<Path, TaskSets> reader, Path source) {
    CommandSpec spec = requireNonNull(command);
    Stream.concat(
            Stream.of("--utilization", "--tasks", "--sets"),
            CommandSpec.forAnnotatedObject(new RecipeOptions()).options().stream()
                .map(option -> option.longestName()))
        .filter(spec.commandLine().getParseResult()::hasMatchedOption)
        .findFirst()
        .ifPresent(
            name -> {
              throw new InputException(
                  Place.of(name),
                  "this option is for random sets",
                  "leave out either it or --sets-from");
            });
    return reader.apply(source);
  }

  /** Returns the folder of task sets, unless they are random. */
  public Optional<Path> folder() {
    return Optional.ofNullable(folder);
  }

  public Shard shard() {
    return Place.of("--shard").blame(() -> Shard.parse(shard));
  }

  public double maxMiss() {

    return maxMiss == null ? Sweep.DEFAULT_LIMIT : maxMiss;
  }

  /** Counts in decimals, so that 0.1 steps land on 0.7 and not beside it. */
  private static List<Double> steps(String text) {
    List<BigDecimal> numbers =
        text.matches(".*\\d(-|\\.\\.)\\d.*")
            ? List.of()
            : Arrays.stream(text.split(":", -1)).map(Decimals::parse).toList();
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
