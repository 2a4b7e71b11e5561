package org.stochrt.cli.input;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.InputException;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Place;
import org.stochrt.api.Question;
import org.stochrt.api.Time;
import org.stochrt.api.spec.ChainSpec;
import org.stochrt.api.spec.HighestPriority;
import org.stochrt.api.spec.MissRate;
import org.stochrt.api.spec.Selection;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.cli.console.CommandContext;
import org.stochrt.engine.Settings;
import org.stochrt.formats.ReadOptions;
import org.stochrt.formats.input.InputFile;
import org.stochrt.formats.input.Runs;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The task-set file, and the options that win over it. */
public final class Input {
  @Parameters(
      index = "0",
      paramLabel = "FILE",
      description =
          "A task set: YAML or JSON, a CSV table, a SimSo, rt-app or Amalthea model, or a"
              + " recording of Linux, ROS 2 or an RTOS.")
  private Path file = Path.of("");

  @Mixin private final TextOptions text = new TextOptions();
  @Mixin private final ThreadOptions threads = new ThreadOptions();

  @Option(
      names = "--policy",
      paramLabel = "NAME[:key=value,…]",
      order = 20,
      description = "The scheduling policy; see 'stochrt list'. Repeatable for compare.")
  private List<Selection> policies = new ArrayList<>();

  @Option(
      names = "--on-miss",
      paramLabel = "ACTION",
      order = 21,
      description = "abort or continue, for every task.")
  private @Nullable OnMiss onMiss;

  @Option(
      names = "--max-miss",
      paramLabel = "P",
      converter = Limit.class,
      order = 22,
      description =
          "The limit on the long-run miss ratio, or on misses in time as in 1e-7/h, for every task,"
              + " and for each chain that has a deadline and no limit.")
  private @Nullable String maxMiss;

  /** Checks a limit at once, so that its error names the option. */
  static final class Limit implements CommandLine.ITypeConverter<String> {
    @Override
    public String convert(String text) {
      try {
        if (MissRate.parse(text).isEmpty()) {
          var unused = new Probability().convert(text);
        }
      } catch (InputException e) {
        throw new CommandLine.TypeConversionException(e.getMessage());
      }
      return text;
    }
  }

  @Option(
      names = "--cores",
      paramLabel = "N",
      order = 23,
      description = "Schedule all tasks globally on this many cores.")
  private @Nullable Integer cores;

  @Option(
      names = "--resolution",
      paramLabel = "TIME",
      order = 41,
      description = "The length of one tick.")
  private @Nullable Time resolution;

  @Option(
      names = "--highest-priority",
      paramLabel = "END",
      order = 42,
      description = "lowest-number or highest-number.")
  private @Nullable HighestPriority highestPriority;

  @Option(
      names = "--from",
      paramLabel = "FORMAT",
      order = 60,
      description = "The input's format, where its content does not show it.")
  private @Nullable String format;

  @Option(
      names = "--run",
      paramLabel = "FILE",
      order = 26,
      description =
          "A further recording of the same program. Their spread widens the prediction."
              + " Repeatable.")
  private List<Path> runs = new ArrayList<>();

  @Mixin private final WhatIfOptions changes = new WhatIfOptions();

  private @Nullable TaskSetSpec stated;
  private boolean recording;

  /** Returns the task set, under the one policy given or else its own. */
  public TaskSetSpec read(CommandContext context) {
    return read(file, context);
  }

  /** Does the same with another file. */
  public TaskSetSpec read(Path path, CommandContext context) {
    return underOnePolicy(path, context).spec();
  }

  public Path file() {
    return file;
  }

  /** Returns the same, with what happened if it is a recording. */
  public InputFile open(CommandContext context) {
    return open(file, context);
  }

  /** Reads another file with the same options. */
  public InputFile open(Path path, CommandContext context) {
    if (!runs.isEmpty()) {
      throw new InputException(
          Place.of("--run"), "this command follows one run", "leave it out, or use analyze");
    }
    return underOnePolicy(path, context);
  }

  private InputFile underOnePolicy(Path path, CommandContext context) {
    if (policies.size() > 1) {
      throw new InputException(
          Place.of("--policy"),
          "this command takes one policy",
          "use compare to put several side by side");
    }
    InputFile read = underOwnPolicy(path, context);
    return new InputFile(read.spec().under(policies(read.spec()).get(0)), read.playback());
  }

