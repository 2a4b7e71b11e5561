package org.stochrt.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.util.Arrays;
import org.stochrt.api.InputException;
import org.stochrt.cli.command.Commands;
import org.stochrt.cli.command.Converters;
import org.stochrt.cli.console.Console;
import org.stochrt.cli.console.Failures;
import org.stochrt.cli.console.Status;
import org.stochrt.cli.output.Output;
import org.stochrt.engine.Stochrt;
import org.stochrt.report.text.Text;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point. */
@Command(
    name = "stochrt",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    versionProvider = Main.Version.class,
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = Text.COLUMNS,
    description =
        "Says how often real-time tasks miss their deadlines, and how far that number can be"
            + " trusted.",
    exitCodeListHeading = "%nExit status:%n",
    exitCodeList = {
      "0:done, and every stated limit is met or likely met",
      "1:a limit is violated or could not be shown to hold, or results contradict each other",
      "2:bad input or usage",
      "3:a fault in the program or in a plug-in"
    })
public final class Main {
  private Main() {}

  /** Runs a command and exits with its status. */
  public static void main(String[] args) {
    var out = new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), UTF_8);
    var err = new OutputStreamWriter(new FileOutputStream(FileDescriptor.err), UTF_8);
    if (Arrays.stream(args).noneMatch(arg -> arg.startsWith("--verbose"))) {
      // Nothing will be logged, so Logback need not start.
      System.setProperty("slf4j.provider", "org.slf4j.helpers.NOP_FallbackServiceProvider");
      System.setProperty("slf4j.internal.verbosity", "warn");
    }
    System.exit(run(new Console(out, err, isTerminal("stdout"), isTerminal("stderr")), args));
  }

  /** Runs a command on the given streams, and returns its exit status. */
  public static int run(Writer out, Writer err, String... args) {
    return run(new Console(out, err, false, false), args);
  }

  /** Java cannot tell the two streams apart, so the launcher says which are terminals. */
  private static boolean isTerminal(String stream) {
    return Boolean.getBoolean("stochrt.terminal." + stream)
        && !"dumb".equals(System.getenv("TERM"));
  }

  private static int run(Console console, String[] args) {
    var help = new StringWriter();
    if (args.length == 1 && args[0].equals("--version")) {
      // Setting up the parser takes several times as long as Java's own start.
      return print(console, version() + System.lineSeparator(), Status.DONE);
    }
    CommandLine line =
        Commands.addTo(new CommandLine(new Main()), console, args)
            .setOut(new PrintWriter(help))
            .setExpandAtFiles(false)
            .setUsageHelpLongOptionsMaxWidth(30)
            .setColorScheme(
                CommandLine.Help.defaultColorScheme(
                    console.colour() ? CommandLine.Help.Ansi.ON : CommandLine.Help.Ansi.OFF))
            .setParameterExceptionHandler((e, unused) -> Failures.usage(e, console))
            .setExecutionExceptionHandler(
                (e, command, parsed) -> Failures.report(e, console, false));
    Converters.register(line);
    int status = line.execute(args);
    return help.getBuffer().isEmpty() ? status : print(console, help.toString(), status);
  }

  private static int print(Console console, String text, int status) {
    try {
      Output.print(console, out -> out.write(text));
      return status;
    } catch (InputException e) {
      return Failures.report(e, console, false);
    }
  }

  private static String version() {
    return "stochrt ".concat(Stochrt.version());
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {version()};
    }
  }
}
