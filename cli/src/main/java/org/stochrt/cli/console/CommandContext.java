package org.stochrt.cli.console;

import org.stochrt.engine.Stochrt;
import org.stochrt.formats.output.OutputFiles;

/** What a command works with. */
public record CommandContext(
    Stochrt engine, Console console, Progress progress, OutputFiles files) {
  /** Starts with no file read or written. */
  public CommandContext(Stochrt engine, Console console, Progress progress) {
    this(engine, console, progress, new OutputFiles());
  }
}