  /** Returns whether the file that was read is a recording. */
  public boolean isRecording() {
    return recording;
  }

  public List<Selection> policies(TaskSetSpec spec) {
    return policies.isEmpty()
        ? List.of(spec.policy())
        : policies.stream().map(policy -> policy.at(Place.of("--policy"))).toList();
  }

  public TaskSetSpec readUnderOwnPolicy(Path path, CommandContext context) {
    return underOwnPolicy(path, context).spec();
  }

  private InputFile underOwnPolicy(Path path, CommandContext context) {
    ReadOptions options =
        changes.addTo(threads.addTo(text.readOptions(context))).withMonitor(context.progress());
    options = highestPriority == null ? options : options.withHighestPriority(highestPriority);
    options = format == null ? options : options.withFormat(format);
    List<InputFile> all = new ArrayList<>();
    for (Path run : Stream.concat(Stream.of(path), runs.stream()).toList()) {
      InputFile one = InputFile.read(run, options, context.engine().extensions().formats());
      if (!runs.isEmpty() && one.playback().isEmpty()) {
        throw new InputException(
            Place.of(run.toString()),
            "this is no recording, so --run does not apply",
            "in a task set, list the runs' files under 'samples'");
      }
      all.add(one);
    }
    InputFile opened = all.get(0);
    TaskSetSpec read = Runs.join(all.stream().map(InputFile::spec).toList());
    recording = opened.playback().isPresent();
    context.files().check();
    stated = read;
    var spec =
        read.toBuilder()
            .tasks(read.tasks().stream().map(this::overridden).toList())
            .chains(
                Stream.concat(
                        read.chains().stream()
                            .filter(
                                own ->
                                    !recording
                                        || changes
                                            .chains()
                                            .noneMatch(given -> given.path().equals(own.path()))),
                        changes.chains())
                    .map(this::limited)
                    .toList());
    Optional.ofNullable(onMiss).ifPresent(spec::onMiss);
    Optional.ofNullable(cores).ifPresent(spec::cores);
    Optional.ofNullable(resolution).ifPresent(spec::resolution);
    if (cores != null && cores != read.cores()) {
      spec.unobserved("the number of cores");
    }
    if (onMiss != null
        && read.tasks().stream().anyMatch(task -> task.onMiss().orElse(read.onMiss()) != onMiss)) {
      spec.unobserved("the fate of late jobs");
    }
    return new InputFile(spec.build(), opened.playback());
  }

  private TaskSpec overridden(TaskSpec task) {
    TaskSpec.Builder changed = task.toBuilder();
    Optional.ofNullable(onMiss)
        .filter(action -> task.onMiss().isPresent())
        .ifPresent(changed::onMiss);
    return Optional.ofNullable(maxMiss)
        .filter(unused -> !changes.setsLimitOf(task.name()))
        .map(
            limit ->
                MissRate.parse(limit)
                    .map(changed::missRate)
                    .orElseGet(
                        () -> changed.limit(Question.LONG_RUN, new Probability().convert(limit))))
        .orElse(changed)
        .build();
  }

  private ChainSpec limited(ChainSpec chain) {
    return Optional.ofNullable(maxMiss)
        .filter(
            limit ->
                chain.deadline().isPresent()
                    && chain.limit().isEmpty()
                    && chain.missRate().isEmpty())
        .map(
            limit ->
                MissRate.parse(limit)
                    .map(chain::withMissRate)
                    .orElseGet(() -> chain.withLimit(new Probability().convert(limit))))
        .orElse(chain);
  }

  /**
   * Returns a task's name as the file that was read spells it, which may be in another Unicode
   * form.
   */
  public String spelt(String name) {
    Function<String, String> composed = text -> Normalizer.normalize(text, Normalizer.Form.NFC);
    return requireNonNull(stated).tasks().stream()
        .map(TaskSpec::name)
        .filter(own -> composed.apply(own).equals(composed.apply(name)))
        .findFirst()
        .orElse(name);
  }

  /** Returns settings with the unit of results, if one was given. */
  public Settings inUnit(Settings settings) {
    return text.unit == null ? settings : settings.withUnit(text.unit);
  }
}
