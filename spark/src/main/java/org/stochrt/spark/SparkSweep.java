package org.stochrt.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.spark.SparkException;
import org.stochrt.api.InputException;
import org.stochrt.cli.console.Console;
import org.stochrt.cli.console.Failures;
import org.stochrt.cli.console.Status;
import org.stochrt.engine.PluginException;
import picocli.CommandLine;

/** The entry point under {@code spark-submit}. */
public final class SparkSweep {
  private SparkSweep() {}

  /** Runs a sweep, with the exit statuses of the local command. */
  public static void main(String[] args) {
    var out = new OutputStreamWriter(System.out, UTF_8);
    var err = new OutputStreamWriter(System.err, UTF_8);
    int status = run(List.of(args), new Console(out, err, false, false));
    // YARN takes any call of exit for a failure.
    if (status != Status.DONE) {
      System.exit(status);
    }
  }

  /** The arguments may start with the word {@code sweep}, as those of the local command do. */
  static int run(List<String> arguments, Console console) {
    var options = new ClusterOptions();
    var help = new PrintWriter(console.out());
    try {
      String[] words =
          arguments.stream().skip(arguments.indexOf("sweep") == 0 ? 1 : 0).toArray(String[]::new);
      return CommandLine.printHelpIfRequested(options.parser().setOut(help).parseArgs(words))
          ? Status.DONE
          : new SweepDriver(options, console).run();
    } catch (CommandLine.ParameterException e) {
      return Failures.usage(e, console);
    } catch (Exception e) {
      // Scala throws SparkException without declaring it.
      return report(e, console, options.verbose);
    } finally {
      help.flush();
    }
  }

  /** Finds the error of an executor inside Spark's wrapping. */
  private static int report(Exception thrown, Console console, boolean verbose) {
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      if (cause instanceof InputException || cause instanceof PluginException) {
        return Failures.report(cause, console, verbose);
      }
    }
    if (thrown instanceof IOException failed) {
      return Failures.report(new UncheckedIOException(failed), console, verbose);
    }
    if (thrown instanceof SparkException) {
      return Failures.fault(
          "Spark gave up ("
              + String.valueOf(thrown.getMessage()).lines().findFirst().orElse("")
              + "); the finished parts are kept for the next run",
          thrown,
          console,
          verbose);
    }
    return Failures.report(thrown, console, verbose);
  }
}
