package org.stochrt.cli.command;

import static java.util.Objects.requireNonNull;

import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.InputException;
import org.stochrt.cli.console.CommandContext;
import org.stochrt.cli.console.Console;
import org.stochrt.cli.console.Failures;
import org.stochrt.cli.console.Logging;
import org.stochrt.cli.console.Progress;
import org.stochrt.cli.output.OutputFile;
import org.stochrt.engine.Extensions;
import org.stochrt.engine.PluginException;
import org.stochrt.engine.Stochrt;
import org.stochrt.engine.experiment.PluginDigest;
import org.stochrt.formats.output.OutputFiles;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What every command shares: the engine with its plug-ins, the streams, and the last defence. */
abstract class Action implements Callable<Integer> {
  /** The options between these places in the help say what the task set is. */
  private static final int FIRST_SHAPING = 20;

  private static final int FIRST_OUTPUT = 80;

  @Option(
      names = "--plugins",
      paramLabel = "DIR",
      order = 90,
      description = "Load the plug-ins in this folder's jars, or in this jar. Repeatable.")
  private List<Path> plugins = new ArrayList<>();

  @Option(
      names = "--verbose",
      order = 91,
      description = "Say what runs and for how long, show every result, and where a fault arose.")
  private boolean verbose;

  @Spec private @Nullable CommandSpec command;

  private @Nullable Console console;

  CommandSpec command() {
    return requireNonNull(command);
  }

  boolean isVerbose() {
    return verbose;
  }

  /** Returns another command on the same file, in words. */
  String again(Path file, String name) {
    CommandLine.ParseResult parsed = requireNonNull(command).commandLine().getParseResult();
    boolean shaped =
        parsed.matchedOptions().stream()
            .anyMatch(
                option ->
                    option.order() >= FIRST_SHAPING
                        && option.order() < FIRST_OUTPUT
                        && !(name.equals("explain") && option.longestName().equals("--max-miss")));
    return "stochrt " + name + " " + file + (shaped ? " with the same options" : "");
  }

  Action on(Console streams) {
    console = streams;
    return this;
  }

  /** Does the command's job, and returns its exit status. */
  abstract int run(CommandContext context);

  @Override
  public Integer call() {
    Console streams = requireNonNull(console);
    Extensions extensions = null;
    ClassLoader outer = Thread.currentThread().getContextClassLoader();
    try (var progress = new Progress(streams.showsProgress());
        var files = new OutputFiles()) {
      if (verbose) {
        Logging.showOn(streams);
      }
      extensions = Extensions.withPlugins(plugins);
      // A format that looks up policies or distributions by itself must see the plug-ins too.
      Stream.concat(extensions.schedulers().stream(), extensions.distributions().stream())
          .map(found -> found.getClass().getClassLoader())
          .filter(loader -> loader != Action.class.getClassLoader())
          .findFirst()
          .ifPresent(Thread.currentThread()::setContextClassLoader);
      PluginDigest.jars(extensions).forEach(files::protect);
      OutputFile.among(requireNonNull(command)).forEach(files::claim);
      files.check();
      int status = run(new CommandContext(Stochrt.create(extensions), streams, progress, files));
      files.commit();
      return status;
    } catch (RuntimeException | LinkageError | AssertionError | VirtualMachineError e) {
      boolean explained =
          extensions == null
              || e instanceof InputException
              || e instanceof PluginException
              || e instanceof UncheckedIOException;
      return Failures.report(
          explained ? e : requireNonNull(extensions).blame(e).map(Throwable.class::cast).orElse(e),
          streams,
          verbose);
    } finally {
      Thread.currentThread().setContextClassLoader(outer);
    }
  }
}
