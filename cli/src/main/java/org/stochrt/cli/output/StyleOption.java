package org.stochrt.cli.output;

import picocli.CommandLine.Option;

/** The {@code --format} of the commands that have the usual three. */
public final class StyleOption {
  @Option(
      names = "--format",
      paramLabel = "STYLE",
      order = 80,
      description = "table (default), json or csv.")
  public Output.Style style = Output.Style.TABLE;
}
