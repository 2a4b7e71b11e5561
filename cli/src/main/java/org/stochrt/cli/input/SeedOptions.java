package org.stochrt.cli.input;

import org.stochrt.api.Place;
import org.stochrt.cli.console.CommandContext;
import org.stochrt.engine.Settings;
import picocli.CommandLine.Option;

/** The options of every command that draws random numbers in parallel. */
public final class SeedOptions {
  @Option(
      names = "--seed",
      paramLabel = "N",
      order = 50,
      description = "The seed of all randomness. Default: 1.")
  private long seed = 1;

  @Option(
      names = "--threads",
      paramLabel = "N",
      order = 51,
      description = "Default: one for each core. It never changes a result.")
  private int threads = Settings.DEFAULT.threads();

  public Settings settings(CommandContext context) {
    return Place.of("--threads")
        .blame(() -> Settings.DEFAULT.withThreads(threads))
        .withSeed(seed)
        .withMonitor(context.progress());
  }
}
