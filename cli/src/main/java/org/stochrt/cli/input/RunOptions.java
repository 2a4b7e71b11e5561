package org.stochrt.cli.input;

import java.util.ArrayList;
import java.util.List;
import org.stochrt.api.Place;
import org.stochrt.api.spec.Selection;
import org.stochrt.cli.console.CommandContext;
import org.stochrt.engine.Effort;
import org.stochrt.engine.Settings;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say how to analyse. */
public final class RunOptions {
  @Option(
      names = "--analyzer",
      paramLabel = "NAME[:key=value,…]",
      order = 10,
      description = "Run only this analyzer; see 'stochrt list'. Repeatable.")
  private List<Selection> analyzers = new ArrayList<>();

  @Option(
      names = "--effort",
      paramLabel = "LEVEL",
      order = 12,
      description = "quick, normal (default) or thorough, each ten times the work of the last.")
  private Effort effort = Effort.NORMAL;

  @Mixin private final SeedOptions seed = new SeedOptions();

  public Settings settings(CommandContext context) {
    return seed.settings(context)
        .withAnalyzers(
            analyzers.stream().map(analyzer -> analyzer.at(Place.of("--analyzer"))).toList())
        .withEffort(effort);
  }
}
