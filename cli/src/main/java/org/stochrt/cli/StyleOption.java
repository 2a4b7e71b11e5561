package org.stochrt.cli;

import picocli.CommandLine.Option;

/** The {@code --format} of the commands that have the usual three. */
final class StyleOption {
  @Option(
      names = "--format",
      paramLabel = "STYLE",
      order = 80,
      description = "table (default), json or csv.")
  Output.Style style = Output.Style.TABLE;
}
