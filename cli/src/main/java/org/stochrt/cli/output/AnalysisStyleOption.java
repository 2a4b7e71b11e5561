package org.stochrt.cli.output;

import picocli.CommandLine.Option;

/** The {@code --format} of the commands that print a verdict on each limit. */
public final class AnalysisStyleOption {
  public enum Style {
    TABLE,
    JSON,
    CSV,
    JUNIT
  }

  @Option(
      names = "--format",
      paramLabel = "STYLE",
      order = 80,
      description = "table (default), json, csv, or junit for each limit as a test in a CI.")
  public Style style = Style.TABLE;
}
