package org.stochrt.cli.console;

import java.io.File;
import java.io.UncheckedIOException;
import org.stochrt.api.InputException;
import org.stochrt.engine.PluginException;
import picocli.CommandLine;

/** Turns what went wrong into a message and an exit status. */
public final class Failures {
  private Failures() {}

  public static int usage(CommandLine.ParameterException e, Console console) {
    String help = "see '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'";
    if (e instanceof CommandLine.UnmatchedArgumentException unmatched
        && !unmatched.getUnmatched().isEmpty()) {
      String typed = unmatched.getUnmatched().get(0);
      CommandLine.Model.CommandSpec command = e.getCommandLine().getCommandSpec();
      if (unmatched.isUnknownOption()) {
        InputException unknown =
            InputException.unknown(
                "option",
                typed.replaceFirst("=.*", ""),
                command.options().stream().map(CommandLine.Model.OptionSpec::longestName).toList());
        // A list of some thirty options helps less than the page that explains them.
        console.error(
            unknown.problem() + "; " + (unknown.remedy().endsWith("?") ? unknown.remedy() : help));
        return Status.BAD_INPUT;
      }
      if (!command.subcommands().isEmpty()) {
        return report(
            new File(typed).isFile()
                ? new InputException(
                    "'" + typed + "' is a file, and no command",
                    "run 'stochrt analyze " + typed + "'")
                : InputException.unknown("command", typed, command.subcommands().keySet()),
            console,
            false);
      }
    }
    if (e.getCommandLine().getParent() == null) {
      e.getCommandLine().getUsageMessage(CommandLine.Help.Ansi.OFF).lines().forEach(console::say);
    }
    console.error(e.getMessage() + "; " + help);
    return Status.BAD_INPUT;
  }

  public static int report(Throwable thrown, Console console, boolean verbose) {
    if (thrown instanceof InputException) {
      console.error(String.valueOf(thrown.getMessage()));
      return Status.BAD_INPUT;
    }
    if (thrown instanceof UncheckedIOException failed) {
      console.error(
          "the output cannot be written ("
              + failed.getCause()
              + "); check the disk and the permissions");
      return Status.BAD_INPUT;
    }
    if (thrown instanceof OutOfMemoryError) {
      return fault(
          "out of memory; give Java more, as in STOCHRT_OPTS=-Xmx8g", thrown, console, verbose);
    }
    return fault(
        (thrown instanceof PluginException ? thrown.getMessage() : "a fault in stochrt: " + thrown)
            + (verbose ? "" : "; --verbose shows where"),
        thrown,
        console,
        verbose);
  }

  /** Reports a failure that is not the input's. */
  public static int fault(String message, Throwable thrown, Console console, boolean verbose) {
    console.error(message);
    if (verbose) {
      console.stackTrace(thrown);
    }
    return Status.FAULT;
  }
}
