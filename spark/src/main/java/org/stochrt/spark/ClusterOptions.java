package org.stochrt.spark;

import static java.util.Objects.requireNonNull;

import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.stochrt.cli.command.Converters;
import org.stochrt.cli.console.CommandContext;
import org.stochrt.cli.console.Console;
import org.stochrt.cli.console.Progress;
import org.stochrt.cli.input.FolderSets;
import org.stochrt.cli.input.SweepOptions;
import org.stochrt.cli.output.Provenance;
import org.stochrt.engine.Stochrt;
import org.stochrt.engine.experiment.Sweep;
import org.stochrt.engine.experiment.TaskSets;
import org.stochrt.report.text.Text;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options of {@code sweep}, and those that differ on a cluster. */
@Command(
    name = "spark-submit stochrt-spark.jar",
    mixinStandardHelpOptions = true,
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = Text.COLUMNS,
    description = "Run 'stochrt sweep' on a Spark cluster, and write its rows in parts.",
    footer = "%nOn a cluster, --threads counts for each task, and its default is spark.task.cpus.")
final class ClusterOptions {
  private static final Set<String> OF_THE_CLUSTER = Set.of("--output", "--html", "--part-size");

  @Mixin final SweepOptions sweep = new SweepOptions();

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "FOLDER",
      order = 81,
      description = "A Hadoop path for the parts. If it holds some of them, do only the others.")
  String output = "";

  @Option(
      names = "--html",
      paramLabel = "FILE",
      order = 82,
      description = "Also write a page with charts, to this Hadoop path.")
  @Nullable String html;

  @Option(
      names = "--part-size",
      paramLabel = "N",
      order = 83,
      description = "The most sets in one task and its file. It never changes a row.")
  @Nullable Long partSize;

  @Option(
      names = "--plugins",
      paramLabel = "DIR",
      order = 90,
      description = "Ship the jars in this folder of the driver to the executors. Repeatable.")
  List<Path> plugins = new ArrayList<>();

  @Option(
      names = "--verbose",
      order = 91,
      description = "Show Spark's log, and where a fault arose.")
  boolean verbose;

  @Spec private @Nullable CommandSpec command;

  /** Returns a parser that fills these options in. */
  CommandLine parser() {
    var line = new CommandLine(this).setExpandAtFiles(false).setUsageHelpLongOptionsMaxWidth(30);
    Converters.register(line);
    line.getCommandSpec().version("stochrt " + Stochrt.version());
    return line;
  }

  static ClusterOptions parse(List<String> arguments) {
    var options = new ClusterOptions();
    options.parser().parseArgs(arguments.toArray(String[]::new));
    return options;
  }

  /** Returns the sweep, on so many threads unless {@code --threads} says otherwise. */
  Sweep sweep(Stochrt engine, int threads) {
    return sweep(engine, threads, folder -> new FolderSets(folder, engine.extensions().formats()));
  }

  /** Does the same with another way to any folder of task sets. */
  Sweep sweep(Stochrt engine, int threads, Function<Path, TaskSets> reader) {
    var silent = new Console(Writer.nullWriter(), Writer.nullWriter(), false, false);
    Sweep stated = sweep.sweep(new CommandContext(engine, silent, new Progress(false)), reader);
    return parsed().hasMatchedOption("--threads") ? stated : stated.withThreads(threads);
  }

  String provenance(Stochrt engine) {
    return Provenance.text(localArguments(), requireNonNull(command), engine.extensions());
  }

  List<String> arguments() {
    return parsed().originalArgs();
  }

  /** Returns the arguments of {@code stochrt} that give the same rows on one machine. */
  List<String> localArguments() {
    List<String> words = new ArrayList<>(List.of("sweep"));
    for (var option : parsed().matchedOptionsSet()) {
      if (option.longestName().equals("--details")) {
        words.add("--details");
      } else if (!OF_THE_CLUSTER.contains(option.longestName()) && option.arity().min() > 0) {
        option
            .originalStringValues()
            .forEach(value -> words.addAll(List.of(option.names()[0], value)));
      }
    }
    return words;
  }

  private CommandLine.ParseResult parsed() {
    return requireNonNull(command).commandLine().getParseResult();
  }
}
