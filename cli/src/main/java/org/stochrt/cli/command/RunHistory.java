package org.stochrt.cli.command;

import java.util.ArrayList;
import java.util.List;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.cli.console.CommandContext;
import org.stochrt.cli.input.Input;
import org.stochrt.cli.input.SeedOptions;
import org.stochrt.engine.Settings;
import org.stochrt.engine.explain.History;
import org.stochrt.engine.explain.Schedules;
import org.stochrt.formats.input.InputFile;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say which run of an input to follow. */
final class RunHistory {
  @Option(
      names = "--task",
      paramLabel = "NAME",
      order = 11,
      description = "Show this task only. Repeatable.")
  private List<String> tasks = new ArrayList<>();

  @Option(
      names = "--jobs",
      paramLabel = "N",
      order = 12,
      description = "How many jobs of a model to simulate on each core. Default: 100000.")
  private long jobs = 100_000;

  @Mixin private final SeedOptions seed = new SeedOptions();

  /**
   * Returns what was recorded, unless the options change the system. Then its jobs are replayed.
   */
  History of(InputFile file, Input input, CommandContext context) {
    if (jobs < 1) {
      throw new InputException(Place.of("--jobs"), "there are " + jobs + " jobs", "give 1 or more");
    }
    TaskSetSpec spec = file.spec();
    Settings settings =
        input.inUnit(seed.settings(context)).withTasks(tasks.stream().map(input::spelt).toList());
    var schedules = new Schedules(context.engine(), spec, settings);
    return file.playback()
        .filter(unused -> spec.tasks().stream().allMatch(task -> task.observed().isPresent()))
        .map(playback -> History.recorded(schedules, playback::play, playback.origin()))
        .orElseGet(() -> History.simulated(schedules.replaying(), jobs));
  }
}
