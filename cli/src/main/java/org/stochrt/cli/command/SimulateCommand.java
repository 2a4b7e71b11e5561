package org.stochrt.cli.command;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.InputException;
import org.stochrt.api.Place;
import org.stochrt.api.Rounding;
import org.stochrt.api.TaskSet;
import org.stochrt.api.Time;
import org.stochrt.api.Timebase;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.cli.console.CommandContext;
import org.stochrt.cli.console.Status;
import org.stochrt.engine.Settings;
import org.stochrt.engine.explain.ScheduledJob;
import org.stochrt.engine.explain.Schedules;
import org.stochrt.engine.explain.TypicalMiss;
import org.stochrt.report.data.ScheduleWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    description =
        "Run one schedule from an empty start, and print it job by job or as a trace for Perfetto.",
    footer = "%nExample: stochrt simulate examples/paper.yaml --until 120 --format trace")
final class SimulateCommand extends TaskSetAction {
  private static final long DEFAULT_JOBS = 1000;

  enum Style {
    CSV,
    JSON,
    TRACE
  }

  @Option(
      names = "--jobs",
      paramLabel = "N",
      order = 1,
      description = "How many jobs to follow on each core. Default: 1000, or all before --until.")
  private @Nullable Long jobs;

  @Option(
      names = "--until",
      paramLabel = "TIME",
      order = 2,
      description = "Follow the jobs released before this time.")
  private @Nullable Time until;

  @Option(
      names = "--miss",
      paramLabel = "TASK",
      order = 3,
      description =
          "Show a typical schedule in which this task misses, however rare, and say which jobs ran"
              + " long.")
  private @Nullable String miss;

  @Option(
      names = "--format",
      paramLabel = "STYLE",
      order = 80,
      description = "csv (default), json, or trace for Chrome's trace-event JSON.")
  private Style style = Style.CSV;

  @Override
  int run(CommandContext context) {
    TaskSetSpec spec = input.read(context);
    Settings settings = settings(context);
    var schedules = new Schedules(context.engine(), spec, settings);
    List<TaskSet> cores = schedules.cores();
    Timebase timebase = cores.get(0).timebase();
    long count = jobs != null ? jobs : until != null ? Long.MAX_VALUE : DEFAULT_JOBS;
    if (count < 1) {
      throw new InputException(
          Place.of("--jobs"), "there are " + count + " jobs", "give 1 or more");
    }
    long end =
        Optional.ofNullable(until)
            .map(time -> Place.of("--until").blame(() -> timebase.ticks(time, Rounding.UP)))
            .orElse(Long.MAX_VALUE);
    context.engine().warnings(spec, settings).forEach(context.console()::warn);
    Optional<TypicalMiss> typical =
        missing(context, settings).map(task -> TypicalMiss.draw(schedules, task));
    typical.ifPresent(found -> context.console().say(found.sentence()));
    output.stream(
        context,
        out -> {
          ScheduleWriter writer =
              switch (style) {
                case CSV -> ScheduleWriter.csv(out, timebase);
                case JSON -> ScheduleWriter.json(out, timebase);
                case TRACE -> ScheduleWriter.trace(out, cores);
              };
          Consumer<ScheduledJob> shown =
              job -> {
                if (settings.tasks().isEmpty()
                    || settings.tasks().contains(job.arrival().task().name())) {
                  writer.accept(job);
                }
              };
          typical.ifPresentOrElse(
              found -> found.jobs().forEach(miss == null ? writer : shown),
              () -> schedules.jobs(core -> count, end, shown));
          writer.finish();
        });
    return Status.DONE;
  }

  /**
   * Returns the task whose miss is to be shown. Naming an analyzer that shows misses asks for that
   * too.
   */
  private Optional<String> missing(CommandContext context, Settings settings) {
    boolean named =
        context.engine().extensions().analyzers().stream()
            .anyMatch(
                analyzer ->
                    TypicalMiss.canDraw(analyzer)
                        && settings.analyzers().stream()
                            .anyMatch(chosen -> chosen.name().equals(analyzer.name())));
    return Optional.ofNullable(miss)
        .map(input::spelt)
        .or(
            () ->
                settings.tasks().stream()
                    .filter(task -> named && settings.tasks().size() == 1)
                    .findFirst());
  }
}
